/* The dates that a vague one allows: circa 1975, Between 1959 and 1965, dd/mm/1980, --02-20, or several. */
#ifndef TER_VAGUE_DATES_H
#define TER_VAGUE_DATES_H

#include "job/memory.h"

enum { TER_CENTURY, TER_YEAR, TER_MONTH, TER_DAY, TER_PATTERN_PARTS };

/* The year is that within its century. A part of -1 fits any. */
typedef struct {
    int8_t parts[TER_PATTERN_PARTS];
} ter_date_pattern;

/* Replaces the list by the text's ter_date_patterns, of which some may repeat. It has none if any piece of
 * the text is no date. The text has ASCII digits, single spaces and folded case. */
void ter_dates_allowed(ter_job *job, ter_text text, ter_list *patterns);

#endif
