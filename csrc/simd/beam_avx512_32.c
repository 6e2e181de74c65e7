/* A row in one AVX-512 vector. */
#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#include <string.h>

#include "simd/avx512.h"

#define TARGET TER_AVX512
#define BEAM ter_beam_avx512_32
#define LANES 32
#define BITS_PER_LANE 1

typedef __m512i row;

#define row_load _mm512_loadu_si512
#define row_store _mm512_storeu_si512
#define row_all(value) _mm512_set1_epi16((short)(value))
#define row_or _mm512_or_si512
#define row_add _mm512_add_epi16
#define row_less _mm512_subs_epu16
#define row_mean _mm512_avg_epu16
#define row_min _mm512_min_epu16
#define row_max _mm512_max_epu16
#define row_lanes_up_to _mm512_cmple_epu16_mask
#define ROW_BITS_UP _mm512_slli_epi16
#define ROW_BITS_DOWN _mm512_srli_epi16
#define ROW_SHIFTED ter_shifted_512

TARGET TER_INLINE row row_of_gap_costs(const ter_unit *units) {
    return _mm512_inserti64x4(_mm512_castsi256_si512(ter_gap_costs(units)), ter_gap_costs(units + 16), 1);
}

TARGET TER_INLINE int row_least(row lanes) {
    return ter_least_lane(
        _mm256_min_epu16(_mm512_castsi512_si256(lanes), _mm512_extracti64x4_epi64(lanes, 1)));
}

TARGET TER_INLINE row row_placed(__m256i cells, row placing) {
    return _mm512_shuffle_epi8(_mm512_broadcast_i64x4(cells), placing);
}

TARGET TER_INLINE row row_where_up_to(row values, row most, row then) {
    return _mm512_maskz_mov_epi16(row_lanes_up_to(values, most), then);
}

TARGET TER_INLINE row row_where_equal(row a, row b, row then, row otherwise) {
    return _mm512_mask_blend_epi16(_mm512_cmpeq_epi16_mask(a, b), otherwise, then);
}

#include "simd/beam_rows.h"
#endif
