/* A row in one AVX2 vector. */
#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#include <string.h>

#include "simd/avx2.h"

#define TARGET TER_AVX2
#define BEAM ter_beam_avx2_16
#define LANES 16
#define BITS_PER_LANE 2

typedef __m256i row;

#define row_load ter_load
#define row_store(to, lanes) _mm256_storeu_si256((__m256i *)(to), lanes)
#define row_all(value) _mm256_set1_epi16((short)(value))
#define row_or _mm256_or_si256
#define row_add _mm256_add_epi16
#define row_less _mm256_subs_epu16
#define row_mean _mm256_avg_epu16
#define row_min _mm256_min_epu16
#define row_max _mm256_max_epu16
#define row_of_gap_costs ter_gap_costs
#define row_least ter_least_lane
#define row_placed _mm256_shuffle_epi8
#define ROW_BITS_UP _mm256_slli_epi16
#define ROW_BITS_DOWN _mm256_srli_epi16
#define ROW_SHIFTED(lanes, by) TER_SHIFTED(_mm256_setzero_si256(), lanes, by)

TARGET TER_INLINE row up_to(row values, row most) { return _mm256_cmpeq_epi16(row_max(values, most), most); }

TARGET TER_INLINE uint32_t row_lanes_up_to(row values, row most) {
    return (uint32_t)_mm256_movemask_epi8(up_to(values, most)) & 0x55555555;
}

TARGET TER_INLINE row row_where_up_to(row values, row most, row then) {
    return _mm256_and_si256(up_to(values, most), then);
}

TARGET TER_INLINE row row_where_equal(row a, row b, row then, row otherwise) {
    return _mm256_blendv_epi8(otherwise, then, _mm256_cmpeq_epi16(a, b));
}

#include "simd/beam_rows.h"
#endif
