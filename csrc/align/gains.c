#include "align/gains.h"

static int gain_at(const ter_gains_grid *grid, int row, int column) {
    const ter_plane *plane = &grid->planes[row][grid->codes[column] / TER_CODES_PER_PLANE];
    int code = grid->codes[column] % TER_CODES_PER_PLANE, gain = plane->high[code] << 8 | plane->low[code];
    bool is_same = grid->letters[0][row] == grid->letters[1][column];
    return ter_greater(gain, is_same * (grid->gaps[0][row] + grid->gaps[1][column] - grid->same));
}

ter_cost ter_gains(ter_gains_grid *grid) {
    for (int row = 0; row < grid->rows; row++) {
        int32_t *cells = &grid->wide_cells[ter_gains_place(row, 0)];
        const int32_t *above = cells - TER_GAINS_WIDTH;
        for (int column = 0; column < grid->columns; column++)
            cells[column] = ter_greater(above[column], above[column - 1] + gain_at(grid, row, column));
        for (int at = grid->first_shortcuts[row]; at; at = grid->shortcuts[at].next) {
            const ter_shortcut *each = &grid->shortcuts[at];
            cells[each->column] = ter_greater(cells[each->column], grid->wide_cells[each->from] + each->gain);
        }
        for (int column = 0, best = 0; column < grid->columns; column++)
            cells[column] = best = ter_greater(best, cells[column]);
    }
    return grid->wide_cells[ter_gains_place(grid->rows - 1, grid->columns - 1)];
}
