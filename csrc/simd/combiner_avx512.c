#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#define TARGET TER_AVX512
#define POINTS ter_points_avx512
#define LANES 16

typedef __m512 floats;

#define floats_load _mm512_loadu_ps
#define floats_store _mm512_storeu_ps
#define floats_all _mm512_set1_ps
#define floats_add _mm512_add_ps
#define floats_times _mm512_mul_ps
#define floats_max _mm512_max_ps
#define floats_nonzero(values) _mm512_cmp_ps_mask(values, floats_all(0), _CMP_NEQ_UQ)

#include "simd/combiner_lanes.h"
#endif
