/* Finds the pairs of distinct names that reach the job's threshold. */
#ifndef TER_LINKAGE_MATCHING_H
#define TER_LINKAGE_MATCHING_H

#include "linkage/pairs.h"

#define TER_NAMES_PER_WAVE 32768

/* `is_cut` tells for each left name whether it may have more matches, since a bound cut its candidates. */
typedef struct {
    ter_pairs pairs;
    bool *is_cut;
} ter_matches;

/* Sorted. With `widen`, a name that is cut or has many matches is scored against all that it can reach. */
ter_matches ter_match_between(ter_job *job, const ter_column *queries, size_t query_count,
                              const ter_column *directory, size_t size, int candidates, bool widen);

/* Each pair once and sorted, and then each name with itself. Crowded names still meet through their
 * neighbours. The size of a wave changes no result. */
ter_matches ter_match_within(ter_job *job, const ter_column *names, size_t count, int candidates,
                             size_t names_per_wave);

#endif
