#include "simd/x86.h"

#ifdef TER_HAS_VECTORS
#define TARGET TER_AVX2
#define POINTS ter_points_avx2
#define LANES 8

typedef __m256 floats;

#define floats_load _mm256_loadu_ps
#define floats_store _mm256_storeu_ps
#define floats_all _mm256_set1_ps
#define floats_add _mm256_add_ps
#define floats_times _mm256_mul_ps
#define floats_max _mm256_max_ps
#define floats_nonzero(values) _mm256_movemask_ps(_mm256_cmp_ps(values, floats_all(0), _CMP_NEQ_UQ))

#include "simd/combiner_lanes.h"
#endif
