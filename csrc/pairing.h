/* Which words of two names stand for each other, and on what evidence. */
#ifndef TER_PAIRING_H
#define TER_PAIRING_H

#include "align.h"
#include "text.h"

#define TER_MAX_JOINED 3 /* words that may be run together to face one word */
#define TER_MAX_SPAN 62  /* letters; a longer word pairs only with its equal */
#define TER_PADDED_SPAN (TER_MAX_SPAN + 2)
#define TER_MAX_SPANS (TER_MAX_JOINED * TER_MAX_WORDS)
#define TER_FINDINGS 8192
#define TER_UNPAIRED (-1)
#define TER_NO_EVIDENCE (-12 * TER_COST_SCALE)

/* One word or several run together, between two spaces that mark its ends. */
typedef struct {
    ter_word word;
    uint8_t first, count;
    const ter_table *encoded_for;
    ter_side encoded_side;
    ter_encoded encoded;
    ter_letter letters[TER_PADDED_SPAN];
    ter_place places[TER_PADDED_SPAN + 1];
    uint16_t nodes[(TER_PADDED_SPAN + 1) * (TER_MAX_JOINT_GRAM + 1)];
} ter_span;

typedef struct {
    ter_word word;
    uint8_t first, count;
    ter_cost background;
} ter_link_end;

/* Evidence is log P(a, b) - log P(a) - log P(b). */
typedef struct {
    ter_link_end ends[2]; /* by name */
    ter_cost evidence;    /* the better of spelling and usage, less a cost for joining words */
    ter_cost spelling;    /* by the joint n-gram model */
    ter_cost usage;       /* by the persons known to bear both words */
    uint8_t bearers;      /* log2 of their number, in eighths */
    bool initial;
} ter_link;

typedef struct {
    const ter_name *name;
    int word_count;
    ter_word words[TER_MAX_WORDS]; /* the name's own, or the halves of an unspaced name */
    int8_t link_of[TER_MAX_WORDS];
} ter_paired_name;

/* No word is in two links. Links are in falling order of evidence. */
typedef struct {
    ter_paired_name names[2];
    int link_count;
    ter_cost evidence;
    ter_link links[TER_MAX_WORDS];
} ter_pairing;

/* What the model says of two spans. */
typedef struct {
    uint64_t key; /* a hash of the model and both spans */
    ter_cost spelling, backgrounds[2];
    uint32_t usage;
} ter_finding;

/* Start it zeroed. */
typedef struct {
    ter_finding findings[TER_FINDINGS];
    ter_span spans[2][TER_MAX_SPANS];
    int span_counts[2];
    ter_link offers[TER_MAX_WORDS * TER_MAX_WORDS * (2 * TER_MAX_JOINED - 1)];
    ter_cost cells[(TER_PADDED_SPAN + 1) * (TER_PADDED_SPAN + 1)];
} ter_pairing_memory;

/* Thin is no link, or one between names that both have several words. */
static inline bool ter_pairing_is_thin(const ter_pairing *pairing) {
    return pairing->link_count < 1 + (pairing->names[0].word_count > 1 && pairing->names[1].word_count > 1);
}

/* Pairs the words of two names. names[0] of the result is the one that precedes the other. In haste,
 * a pairing that is thin may come out thinner; any other is the same. */
void ter_pair_words(const ter_model *model, const ter_name *a, const ter_name *b, bool in_haste,
                    ter_pairing_memory *memory, ter_pairing *pairing);

/* Writes the steps behind a link's spelling evidence, at most 2 * TER_PADDED_SPAN, with letters
 * counted by name. They run over the letters of memory->spans[name][0]. */
int ter_link_steps(const ter_model *model, const ter_pairing *pairing, const ter_link *link,
                   ter_pairing_memory *memory, ter_step *steps);

#endif
