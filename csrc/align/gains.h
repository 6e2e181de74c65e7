/* The distance, turned round: what the best alignment saves over deleting one name and inserting the
 * other. A gap saves nothing, so a row of prefixes is a running maximum. */
#ifndef TER_GAINS_H
#define TER_GAINS_H

#include "model/model.h"

#define TER_STRIP 32 /* the most columns that a routine takes at once */
#define TER_MOST_QUICK_LETTERS 64
#define TER_CODES_PER_PLANE 16
#define TER_MOST_CODES 128
#define TER_MOST_SHORTCUTS 1024

/* What a row's letter saves against each of 16 codes. The bytes are apart, for byte shuffles. */
typedef struct {
    uint8_t low[TER_CODES_PER_PLANE], high[TER_CODES_PER_PLANE];
} ter_plane;

/* A unit of more than one letter that fits the names. */
typedef struct {
    uint16_t from; /* a place among the cells */
    uint16_t column, gain;
    uint16_t next; /* that ends in the same row, or 0 */
} ter_shortcut;

#define TER_GAINS_WIDTH (TER_STRIP + TER_MOST_QUICK_LETTERS)

/* Start it zeroed. Arrays are by letter. */
typedef struct {
    int rows, columns, plane_count;
    uint16_t same;                                   /* the cost of equal letters */
    const ter_plane *planes[TER_MOST_QUICK_LETTERS]; /* by row */
    uint8_t codes[TER_MOST_QUICK_LETTERS];           /* by column */
    uint16_t letters[2][TER_MOST_QUICK_LETTERS], gaps[2][TER_MOST_QUICK_LETTERS]; /* of rows, then columns */
    uint16_t first_shortcuts[TER_MOST_QUICK_LETTERS];                             /* by the row they end in */
    ter_shortcut shortcuts[TER_MOST_SHORTCUTS]; /* the first saves nothing */
    /* The first row and each row's first strip stand for empty prefixes. */
    uint16_t cells[(1 + TER_MOST_QUICK_LETTERS) * TER_GAINS_WIDTH];
    int32_t wide_cells[(1 + TER_MOST_QUICK_LETTERS) * TER_GAINS_WIDTH];
} ter_gains_grid;

/* The cell after these letters. Either may be -1. */
static inline int ter_gains_place(int row, int column) {
    return (row + 1) * TER_GAINS_WIDTH + TER_STRIP + column;
}

/* The whole gain. A vector routine needs all gaps to add up to 16 bits at most. */
typedef ter_cost ter_gains_routine(ter_gains_grid *grid);
ter_gains_routine ter_gains;

#endif
