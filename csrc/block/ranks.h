/* Picks the best of many candidates without sorting them. */
#ifndef TER_RANKS_H
#define TER_RANKS_H

#include <stdint.h>
#include <string.h>

#define TER_BIT 256 /* a candidate's weight and promise are logarithms, in parts of a bit */

#define TER_ZERO_PROMISE (1 << 30)

/* More promising candidates rank higher, and then earlier rows. */
static inline uint64_t ter_rank(int promise, uint32_t row) {
    return (uint64_t)(TER_ZERO_PROMISE + promise) << 32 | ~row;
}

/* Moves the `wanted` highest of some distinct ranks to the front. Parting them takes no branch. */
static inline void ter_select_best(uint64_t *ranks, int count, int wanted) {
    for (int low = 0, high = count; low < wanted && wanted < high;) {
        uint64_t *middle = &ranks[low + (high - low) / 2], pivot = *middle;
        *middle = ranks[high - 1];
        int above = low;
        for (int at = low; at < high - 1; at++) {
            uint64_t rank = ranks[at];
            ranks[at] = ranks[above];
            ranks[above] = rank;
            above += rank > pivot;
        }
        ranks[high - 1] = ranks[above];
        ranks[above] = pivot;
        if (above < wanted)
            low = above + 1;
        else
            high = above;
    }
}

/* The lowest of the `wanted` highest of some distinct ranks. `spare` has room for them all. */
static inline uint64_t ter_lowest_wanted(const uint64_t *ranks, int count, int wanted, uint64_t *spare) {
    uint64_t lowest = UINT64_MAX;
    if (count <= wanted) return 0;
    memcpy(spare, ranks, (size_t)count * sizeof *spare);
    ter_select_best(spare, count, wanted);
    for (int at = 0; at < wanted; at++) lowest = spare[at] < lowest ? spare[at] : lowest;
    return lowest;
}

#endif
