/* What a job in a database tells its user. Each function adds its sentences, if any, to `remarks`. */
#ifndef TER_LINKAGE_REMARKS_H
#define TER_LINKAGE_REMARKS_H

#include "job/texts.h"
#include "values/dates.h"

/* `statuses` are those of ter_distinct_names. */
void ter_remark_on_names(ter_job *job, const char *role, const ter_column *names, const uint8_t *statuses,
                         size_t count, ter_texts *remarks);

void ter_remark_on_cut_names(ter_job *job, const ter_column *names, const bool *is_cut, size_t count,
                             ter_texts *remarks);

void ter_remark_on_placeholder(ter_job *job, ter_text heading, ter_text value, ter_texts *remarks);

void ter_remark_on_date(ter_job *job, const char *role, ter_text heading, ter_text written,
                        const ter_date *choices, ter_date_order stated, ter_texts *remarks);

#endif
