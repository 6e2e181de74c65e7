/* The distance of two ordinary names, without its alignment. */
#ifndef TER_QUICK_DISTANCE_H
#define TER_QUICK_DISTANCE_H

#include "distance/gain_table.h"
#include "text/name.h"

#define TER_MOST_QUICK_GRAMS (TER_MOST_QUICK_LETTERS * TER_MAX_GRAM + 1)
#define TER_MOST_QUICK_PARTNERS 1024

/* Start it zeroed. Arrays are of rows, then columns. */
typedef struct {
    ter_gains_grid grid;
    uint32_t occurrences[2][TER_MOST_QUICK_GRAMS];
    ter_partner partners[TER_MOST_QUICK_PARTNERS + TER_PARTNERS_AT_ONCE];
    uint64_t ends[2][UINT16_MAX]; /* by node, a bit for each letter that it ends at */
} ter_quick_memory;

/* The same cost as ter_align gives, or -1 where the names or the table need that. */
ter_cost ter_quick_distance(const ter_model *model, const ter_table *table, const ter_name *left,
                            const ter_name *right, ter_quick_memory *memory);

#endif
