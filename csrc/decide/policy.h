/* The one place that says what findings are worth: for a pair's score, and for a cluster. */
#ifndef TER_POLICY_H
#define TER_POLICY_H

#include "score/comparison.h"

/* The score that users see. It is 0 under a veto, which so holds at every threshold. */
double ter_sim_of(const ter_comparison *found);

/* The same, but a veto only lowers it. Among the many pairs of two clusters, a few vetoes are mistaken.
 * It needs a comparison that was not made in haste. */
double ter_likeness_of(const ter_comparison *found);

/* Of two comparisons of the same names in different forms, whether the first is the one that counts. */
bool ter_prevails(const ter_comparison *a, const ter_comparison *b);

/* Whether no third name may join the two into one person. */
bool ter_keeps_apart(const ter_comparison *found);

#endif
