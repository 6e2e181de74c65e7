/* An n-gram model as an automaton. State 0 has no context, and every other state backs off to a shorter. */
#ifndef TER_GRAMS_H
#define TER_GRAMS_H

#include "generate/generate.h"

typedef struct {
    float probability;
    uint32_t state;
} ter_move;

typedef struct {
    uint32_t symbol;
    ter_move move;
} ter_arc;

/* Its arcs are sorted by symbol. */
typedef struct {
    ter_slice arcs;
    uint32_t shorter;
    float backoff;
} ter_state;

struct ter_ngrams {
    ter_state *states;
    ter_arc *arcs;
    uint32_t start; /* the state after a word's first edge */
    float uniform;  /* what state 0 backs off to */
};

ter_move ter_ngrams_move(const ter_ngrams *grams, uint32_t state, uint32_t symbol);

/* The same for a range of symbols at once, in one walk down the contexts. */
void ter_ngrams_moves(const ter_ngrams *grams, uint32_t state, ter_slice symbols, ter_move *moves);

#endif
