/* From the matches of a table's names to each row's person. */
#ifndef TER_LINKAGE_PERSONS_H
#define TER_LINKAGE_PERSONS_H

#include "linkage/clustering.h"

/* The arrays but `labels` are by row. */
typedef struct {
    ter_clustering clustering;
    const uint32_t *labels;
    const int32_t *ids;
    const uint32_t *canonical_rows;
    /* Its best match within its person, or 1 for the only row. A row that fits a namesake as well gets only
     * its share of the threshold, which marks it as doubtful. It is negative without a name. */
    const double *scores;
} ter_persons;

/* `column` has the rows' names, and `names` the distinct ones, best given as parsed. */
ter_persons ter_find_persons(ter_job *job, const ter_column *column, const ter_column *names,
                             const ter_node_set *nodes, ter_pairs of_names);

/* Numbers persons from 1 in the order of their names. Rows without a name follow, each alone. */
int32_t *ter_person_ids(ter_job *job, const ter_node_set *nodes, const uint32_t *labels);

/* For each row, the one with its person's most presentable spelling; of those, the commonest and most
 * central. `centrality` is by node and `has_name` by row. Either may be NULL. */
uint32_t *ter_canonical_rows(ter_job *job, const ter_column *column, const ter_node_set *nodes,
                             const int32_t *ids, const double *centrality, const bool *has_name);

#endif
