/* Nodes, and their matches as weighted edges. */
#ifndef TER_LINKAGE_GRAPH_H
#define TER_LINKAGE_GRAPH_H

#include "linkage/nodes.h"
#include "linkage/pairs.h"

/* Pairs of nodes that are one person already, and pairs that must never be. `alias` is as in ter_nodes, and
 * may be NULL. */
typedef struct {
    ter_pairs together, apart;
    const uint32_t *alias;
} ter_known;

/* What it points to must outlive it. The names are best given as parsed. */
typedef struct {
    ter_column names;
    ter_node_set nodes;
    ter_known known;
    ter_pairs edges;  /* the heaviest first */
    double *weights;  /* what the names and the values say for each edge, in bits */
    int32_t *part_of; /* for each node, the lowest that edges or known pairs connect it to */
} ter_graph;

/* Of equal edges, the one between more rows goes first. So a row without a birth date joins the namesake who
 * has most rows, in whatever spellings. */
ter_graph ter_graph_of(ter_job *job, const ter_column *names, const ter_node_set *nodes, ter_pairs matches,
                       const ter_known *known);

/* A score's log-odds in bits. */
double ter_bits_of_score(double score);

/* For each of `count` nodes, the lowest that the pairs of these lists connect it to. */
int32_t *ter_components(ter_job *job, size_t count, const ter_pairs *lists, size_t list_count);

#endif
