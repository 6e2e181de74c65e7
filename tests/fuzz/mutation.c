/* Changes to text that keep its characters whole. */
#include "harness.h"

#define LONGEST_REPEATED 24 /* bytes */

static size_t boundary_from(const uint8_t *data, size_t size, size_t at) {
    while (at < size && (data[at] & 0xc0) == 0x80) at++;
    return at < size ? at : size;
}

/* Most scripts lie low, and most of the upper planes are empty. */
static ter_letter random_letter(unsigned *seed) {
    static const ter_letter limits[] = {0x80, 0x700, 0x3400, 0x10000, 0x20000, 0x110000};
    ter_letter limit = limits[rand_r(seed) % (sizeof limits / sizeof *limits)];
    return (ter_letter)rand_r(seed) % limit;
}

static size_t insert(uint8_t *data, size_t size, size_t most, size_t at, const void *piece, size_t length) {
    if (size + length > most) return size;
    memmove(data + at + length, data + at, size - at);
    memcpy(data + at, piece, length);
    return size + length;
}

size_t mutate_text(uint8_t *data, size_t size, size_t most, unsigned seed) {
    size_t start = boundary_from(data, size, (size_t)rand_r(&seed) % (size + 1));
    size_t stop = boundary_from(data, size, start + 1 + (size_t)rand_r(&seed) % LONGEST_REPEATED);
    size_t elsewhere = boundary_from(data, size, (size_t)rand_r(&seed) % (size + 1));
    char piece[LONGEST_REPEATED + 4];
    size_t length = stop - start < sizeof piece ? stop - start : sizeof piece;
    memcpy(piece, data + start, length);
    switch (rand_r(&seed) % 8) {
    case 0: return insert(data, size, most, start, piece, ter_utf8_put(random_letter(&seed), piece));
    case 1: return insert(data, size, most, start, &" ,-'."[rand_r(&seed) % 5], 1);
    case 2: return insert(data, size, most, elsewhere, piece, length);
    case 3:
        for (int times = 1 << rand_r(&seed) % 7; times > 0; times--)
            size = insert(data, size, most, start, piece, length);
        return size;
    case 4:
        stop = rand_r(&seed) % 2 ? stop : boundary_from(data, size, start + 1);
        memmove(data + start, data + stop, size - stop);
        return size - (stop - start);
    default: return LLVMFuzzerMutate(data, size, most);
    }
}
