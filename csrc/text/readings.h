/* The ways to read a name as a family name and a given name of a few syllables, each in one system. */
#ifndef TER_READINGS_H
#define TER_READINGS_H

#include "text/name.h"

#define TER_MOST_SYLLABLES 4
#define TER_MOST_READINGS 12

/* Costs and doubts are in eighths of a nat. Readings of two names that have more doubt are no match. */
#define TER_MOST_SYLLABLE_DOUBT 20

typedef struct {
    const ter_syllable *syllables[TER_MOST_SYLLABLES]; /* the first sound of each, the family name first */
    uint8_t count, family_count;
    uint8_t system;
    bool is_plain; /* its order is that of the language, or the one that a comma asks for */
    int16_t cost;
    int16_t doubt; /* that the name is meant in this system, order and division */
} ter_reading;

typedef struct {
    int count;
    bool is_native;                       /* in Han or Hangul */
    bool is_toned;                        /* and so Vietnamese */
    bool is_sure;                         /* it is no other kind of name, as Dan Long may be */
    bool has_western_name;                /* which the readings leave out, as in Tony Leung Chiu-wai */
    uint8_t languages;                    /* a bit for each in which it has no other readings than these */
    ter_reading items[TER_MOST_READINGS]; /* the likeliest first */
} ter_readings;

static inline ter_syllable_place ter_place_of(const ter_reading *reading, int at) {
    return at < reading->family_count ? TER_IN_FAMILY_NAME : TER_IN_GIVEN_NAME;
}

#define TER_EACH_SOUND(each, reading, at)                                                                    \
    for (const ter_syllable *each = (reading)->syllables[at];                                                \
         each->sound && each->system == (reading)->system; each++)

/* A quick test that most other names fail. */
static inline bool ter_may_be_of_syllables(const ter_model *model, const ter_name *name) {
    if (!model->syllabary.systems || !name->word_count || name->word_count > TER_MOST_SYLLABLES + 1)
        return false;
    if (name->words[0].syllabic) return true;
    for (int at = 0; at < name->word_count; at++)
        if (!ter_filter_rules_out(&model->syllabary.filter, name->words[at].hash))
            return name->word_count > 1;
    return false;
}

void ter_read_syllables(const ter_model *model, const ter_name *name, ter_readings *readings);

#endif
