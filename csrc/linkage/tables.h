/* A whole dedupe or link, for the databases. Python goes through the same steps one by one, because it adds
 * evidence, mentions and reports between them. */
#ifndef TER_LINKAGE_TABLES_H
#define TER_LINKAGE_TABLES_H

#include "job/texts.h"
#include "linkage/persons.h"
#include "values/dates.h"

/* A table as a job takes it. */
typedef struct {
    const char *role; /* for messages: "the table" */
    ter_texts names;
    uint32_t column_count;
    const ter_text *headings; /* of the must-agree columns */
    ter_texts *values;        /* as written */
    ter_date_order date_order;
} ter_input;

/* These add a text to `remarks` for each thing that a user should be warned of. After TER_UNCLEAR_DATE, the
 * last one tells the cause. */
ter_persons ter_dedupe(ter_job *job, const ter_input *table, ter_texts *remarks);

/* Both tables have the same must-agree columns. */
ter_pairs ter_link(ter_job *job, const ter_input *left, const ter_input *right, size_t limit,
                   ter_texts *remarks);

#endif
