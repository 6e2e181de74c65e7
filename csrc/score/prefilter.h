/* What their sketches say of two names' words, before any is aligned. */
#ifndef TER_PREFILTER_H
#define TER_PREFILTER_H

#include "score/word_pair.h"

/* A name's words as they stand in one attempt at pairing. */
typedef struct {
    const ter_word *words;
    const ter_sketch *sketches;
    int count;
} ter_sketched;

/* Gives each word of the first name a bit for each of the second that is worth a try: all but
 * strangers that are no known pair. An initial is too short to be a stranger.
 *
 * Returns false if the names are too unlike to pair at all: the best partners of neither name's words
 * make up enough of its sketches. */
bool ter_find_partners(const ter_pairing_context *context, const ter_sketched names[2],
                       ter_word_set *partners);

#endif
