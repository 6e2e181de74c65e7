/* What is clustered. */
#ifndef TER_NODES_H
#define TER_NODES_H

#include "cluster/values.h"
#include "columns/column.h"

/* A node is a name together with its values in the must-agree columns. */
typedef struct {
    const ter_column *names;
    const uint32_t *name_of; /* each node's row among the names */
    ter_values values;
    /* Where a person goes by unlike names, a number for each one's spellings, and else 0. May be NULL. */
    const uint32_t *alias;
    const uint32_t *apart;        /* the nodes that a node must never join */
    const uint32_t *apart_starts; /* those of node i lie from apart_starts[i] to apart_starts[i + 1] */
} ter_nodes;

#endif
