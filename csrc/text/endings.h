/* Case endings, as in Владимиру and Robertem. */
#ifndef TER_ENDINGS_H
#define TER_ENDINGS_H

#include "text/name.h"

/* The word's ending that leaves the commonest stem, or else its longest one. NULL if it has none. */
const ter_ending *ter_ending_of(const ter_model *model, const ter_name *name, const ter_word *word,
                                uint32_t *stem_bearers);

/* Whether the name that starts with this word is in another case than the nominative. */
bool ter_is_inflected(const ter_model *model, const ter_name *name, const ter_word *first);

#endif
