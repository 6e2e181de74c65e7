/* The inner loop of mining: every word of a passage against every word of its translation. */
#ifndef TER_MINING_H
#define TER_MINING_H

#include "train/lattice.h"

/* One side of a text. Word i is letters[offsets[i]] up to offsets[i + 1], at most TER_LATTICE_LETTERS of
 * them. Passage p has the words occurrences[passages[p]] up to passages[p + 1]. Letters count from 1. */
typedef struct {
    const uint32_t *letters;
    const int64_t *offsets, *occurrences, *passages;
} ter_passages;

/* A memoryless transducer. The weight of left letter a with right letter b is weights[a * width + b],
 * where 0 is no letter. */
typedef struct {
    const double *weights;
    int64_t width;
} ter_transducer;

/* A word's best partner so far, as a place among the other side's occurrences. */
typedef struct {
    int64_t place;
    double score;
} ter_partner;

/* A pair's score is the log of its summed weight over all alignments, divided by its mean length.
 * Replaces each occurrence's partner where its passage has one of a higher score, the first of equals. */
void ter_best_partners(ter_transducer transducer, const ter_passages *left, const ter_passages *right,
                       int64_t passage_count, ter_partner *of_left, ter_partner *of_right);

#endif
