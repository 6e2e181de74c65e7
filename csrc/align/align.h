/* The cheapest alignment of any two strings under any table of n-gram costs, with its steps. */
#ifndef TER_ALIGN_H
#define TER_ALIGN_H

#include "align/steps.h"

/* A place in a string, with the n-grams of one side of a table that start there. */
typedef struct {
    ter_cost letter_cost;
    ter_letter letter;
    int longest; /* n-grams of 0 to `longest` letters have a node */
} ter_place;

/* A string prepared for one side of one table. The caller owns both arrays. */
typedef struct {
    int length, stride;
    ter_place *places; /* length + 1 */
    uint16_t *nodes;   /* (length + 1) * stride, where stride is the side's longest n-gram + 1 */
} ter_encoded;

void ter_encode(const ter_table *table, ter_side side, const ter_letter *letters, int length,
                ter_encoded *out);

/* Cost of the cheapest alignment. Fills
 * (left->length + 1) rows of (right->length + 1) cells with the costs of aligning prefixes. */
ter_cost ter_align(const ter_table *table, const ter_encoded *left, const ter_encoded *right,
                   ter_cost *cells);

/* Writes the steps that lead to a reached cell, first to last, and returns their number: at most
 * row + column. Of equally cheap steps the shortest wins. */
int ter_trace(const ter_table *table, const ter_encoded *left, const ter_encoded *right,
              const ter_cost *cells, int row, int column, ter_step *steps);

#endif
