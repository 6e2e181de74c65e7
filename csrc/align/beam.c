#include "align/beam.h"

#include "model/grams.h"

static inline void candidate(uint32_t *cell, int ticks, int down, int across) {
    uint32_t offered = (uint32_t)(ticks << TER_WIDE_STEP_BITS | (7 - down) << 3 | (7 - across));
    *cell = offered < *cell ? offered : *cell;
}

static int gap_ticks(ter_unit unit) { return ter_ticks(unit.left == 0 ? unit.cost : TER_NO_COST); }

/* What it costs to leave out right letters, in their cheapest division. */
static void price_gaps(const ter_table *table, const ter_prepared *right, int gaps[][TER_LONGEST_GAP + 1]) {
    for (int at = right->length - 1; at >= 0; at--) {
        gaps[at][1] = ter_lesser(gap_ticks(right->gaps[0][at]),
                                 ter_ticks(right->letter_costs[at]) + ter_ticks(table->indel));
        for (int size = 2; size <= TER_LONGEST_GAP && at + size <= right->length; size++) {
            gaps[at][size] = gap_ticks(right->gaps[size - 1][at]);
            for (int head = 1; head < size; head++)
                gaps[at][size] = ter_lesser(gaps[at][size], gaps[at][head] + gaps[at + head][size - head]);
        }
    }
}

/* From the right, so that no gap follows another. */
static void candidate_gaps(uint32_t *cells, int length, int gaps[][TER_LONGEST_GAP + 1]) {
    for (int at = length - 1; at >= 0; at--) {
        if (cells[at] == TER_UNREACHED) continue;
        for (int size = 1; size <= TER_LONGEST_GAP && at + size <= length; size++)
            candidate(&cells[at + size], (int)(cells[at] >> TER_WIDE_STEP_BITS) + gaps[at][size], 0, size);
    }
}

static int replacement_ticks(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                             int row, int column) {
    int a = ter_ticks(left->letter_costs[row]), b = ter_ticks(right->letter_costs[column]);
    if (left->letters[row] != right->letters[column]) return a + b + ter_ticks(table->substitution);
    return ter_greater(a, b) + ter_ticks(table->same);
}

/* Offers every step that takes a left letter to the cell where it ends. */
static void expand(const ter_table *table, const ter_prepared *left, const ter_prepared *right, int row,
                   int column, ter_grid *grid) {
    int width = grid->width;
    uint32_t *cell = &grid->wide[row * width + column];
    int ticks = (int)(*cell >> TER_WIDE_STEP_BITS);
    candidate(&cell[width], ticks + ter_ticks(left->letter_costs[row]) + ter_ticks(table->indel), 1, 0);
    if (column < right->length)
        candidate(&cell[width + 1], ticks + replacement_ticks(table, left, right, row, column), 1, 1);
    for (int down = 1; down <= table->grams[TER_LEFT].longest; down++) {
        uint32_t node = left->nodes[row][down];
        if (node == table->grams[TER_LEFT].vacant) break;
        for (int across = 0; across <= table->grams[TER_RIGHT].longest; across++) {
            int cost = ter_unit_cost(table, node, across ? right->nodes[column][across] : 0);
            if (cost != TER_NO_COST)
                candidate(&cell[down * width + across], ticks + ter_ticks(cost), down, across);
        }
    }
}

void ter_beam(const ter_table *table, const ter_prepared *left, const ter_prepared *right, ter_grid *grid) {
    int gaps[TER_PADDED_SPAN][TER_LONGEST_GAP + 1], best = 0, *reach = grid->reach;
    int width = grid->width = right->length + 1 + table->grams[TER_RIGHT].longest;
    int height = left->length + 1 + table->grams[TER_LEFT].longest;
    grid->is_narrow = false;
    reach[TER_LEFT] = reach[TER_RIGHT] = 0;
    for (int at = 0; at < height * width; at++) grid->wide[at] = TER_UNREACHED;
    grid->wide[0] = 0;
    price_gaps(table, right, gaps);

    for (int row = 0; row <= left->length && row - reach[TER_LEFT] <= table->grams[TER_LEFT].longest; row++) {
        uint32_t *cells = &grid->wide[row * width];
        int floor = grid->floors[row] = ter_floor_under(best);
        candidate_gaps(cells, right->length, gaps);
        for (int column = 0; column <= right->length; column++) {
            int evidence =
                left->alone[row] + right->alone[column] - (int)(cells[column] >> TER_WIDE_STEP_BITS);
            if (evidence < floor) continue;
            best = ter_greater(best, evidence);
            reach[TER_LEFT] = row;
            reach[TER_RIGHT] = ter_greater(reach[TER_RIGHT], column);
            if (row < left->length) expand(table, left, right, row, column, grid);
        }
    }
}

static ter_cost gap_cost(const ter_table *table, const ter_prepared *right, int at, int size) {
    ter_cost cost = ter_unit_cost(table, 0, right->nodes[at][size]);
    if (size == 1) return ter_lesser(cost, right->letter_costs[at] + table->indel);
    for (int head = 1; head < size; head++)
        cost = ter_lesser(cost,
                          gap_cost(table, right, at, head) + gap_cost(table, right, at + head, size - head));
    return cost;
}

static inline ter_cost step_cost(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                                 int row, int column, ter_cell step) {
    if (step.down == 0) return gap_cost(table, right, column, step.across);
    ter_cost cost = ter_unit_cost(table, left->nodes[row][step.down],
                                  step.across ? right->nodes[column][step.across] : 0);
    if ((step.down | step.across) > 1) return cost;
    ter_cost a = left->letter_costs[row], b = right->letter_costs[column];
    if (step.across == 0) return ter_lesser(cost, a + table->indel);
    bool is_same = left->letters[row] == right->letters[column];
    return ter_lesser(cost, is_same ? ter_greater(a, b) + table->same : a + b + table->substitution);
}

int ter_beam_steps(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                   const ter_grid *grid, int row, int column, ter_step *steps) {
    int count = 0;
    while (row > 0 || column > 0) {
        ter_cell cell = ter_cell_at(grid, row, column);
        row -= cell.down;
        column -= cell.across;
        steps[count++] = (ter_step){{(uint8_t)cell.down, (uint8_t)cell.across},
                                    step_cost(table, left, right, row, column, cell)};
    }
    return count;
}
