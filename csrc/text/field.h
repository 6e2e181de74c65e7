/* A field's words in the order in which they were written, and what the model lists them as.
 * Places and sets of words count in that order here. */
#ifndef TER_FIELD_H
#define TER_FIELD_H

#include "text/words.h"

typedef struct {
    const ter_model *model;
    ter_name *name;
    int count;
    ter_word *words[TER_MAX_WORDS];
    uint32_t kinds[TER_MAX_WORDS]; /* the ter_phrase_kinds of the phrase that each word is in */
    ter_word_set continuing;       /* a phrase */
    ter_word_set commas;           /* words after a comma that may turn a name */
    bool has_both_cases;
} ter_field;

void ter_field_start(const ter_model *model, ter_name *name, ter_field *field);

static inline ter_word_set ter_only(int at) { return (ter_word_set)1 << at; }
static inline ter_word_set ter_below(int stop) { return (ter_word_set)((UINT64_C(1) << stop) - 1); }
static inline bool ter_holds(ter_word_set words, int at) {
    return at >= 0 && at < TER_MAX_WORDS && words >> at & 1;
}
static inline int ter_size_of(ter_word_set words) { return __builtin_popcount(words); }

/* These give TER_MAX_WORDS and -1 for no words. */
static inline int ter_first_of(ter_word_set words) { return words ? __builtin_ctz(words) : TER_MAX_WORDS; }
static inline int ter_last_of(ter_word_set words) {
    return words ? TER_MAX_WORDS - 1 - __builtin_clz(words) : -1;
}

#define TER_EACH(at, words)                                                                                  \
    for (int at = ter_first_of(words); at < TER_MAX_WORDS; at = ter_first_of((words) & ~ter_below(at + 1)))

static inline bool ter_has_case(const ter_field *field, int at) {
    return field->model->folding.has_case[field->words[at]->script];
}

static inline bool ter_starts_small(const ter_field *field, int at) {
    return ter_has_case(field, at) && field->words[at]->writing & TER_STARTS_SMALL;
}

static inline bool ter_is_in_capitals(const ter_field *field, int at) {
    return ter_has_case(field, at) && !(field->words[at]->writing & TER_HAS_SMALL);
}

/* Those of the words that are of any of the kinds. */
ter_word_set ter_of_kind(const ter_field *field, ter_word_set words, uint32_t kinds);

/* The words of the phrase that starts here. */
ter_word_set ter_phrase_at(const ter_field *field, int at);

/* Those of the words that are no initials, numbers, particles or sure titles. */
ter_word_set ter_proper_words(const ter_field *field, ter_word_set words);

/* Two words that are no initials, or one that splits in two. */
bool ter_is_full_name(const ter_field *field, ter_word_set words);

/* The first of the words that a comma parts from those before it, or 0. */
int ter_turn_of(const ter_field *field, ter_word_set words);

/* Says what the words are, and returns them. */
ter_word_set ter_set_part(ter_field *field, ter_word_set words, ter_part part);

#endif
