#include "lattice.h"

#include <stdlib.h>
#include <string.h>

#include "../map.h"

#define PLACES (TER_LATTICE_LETTERS + 1)
#define CELLS (PLACES * PLACES)
#define GRAMS (TER_LATTICE_GRAM + 1)
#define FIRST_CAPACITY 1024

typedef struct {
    uint16_t from, to; /* cells */
    uint32_t unit;
} arc;

/* One pair: the hashes of its n-grams, and its arcs in the order of the cells they leave. */
typedef struct {
    int length[2], last_cell;
    int64_t start[2];
    uint64_t grams[2][PLACES][GRAMS];
    bool shapes[GRAMS][GRAMS];
    int arc_count;
    arc arcs[CELLS * GRAMS * GRAMS];
} lattice;

static uint64_t *find_slot(const ter_inventory *inventory, uint64_t key) {
    size_t mask = 2 * inventory->capacity - 1;
    for (size_t at = key & mask;; at = (at + 1) & mask) {
        uint64_t *slot = &inventory->slots[at];
        if (*slot == 0 || ((*slot ^ key) >> 32 == 0 && inventory->units[(uint32_t)*slot - 1].key == key))
            return slot;
    }
}

static void fill_slot(uint64_t *slot, uint64_t key, size_t place) { *slot = (key >> 32 << 32) | (place + 1); }

static ter_status resize(ter_inventory *inventory) {
    size_t capacity = FIRST_CAPACITY;
    while (capacity <= inventory->count + inventory->count / 2) capacity *= 2;
    uint64_t *slots = calloc(2 * capacity, sizeof *slots);
    ter_joint_unit *units = slots ? realloc(inventory->units, capacity * sizeof *units) : NULL;
    if (!units) {
        free(slots);
        return TER_NO_MEMORY;
    }
    free(inventory->slots);
    *inventory = (ter_inventory){units, inventory->count, capacity, slots};
    for (size_t at = 0; at < inventory->count; at++)
        fill_slot(find_slot(inventory, units[at].key), units[at].key, at);
    return TER_OK;
}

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

static void load_pair(const ter_word_pairs *pairs, int64_t index, lattice *pair) {
    for (int side = 0; side < 2; side++) {
        int64_t start = pair->start[side] = pairs->offsets[side][index];
        int length = pair->length[side] = (int)(pairs->offsets[side][index + 1] - start);
        for (int at = 0; at <= length; at++) {
            uint64_t *grams = pair->grams[side][at];
            grams[0] = ter_hash_add(TER_HASH_SEED, (uint64_t)side);
            for (int size = 1; size < GRAMS && at + size <= length; size++)
                grams[size] = ter_hash_add(grams[size - 1], pairs->letters[side][start + at + size - 1]);
        }
    }
    pair->last_cell = pair->length[0] * PLACES + pair->length[1];
}

static uint64_t key_at(const lattice *pair, int row, int column, int down, int across) {
    return pair->grams[0][row][down] + pair->grams[1][column][across];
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

/* Adds to the count of the unit between two cells, which is new if it has to be. */
static ter_status count_unit(ter_inventory *inventory, const lattice *pair, int from, int to, double weight,
                             bool grown) {
    int row = from / PLACES, column = from % PLACES, down = to / PLACES - row, across = to % PLACES - column;
    if (inventory->count == inventory->capacity && resize(inventory) != TER_OK) return TER_NO_MEMORY;
    uint64_t key = key_at(pair, row, column, down, across), *slot = find_slot(inventory, key);
    if (*slot == 0) {
        fill_slot(slot, key, inventory->count);
        inventory->units[inventory->count++] = (ter_joint_unit){
            .key = key,
            .start = {(uint32_t)(pair->start[0] + row), (uint32_t)(pair->start[1] + column)},
            .length = {(uint8_t)down, (uint8_t)across},
            .grown = grown,
        };
    }
    inventory->units[(uint32_t)*slot - 1].count += weight;
    return TER_OK;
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
