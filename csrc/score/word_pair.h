/* Whether two spans could be one word, by their spelling, their usage or a typing slip. */
#ifndef TER_WORD_PAIR_H
#define TER_WORD_PAIR_H

#include "score/word_alignment.h"

#define TER_FINDINGS 16384

typedef struct {
    ter_word word;
    uint8_t first, count;
    ter_cost background;
} ter_pair_end;

/* Evidence is log P(a, b) - log P(a) - log P(b). */
typedef struct {
    ter_pair_end ends[2]; /* by name */
    ter_cost evidence;    /* the best of spelling, usage and a slip, less a cost for joining words */
    ter_cost spelling;    /* by the joint n-gram model */
    ter_cost usage;       /* by the persons known to bear both words */
    uint8_t bearers;      /* log2 of their number, in eighths */
    uint8_t slip;         /* a ter_slip */
    bool initial;
    ter_costs costs; /* those that gave the most evidence */
    ter_shape shape;
} ter_word_pair;

/* By name, a bit for each choice of costs under which its span could go on with the next word. */
typedef struct {
    uint16_t costs[2];
} ter_prospects;

#define TER_ANY_COSTS UINT16_MAX

/* What the model says of two spans. */
typedef struct {
    uint64_t key; /* a hash of the model, the costs and both spans */
    ter_word_alignment spelling;
    uint16_t usage;
    uint8_t slip;
} ter_finding;

/* Start it zeroed. Names repeat their words, and so do the candidates for one name. */
typedef struct {
    ter_finding findings[TER_FINDINGS];
    ter_alignment_memory for_alignment;
} ter_word_pair_memory;

/* What the candidates for two names share. */
typedef struct {
    const ter_model *model;
    ter_word_pair_memory *memory;
    const ter_sketching *sketching;
    uint32_t origins[2]; /* by name: those that any of its words hints at */
} ter_pairing_context;

/* The evidence of usage above log2 of the shared bearers, each in eighths; 0 unless they are a known pair. */
static inline uint16_t ter_usage_of(const ter_model *model, const ter_word *a, const ter_word *b) {
    if (!a->facts || !b->facts) return 0;
    return (uint16_t)ter_filtered_get(&model->pair_filter, &model->known_pairs,
                                      ter_hash_add(TER_HASH_SEED, a->hash + b->hash));
}

/* Fills in the pair and returns true if the spans could be one word. Tries only the `allowed` costs. */
bool ter_try_pair(const ter_pairing_context *context, const ter_span *a, const ter_span *b, uint32_t allowed,
                  ter_prospects *prospects, ter_word_pair *pair);

#endif
