#include "block/outline.h"

#include <stdlib.h>

#include "text/forms.h"

#define HALF TER_SKETCH_SIZE
#define SIGNS (2 * HALF)

_Static_assert(SIGNS == 64, "an outline has two bits for each number of a sketch");

/* Hadamard's transform: the same vector along other axes, whose signs tell something new. */
static void turn(int32_t *values) {
    for (int step = 1; step < HALF; step *= 2)
        for (int first = 0; first < HALF; first += 2 * step)
            for (int at = first; at < first + step; at++) {
                int32_t other = values[at + step];
                values[at + step] = values[at] - other;
                values[at] += other;
            }
}

/* Writes the sum over all forms, as it is and turned, and returns the signs. A middle word counts half,
 * since other spellings often lack it. */
static uint64_t add_up(const ter_model *model, const ter_name *name, int32_t values[SIGNS]) {
    ter_name room;
    uint64_t signs = 0;
    memset(values, 0, HALF * sizeof *values);
    for (int at = 0; name->length && at < ter_form_count(name); at++) {
        const ter_name *form = ter_name_form(model, name, at, &room);
        for (int word = 0; word < form->word_count; word++) {
            int times = word == 0 || word == form->word_count - 1 ? 2 : 1;
            for (int axis = 0; axis < HALF; axis++) values[axis] += times * form->sketches[word].values[axis];
        }
    }
    memcpy(values + HALF, values, HALF * sizeof *values);
    turn(values + HALF);
    for (int at = 0; at < SIGNS; at++) signs |= (uint64_t)(values[at] > 0) << at;
    return signs;
}

uint64_t ter_outline(const ter_model *model, const ter_name *name) {
    int32_t values[SIGNS];
    return add_up(model, name, values);
}

void ter_gauge_set(const ter_model *model, const ter_name *name, ter_gauge *gauge) {
    int32_t values[SIGNS];
    int64_t sizes[2] = {1, 1};
    uint64_t own = add_up(model, name, values);
    gauge->is_blank = own == TER_NO_OUTLINE;
    for (int at = 0; at < SIGNS; at++) sizes[at / HALF] += abs(values[at]);
    for (int byte = 0; byte < 8; byte++) {
        uint16_t *costs = gauge->by_byte[byte];
        int own_byte = own >> 8 * byte & 0xff;
        costs[own_byte] = 0;
        for (int bit = 0, at = 8 * byte; bit < 8; bit++, at++) {
            int cost = (int)((int64_t)abs(values[at]) * (TER_ALL_UNLIKE / 2) / sizes[at / HALF]);
            for (int lower = 0; lower < 1 << bit; lower++)
                costs[own_byte ^ lower ^ 1 << bit] = (uint16_t)(costs[own_byte ^ lower] + cost);
        }
    }
}
