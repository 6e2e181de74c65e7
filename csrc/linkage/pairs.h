/* Scored pairs of names, of nodes or of rows. */
#ifndef TER_LINKAGE_PAIRS_H
#define TER_LINKAGE_PAIRS_H

#include "job/memory.h"

typedef struct {
    uint32_t left, right;
    double score;
} ter_pair;

typedef struct {
    ter_pair *items;
    size_t count;
} ter_pairs;

/* By their left ends, and then by their right ones. */
void ter_sort_pairs(ter_job *job, ter_pairs pairs);

/* In place: each two different ends once, the lower on the left, and sorted. */
ter_pairs ter_unordered(ter_job *job, ter_pairs pairs);

#endif
