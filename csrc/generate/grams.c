#include "generate/grams.h"

#include <string.h>

/* The state's first arc whose symbol is at least this one, or the end of its arcs. */
static const ter_arc *first_from(const ter_ngrams *grams, const ter_state *state, uint32_t symbol) {
    const ter_arc *first = grams->arcs + state->arcs.start;
    uint32_t count = state->arcs.length;
    for (; count > 1; count -= count / 2) first += first[count / 2 - 1].symbol < symbol ? count / 2 : 0;
    return first + (count && first->symbol < symbol);
}

static const ter_arc *end_of(const ter_ngrams *grams, const ter_state *state) {
    return grams->arcs + state->arcs.start + state->arcs.length;
}

ter_move ter_ngrams_move(const ter_ngrams *grams, uint32_t state, uint32_t symbol) {
    for (float share = 1;; state = grams->states[state].shorter) {
        const ter_state *context = &grams->states[state];
        const ter_arc *arc = first_from(grams, context, symbol);
        if (arc < end_of(grams, context) && arc->symbol == symbol)
            return (ter_move){share * arc->move.probability, arc->move.state};
        share *= context->backoff;
        if (state == 0) return (ter_move){share * grams->uniform, 0};
    }
}

void ter_ngrams_moves(const ter_ngrams *grams, uint32_t state, ter_slice symbols, ter_move *moves) {
    memset(moves, 0, symbols.length * sizeof *moves);
    float share = 1;
    for (;; state = grams->states[state].shorter) {
        const ter_state *context = &grams->states[state];
        const ter_arc *arc = first_from(grams, context, symbols.start), *end = end_of(grams, context);
        for (; arc < end && arc->symbol - symbols.start < symbols.length; arc++) {
            ter_move *move = &moves[arc->symbol - symbols.start];
            if (move->probability == 0) *move = (ter_move){share * arc->move.probability, arc->move.state};
        }
        share *= context->backoff;
        if (state == 0) break;
    }
    for (uint32_t at = 0; at < symbols.length; at++)
        if (moves[at].probability == 0) moves[at].probability = share * grams->uniform;
}

double ter_ngrams_probability(const ter_ngrams *grams, const uint32_t *symbols, size_t count) {
    double probability = 1;
    ter_move move = {1, grams->start};
    for (size_t at = 0; at <= count; at++) {
        move = ter_ngrams_move(grams, move.state, at < count ? symbols[at] : TER_EDGE);
        probability *= move.probability;
    }
    return probability;
}
