/* The one place that says what findings are worth: for a pair's score, and for a cluster. */
#ifndef TER_POLICY_H
#define TER_POLICY_H

#include "score/comparison.h"

/* Those of the score, for a comparison that has evidence and no veto. */
double ter_log_odds_of(const ter_comparison *found);

/* The score that users see. It is 0 under a veto, which so holds at every threshold. */
double ter_sim_of(const ter_comparison *found);

/* The same, but a veto only lowers it. Among the many pairs of two clusters, a few vetoes are mistaken.
 * It needs a comparison that was not made in haste. */
double ter_likeness_of(const ter_comparison *found);

/* Of two comparisons of the same names in different forms, whether the first is the one that counts. */
bool ter_prevails(const ter_comparison *a, const ter_comparison *b);

/* Clusters. An edge weighs its score's log-odds, in bits, and what its must-agree values add. */

#define TER_CONFIRMATION 150  /* for each bit that agreeing values tell: more than any score can make up */
#define TER_TIE 0.7213        /* edges whose weights are this close fit equally well */
#define TER_NAMESAKE_TIE 0.02 /* and so do scores this close, where values or a verdict part the persons */
#define TER_CLEAR_SHARE 0.8   /* of tied namesakes' rows: the one who has so many is meant */
#define TER_MOST_CHOICES 3    /* of persons, in a store's doubt about one name */
#define TER_SAMPLE_SIZE 6     /* the members of each cluster that are compared before two join */

/* The mean likeness that two samples must reach. They conflict if two names in one script clearly differ. */
double ter_least_mean(bool in_conflict, double threshold);

bool ter_clearly_differ(const ter_comparison *found, double threshold);

/* Whether no third name may join the two into one person. */
bool ter_keeps_apart(const ter_comparison *found);

/* A hash of all in the name that can keep it apart from another, or 0 if it has nothing of the kind. */
uint64_t ter_veto_key(const ter_name *name);

/* Must-agree values. */

#define TER_CIRCA_YEARS 3        /* either way */
#define TER_BITS_OF_A_WORD 5     /* that it tells to share a text, until a table's counts say more */
#define TER_BITS_OF_A_DIGIT 4    /* the same for each character of an identifier, */
#define TER_MOST_BITS 24         /* up to this */
#define TER_PLACEHOLDER_NAMES 10 /* the fewest names that show a value to be a placeholder, */
#define TER_PLACEHOLDER_EXCESS 3 /* if they are so many times those of a common ordinary value */

#endif
