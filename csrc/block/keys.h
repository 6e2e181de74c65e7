/* Blocking signatures, with how likely each is to be shared by another spelling of the name. */
#ifndef TER_KEYS_H
#define TER_KEYS_H

#include "block/sounds.h"
#include "text/name.h"

typedef struct {
    uint32_t key;
    uint32_t chance; /* in parts of TER_CERTAIN */
    /* Worth the rows it brings, even where they cannot be ranked. ter_keys gives only these. */
    bool is_telling;
    uint16_t place; /* among the drafts, while they are sorted */
} ter_signature;

/* Writes at most TER_MAX_KEYS signatures with distinct keys, in rising order of key. */
int ter_signatures(const ter_model *model, const ter_name *name, ter_signature *signatures);

#endif
