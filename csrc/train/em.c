#include "train/lattice.h"

#include <stdlib.h>
#include <string.h>

#include "train/units.h"

void ter_inventory_free(ter_inventory *inventory) {
    free(inventory->units);
    free(inventory->slots);
    *inventory = (ter_inventory){NULL, 0, 0, NULL};
}

ter_status ter_inventory_prune(ter_inventory *inventory) {
    size_t kept = 0;
    for (size_t at = 0; at < inventory->count; at++)
        if (inventory->units[at].probability > 0) inventory->units[kept++] = inventory->units[at];
    inventory->count = kept;
    return resize(inventory);
}

static lattice *new_lattice(const ter_inventory *inventory) {
    lattice *pair = calloc(1, sizeof *pair);
    for (size_t at = 0; pair && at < inventory->count; at++)
        pair->shapes[inventory->units[at].length[0]][inventory->units[at].length[1]] = true;
    return pair;
}

/* Alignments stay near the diagonal. */
static bool in_band(const lattice *pair, int row, int column) {
    int rows = pair->length[0], columns = pair->length[1];
    return 10 * abs(row * columns - column * rows) <= 3 * rows * columns;
}

static void find_arcs(const ter_inventory *inventory, lattice *pair) {
    bool reached[CELLS] = {true};
    pair->arc_count = 0;
    for (int row = 0; inventory->count && row < pair->length[0]; row++) {
        for (int column = 0; column < pair->length[1]; column++) {
            int from = row * PLACES + column;
            if (!reached[from] || !in_band(pair, row, column)) continue;
            for (int down = 0; down < GRAMS && row + down <= pair->length[0]; down++) {
                for (int across = 0; across < GRAMS && column + across <= pair->length[1]; across++) {
                    if (!pair->shapes[down][across]) continue;
                    uint32_t found = (uint32_t)*find_slot(inventory, key_at(pair, row, column, down, across));
                    if (!found) continue;
                    int to = from + down * PLACES + across;
                    pair->arcs[pair->arc_count++] = (arc){(uint16_t)from, (uint16_t)to, found - 1};
                    reached[to] = true;
                }
            }
        }
    }
}

/* The spaces at the ends align only with each other. */
static ter_status seed_pair(ter_inventory *inventory, const lattice *pair, const int longest[2],
                            double weight) {
    ter_status status = count_unit(inventory, pair, 0, PLACES + 1, weight, false);
    for (int row = 1; row < pair->length[0]; row++)
        for (int column = 1; column < pair->length[1]; column++)
            for (int down = 0; down <= longest[0] && row + down < pair->length[0]; down++)
                for (int across = !down; across <= longest[1] && column + across < pair->length[1];
                     across++) {
                    int from = row * PLACES + column;
                    if (status == TER_OK && (down == 1 || across == 1) && in_band(pair, row, column) &&
                        in_band(pair, row + down, column + across))
                        status =
                            count_unit(inventory, pair, from, from + down * PLACES + across, weight, false);
                }
    return status;
}

ter_status ter_lattice_seed(ter_inventory *inventory, const ter_word_pairs *pairs, const int longest[2]) {
    lattice *pair = new_lattice(inventory);
    ter_status status = pair ? TER_OK : TER_NO_MEMORY;
    for (int64_t index = 0; status == TER_OK && index < pairs->count; index++) {
        load_pair(pairs, index, pair);
        status = seed_pair(inventory, pair, longest, pairs->weights[index]);
    }
    free(pair);
    return status;
}

/* Writes the cells of the likeliest alignment, last to first, and returns their number or 0. */
static int best_path(const ter_inventory *inventory, lattice *pair, int *path) {
    double best[CELLS] = {1};
    uint16_t came_from[CELLS];
    find_arcs(inventory, pair);
    for (const arc *step = pair->arcs; step < pair->arcs + pair->arc_count; step++) {
        double probability = best[step->from] * inventory->units[step->unit].probability;
        if (probability <= best[step->to]) continue;
        best[step->to] = probability;
        came_from[step->to] = step->from;
    }
    if (best[pair->last_cell] == 0) return 0;
    int count = 0;
    for (int cell = pair->last_cell; cell != 0; cell = came_from[cell]) path[count++] = cell;
    path[count++] = 0;
    return count;
}

ter_status ter_lattice_grow(ter_inventory *inventory, const ter_word_pairs *pairs, const int longest[2]) {
    lattice *pair = new_lattice(inventory);
    ter_status status = pair ? TER_OK : TER_NO_MEMORY;
    for (int64_t index = 0; status == TER_OK && index < pairs->count; index++) {
        int path[2 * PLACES];
        load_pair(pairs, index, pair);
        int count = best_path(inventory, pair, path);
        for (int end = 0; end < count; end++) {
            for (int start = end + 1; status == TER_OK && start < count; start++) {
                int from = path[start], to = path[end];
                if (to / PLACES - from / PLACES > longest[0] || to % PLACES - from % PLACES > longest[1])
                    break;
                status = count_unit(inventory, pair, from, to, pairs->weights[index], true);
            }
        }
    }
    free(pair);
    return status;
}

static double expect_pair(ter_inventory *inventory, const lattice *pair, double weight) {
    double forward[CELLS] = {1}, backward[CELLS] = {0};
    for (const arc *step = pair->arcs; step < pair->arcs + pair->arc_count; step++)
        forward[step->to] += forward[step->from] * inventory->units[step->unit].probability;
    double total = forward[pair->last_cell];
    if (total < 1e-280) return 0;
    backward[pair->last_cell] = weight / total;
    for (int at = pair->arc_count - 1; at >= 0; at--) {
        const arc *step = &pair->arcs[at];
        ter_joint_unit *unit = &inventory->units[step->unit];
        double rest = unit->probability * backward[step->to];
        backward[step->from] += rest;
        unit->count += forward[step->from] * rest;
    }
    return total;
}

ter_status ter_lattice_expect(ter_inventory *inventory, const ter_word_pairs *pairs, double *probabilities) {
    lattice *pair = new_lattice(inventory);
    if (!pair) return TER_NO_MEMORY;
    for (int64_t index = 0; index < pairs->count; index++) {
        load_pair(pairs, index, pair);
        find_arcs(inventory, pair);
        probabilities[index] = expect_pair(inventory, pair, pairs->weights[index]);
    }
    free(pair);
    return TER_OK;
}

ter_status ter_lattice_spread(const ter_inventory *inventory, const ter_word_pairs *pairs, int8_t *lengths) {
    lattice *pair = new_lattice(inventory);
    if (!pair) return TER_NO_MEMORY;
    for (int64_t index = 0; index < pairs->count; index++) {
        int path[2 * PLACES];
        load_pair(pairs, index, pair);
        int count = best_path(inventory, pair, path);
        int8_t *letters = lengths + pair->start[0];
        if (count > 0) memset(letters, 0, (size_t)pair->length[0]);
        for (int at = 0; at + 1 < count; at++)
            letters[path[at + 1] / PLACES] += (int8_t)(path[at] % PLACES - path[at + 1] % PLACES);
    }
    free(pair);
    return TER_OK;
}
