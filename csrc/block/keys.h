/* Blocking signatures, with how likely each is to be shared by another spelling of the name. */
#ifndef TER_KEYS_H
#define TER_KEYS_H

#include "block/drafts.h"
#include "block/sounds.h"
#include "text/name.h"

/* Fills the list with all the name's signatures, telling or not. */
void ter_signatures(const ter_model *model, const ter_name *name, ter_drafts *list);

#endif
