/* Signatures from a name's letters as they stand. Two names that are one slip apart share a telling one. */
#ifndef TER_LITERAL_H
#define TER_LITERAL_H

#include "block/drafts.h"
#include "text/name.h"

/* The same for the same words in any order, so that equal names always meet. */
void ter_draft_whole_name(const ter_name *name, ter_drafts *list);

/* That one, and those that outlast a letter that is added, lost, replaced or swapped with the next. */
void ter_draft_letters(const ter_name *name, ter_drafts *list);

#endif
