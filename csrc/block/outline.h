/* A name's outline: the sum of its words' sketches, cut down to 64 signs. Spellings of one name have
 * nearly the same outline in any script, so it tells which rows of a large block are worth a score. */
#ifndef TER_OUTLINE_H
#define TER_OUTLINE_H

#include "text/name.h"

#define TER_NO_OUTLINE 0 /* none of the name's words has a sketch */
#define TER_ALL_UNLIKE 4096

uint64_t ter_outline(const ter_model *model, const ter_name *name);

/* For one name, what each byte of another's outline adds to their unlikeness. A sign counts for more
 * the further the name's own number is from 0. */
typedef struct {
    bool is_blank;
    uint16_t by_byte[8][256];
} ter_gauge;

void ter_gauge_set(const ter_model *model, const ter_name *name, ter_gauge *gauge);

/* From 0 for the name's own outline to TER_ALL_UNLIKE for its opposite. Strangers have about half. */
static inline int ter_unlikeness(const ter_gauge *gauge, uint64_t outline) {
    int sum = 0;
    for (int byte = 0; byte < 8; byte++) sum += gauge->by_byte[byte][outline >> 8 * byte & 0xff];
    return sum;
}

#endif
