/* A name's words: looking them up in the model, and making a name of some of them. */
#ifndef TER_WORDS_H
#define TER_WORDS_H

#include "text/name.h"

static inline void ter_add_space(ter_name *name) {
    name->starts_syllable[name->length] = false;
    name->letters[name->length++] = TER_SPACE;
}

static inline void ter_find_role(const ter_model *model, ter_word *word) {
    uint32_t role = ter_filtered_get(&model->role_filter, &model->roles, word->hash);
    word->role = (uint8_t)role;
    word->number = (uint8_t)(role >> 8);
}

static inline void ter_hash_word(const ter_name *name, ter_word *word) {
    word->hash = ter_hash_letters(TER_HASH_SEED, name->letters + word->start, word->length);
}

/* Finds where a short unspaced name could split in two. */
void ter_find_cuts(ter_name *name);

/* Adds another name's at-th word, with its last `dropped` letters replaced. The caller sees to room. */
void ter_name_append(const ter_model *model, ter_name *name, const ter_name *from, int at, int dropped,
                     const ter_letter *added, int added_count);

/* The two words that an unspaced name has when split at its cut-th place. */
void ter_name_cut(const ter_model *model, const ter_name *name, int cut, ter_word words[2]);

#endif
