/* ter_gains in strips of 16 columns. */
#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#include "simd/avx2.h"

#define LANES 16
#define MOST_PLANES (TER_MOST_CODES / TER_CODES_PER_PLANE)

TER_AVX2 TER_INLINE __m256i running_maximum(__m256i lanes) {
    lanes = _mm256_max_epu16(lanes, _mm256_slli_si256(lanes, 2));
    lanes = _mm256_max_epu16(lanes, _mm256_slli_si256(lanes, 4));
    lanes = _mm256_max_epu16(lanes, _mm256_slli_si256(lanes, 8));
    __m256i tops = _mm256_shuffle_epi8(lanes, _mm256_set1_epi16(0x0f0e));
    return _mm256_max_epu16(lanes, _mm256_permute2x128_si256(tops, tops, 0x08));
}

/* A pick's top bit is set, which makes a shuffle give 0, where the code is not in that plane. */
TER_AVX2 TER_INLINE __m256i looked_up(const ter_plane *planes, const __m256i *picks, int count) {
    __m256i bytes = _mm256_shuffle_epi8(ter_load(planes), picks[0]);
    for (int at = 1; at < count; at++)
        bytes = _mm256_or_si256(bytes, _mm256_shuffle_epi8(ter_load(&planes[at]), picks[at]));
    bytes = _mm256_permute4x64_epi64(bytes, 0xd8);
    return _mm256_unpacklo_epi8(bytes, _mm256_srli_si256(bytes, 8));
}

TER_AVX2 TER_INLINE void fill_strip(ter_gains_grid *grid, int first, int plane_count) {
    __m256i picks[MOST_PLANES], cells = _mm256_setzero_si256(), before = cells;
    __m256i codes = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)&grid->codes[first]));
    for (int at = 0; at < plane_count; at++)
        picks[at] =
            _mm256_adds_epu8(_mm256_xor_si256(codes, _mm256_set1_epi8((char)(at * TER_CODES_PER_PLANE))),
                             _mm256_set1_epi8(0x70));
    __m256i letters = ter_load(&grid->letters[1][first]), gaps = ter_load(&grid->gaps[1][first]);
    __m256i same = _mm256_set1_epi16((short)grid->same);
    for (int row = 0, rows = grid->rows; row < rows; row++) {
        uint16_t *stored = &grid->cells[ter_gains_place(row, first)];
        __m256i if_same =
            _mm256_subs_epu16(_mm256_add_epi16(gaps, _mm256_set1_epi16((short)grid->gaps[0][row])), same);
        if_same = _mm256_and_si256(
            if_same, _mm256_cmpeq_epi16(letters, _mm256_set1_epi16((short)grid->letters[0][row])));
        __m256i gains = _mm256_max_epu16(looked_up(grid->planes[row], picks, plane_count), if_same);
        __m256i diagonal = _mm256_add_epi16(TER_SHIFTED(before, cells, 1), gains);
        before = _mm256_set1_epi16((short)stored[-1]);
        cells = _mm256_max_epu16(_mm256_max_epu16(cells, before), running_maximum(diagonal));
        /* Taking the one that saves nothing is cheaper than a branch. */
        size_t at = grid->first_shortcuts[row];
        do {
            const ter_shortcut *each = &grid->shortcuts[at];
            unsigned lane = (unsigned)(each->column - first);
            __m256i saved = _mm256_set1_epi16((short)(grid->cells[each->from] + each->gain));
            cells = _mm256_max_epu16(
                cells, _mm256_and_si256(saved, ter_load(TER_FROM_LANE + 32 - (lane < LANES ? lane : LANES))));
        } while ((at = grid->shortcuts[at].next));
        _mm256_storeu_si256((__m256i *)stored, cells);
    }
}

TER_AVX2 ter_cost ter_gains_avx2(ter_gains_grid *grid) {
    for (int first = 0; first < grid->columns; first += LANES) {
        if (grid->plane_count == 3)
            fill_strip(grid, first, 3);
        else
            fill_strip(grid, first, grid->plane_count);
    }
    return grid->cells[ter_gains_place(grid->rows - 1, grid->columns - 1)];
}
#endif
