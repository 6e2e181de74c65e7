/* Words that tie a person to a parent or a spouse: bin, oglu, s/o and w/o. */
#ifndef TER_TIES_H
#define TER_TIES_H

#include "text/field.h"

typedef struct {
    ter_word_set sure;      /* ties that are surely no names */
    ter_word_set particles; /* those of one word, which another spelling may glue to a name */
    ter_word_set relatives; /* all words from the first sure tie on */
} ter_ties;

/* Gives the ties and the relatives' words their parts. */
ter_ties ter_find_ties(ter_field *field, ter_word_set words);

#endif
