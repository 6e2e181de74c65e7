/* The ways to read a field as a name: one of its names, without titles and notes, in one of its two scripts,
 * in the nominative. */
#ifndef TER_FORMS_H
#define TER_FORMS_H

#include "text/name.h"

/* Fills in a split name's forms, and what it tells of its bearer. */
void ter_find_forms(const ter_model *model, ter_name *name);

static inline int ter_form_count(const ter_name *name) { return name->form_count ? name->form_count : 1; }

/* Whether the two forms are worth comparing. Those that come first always are. */
bool ter_forms_may_meet(const ter_name *a, int of_a, const ter_name *b, int of_b);

/* The name's at-th form as a name of its own: the name itself, or one written to `room`. */
const ter_name *ter_name_form(const ter_model *model, const ter_name *name, int at, ter_name *room);

#endif
