/* From matching pairs to persons. */
#ifndef TER_CLUSTER_H
#define TER_CLUSTER_H

#include "columns/column.h"

/* A node is a name together with its values in the must-agree columns. */
typedef struct {
    uint32_t value_columns;
    const uint32_t *name_of; /* its row among the names */
    int32_t *values;         /* value_columns for each node, -1 if missing; a cluster's root pools them */
    uint32_t *parent;        /* a union-find forest; start with each node its own parent */
    uint32_t *next;          /* each cluster's members as a ring; start with each node its own next */
    uint32_t *size;          /* start with 1 */
    uint32_t *fullest;       /* a root's member with the most words; start with itself */
    uint32_t *refused;       /* the root that a root was last kept apart from; start with itself */
    const uint32_t *apart;   /* the nodes that a node must never join, or NULL if there are none */
    const uint32_t *apart_starts; /* those of node i lie from apart_starts[i] to apart_starts[i + 1] */
    uint32_t *alias; /* where a person goes by unlike names, a number for each one's spellings; else 0 */
} ter_nodes;

typedef enum {
    TER_MERGE, /* joins an edge's clusters where they agree as a whole */
    TER_FORCE, /* joins them unasked */
    TER_ASK    /* joins nothing */
} ter_edge_use;

typedef enum { TER_TOGETHER_ALREADY, TER_AGREED, TER_KEPT_APART, TER_NAMES_DISAGREE } ter_edge_outcome;

/* Goes through edges (pairs of nodes, strongest first) and writes a ter_edge_outcome for each. Calls
 * may run side by side on parts of the graph that neither edges nor `apart` connect. */
ter_status ter_cluster(const ter_model *model, const ter_column *names, const ter_nodes *nodes,
                       const uint32_t *edges, int64_t edge_count, ter_edge_use use, double threshold,
                       ter_scratch *scratch, uint8_t *outcomes);

#endif
