/* Notices a value that stands for "not known", such as 1900-01-01.
 *
 * Counts alone cannot tell one from a sex, a country or a chamber, and looks alone not from a true birthday.
 * So a placeholder has to look like one, and be far commoner than the column's other values. */
#ifndef TER_PLACEHOLDERS_H
#define TER_PLACEHOLDERS_H

#include "job/texts.h"
#include "values/reading.h"

#define TER_COMMONEST_VALUES 10 /* that are weighed. A column with fewer is one of categories. */

/* These take values in their normal form. */
bool ter_looks_like_placeholder(ter_value_reader *reader, ter_text value);

/* Whatever its count. A number or a short code may be a true value, and so may 1 January. */
bool ter_means_unknown(ter_value_reader *reader, ter_text value);

/* How many names a placeholder must have, from how many each value has. The commonest values will do. */
uint32_t ter_least_names_of_placeholder(const uint32_t *name_counts, size_t count);

/* Adds those of a column. A row whose name is TER_NONE does not count. */
void ter_find_placeholders(ter_job *job, const ter_column *values, const int32_t *name_of_row, size_t count,
                           ter_texts *found);

#endif
