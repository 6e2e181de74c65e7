/* The inner loops of EM over all alignments of word pairs. The Python learner does the rest. */
#ifndef TER_LATTICE_H
#define TER_LATTICE_H

#include "translit_er.h"

#define TER_LATTICE_LETTERS 28 /* in a word, with the spaces at its two ends */
#define TER_LATTICE_GRAM 7

/* Word i of a side is letters[side][offsets[side][i]] up to offsets[side][i + 1]. */
typedef struct {
    const uint32_t *letters[2];
    const int64_t *offsets[2];
    const double *weights;
    int64_t count;
} ter_word_pairs;

/* A pair of n-grams, known by a place where it occurs. */
typedef struct {
    uint64_t key;
    double probability, count;
    uint32_t start[2];
    uint8_t length[2];
    bool grown;
} ter_joint_unit;

/* Start it zeroed. */
typedef struct {
    ter_joint_unit *units;
    size_t count, capacity;
    uint64_t *slots; /* twice the capacity: a key's high half above the unit's place plus one */
} ter_inventory;

void ter_inventory_free(ter_inventory *inventory);

/* Drops the units whose probability is 0. */
ter_status ter_inventory_prune(ter_inventory *inventory);

/* Counts every unit that has at most one letter on one side and `longest[side]` on the other. */
ter_status ter_lattice_seed(ter_inventory *inventory, const ter_word_pairs *pairs, const int longest[2]);

/* Counts the runs of units along each pair's best alignment, as new units of up to `longest[side]`. */
ter_status ter_lattice_grow(ter_inventory *inventory, const ter_word_pairs *pairs, const int longest[2]);

/* Forward-backward: adds the units' expected counts and writes each pair's probability. */
ter_status ter_lattice_expect(ter_inventory *inventory, const ter_word_pairs *pairs, double *probabilities);

/* Writes each pair's best alignment as the number of right letters that go with each left letter,
 * at that letter's place in `lengths`. A pair with no alignment keeps what is there. */
ter_status ter_lattice_spread(const ter_inventory *inventory, const ter_word_pairs *pairs, int8_t *lengths);

#endif
