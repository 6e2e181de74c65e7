/* With several must-agree columns, a link goes to the row that shares the rarer value. */
#ifndef TER_RARITY_H
#define TER_RARITY_H

#include "cluster/values.h"
#include "job/job.h"

/* With one column, the fuller value wins anyway. */
bool ter_needs_rarity(uint32_t columns);

/* The values' bits by the two tables' counts. `row_counts` has for each value how many rows have it, and
 * `totals` for each column how many have any. */
const double *ter_bits_by_rarity(ter_job *job, const ter_values *values, const int64_t *row_counts,
                                 const int64_t *totals);

/* The same for values that are all at hand. A row whose name is TER_NONE does not count. */
const double *ter_bits_by_own_rarity(ter_job *job, const ter_values *values, const int32_t *name_of_row);

#endif
