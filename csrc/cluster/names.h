/* Whether the names of two clusters agree as a whole. One good pair is not enough, because an Arabic or
 * Chinese spelling can fit two different Latin names. */
#ifndef TER_CLUSTER_NAMES_H
#define TER_CLUSTER_NAMES_H

#include "cluster/forest.h"
#include "columns/rows.h"

/* One thread's means of comparing nodes. */
typedef struct {
    const ter_forest *forest;
    ter_scratch *scratch;
    ter_reader readers[2];
} ter_node_comparer;

/* Compares a few members of each cluster. The edge's `ends` are members of the clusters with these `roots`.
 */
bool ter_samples_agree(ter_node_comparer *comparer, const uint32_t ends[2], const uint32_t roots[2]);

#endif
