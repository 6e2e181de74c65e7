/* Reading the usual name in one pass: one script, no digits, brackets, quotes, loose accents or damage. */
#ifndef TER_PLAIN_TEXT_H
#define TER_PLAIN_TEXT_H

#include "text/marks.h"

/* Folds and splits as the general way does, and gives each word its hash. False for other text. */
bool ter_split_plain_text(const ter_model *model, const char *text, size_t size, ter_name *name,
                          ter_marked *marked);

#endif
