/* What the learners share: a word pair's lattice, and the look-up of its units in an inventory. */
#ifndef TER_UNITS_H
#define TER_UNITS_H

#include <stdlib.h>

#include "model/map.h"
#include "train/lattice.h"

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

static inline uint64_t *find_slot(const ter_inventory *inventory, uint64_t key) {
    size_t mask = 2 * inventory->capacity - 1;
    for (size_t at = key & mask;; at = (at + 1) & mask) {
        uint64_t *slot = &inventory->slots[at];
        if (*slot == 0 || ((*slot ^ key) >> 32 == 0 && inventory->units[(uint32_t)*slot - 1].key == key))
            return slot;
    }
}

static inline void fill_slot(uint64_t *slot, uint64_t key, size_t place) {
    *slot = (key >> 32 << 32) | (place + 1);
}

static inline ter_status resize(ter_inventory *inventory) {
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

static inline void load_pair(const ter_word_pairs *pairs, int64_t index, lattice *pair) {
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

static inline uint64_t key_at(const lattice *pair, int row, int column, int down, int across) {
    return pair->grams[0][row][down] + pair->grams[1][column][across];
}

/* Adds to the count of the unit between two cells, which is new if it has to be. */
static inline ter_status count_unit(ter_inventory *inventory, const lattice *pair, int from, int to,
                                    double weight, bool grown) {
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

#endif
