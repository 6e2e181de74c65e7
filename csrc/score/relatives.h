/* Names that share their words because their bearers are related. */
#ifndef TER_RELATIVES_H
#define TER_RELATIVES_H

#include "score/pairing.h"

/* Each is a veto of the same name. */
typedef enum {
    TER_NO_KINSHIP,
    TER_KINSHIP_RELATIVES,
    TER_KINSHIP_FIRST_LINK,
    TER_KINSHIP_PARENTS,
    TER_KINSHIP_ORDER
} ter_kinship;

/* Whether both have a maiden name, and the two are not alike. */
bool ter_maiden_names_differ(const ter_name *a, const ter_name *b);

/* By the order of the words, and by whose they are. */
ter_kinship ter_kinship_of(const ter_model *model, const ter_pairing *pairing);

#endif
