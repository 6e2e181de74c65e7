/* Gives each must-agree value of a column its one text. Stores keep that, so a change needs a migration. */
#ifndef TER_NORMAL_FORM_H
#define TER_NORMAL_FORM_H

#include "job/texts.h"
#include "values/reading.h"

/* The order of day and month in one column. */
typedef struct {
    ter_date_order stated;
    uint8_t by_form[TER_DATE_FORMS]; /* a bit for each order that it may have, or 0 if it does not occur */
} ter_date_orders;

/* A date that does not fit the stated order, or else one that could mean any of `choices`. */
typedef struct {
    bool is_found;
    size_t row;
    ter_date choices;
} ter_unclear_date;

/* What the user says, or else what all dates of a form allow. With points, the day goes first. Where that
 * does not settle it, `unclear` is the first such text. */
ter_date_orders ter_settle_orders(ter_job *job, const ter_column *texts, size_t count, ter_date_order stated,
                                  ter_unclear_date *unclear);

/* Null for what is no value. */
ter_texts ter_normal_forms(ter_job *job, const ter_column *texts, size_t count,
                           const ter_date_orders *orders);

#endif
