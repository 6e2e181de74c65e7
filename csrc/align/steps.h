/* The steps of an alignment. */
#ifndef TER_STEPS_H
#define TER_STEPS_H

#include "model/model.h"

typedef struct {
    uint8_t letters[2]; /* by side */
    ter_cost cost;
} ter_step;

static inline void ter_reverse_steps(ter_step *steps, int count) {
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        ter_step swapped = steps[low];
        steps[low] = steps[high];
        steps[high] = swapped;
    }
}

static inline void ter_swap_sides(ter_step *steps, int count) {
    for (ter_step *step = steps; step < steps + count; step++)
        *step = (ter_step){{step->letters[TER_RIGHT], step->letters[TER_LEFT]}, step->cost};
}

#endif
