/* What a value in its normal form may mean, in the parts by which it is compared. */
#ifndef TER_MEANING_H
#define TER_MEANING_H

#include "cluster/values.h"
#include "values/reading.h"

/* A meaning is the parts of each alternative, with a NUL between each two: the text, a year within its
 * century, the century, the month, the day and the time. An empty part fits any. The text of every date is a
 * space, with which no value begins. Values that mean the same have the same meaning. */
ter_text ter_meaning_of(ter_value_reader *reader, ter_text value);

/* The same, but a vague date counts as text. So it has one alternative. */
ter_text ter_plain_meaning_of(ter_value_reader *reader, ter_text value);

/* Whether the value is a 1 January or a 31 December. */
bool ter_is_turn_of_year(ter_text value);

/* How much it tells to share a value, by its form alone. It is whole, so that scores can break ties. */
int ter_bits_of(ter_text meaning);

/* Numbers the meanings in columns of normal forms, column by column and in sorted order. */
ter_values ter_encode_values(ter_job *job, const ter_column *columns, uint32_t column_count, uint32_t count);

#endif
