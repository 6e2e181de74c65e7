/* ter_gains in strips of 32 columns. */
#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#include "simd/avx512.h"

#define LANES 32

TER_AVX512 TER_INLINE __m512i running_maximum(__m512i lanes) {
    for (int by = 1; by < LANES; by *= 2) lanes = _mm512_max_epu16(lanes, ter_shifted_512(lanes, by));
    return lanes;
}

TER_AVX512 TER_INLINE __m512i looked_up(const ter_plane *planes, __m256i codes, int count) {
    __m256i low = _mm256_setzero_si256(), high = low;
    for (int at = 0; at < count; at++) {
        __m256i picks =
            _mm256_adds_epu8(_mm256_xor_si256(codes, _mm256_set1_epi8((char)(at * TER_CODES_PER_PLANE))),
                             _mm256_set1_epi8(0x70));
        __m256i plane = ter_load(&planes[at]);
        low = _mm256_or_si256(low, _mm256_shuffle_epi8(_mm256_permute4x64_epi64(plane, 0x44), picks));
        high = _mm256_or_si256(high, _mm256_shuffle_epi8(_mm256_permute4x64_epi64(plane, 0xee), picks));
    }
    __m512i highs = _mm512_cvtepu8_epi16(high);
    return _mm512_or_si512(_mm512_cvtepu8_epi16(low), _mm512_slli_epi16(highs, 8));
}

TER_AVX512 TER_INLINE void fill_strip(ter_gains_grid *grid, int first) {
    __m256i codes = ter_load(&grid->codes[first]);
    __m512i letters = _mm512_loadu_si512(&grid->letters[1][first]),
            gaps = _mm512_loadu_si512(&grid->gaps[1][first]);
    __m512i cells = _mm512_setzero_si512(), before = cells, same = _mm512_set1_epi16((short)grid->same);
    for (int row = 0, rows = grid->rows; row < rows; row++) {
        uint16_t *stored = &grid->cells[ter_gains_place(row, first)];
        __m512i if_same =
            _mm512_subs_epu16(_mm512_add_epi16(gaps, _mm512_set1_epi16((short)grid->gaps[0][row])), same);
        if_same = _mm512_maskz_mov_epi16(
            _mm512_cmpeq_epi16_mask(letters, _mm512_set1_epi16((short)grid->letters[0][row])), if_same);
        __m512i gains = _mm512_max_epu16(looked_up(grid->planes[row], codes, grid->plane_count), if_same);
        __m512i diagonal =
            _mm512_add_epi16(_mm512_mask_blend_epi16(1, ter_shifted_512(cells, 1), before), gains);
        before = _mm512_set1_epi16((short)stored[-1]);
        cells = _mm512_max_epu16(_mm512_max_epu16(cells, before), running_maximum(diagonal));
        /* Taking the one that saves nothing is cheaper than a branch. */
        size_t at = grid->first_shortcuts[row];
        do {
            const ter_shortcut *each = &grid->shortcuts[at];
            unsigned lane = (unsigned)(each->column - first);
            __m512i saved = _mm512_set1_epi16((short)(grid->cells[each->from] + each->gain));
            cells =
                _mm512_max_epu16(cells, _mm512_maskz_mov_epi16(lane < LANES ? UINT32_MAX << lane : 0, saved));
        } while ((at = grid->shortcuts[at].next));
        _mm512_storeu_si512(stored, cells);
    }
}

TER_AVX512 ter_cost ter_gains_avx512(ter_gains_grid *grid) {
    if (grid->columns <= LANES / 2) return ter_gains_avx2(grid);
    for (int first = 0; first < grid->columns; first += LANES) fill_strip(grid, first);
    return grid->cells[ter_gains_place(grid->rows - 1, grid->columns - 1)];
}
#endif
