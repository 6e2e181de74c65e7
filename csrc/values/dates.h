/* Reads a date as people write it, into one form: 1931-03-02, 1931-03, 1931 or ??31-03-02. */
#ifndef TER_DATES_H
#define TER_DATES_H

#include "columns/column.h"

typedef enum { TER_DMY, TER_MDY, TER_YMD, TER_ORDERS } ter_date_order; /* TER_ORDERS is also "not stated" */

extern const char *const TER_ORDER_NAMES[TER_ORDERS];

#define TER_UNKNOWN_ORDER "date_order is one of dmy, mdy, ymd"

/* An empty name states none. False for any other that is not among TER_ORDER_NAMES. */
bool ter_date_order_named(ter_text name, ter_date_order *order);

#define TER_DATE_SIZE 96
#define TER_DATE_FORMS 17

/* A date under each order, or an empty string where the order does not fit. Dates of one `form` are taken to
 * share their order. */
typedef struct {
    char by_order[TER_ORDERS][TER_DATE_SIZE];
    int form;
} ter_date;

/* False for what is no date. The text has ASCII digits, single spaces and folded case. */
bool ter_date_read(ter_text text, ter_date *date);

/* A bit for each order that fits. */
unsigned ter_orders_of(const ter_date *date);

/* The one thing that it means under these orders, or NULL. */
const char *ter_date_meaning(const ter_date *date, unsigned orders);

bool ter_form_has_points(int form);

/* Whether it starts with a day outside the years 1000 to 2999, as 9999-12-31 is. */
bool ter_is_far_day(ter_text text);

#endif
