/* Finds the nodes that fit two persons about equally, where those two cannot be one. */
#ifndef TER_LINKAGE_TIES_H
#define TER_LINKAGE_TIES_H

#include "linkage/clustering.h"

/* For each node, its person's share of the rows of the namesakes that fit it equally. NULL if all are 1. */
const double *ter_namesake_shares(ter_job *job, const ter_clustering *clustering);

/* Leaves each ambiguous node out. `choices` gets those that it had, with that node on the left. */
ter_clustering ter_cluster_unless_ambiguous(ter_job *job, const ter_graph *graph, ter_pairs *choices);

#endif
