/* The best right rows for each left row. */
#ifndef TER_LINKAGE_LINKS_H
#define TER_LINKAGE_LINKS_H

#include "linkage/nodes.h"
#include "linkage/pairs.h"

/* Turns matches of names into at most `limit` pairs of rows for each left row, best first. Equal scores go to
 * the row whose must-agree values confirm it most, then by name, then to the earlier row. */
ter_pairs ter_best_rows(ter_job *job, ter_pairs of_names, const ter_node_set *left, const ter_node_set *right,
                        size_t limit);

/* The same for matches of nodes, which it sorts. Their values count only `by_values`. */
ter_pairs ter_ranked_rows(ter_job *job, ter_pairs matches, const ter_node_set *left,
                          const ter_node_set *right, size_t limit, bool by_values);

#endif
