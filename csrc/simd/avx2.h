/* Sixteen 16-bit lanes. */
#ifndef TER_AVX2_H
#define TER_AVX2_H

#include "simd/x86.h"

TER_AVX2 TER_INLINE __m256i ter_load(const void *from) { return _mm256_loadu_si256((const __m256i *)from); }

/* Moves the lanes up by 1 to 7, and fills in from the top of the vector before. */
#define TER_SHIFTED(before, lanes, by)                                                                       \
    _mm256_alignr_epi8(lanes, _mm256_permute2x128_si256(before, lanes, 0x21), 16 - 2 * (by))

TER_AVX2 TER_INLINE int ter_least_lane(__m256i lanes) {
    __m128i halves = _mm_min_epu16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    return (uint16_t)_mm_cvtsi128_si32(_mm_minpos_epu16(halves));
}

/* The costs of 16 units, or TER_NO_COST where their left n-gram is not the empty one. */
TER_AVX2 TER_INLINE __m256i ter_gap_costs(const ter_unit *units) {
    __m256i costs[2];
    for (int half = 0; half < 2; half++) {
        __m256i eight = ter_load(units + 8 * half);
        __m256i is_gap = _mm256_cmpeq_epi16(eight, _mm256_setzero_si256());
        costs[half] =
            _mm256_blendv_epi8(_mm256_set1_epi32(TER_NO_COST), _mm256_srli_epi32(eight, 16), is_gap);
    }
    return _mm256_permute4x64_epi64(_mm256_packus_epi32(costs[0], costs[1]), 0xd8);
}

/* From TER_PLACING + 2 * (32 - lane), a shuffle that puts the upper halves of four 32-bit values in
 * that lane and the next three, and 0 in the others. */
#define TER_NOWHERE_4 -1, -1, -1, -1, -1, -1, -1, -1
#define TER_NOWHERE_16 TER_NOWHERE_4, TER_NOWHERE_4, TER_NOWHERE_4, TER_NOWHERE_4
static const int8_t TER_PLACING[] = {
    TER_NOWHERE_16, TER_NOWHERE_16, 2, 3, 6, 7, 10, 11, 14, 15, TER_NOWHERE_16, TER_NOWHERE_16,
};

/* From TER_FROM_LANE + 32 - lane, all ones in that lane and those above. */
static const int16_t TER_FROM_LANE[64] = {[32] = TER_NOWHERE_16};

#endif
