/* Pouliquen's distance between two whole names. */
#ifndef TER_DISTANCE_H
#define TER_DISTANCE_H

#include "scratch.h"

/* Aligns the names and gives the cost. Unless step_count is NULL, it also leaves the steps in
 * scratch->steps, with a's letters on the left. */
ter_status ter_align_names(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                           ter_cost *cost, int *step_count);

#endif
