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

/* Whether any member of one cluster must be kept apart from any of the other. */
bool ter_any_veto(ter_node_comparer *comparer, const uint32_t ends[2], const uint32_t roots[2]);

/* The carriers of the two lists that begin with these nodes, as one list. Returns its first. */
uint32_t ter_join_carriers(ter_forest *forest, uint32_t first, uint32_t others);

#endif
