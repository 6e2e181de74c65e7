/* Finds the groups of nodes that joined one person by an edge no clearer than a refused one. */
#ifndef TER_LINKAGE_CONTESTS_H
#define TER_LINKAGE_CONTESTS_H

#include "linkage/clustering.h"

/* The weight up to which another edge is not clearly better than this one. */
double ter_limit_of(const ter_clustering *clustering, size_t edge);

/* For each node, a node of its group, or TER_NONE. Only a refused edge among the `rivals` contests a group.
 */
int32_t *ter_contested_groups(ter_job *job, const ter_clustering *clustering, const uint32_t *labels,
                              const bool *rivals);

#endif
