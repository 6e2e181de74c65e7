/* Pouliquen's distance between two whole names. */
#ifndef TER_DISTANCE_H
#define TER_DISTANCE_H

#include "distance/quick_distance.h"
#include "model/buffer.h"

/* Start it zeroed. */
typedef struct {
    ter_quick_memory quick;
    ter_buffer places[2], nodes[2], cells, steps;
} ter_distance_memory;

void ter_distance_memory_free(ter_distance_memory *memory);

/* Aligns the names and gives the cost. Unless step_count is NULL, it also leaves the steps in
 * memory->steps, with a's letters on the left. */
ter_status ter_align_names(const ter_model *model, const ter_name *a, const ter_name *b,
                           ter_distance_memory *memory, ter_cost *cost, int *step_count);

#endif
