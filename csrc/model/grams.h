/* Walking a table's trie of n-grams. What the table lacks is its vacant node, which has no units and
 * no children, so a walk needs no branch. */
#ifndef TER_GRAMS_H
#define TER_GRAMS_H

#include "model/model.h"

static inline uint32_t ter_hashed_node(const ter_grams *grams, ter_letter letter) {
    for (uint32_t slot = ter_hash_slot(letter * 0x9e3779b1u, grams->alphabet_size);;) {
        if (grams->alphabet[slot] == 0) return grams->vacant;
        if (grams->alphabet[slot] == letter) return slot + 1;
        if (++slot == grams->alphabet_size) slot = 0;
    }
}

static inline uint32_t ter_letter_node(const ter_grams *grams, ter_letter letter) {
    uint32_t guess = grams->guesses[letter % TER_GUESSES];
    if (grams->alphabet[guess] == letter) return guess + 1;
    uint32_t node = ter_hashed_node(grams, letter), place = letter - grams->stand_ins->first;
    if (node != grams->vacant || place >= grams->stand_ins->count) return node;
    return ter_hashed_node(grams, grams->stand_ins->letters[place]);
}

/* The n-gram with one more letter. */
static inline uint32_t ter_child_node(const ter_grams *grams, uint32_t node, uint32_t letter_node) {
    uint32_t child = grams->nodes[node].children + letter_node, vacant = grams->vacant;
    child = child < grams->node_count ? child : vacant;
    return vacant ^ ((vacant ^ child) & -(uint32_t)(grams->nodes[child].parent == node));
}

/* The cost in a slot of this left n-gram's row, or `absent` if the slot is not its own. */
static inline ter_cost ter_slot_cost(ter_unit slot, uint32_t left, ter_cost absent) {
    return slot.left == left ? slot.cost : absent;
}

/* The cost of two n-grams as a unit, or TER_NO_COST. */
static inline uint16_t ter_unit_cost(const ter_table *table, uint32_t left, uint32_t right) {
    return (uint16_t)ter_slot_cost(table->units[table->rows[left] + right], left, TER_NO_COST);
}

#endif
