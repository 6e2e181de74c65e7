/* The network that gives a row of features its points. Sums run in one fixed order, so every processor
 * gets the same bits. That also needs -ffp-contract=off. */
#ifndef TER_COMBINER_H
#define TER_COMBINER_H

#include "model/model.h"

#define TER_PARTIAL_SUMS 4

typedef float ter_points_routine(const ter_combiner *network, const float *features);
ter_points_routine ter_points;

/* Each output adds the inputs that are not 0, first to last, and is then cut off at 0. */
void ter_apply_hidden(const ter_layer *layer, const float *in, float *out);

/* For the layer with one output. */
static inline float ter_apply_last(const ter_layer *layer, const float *in) {
    float sums[TER_PARTIAL_SUMS] = {layer->biases[0]};
    size_t at = 0;
    for (; at + TER_PARTIAL_SUMS <= layer->inputs; at += TER_PARTIAL_SUMS)
        for (size_t part = 0; part < TER_PARTIAL_SUMS; part++)
            sums[part] += in[at + part] * layer->weights[at + part];
    float sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    for (; at < layer->inputs; at++) sum += in[at] * layer->weights[at];
    return sum;
}

#endif
