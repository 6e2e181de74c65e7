/* Which words of two names stand for each other, and on what evidence. */
#ifndef TER_PAIRING_H
#define TER_PAIRING_H

#include "score/word_pair.h"

#define TER_MAX_JOINED 4 /* words that may be run together to face a name of one word */
#define TER_UNPAIRED (-1)

typedef struct {
    const ter_name *name;
    int word_count;
    ter_word words[TER_MAX_WORDS]; /* the name's own, or the halves of an unspaced name */
    int8_t pair_of[TER_MAX_WORDS];
} ter_paired_name;

/* No word is in two pairs. Pairs are in falling order of evidence. */
typedef struct {
    ter_paired_name names[2];
    int pair_count;
    ter_cost evidence;
    ter_word_pair pairs[TER_MAX_WORDS];
} ter_pairing;

/* Start it zeroed. */
typedef struct {
    ter_word_pair_memory for_word_pairs;
    ter_span spans[2][TER_MAX_JOINED][TER_MAX_WORDS]; /* by name, number of words and first word */
    ter_sketch run_sketches[2][TER_MAX_JOINED - 1][TER_MAX_WORDS];
    ter_prospects prospects[TER_MAX_WORDS][TER_MAX_WORDS];
    ter_word_pair candidates[TER_MAX_WORDS * TER_MAX_WORDS * (2 * TER_MAX_JOINED - 1)];
} ter_pairing_memory;

/* Whether too few words are paired: none, or only one of two names that both have several. */
static inline bool ter_pairing_is_thin(const ter_pairing *pairing) {
    return pairing->pair_count < 1 + (pairing->names[0].word_count > 1 && pairing->names[1].word_count > 1);
}

/* The pair of the nearest paired word in one direction, or TER_UNPAIRED at the name's end. */
static inline int ter_nearest_pair(const ter_paired_name *side, int at, int direction) {
    while (at >= 0 && at < side->word_count && side->pair_of[at] == TER_UNPAIRED) at += direction;
    return at >= 0 && at < side->word_count ? side->pair_of[at] : TER_UNPAIRED;
}

/* Whether the pair is out of order with another. */
bool ter_pair_is_crossed(const ter_pairing *pairing, const ter_word_pair *pair);

/* Pairs the words of two names. names[0] of the result is the one that precedes the other. In haste,
 * a pairing that is thin may come out thinner; any other is the same. */
void ter_pair_words(const ter_model *model, const ter_name *a, const ter_name *b, bool in_haste,
                    ter_pairing_memory *memory, ter_pairing *pairing);

/* The steps behind a pair's spelling evidence, with letters counted by name. */
void ter_trace_pair(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair,
                    ter_pairing_memory *memory, ter_alignment_steps *steps);

#endif
