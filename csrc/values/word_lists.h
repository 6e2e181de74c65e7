/* Words with a number each, in lower case and in the order of their bytes. */
#ifndef TER_WORD_LISTS_H
#define TER_WORD_LISTS_H

#include <stddef.h>

typedef struct {
    const char *word;
    int number;
} ter_listed_word;

typedef struct {
    const ter_listed_word *words;
    size_t count;
} ter_word_list;

extern const ter_word_list TER_MONTHS, TER_PLACEHOLDERS;

#endif
