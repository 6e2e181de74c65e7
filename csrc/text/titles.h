/* Honorifics before a name, and degrees after it. */
#ifndef TER_TITLES_H
#define TER_TITLES_H

#include "text/field.h"

/* Doubtful words may be part of the name, so it is read with and without them. */
typedef struct {
    ter_word_set sure, doubtful;
    ter_word_set faint; /* more likely part of the name than not */
} ter_asides;

/* The run of degrees that ends the words. */
ter_asides ter_find_degrees(const ter_field *field, ter_word_set words);

/* The titles that lead the words, the part after their comma or a parent's name; and one that ends them. */
ter_asides ter_find_titles(const ter_field *field, ter_word_set words, bool has_degrees);

#endif
