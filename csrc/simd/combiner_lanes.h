/* ter_points with a layer's outputs in vectors. Each lane adds as the portable code does.
 *
 * The file that includes this gives `floats` with its operations, LANES, TARGET and POINTS. */

#define MOST_VECTORS 6
#define AT_ONCE 64

/* A bit for each of up to 64 values that is not 0. */
TARGET TER_INLINE uint64_t nonzero(const float *values, size_t count) {
    uint64_t bits = 0;
    size_t at = 0;
    for (; at + LANES <= count; at += LANES) bits |= (uint64_t)floats_nonzero(floats_load(values + at)) << at;
    for (; at < count; at++) bits |= (uint64_t)(values[at] != 0) << at;
    return bits;
}

/* Outputs from `first` on. The last vector ends at `stop`, and so may repeat some of the one before. */
TARGET TER_INLINE void apply(const ter_layer *layer, const float *in, size_t first, size_t stop, int vectors,
                             float *out) {
    size_t places[MOST_VECTORS], outputs = layer->outputs;
    floats sums[MOST_VECTORS];
    for (int at = 0; at < vectors; at++) {
        places[at] = at + 1 < vectors ? first + (size_t)at * LANES : stop - LANES;
        sums[at] = floats_load(layer->biases + places[at]);
    }
    for (size_t start = 0; start < layer->inputs; start += AT_ONCE) {
        size_t count = layer->inputs - start < AT_ONCE ? layer->inputs - start : AT_ONCE;
        for (uint64_t left = nonzero(in + start, count); left; left &= left - 1) {
            size_t from = start + (size_t)__builtin_ctzll(left);
            const float *weights = layer->weights + from * outputs;
            floats value = floats_all(in[from]);
            for (int at = 0; at < vectors; at++)
                sums[at] = floats_add(sums[at], floats_times(value, floats_load(weights + places[at])));
        }
    }
    for (int at = 0; at < vectors; at++) floats_store(out + places[at], floats_max(sums[at], floats_all(0)));
}

TARGET TER_INLINE void apply_hidden(const ter_layer *layer, const float *in, float *out) {
    size_t outputs = layer->outputs;
    if (outputs > (MOST_VECTORS - 1) * LANES && outputs <= MOST_VECTORS * LANES)
        apply(layer, in, 0, outputs, MOST_VECTORS, out);
    else if (outputs > 2 * LANES && outputs <= 3 * LANES)
        apply(layer, in, 0, outputs, 3, out);
    else if (outputs > LANES && outputs <= 2 * LANES)
        apply(layer, in, 0, outputs, 2, out);
    else if (outputs >= LANES)
        for (size_t stop = LANES; stop < outputs + LANES; stop += LANES)
            apply(layer, in, 0, stop < outputs ? stop : outputs, 1, out);
    else
        ter_apply_hidden(layer, in, out);
}

TARGET float POINTS(const ter_combiner *network, const float *features) {
    _Alignas(64) float values[2][TER_MAX_LAYER_WIDTH];
    const float *in = features;
    for (uint32_t at = 0; at + 1 < network->layer_count; at++) {
        apply_hidden(&network->layers[at], in, values[at % 2]);
        in = values[at % 2];
    }
    return ter_apply_last(&network->layers[network->layer_count - 1], in);
}
