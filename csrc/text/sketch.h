/* A word's sketch: the sum of learned vectors for its letters and their pairs. The spellings of one
 * word point the same way in any script, so most unrelated words are told without an alignment. */
#ifndef TER_SKETCH_H
#define TER_SKETCH_H

#include "text/name.h"

#define TER_LONGEST_SKETCHED 20 /* letters, so that products of three words' sums fit 32 bits */

/* Writes two hashes for each letter and for the word's end, and returns their number. */
int ter_sketch_hashes(const ter_name *name, const ter_word *word, uint32_t *hashes);

/* The sketch stays blank unless the model has vectors for the word's script. */
void ter_sketch_word(const ter_model *model, const ter_name *name, const ter_word *word, ter_sketch *sketch);

/* For words that are run together. */
void ter_sketch_sum(const ter_sketch *parts, int count, ter_sketch *sum);

static inline int32_t ter_sketch_product(const ter_sketch *a, const ter_sketch *b) {
    uint32_t sum = 0;
    for (int at = 0; at < TER_SKETCH_SIZE; at++) sum += (uint32_t)(a->values[at] * b->values[at]);
    return (int32_t)sum;
}

/* Whether this product of two sketches makes their words strangers. */
static inline bool ter_are_strangers(const ter_sketching *sketching, int32_t product, const ter_sketch *a,
                                     const ter_sketch *b) {
    double agreement = product + (double)sketching->slack, least = sketching->least_cosine;
    double squares = (double)a->square * b->square;
    return (squares > 0) & ((agreement < 0) | (agreement * agreement < least * least * squares));
}

#endif
