#include "align/prepared.h"

#include "model/grams.h"

/* Size by size, so that the waits for memory overlap. What a later step needs is asked for at once. */
TER_INLINE void find_nodes(const ter_table *table, ter_side side, int longest, ter_prepared *restrict word) {
    const ter_grams grams = table->grams[side];
    const ter_unit *gaps = &table->units[table->rows[0]];
    const uint32_t *rows = table->rows;
    size_t length = (size_t)word->length;
    uint32_t all_bits = 0;
    for (size_t at = 0; at < length; at++) {
        all_bits |= word->letters[at];
        word->short_letters[at] = (uint16_t)word->letters[at];
        word->nodes[at][1] = (uint16_t)ter_letter_node(&grams, word->letters[at]);
    }
    word->has_short_letters = all_bits <= UINT16_MAX;
    for (int size = 1; size <= longest; size++)
        word->nodes[length + (size_t)size - 1][1] = word->nodes[length][size] = (uint16_t)grams.vacant;
    for (int size = grams.longest + 1; size <= longest; size++)
        for (size_t at = 0; at < length; at++) word->nodes[at][size] = (uint16_t)grams.vacant;
    for (int size = 2; size <= longest && size <= grams.longest; size++) {
        for (size_t at = 0; at < length; at++) {
            uint32_t node =
                ter_child_node(&grams, word->nodes[at][size - 1], word->nodes[at + (size_t)size - 1][1]);
            word->nodes[at][size] = (uint16_t)node;
            __builtin_prefetch(side == TER_LEFT ? (const void *)&rows[node] : &gaps[node]);
        }
    }
}

TER_INLINE void prepare(const ter_table *table, ter_side side, int longest, ter_prepared *restrict word) {
    find_nodes(table, side, longest, word);
    const ter_gram *grams = table->grams[side].nodes;
    const ter_unit *gaps = &table->units[table->rows[0]];
    ter_cost unknown = table->unknown_letter, most = 0;
    ter_cost ahead[TER_MAX_JOINT_GRAM + 1] = {0}; /* the backgrounds from this place on */
    size_t length = (size_t)word->length;
    for (int size = 1; size <= longest; size++) ahead[size] = TER_UNREACHED;
    for (size_t at = 0; at < length; at++) {
        ter_cost here = ahead[0];
#pragma GCC unroll 7
        for (int size = 1; size <= longest; size++) {
            uint32_t node = word->nodes[at][size];
            ter_cost cost = grams[node].background;
            if (size == 1) word->letter_costs[at] = (uint16_t)(cost = cost == TER_NO_COST ? unknown : cost);
            /* Only more letters than three could cost as much as having no cost. */
            if (size > 3 && cost == TER_NO_COST) cost = TER_UNREACHED;
            ahead[size - 1] = size < longest ? ter_lesser(ahead[size], here + cost) : here + cost;
            if (side == TER_RIGHT && size <= TER_LONGEST_GAP) word->gaps[size - 1][at] = gaps[node];
        }
        word->alone[at + 1] = (uint16_t)ter_ticks(word->backgrounds[at + 1] = ahead[0]);
        most = ahead[0] > most ? ahead[0] : most;
    }
    word->backgrounds[0] = word->alone[0] = 0;
    word->most_alone = ter_ticks(most);
}

void ter_prepare(const ter_table *table, ter_side side, ter_prepared *word) {
    int longest = table->grams[side].longest;
    if (side == TER_RIGHT && longest <= 3)
        prepare(table, TER_RIGHT, 3, word);
    else if (side == TER_RIGHT)
        prepare(table, TER_RIGHT, TER_MAX_JOINT_GRAM, word);
    else if (longest <= 3)
        prepare(table, TER_LEFT, 3, word);
    else if (longest <= 5)
        prepare(table, TER_LEFT, 5, word);
    else
        prepare(table, TER_LEFT, TER_MAX_JOINT_GRAM, word);
}
