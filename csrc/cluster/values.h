/* Must-agree values: whether two agree, and what is left of them in one person. */
#ifndef TER_VALUES_H
#define TER_VALUES_H

#include "translit_er.h"

#define TER_VALUE_PARTS 6

/* One thing that a value may mean: a code for each part, such as a date's month, or -1 for any. */
typedef struct {
    int32_t parts[TER_VALUE_PARTS];
} ter_alternative;

/* The values of `count` nodes. Most values have one alternative, and a vague date has several. */
typedef struct {
    uint32_t count, columns;
    const int32_t *codes;   /* `columns` for each node, -1 for no value */
    const uint32_t *starts; /* the alternatives of value i lie from starts[i] to starts[i + 1] */
    const ter_alternative *alternatives;
    const double *bits; /* for each value, how much it tells to share it */
    uint32_t value_count;
} ter_values;

/* Whether, in each column where both have a value, two alternatives are equal in the parts that both have.
 * Both sides' values have to be numbered together. */
bool ter_values_agree(const ter_values *left, uint32_t a, const ter_values *right, uint32_t b);

/* For each node, what its values allow. It begins as the node's own values, whose arrays must outlive it. */
typedef struct ter_pools ter_pools;

/* NULL without memory. */
ter_pools *ter_pools_new(const ter_values *values);

void ter_pools_free(ter_pools *pools);

/* As ter_values_agree. */
bool ter_pools_agree(const ter_pools *pools, uint32_t a, uint32_t b);

void ter_pools_agree_pairs(const ter_pools *pools, const uint32_t *pairs, int64_t count, bool *agree);

/* Narrows the pool `into` to what both allow. Where they disagree, as after a verdict, it allows what either
 * does from then on. */
ter_status ter_pools_add(ter_pools *pools, uint32_t into, uint32_t from);

#endif
