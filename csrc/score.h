/* The name score: each link and each unpaired word adds points to the log-odds of one person. */
#ifndef TER_SCORE_H
#define TER_SCORE_H

#include "scratch.h"

/* Pairs the words into scratch->pairing and returns the score that their points add up to. Leaves
 * the points in scratch->points, in the order of ter_clues, unless there is no link. */
double ter_weigh(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch);

/* Why the names may not match, whatever their points, or NULL. A bar halves the score. */
const char *ter_bar(const ter_pairing *pairing);

/* ter_sim where that reaches the threshold. Otherwise some lower score, found sooner. */
double ter_sim_from(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
                    ter_scratch *scratch);

#endif
