/* A name's signatures while they are being made. */
#ifndef TER_DRAFTS_H
#define TER_DRAFTS_H

#include "translit_er.h"

typedef struct {
    uint32_t key;
    uint32_t chance; /* that another spelling of the name shares it, in parts of TER_CERTAIN */
    /* Worth the rows it brings, even where they cannot be ranked. ter_keys gives only these. */
    bool is_telling;
    bool is_literal; /* only names in the same script can share it */
} ter_signature;

/* The likeliest TER_MAX_KEYS, with distinct keys in rising order. Start it with a count of 0. */
typedef struct {
    int count;
    bool wants_only_telling;
    ter_signature items[TER_MAX_KEYS + 1];
} ter_drafts;

/* A key that is drafted twice has the higher chance, and is telling if either draft is. */
void ter_draft(ter_drafts *list, uint64_t hash, uint32_t chance, bool is_telling);

/* The same for a key that is made of letters as they stand. */
void ter_draft_literal(ter_drafts *list, uint64_t hash, uint32_t chance, bool is_telling);

#endif
