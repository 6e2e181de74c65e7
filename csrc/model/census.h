/* What lists of names and counts of whole populations say of a word, and of two. */
#ifndef TER_CENSUS_H
#define TER_CENSUS_H

#include "model/model.h"

/* An entry is 0 for a word that no list has. The bit fields are part of the model format. */
typedef uint32_t ter_census_entry;

#define TER_CENSUS_BITS 30 /* log2 of a thousand million */

/* log2 of its bearers in a thousand million, in eighths; 0 if it is listed without a count. */
static inline uint32_t ter_census_count(ter_census_entry entry) { return entry & 0xff; }

/* These two go from 1 to 15, and are 0 where nothing is known. */
static inline uint32_t ter_census_given(ter_census_entry entry) { return entry >> 8 & 0xf; }
static inline uint32_t ter_census_female(ter_census_entry entry) { return entry >> 12 & 0xf; }

static inline bool ter_census_is_name(ter_census_entry entry) { return entry >> 16 & 1; }
static inline bool ter_census_is_pinyin(ter_census_entry entry) { return entry >> 17 & 1; }

static inline ter_census_entry ter_census_of(const ter_model *model, uint64_t hash) {
    return model->census.entries ? ter_map_get(&model->census, hash) : 0;
}

/* A word's last letters have an entry too, which tells the sex of its bearers. Its text starts with a hyphen.
 */
#define TER_SHORTEST_ENDING 2
#define TER_LONGEST_ENDING 4
#define TER_ENDING_SEED ter_hash_add(TER_HASH_SEED, '-')

/* Why two words are listed as one name. Part of the model format. */
enum {
    TER_LISTED_SPELLING = 1,   /* among the few spellings of one name */
    TER_LISTED_AMONG_MANY = 2, /* among its many */
    TER_LISTED_SHORT_FORM = 4,
    TER_LISTED_SOUND = 8 /* another alphabet spells the two alike */
};

#endif
