/* Signatures for the sounds of a whole Chinese, Korean or Vietnamese name. Only namesakes share one. */
#ifndef TER_BLOCK_SYLLABLES_H
#define TER_BLOCK_SYLLABLES_H

#include "text/readings.h"

#define TER_MOST_SYLLABLE_HASHES 16

/* Writes distinct hashes, those in least doubt first, and returns their number. */
int ter_syllable_hashes(const ter_model *model, const ter_name *name, uint64_t *hashes);

#endif
