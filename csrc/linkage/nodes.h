/* Rows with one name and the same must-agree values are one node. */
#ifndef TER_LINKAGE_NODES_H
#define TER_LINKAGE_NODES_H

#include "cluster/values.h"
#include "job/job.h"

/* Sorted by name and values. `values` has their number. */
typedef struct {
    ter_values values;
    const uint32_t *name_of, *row_counts;
    size_t row_count;
    const int32_t *of_row; /* TER_NONE for a row without a name */
} ter_node_set;

/* `values` are those of the rows. */
ter_node_set ter_nodes_of(ter_job *job, const int32_t *name_of_row, const ter_values *values);

/* How much it tells to share the node's value in this column. */
double ter_bits_in(const ter_node_set *nodes, uint32_t node, uint32_t column);

/* How much their values confirm a match of two nodes, in bits. The vaguer of two values counts. */
double ter_confirmation(const ter_node_set *left, uint32_t a, const ter_node_set *right, uint32_t b);

#endif
