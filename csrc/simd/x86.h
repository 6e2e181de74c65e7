/* The routines for x86-64. Each is compiled for its own instructions, whatever the build's flags. */
#ifndef TER_X86_H
#define TER_X86_H

#include "align/beam.h"
#include "align/gains.h"
#include "model/combiner.h"

#ifdef TER_HAS_VECTORS

/* Tests name a header that emulates AVX-512, to run that code on any processor with AVX2. */
#ifdef TER_EMULATION
#include TER_EMULATION
#define TER_AVX512 TER_AVX2
#else
#include <immintrin.h>
#define TER_AVX512 __attribute__((target("avx2,bmi,bmi2,avx512f,avx512bw")))
#endif
#define TER_AVX2 __attribute__((target("avx2,bmi,bmi2")))

/* Each takes a right word of fewer letters than its number, under a table whose right n-grams have at
 * most three, where no cost can reach TER_NARROW_TICKS. */
ter_beam_routine ter_beam_avx2_16, ter_beam_avx2_32, ter_beam_avx512_32;

ter_points_routine ter_points_avx2, ter_points_avx512;
ter_gains_routine ter_gains_avx2, ter_gains_avx512;

#endif
#endif
