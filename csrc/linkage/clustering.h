/* Merges a graph's nodes into persons along its edges, the heaviest first. */
#ifndef TER_LINKAGE_CLUSTERING_H
#define TER_LINKAGE_CLUSTERING_H

#include "cluster/cluster.h"
#include "linkage/graph.h"

/* A graph's persons, and the ter_edge_outcome of each of its edges. */
typedef struct {
    const ter_graph *graph;
    ter_forest *forest;
    void *deed; /* of the forest */
    uint8_t *outcomes;
} ter_clustering;

ter_clustering ter_cluster(ter_job *job, const ter_graph *graph);

/* Another one: without the links among the `dropped` edges, and after merging along the `offered` ones. */
ter_clustering ter_cluster_again(ter_job *job, const ter_clustering *old, const bool *dropped,
                                 const bool *offered);

/* Gives these edges new outcomes. NULL stands for all. */
void ter_offer(ter_job *job, ter_clustering *clustering, const bool *offered, ter_edge_use use);

/* The same for any pairs. Unconnected parts cannot affect each other, so threads take whole parts. */
void ter_offer_by_part(ter_job *job, ter_forest *forest, ter_pairs pairs, const bool *offered,
                       const int32_t *part_of, size_t node_count, ter_edge_use use, uint8_t *outcomes);

/* For each node, the lowest node of its person. */
uint32_t *ter_labels_of(ter_job *job, const ter_clustering *clustering);

void ter_clustering_release(ter_job *job, const ter_clustering *clustering);

#endif
