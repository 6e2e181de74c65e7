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

typedef enum { TER_IN_FULL, TER_ABBREVIATED, TER_CUT_OFF } ter_shortening;

/* Evidence is log P(a, b) - log P(a) - log P(b). */
typedef struct {
    ter_pair_end ends[2]; /* by name */
    ter_cost evidence;    /* the best of spelling, usage and a slip, less a cost for joining words */
    ter_cost spelling;    /* by the joint n-gram model */
    ter_cost usage;       /* by the persons known to bear both words */
    uint8_t bearers;      /* log2 of their number, in eighths */
    uint8_t slip;         /* a ter_slip */
    uint8_t listings;     /* why lists have the two as one name: see census.h */
    uint8_t shortening;   /* a ter_shortening */
    bool initial, is_respelled;
    ter_costs costs; /* those that gave the most evidence */
    ter_shape shape;
    float sameness; /* once it is judged: see sameness.h */
    uint64_t key;   /* that of its finding */
} ter_word_pair;

/* By name, a bit for each choice of costs under which its span could go on with the next word. */
typedef struct {
    uint16_t costs[2];
} ter_prospects;

#define TER_ANY_COSTS UINT16_MAX

/* What is known of two words as a pair. It is all 0 for most. */
typedef struct {
    uint8_t bearers, evidence; /* log2 of the persons who bear both, and nats; each in eighths */
    uint8_t listings;
} ter_usage;

/* What the model says of two spans. */
typedef struct {
    uint64_t key; /* a hash of the model, the costs and both spans */
    ter_word_alignment spelling;
    ter_usage usage;
    uint8_t slip;
    bool is_one_edit;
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
    const ter_name *names[2];
    const ter_word *cut_off[2]; /* by name: the word that a field's width may have cut short, or NULL */
    bool has_lone_words;        /* each name has one, and in one script: they are paired however unlike */
    uint32_t origins[2];        /* by name: those that any of its words hints at */
} ter_pairing_context;

static inline ter_usage ter_usage_of(const ter_model *model, const ter_word *a, const ter_word *b) {
    uint64_t hash = ter_hash_add(TER_HASH_SEED, a->hash + b->hash);
    if (ter_filter_rules_out(&model->pair_filter, hash)) return (ter_usage){0, 0, 0};
    uint32_t known = a->facts && b->facts ? ter_map_get(&model->known_pairs, hash) : 0;
    uint32_t listings = model->listed_pairs.entries ? ter_map_get(&model->listed_pairs, hash) : 0;
    return (ter_usage){(uint8_t)known, (uint8_t)(known >> 8), (uint8_t)listings};
}

static inline bool ter_is_known_pair(ter_usage usage) {
    return usage.bearers | usage.evidence | usage.listings;
}

/* Fills in the pair and returns true if the spans could be one word. Tries only the `allowed` costs. */
bool ter_try_pair(const ter_pairing_context *context, const ter_span *a, const ter_span *b, uint32_t allowed,
                  ter_prospects *prospects, ter_word_pair *pair);

#endif
