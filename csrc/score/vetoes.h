/* Findings that speak against one person, however alike the rest of the names is. */
#ifndef TER_VETOES_H
#define TER_VETOES_H

#include "score/pairing.h"

typedef enum {
    TER_NO_VETO,
    TER_VETO_ONE_PAIR,
    TER_VETO_TOO_MANY_WORDS,
    TER_VETO_NUMBERS,
    TER_VETO_PLACEHOLDER,
    TER_VETO_DATES,
    TER_VETO_MARKS,
    TER_VETO_SEXES,
    TER_VETO_MAIDEN_NAMES,
    TER_VETO_RELATIVES,
    TER_VETO_FIRST_LINK,
    TER_VETO_PARENTS,
    TER_VETO_ORDER,
    TER_VETO_GENERATIONS,
    TER_VETO_MIDDLE_NAMES,
    TER_VETO_SYLLABLES,
    TER_VETO_SOUNDS,
    TER_VETO_OTHER_PARTS,
    TER_VETO_CHARACTERS
} ter_veto;

/* For names as they were written, before any pairing. */
ter_veto ter_veto_of_names(const ter_name *a, const ter_name *b);

/* Whether a woman's title stands before a man's given name, as in Mrs. John Smith. `form` is without it. */
bool ter_is_a_wifes_name(const ter_model *model, const ter_name *name, const ter_name *form);

ter_veto ter_veto_of_pairing(const ter_model *model, const ter_pairing *pairing);

/* NULL for no veto. */
const char *ter_veto_text(ter_veto veto);

#endif
