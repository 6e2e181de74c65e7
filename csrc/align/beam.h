/* Aligning two words under a joint table. A row's cells lead on only while their evidence, which is
 * log P(a, b) - log P(a) - log P(b) of the two prefixes, stays above the row's floor. */
#ifndef TER_BEAM_H
#define TER_BEAM_H

#include "align/prepared.h"
#include "align/steps.h"

/* In ticks: how far a floor lies under chance, and under the best cell of the rows before. */
#define TER_UNDER_CHANCE 55
#define TER_UNDER_BEST 172

static inline int ter_floor_under(int best) {
    return best - TER_UNDER_BEST > -TER_UNDER_CHANCE ? best - TER_UNDER_BEST : -TER_UNDER_CHANCE;
}

/* A cell holds its cost in ticks above 7 less each size of its last step, so of equally cheap steps the
 * one with more left letters wins. A narrow cell has 2 bits for the right size, and is inverted. */
#define TER_WIDE_STEP_BITS 6
#define TER_NARROW_STEP_BITS 5
#define TER_NARROW_TICKS (UINT16_MAX >> TER_NARROW_STEP_BITS)

typedef struct {
    int width;
    bool is_narrow;
    int reach[2]; /* by side: the furthest place of any cell above its floor */
    int floors[TER_PLACES];
    union {
        uint32_t wide[(TER_PLACES + TER_MAX_JOINT_GRAM) * (TER_PLACES + TER_MAX_JOINT_GRAM)];
        uint16_t narrow[TER_PLACES * TER_PLACES];
    };
} ter_grid;

typedef struct {
    int ticks, down, across;
} ter_cell;

/* For rows up to the left reach. */
static inline ter_cell ter_cell_at(const ter_grid *grid, int row, int column) {
    int at = row * grid->width + column;
    if (grid->is_narrow) {
        int cell = UINT16_MAX - grid->narrow[at];
        return (ter_cell){cell >> TER_NARROW_STEP_BITS, ~cell >> 2 & 7, ~cell & 3};
    }
    int cell = (int)grid->wide[at];
    return (ter_cell){cell >> TER_WIDE_STEP_BITS, ~cell >> 3 & 7, ~cell & 7};
}

typedef void ter_beam_routine(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                              ter_grid *grid);
ter_beam_routine ter_beam;

/* Writes the steps that lead to a cell, last to first, and returns their number. Their costs are the
 * table's own, not ticks. */
int ter_beam_steps(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                   const ter_grid *grid, int row, int column, ter_step *steps);

#endif
