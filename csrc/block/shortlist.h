/* Of the candidates that an index gives, those that are worth a score. */
#ifndef TER_SHORTLIST_H
#define TER_SHORTLIST_H

#include "block/index.h"

/* A close candidate looks so like the name that it is scored, however many others do. */
typedef enum { TER_PASSED_OVER, TER_SHORTLISTED, TER_CLOSE } ter_standing;

/* Writes a ter_standing for each candidate. Of each run with one left row, it lists the `wanted` most
 * promising by their words' sketches and their weights, and the few heaviest. The order within a run does
 * not matter. */
ter_status ter_shortlist(const ter_model *model, const ter_column *left, const ter_column *right,
                         const ter_candidate *candidates, int64_t count, int wanted, uint8_t *standings);

#endif
