/* Turns matches of names into matches of the nodes whose values agree. */
#ifndef TER_LINKAGE_AGREEMENT_H
#define TER_LINKAGE_AGREEMENT_H

#include "linkage/nodes.h"
#include "linkage/pairs.h"

#define TER_EQUAL_PARTNERS 8

/* A common name has thousands of birth dates, which all agree with a missing one. Of such equally good
 * partners a left node gets only the `most` that have most rows, or else the first. Both sides' values have
 * to be numbered together. */
ter_pairs ter_agreeing(ter_job *job, ter_pairs of_names, const ter_node_set *left, const ter_node_set *right,
                       size_t most, bool largest_first);

#endif
