/* What the combiner sees of two names: a row of features for each pair and each unpaired word. */
#ifndef TER_FEATURES_H
#define TER_FEATURES_H

#include "model/inputs.h"
#include "score/pairing.h"

#define TER_MAX_FEATURE_ROWS (2 * TER_MAX_WORDS)

/* Writes the rows of a pairing in which some words are paired: the pairs, then each name's unpaired words in
 * order. Returns their number. */
int ter_features(const ter_model *model, const ter_pairing *pairing, float (*rows)[TER_FEATURES]);

#endif
