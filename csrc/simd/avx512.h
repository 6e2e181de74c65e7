/* Thirty-two 16-bit lanes. */
#ifndef TER_AVX512_H
#define TER_AVX512_H

#include "simd/avx2.h"

/* Moves the lanes up by 1 to 31, and fills in with 0. */
TER_AVX512 TER_INLINE __m512i ter_shifted_512(__m512i lanes, int by) {
    static const int16_t places[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                       16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    __m512i from = _mm512_sub_epi16(_mm512_loadu_si512(places), _mm512_set1_epi16((short)by));
    return _mm512_maskz_permutexvar_epi16(UINT32_MAX << by, from, lanes);
}

#endif
