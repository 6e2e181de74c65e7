/* Aligns word pairs so that they, and the codebook of their units, have a short description. */
#ifndef TER_MDL_H
#define TER_MDL_H

#include "train/lattice.h"

/* Starts from each pair's likeliest alignment under the inventory's probabilities, and improves until
 * no move shortens the description. Units have at most `longest` symbols a side, 1 or 2,
 * of which a word's edge is one. `alphabets` are the sides' numbers of letters.
 * Leaves each unit's uses as its count, and writes the description's length in nats. */
ter_status ter_mdl_compress(ter_inventory *inventory, const ter_word_pairs *pairs, const int alphabets[2],
                            int longest, double *length);

#endif
