#include "simd/routines.h"

#include "simd/x86.h"

#ifdef TER_HAS_VECTORS

static inline void beam(ter_beam_routine *for_long_words, const ter_table *table, const ter_prepared *left,
                        const ter_prepared *right, ter_grid *grid) {
    int dearest = left->most_alone + right->most_alone + TER_UNDER_CHANCE;
    bool is_narrow = dearest < TER_NARROW_TICKS && table->grams[TER_RIGHT].longest <= 3 &&
                     left->has_short_letters && right->has_short_letters;
    if (is_narrow && right->length < 16)
        ter_beam_avx2_16(table, left, right, grid);
    else
        (is_narrow && right->length < 32 ? for_long_words : ter_beam)(table, left, right, grid);
}

static void beam_avx2(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                      ter_grid *grid) {
    beam(ter_beam_avx2_32, table, left, right, grid);
}

static void beam_avx512(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                        ter_grid *grid) {
    beam(ter_beam_avx512_32, table, left, right, grid);
}

#endif

const ter_routines TER_ROUTINES[] = {
    [TER_CPU_PORTABLE] = {ter_beam, ter_points, ter_gains},
#ifdef TER_HAS_VECTORS
    [TER_CPU_AVX2] = {beam_avx2, ter_points_avx2, ter_gains_avx2},
    [TER_CPU_AVX512] = {beam_avx512, ter_points_avx512, ter_gains_avx512},
#endif
};
