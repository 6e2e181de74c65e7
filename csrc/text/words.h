/* A name's words: looking them up in the model, and making a name of some of them. */
#ifndef TER_WORDS_H
#define TER_WORDS_H

#include "text/name.h"
#include "text/phrases.h"

#define TER_COMMON_WORD 35        /* log2 of twenty bearers, in eighths */
#define TER_MOSTLY_FAMILY_NAME 10 /* of 15 */
#define TER_SELDOM_FAMILY_NAME 5

static inline bool ter_word_is_common(const ter_word *word) {
    return ter_facts_bearers(word->facts) >= TER_COMMON_WORD;
}

static inline bool ter_word_is_family_name(const ter_word *word) {
    return ter_facts_family(word->facts) >= TER_MOSTLY_FAMILY_NAME;
}

static inline bool ter_word_is_given_name(const ter_word *word) {
    return word->facts && ter_facts_family(word->facts) <= TER_SELDOM_FAMILY_NAME;
}

static inline uint32_t ter_bearers_of(const ter_model *model, const ter_letter *letters, int length) {
    return ter_facts_bearers(ter_map_get(&model->words, ter_hash_letters(TER_HASH_SEED, letters, length)));
}

static inline void ter_add_space(ter_name *name) {
    name->starts_syllable[name->length] = false;
    name->letters[name->length++] = TER_SPACE;
}

static inline void ter_find_role(const ter_model *model, ter_word *word) {
    uint32_t role = ter_filtered_get(&model->role_filter, &model->roles, word->hash);
    word->role = (uint8_t)role;
    word->number = (uint8_t)(role >> 8);
    word->writing |= role >> 16 ? TER_IS_LISTED : 0;
}

static inline void ter_hash_word(const ter_name *name, ter_word *word) {
    word->hash = ter_hash_letters(TER_HASH_SEED, name->letters + word->start, word->length);
}

/* Finds where a short unspaced name could split in two. */
void ter_find_cuts(ter_name *name);

/* Adds a word of another name, and returns it. The caller sees to room. */
ter_word *ter_name_append(ter_name *name, const ter_name *from, const ter_word *original);

/* Replaces the last word's last `dropped` letters. */
void ter_change_ending(const ter_model *model, ter_name *name, int dropped, const ter_letter *added,
                       int added_count);

/* The value of a short number, or else 0. */
int ter_number_of(const ter_name *name, const ter_word *word);

/* The two words that an unspaced name has when split at its cut-th place. */
void ter_name_cut(const ter_model *model, const ter_name *name, int cut, ter_word words[2]);

#endif
