/* What their spelling says of two words. */
#ifndef TER_WORD_ALIGNMENT_H
#define TER_WORD_ALIGNMENT_H

#include "align/beam.h"
#include "text/name.h"

#define TER_NO_EVIDENCE (-12 * TER_COST_SCALE)
#define TER_WEAKEST_PAIR (-4 * TER_COST_SCALE)
#define TER_PREPARED_WORDS 64

/* One word, or several run together. */
typedef struct {
    ter_word word;
    uint64_t key;              /* a hash of all that its spelling depends on */
    const ter_letter *letters; /* the name's */
    const ter_word *parts;
    uint8_t first, count;
} ter_span;

/* Which costs to align by. */
typedef struct {
    uint8_t origin; /* its place among the model's origins plus one, or 0 for the general costs */
    bool swapped;   /* the second span is on the table's left */
} ter_costs;

/* Where along an alignment its evidence lies, in thousandths. */
typedef struct {
    int16_t opening, closing; /* of the first two letters, and of the last */
    int16_t flaw;             /* the most that any stretch takes away */
} ter_shape;

/* Evidence is log P(a, b) - log P(a) - log P(b). Without an alignment, the shape is 0. */
typedef struct {
    ter_cost evidence, backgrounds[2];
    ter_shape shape;
    bool could_go_on[2]; /* whether a span is worth trying with its next word added */
} ter_word_alignment;

/* Start it zeroed. A word meets several others, so the latest stay prepared. */
typedef struct {
    uint64_t keys[2][TER_PREPARED_WORDS];
    ter_prepared words[2][TER_PREPARED_WORDS];
    ter_grid grid;
} ter_alignment_memory;

void ter_align_words(const ter_model *model, ter_costs costs, const ter_span *a, const ter_span *b,
                     ter_alignment_memory *memory, ter_word_alignment *spelling);

/* An alignment, over each span's letters with a space at either end. */
typedef struct {
    int count;
    ter_step steps[2 * TER_PADDED_SPAN];
    const ter_letter *letters[2]; /* valid until the memory's next use */
} ter_alignment_steps;

/* The steps behind that evidence, with a's letters first. */
void ter_trace_words(const ter_model *model, ter_costs costs, const ter_span *a, const ter_span *b,
                     ter_alignment_memory *memory, ter_alignment_steps *out);

typedef enum {
    TER_NO_SLIP,
    TER_SLIP_OF_ORDER, /* two letters swapped, or one doubled */
    TER_SLIP_OF_KEY    /* an inner letter added, lost or replaced */
} ter_slip;

/* How one word could be the other mistyped. Two known names never are. */
ter_slip ter_slip_between(const ter_span *a, const ter_span *b);

#endif
