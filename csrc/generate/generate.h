/* The loops of generation: n-gram models, the lattice search, and look-up in a lexicon. */
#ifndef TER_GENERATE_H
#define TER_GENERATE_H

#include "columns/column.h"

#define TER_EDGE 32 /* the symbol at both ends of a word, which is a space among letters */
#define TER_LONGEST_WINDOW 12
#define TER_HIDDEN 96 /* units in the network, a multiple of 16 */

typedef struct ter_ngrams ter_ngrams;

/* A Kneser-Ney model from `rows` counted windows of `order` symbols, padded at the end with 0.
 * NULL when out of memory. */
ter_ngrams *ter_ngrams_new(const uint32_t *windows, const uint32_t *counts, size_t rows, int order);
void ter_ngrams_free(ter_ngrams *grams);

/* The probability of the symbols between two edges. */
double ter_ngrams_probability(const ter_ngrams *grams, const uint32_t *symbols, size_t count);

/* Word i is letters[offsets[i]] up to offsets[i + 1]. */
typedef struct {
    const uint32_t *letters;
    const int64_t *offsets;
    int64_t count;
} ter_words;

typedef struct {
    uint32_t start, length;
} ter_slice;

/* One way to spell some source letters. Its probability is `factor` times the joint model's for its
 * symbols, or `factor` alone for a phrase. `cost` is minus the factor's logarithm. */
typedef struct {
    ter_slice symbols, letters;
    float factor, cost;
    uint32_t is_phrase;
    uint32_t output; /* its row in the network. Rare choices share row 0. */
} ter_choice;

/* Choices for the same source letters, whose first symbols lie in one short range. */
typedef struct {
    ter_slice source, choices, first_symbols;
    float best_factor;
} ter_choice_group;

/* Groups are sorted by their source. Spans of symbols and letters lie in the pool. */
typedef struct {
    const ter_choice_group *groups;
    const ter_choice *choices;
    const uint32_t *pool;
    uint32_t group_count, widest_range;
} ter_choices;

/* Its weights are rows of TER_HIDDEN. The alphabets are the source's and the target's, each sorted. */
typedef struct {
    float *inputs, *outputs;
    const uint32_t *alphabets[2];
    uint32_t alphabet_sizes[2];
} ter_network;

size_t ter_network_input_rows(const ter_network *network, uint32_t origins);

typedef struct {
    uint32_t word, origin;
    float rate;
} ter_lesson;

/* Gradient descent on one word after another. `paths` is as ter_spell_words writes it, with -1 elsewhere. */
ter_status ter_network_learn(const ter_network *network, const ter_choices *table, const ter_words *words,
                             const int32_t *paths, const ter_lesson *lessons, size_t count);

/* The general model, and an origin's own or NULL, which gets `share` of the probability. */
typedef struct {
    const ter_ngrams *general, *own;
    float share;
} ter_blend;

typedef struct {
    ter_choices choices[2]; /* the general ones, and an origin's own */
    ter_blend joint, letters;
    float letter_weight;
    const ter_network *network; /* or NULL */
    float network_share;
    uint32_t origin; /* its number in the network */
    int width;       /* the most partial spellings that end at one source letter */
    float margin;    /* how much more than the best of them they may cost */
} ter_speller;

/* Appends each word's best spellings to `texts` as code points, each ended by a line feed, and writes
 * their chances to the word's row of `most` zeros. A letter that no choice fits is copied. Where a
 * general choice of the best spelling starts, `paths` gets its number at that letter's place. */
ter_status ter_spell_words(const ter_speller *speller, const ter_words *words, int most, ter_output *texts,
                           float *chances, int32_t *paths);

typedef struct {
    int32_t word, entry, distance;
} ter_neighbour;

/* Appends the entries of a sorted lexicon within `limit` of each word. Letters are numbers from 1, and
 * costs[a * size + b] replaces a by b, where 0 is no letter. From `size` up, an edit costs `limit`. */
ter_status ter_neighbours(const ter_words *words, const ter_words *lexicon, const uint8_t *costs,
                          uint32_t size, int limit, ter_output *found);

#endif
