/* Reading the usual name in one pass: one script, no digits, no quotes and no loose accents. */
#ifndef TER_PLAIN_TEXT_H
#define TER_PLAIN_TEXT_H

#include "text/name.h"

/* Folds and splits as the general way does, and gives each word its hash. False for other text. */
bool ter_split_plain_text(const ter_folding *folding, const char *text, size_t size, ter_name *name);

#endif
