/* Reduces a column to its distinct names, in an order that does not depend on the rows' order. */
#ifndef TER_LINKAGE_NAMES_H
#define TER_LINKAGE_NAMES_H

#include "job/texts.h"

#define TER_PLACEHOLDER_ROW 254 /* in place of a ter_status */

/* Names that score alike count as one. Null, unreadable and letterless ones, and placeholders, are TER_NONE.
 * `statuses` gets for each row a ter_status, TER_NULL_ROW or TER_PLACEHOLDER_ROW. */
ter_ranks ter_distinct_names(ter_job *job, const ter_column *column, size_t count, uint8_t *statuses);

/* Names that will be compared many times, parsed once. */
ter_column ter_parsed_names(ter_job *job, const ter_column *column, size_t count);

#endif
