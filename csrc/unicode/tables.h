/* Unicode's own tables. A model has those for names, and these serve other values. */
#ifndef TER_UNICODE_TABLES_H
#define TER_UNICODE_TABLES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint32_t *entries;
    size_t count;
} ter_unicode_table;

/* The first character of each run, above the 8 bits that its characters share. */
extern const ter_unicode_table TER_CLASSES, TER_COMBINING;

/* Each character that changes, with the top bit set, and then those that it becomes. */
extern const ter_unicode_table TER_DECOMPOSITIONS, TER_CASE_FOLDS;

/* Threes, in order: two characters and the one that they make. */
extern const ter_unicode_table TER_COMPOSITIONS;

#endif
