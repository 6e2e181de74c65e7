/* Reads one must-agree value as people write it. */
#ifndef TER_VALUE_READING_H
#define TER_VALUE_READING_H

#include "job/memory.h"
#include "values/dates.h"

/* Working memory, which one thread reuses from value to value. Start it with only its job. A text that a
 * function returns lies in it, until its next use. */
typedef struct {
    ter_job *job;
    ter_list characters, tidy, folded, patterns, result;
} ter_value_reader;

typedef enum { TER_NO_VALUE, TER_PLAIN_VALUE, TER_DATE_VALUE } ter_value_kind;

/* A plain value's text is in its normal form, but for the order of the days in a vague date. */
ter_value_kind ter_value_read(ter_value_reader *reader, ter_text written, ter_text *text, ter_date *date);

/* Such as #N/A, #REF! and #NAME?. CSV has them in the user's language. */
bool ter_is_spreadsheet_error(ter_text text);

#endif
