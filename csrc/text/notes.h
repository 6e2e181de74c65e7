/* What a field holds besides names: life dates, notes and placeholders. */
#ifndef TER_NOTES_H
#define TER_NOTES_H

#include "text/field.h"

/* The words that are left without them. For a placeholder there are none. */
ter_word_set ter_drop_notes(ter_field *field);

#endif
