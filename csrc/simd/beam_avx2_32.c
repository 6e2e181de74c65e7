/* A row in two AVX2 vectors. */
#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#include <string.h>

#include "simd/avx2.h"

#define TARGET TER_AVX2
#define BEAM ter_beam_avx2_32
#define LANES 32
#define BITS_PER_LANE 1

typedef struct {
    __m256i low, high;
} row;

#define BY_HALVES(name, operation)                                                                           \
    TARGET TER_INLINE row name(row a, row b) {                                                               \
        return (row){operation(a.low, b.low), operation(a.high, b.high)};                                    \
    }

BY_HALVES(row_or, _mm256_or_si256)
BY_HALVES(row_and, _mm256_and_si256)
BY_HALVES(row_add, _mm256_add_epi16)
BY_HALVES(row_less, _mm256_subs_epu16)
BY_HALVES(row_mean, _mm256_avg_epu16)
BY_HALVES(row_min, _mm256_min_epu16)
BY_HALVES(row_max, _mm256_max_epu16)
BY_HALVES(equal, _mm256_cmpeq_epi16)
BY_HALVES(shuffled, _mm256_shuffle_epi8)

#define ROW_BITS_UP(lanes, by)                                                                               \
    ((row){_mm256_slli_epi16((lanes).low, by), _mm256_slli_epi16((lanes).high, by)})
#define ROW_BITS_DOWN(lanes, by)                                                                             \
    ((row){_mm256_srli_epi16((lanes).low, by), _mm256_srli_epi16((lanes).high, by)})
#define ROW_SHIFTED(lanes, by)                                                                               \
    ((row){TER_SHIFTED(_mm256_setzero_si256(), (lanes).low, by), TER_SHIFTED((lanes).low, (lanes).high, by)})

TARGET TER_INLINE row row_load(const void *from) {
    return (row){ter_load(from), ter_load((const char *)from + 32)};
}

TARGET TER_INLINE void row_store(uint16_t *to, row lanes) {
    _mm256_storeu_si256((__m256i *)to, lanes.low);
    _mm256_storeu_si256((__m256i *)(to + 16), lanes.high);
}

TARGET TER_INLINE row row_all(int value) {
    return (row){_mm256_set1_epi16((short)value), _mm256_set1_epi16((short)value)};
}

TARGET TER_INLINE row row_of_gap_costs(const ter_unit *units) {
    return (row){ter_gap_costs(units), ter_gap_costs(units + 16)};
}

TARGET TER_INLINE int row_least(row lanes) { return ter_least_lane(_mm256_min_epu16(lanes.low, lanes.high)); }

TARGET TER_INLINE row row_placed(__m256i cells, row placing) {
    return shuffled((row){cells, cells}, placing);
}

TARGET TER_INLINE uint32_t row_lanes_up_to(row values, row most) {
    row mask = equal(row_max(values, most), most);
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_permute4x64_epi64(_mm256_packs_epi16(mask.low, mask.high), 0xd8));
}

TARGET TER_INLINE row row_where_up_to(row values, row most, row then) {
    return row_and(equal(row_max(values, most), most), then);
}

TARGET TER_INLINE row row_where_equal(row a, row b, row then, row otherwise) {
    row mask = equal(a, b);
    return (row){_mm256_blendv_epi8(otherwise.low, then.low, mask.low),
                 _mm256_blendv_epi8(otherwise.high, then.high, mask.high)};
}

#include "simd/beam_rows.h"
#endif
