/* How two words of one script differ, letter by letter. */
#ifndef TER_LETTERS_H
#define TER_LETTERS_H

#include "align/prepared.h"

typedef struct {
    const ter_letter *letters;
    int length;
} ter_letters;

typedef enum { TER_NO_EDIT, TER_SWAP, TER_DOUBLING, TER_REPLACEMENT, TER_INSERTION } ter_edit;

typedef struct {
    int prefix, suffix; /* the letters that the words share at either end; they do not overlap */
    ter_edit edit;      /* where one makes all the difference */
} ter_difference;

ter_difference ter_difference_of(ter_letters a, ter_letters b);

/* Levenshtein's, for at most TER_MAX_SPAN letters. */
int ter_edit_distance(ter_letters a, ter_letters b);

/* Whether the first has the other's first letter, and some more of its letters in their order. */
bool ter_could_abbreviate(ter_letters part, ter_letters whole);

#endif
