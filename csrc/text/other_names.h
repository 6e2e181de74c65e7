/* Several names in one field: aliases, maiden names, nicknames and other spellings. */
#ifndef TER_OTHER_NAMES_H
#define TER_OTHER_NAMES_H

#include "text/field.h"

typedef struct {
    int count;
    struct {
        ter_word_set words;
        ter_trust trust;
    } items[TER_MAX_FORMS];
} ter_field_names;

/* The names that the words make, the main one first. There is at least one. */
void ter_find_names(ter_field *field, ter_word_set words, ter_field_names *names);

#endif
