/* A word, made ready for one side of a joint table. */
#ifndef TER_PREPARED_H
#define TER_PREPARED_H

#include "model/model.h"

#define TER_MAX_SPAN 62 /* letters; a longer word pairs only with its equal */
#define TER_PADDED_SPAN (TER_MAX_SPAN + 2)
#define TER_PLACES (TER_PADDED_SPAN + 1)
#define TER_LONGEST_GAP 3 /* letters in a row that only the right word has */

/* An alignment is sought in coarser steps than tables are stored in, so that a cell fits 16 bits. */
#define TER_TICK_BITS 6
#define TER_TICK (1 << TER_TICK_BITS)

static inline int ter_ticks(ter_cost cost) { return (cost + TER_TICK / 2) >> TER_TICK_BITS; }

/* Arrays are by the place before a letter, and say nothing past the word's end. */
typedef struct {
    int length; /* with a space at either end */
    int most_alone;
    bool has_short_letters;           /* none is cut off in short_letters */
    ter_cost backgrounds[TER_PLACES]; /* of the word up to here, on its own */
    uint16_t alone[TER_PLACES];       /* the same in ticks */
    uint16_t letter_costs[TER_PLACES];
    uint16_t short_letters[TER_PLACES];
    ter_unit gaps[TER_LONGEST_GAP][TER_PLACES]; /* where a right n-gram against nothing would be stored */
    uint16_t nodes[TER_PADDED_SPAN + TER_MAX_JOINT_GRAM]
                  [TER_MAX_JOINT_GRAM + 1]; /* by size, up to the side's longest or 3 */
    ter_letter letters[TER_PADDED_SPAN + TER_SLACK];
} ter_prepared;

/* Fills in the rest of a word that has its length and letters. */
void ter_prepare(const ter_table *table, ter_side side, ter_prepared *word);

#endif
