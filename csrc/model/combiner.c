#include "model/combiner.h"

#include <string.h>

void ter_apply_hidden(const ter_layer *layer, const float *restrict in, float *restrict out) {
    size_t outputs = layer->outputs;
    memcpy(out, layer->biases, outputs * sizeof *out);
    for (size_t from = 0; from < layer->inputs; from++) {
        const float *restrict weights = &layer->weights[from * outputs];
        if (in[from] == 0) continue;
        for (size_t to = 0; to < outputs; to++) out[to] += in[from] * weights[to];
    }
    for (size_t to = 0; to < outputs; to++) out[to] = out[to] > 0 ? out[to] : 0;
}

float ter_points(const ter_combiner *network, const float *features) {
    float values[2][TER_MAX_LAYER_WIDTH];
    const float *in = features;
    for (uint32_t at = 0; at + 1 < network->layer_count; at++) {
        ter_apply_hidden(&network->layers[at], in, values[at % 2]);
        in = values[at % 2];
    }
    return ter_apply_last(&network->layers[network->layer_count - 1], in);
}
