/* A distance table, laid out for ter_gains. Each is made on its first use. */
#ifndef TER_GAIN_TABLE_H
#define TER_GAIN_TABLE_H

#include "align/gains.h"

/* The other n-gram of a unit: its size, above the unit's gain, above its node. */
typedef uint64_t ter_partner;
#define TER_PARTNER_BITS 48

static inline uint16_t ter_partner_node(ter_partner partner) { return (uint16_t)partner; }
static inline uint16_t ter_partner_gain(ter_partner partner) { return (uint16_t)(partner >> 16); }
static inline uint16_t ter_partner_size(ter_partner partner) { return (uint16_t)(partner >> 32); }

#define TER_PARTNERS_AT_ONCE 2 /* so many can be read from any node's first */

/* The table's node, numbered as there. A look-up by any letter stays within the array. */
typedef struct {
    uint16_t parent, children;
    union {
        struct {
            uint16_t first_partner, partner_count;
        };
        struct {
            uint16_t gap, code; /* of a letter: its cost against nothing, and its number from 1 or else 0 */
        };
    };
} ter_gains_node;

/* A unit of more than one letter is listed once: with its row n-gram if that has several, and else
 * with its column n-gram. */
typedef struct {
    ter_layout layout;
    ter_side rows; /* the side with more letters */
    int plane_count;
    ter_gains_node *nodes[2]; /* of rows, then columns */
    ter_partner *partners;
    ter_plane *planes; /* plane_count for each row code */
} ter_gain_table;

/* NULL if the table does not suit, or memory is short. Thread-safe. */
const ter_gain_table *ter_gain_table_of(const ter_model *model, const ter_table *table);

#endif
