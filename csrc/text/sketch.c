#include "text/sketch.h"

#define NO_HASH 0

typedef uint16_t lanes __attribute__((vector_size(16)));
#define VECTORS (TER_SKETCH_SIZE / sizeof(lanes))

static inline uint32_t letter_hash(ter_letter letter) { return letter * 0x9e3779b1u; }

static inline uint32_t pair_hash(uint32_t before, uint32_t letter) {
    return ((before >> 7) ^ letter) * 0x85ebca6bu;
}

/* Two whole syllables, as in Chinese, make too many pairs to learn. */
static inline void take_letter(const ter_name *name, int at, bool is_first, uint32_t *before,
                               uint32_t hashes[2]) {
    hashes[0] = letter_hash(name->letters[at]);
    hashes[1] = !is_first && name->starts_syllable[at - 1] && name->starts_syllable[at]
                    ? NO_HASH
                    : pair_hash(*before, hashes[0]);
    *before = hashes[0];
}

int ter_sketch_hashes(const ter_name *name, const ter_word *word, uint32_t *hashes) {
    uint32_t before = letter_hash(TER_SPACE);
    for (int at = 0; at < word->length; at++, hashes += 2)
        take_letter(name, word->start + at, at == 0, &before, hashes);
    hashes[0] = letter_hash(TER_SPACE);
    hashes[1] = pair_hash(before, hashes[0]);
    return 2 * (word->length + 1);
}

/* Two stored bytes add up without a carry. The first sums have the odd bytes above the even ones, and
 * the second the odd bytes alone. */
static inline void add_vectors(const ter_sketching *sketching, const uint32_t hashes[2],
                               lanes sums[2][VECTORS]) {
    for (size_t part = 0; part < VECTORS; part++) {
        lanes a, b;
        memcpy(&a, sketching->vectors[hashes[0] >> sketching->shift] + part * sizeof a, sizeof a);
        memcpy(&b, sketching->vectors[hashes[1] >> sketching->shift] + part * sizeof b, sizeof b);
        sums[0][part] += a + b;
        sums[1][part] += (a + b) >> 8;
    }
}

void ter_sketch_word(const ter_model *model, const ter_name *name, const ter_word *word, ter_sketch *sketch) {
    const ter_sketching sketching = model->sketching;
    if (!sketching.vectors || !sketching.scripts[word->script] || word->length > TER_LONGEST_SKETCHED) {
        *sketch = (ter_sketch){0};
        return;
    }
    lanes sums[2][VECTORS] = {0};
    uint32_t before = letter_hash(TER_SPACE), hashes[2];
    take_letter(name, word->start, true, &before, hashes);
    add_vectors(&sketching, hashes, sums);
    for (int at = word->start + 1, stop = word->start + word->length; at < stop; at++) {
        take_letter(name, at, false, &before, hashes);
        add_vectors(&sketching, hashes, sums);
    }
    add_vectors(&sketching, (uint32_t[]){letter_hash(TER_SPACE), pair_hash(before, letter_hash(TER_SPACE))},
                sums);
    uint16_t zeros = (uint16_t)(2 * (word->length + 1) * TER_SKETCH_ZERO);
    for (size_t part = 0; part < VECTORS; part++) {
        sums[0][part] -= (sums[1][part] << 8) + zeros;
        sums[1][part] -= zeros;
    }
    memcpy(sketch->values, sums, sizeof sums);
    sketch->square = ter_sketch_product(sketch, sketch);
}

void ter_sketch_sum(const ter_sketch *parts, int count, ter_sketch *restrict sum) {
    bool is_whole = true;
    memset(sum, 0, sizeof *sum);
    for (const ter_sketch *part = parts; part < parts + count; part++) {
        is_whole &= part->square != 0;
        for (int at = 0; at < TER_SKETCH_SIZE; at++)
            sum->values[at] = (int16_t)(sum->values[at] + part->values[at]);
    }
    sum->square = is_whole ? ter_sketch_product(sum, sum) : 0;
}
