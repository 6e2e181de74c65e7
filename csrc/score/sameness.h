/* Whether two paired words are one name. It depends on the two words alone, so it can be remembered. */
#ifndef TER_SAMENESS_H
#define TER_SAMENESS_H

#include "model/inputs.h"
#include "score/pairing.h"

/* Sameness is in the log-odds of a score. That of equal words is the most. */
#define TER_MOST_SAMENESS 12.0f

#define TER_REMEMBERED_PAIRS 8192

/* Start it zeroed. */
typedef struct {
    struct {
        uint64_t key;
        float sameness;
    } pairs[TER_REMEMBERED_PAIRS];
} ter_sameness_memory;

/* The inputs of the word network, for a pair whose words are at most TER_MAX_SPAN letters long. */
void ter_sameness_features(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair,
                           float features[TER_SAMENESS_FEATURES]);

/* Gives each pair its sameness. */
void ter_judge_sameness(const ter_model *model, ter_sameness_memory *memory, ter_pairing *pairing);

/* The first of those with the least sameness. There has to be a pair. */
static inline const ter_word_pair *ter_weakest_pair(const ter_pairing *pairing) {
    const ter_word_pair *weakest = pairing->pairs;
    for (const ter_word_pair *pair = weakest + 1; pair < pairing->pairs + pairing->pair_count; pair++)
        if (pair->sameness < weakest->sameness) weakest = pair;
    return weakest;
}

bool ter_are_spelled_exactly(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair);

/* From 0 to 1: how surely one word is a woman's name and the other a man's. */
#define TER_OTHER_SEX 0.4f
float ter_sex_conflict(const ter_model *model, const ter_pairing *pairing, const ter_word_pair *pair);

#endif
