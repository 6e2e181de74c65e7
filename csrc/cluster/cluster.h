/* From matching pairs to persons. */
#ifndef TER_CLUSTER_H
#define TER_CLUSTER_H

#include "cluster/nodes.h"

/* Clusters of nodes. Calls may run side by side on parts that neither edges nor `apart` connect. */
typedef struct ter_forest ter_forest;

typedef enum {
    TER_MERGE,            /* joins an edge's clusters where they agree as a whole */
    TER_FORCE,            /* joins them unasked */
    TER_ASK,              /* joins nothing */
    TER_MERGE_BY_EVIDENCE /* joins them however unlike their names are, but for a veto */
} ter_edge_use;

typedef enum {
    TER_TOGETHER_ALREADY,
    TER_AGREED,
    TER_VALUES_DISAGREE,
    TER_KEPT_APART, /* by `apart` */
    TER_NAMES_DISAGREE
} ter_edge_outcome;

/* Each node begins alone. The model and the nodes' arrays must outlive the forest. NULL without memory. */
ter_forest *ter_forest_new(const ter_model *model, const ter_nodes *nodes, double threshold);

void ter_forest_free(ter_forest *forest);

/* Goes through edges (pairs of nodes, the heaviest first) and writes a ter_edge_outcome for each. */
ter_status ter_forest_offer(ter_forest *forest, const uint32_t *edges, int64_t count, ter_edge_use use,
                            ter_scratch *scratch, uint8_t *outcomes);

/* For pairs of nodes, whether the values of their clusters agree. */
void ter_forest_values_agree(ter_forest *forest, const uint32_t *pairs, int64_t count, bool *agree);

/* Writes for each node the lowest node of its cluster. */
void ter_forest_labels(ter_forest *forest, uint32_t *labels);

#endif
