#include "cpu.h"

#include <stdlib.h>
#include <string.h>

#include "vector/vector.h"

static const ter_cpu PORTABLE = {"portable", ter_beam, ter_points, ter_savings};

#ifdef TER_HAS_VECTORS

#include <cpuid.h>

/* Bits of the control register XCR0. */
#define AVX_REGISTERS 0x06
#define AVX512_REGISTERS 0xe6

static inline void beam(ter_beam_routine *for_long_words, const ter_table *table, const ter_prepared *left,
                        const ter_prepared *right, ter_grid *grid) {
    int dearest = left->most_alone + right->most_alone + TER_UNDER_CHANCE;
    bool is_narrow = dearest < TER_NARROW_TICKS && table->grams[TER_RIGHT].longest <= 3 &&
                     left->has_short_letters && right->has_short_letters;
    if (is_narrow && right->length < 16)
        ter_beam_avx2_16(table, left, right, grid);
    else
        (is_narrow && right->length < 32 ? for_long_words : ter_beam)(table, left, right, grid);
}

static void beam_avx2(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                      ter_grid *grid) {
    beam(ter_beam_avx2_32, table, left, right, grid);
}

static void beam_avx512(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                        ter_grid *grid) {
    beam(ter_beam_avx512_32, table, left, right, grid);
}

static const ter_cpu AVX2 = {"avx2", beam_avx2, ter_points_avx2, ter_savings_avx2};
static const ter_cpu AVX512 = {"avx512", beam_avx512, ter_points_avx512, ter_savings_avx512};

/* Whether the processor has these features of CPUID's leaf 7, and the system saves these registers.
 * Not __builtin_cpu_supports: in a library that Zig links, as the wheels' are, it finds nothing. */
static bool supports(unsigned features, unsigned registers) {
    unsigned eax, ebx, ecx, edx;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !(ecx & bit_OSXSAVE) || !(ecx & bit_AVX)) return false;
    __asm__ volatile("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
    if ((eax & registers) != registers) return false;
    return __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) && (ebx & features) == features;
}

static bool has_avx2(void) { return supports(bit_AVX2 | bit_BMI | bit_BMI2, AVX_REGISTERS); }

static bool has_avx512(void) {
#ifdef TER_EMULATION
    return true;
#else
    return supports(bit_AVX512F | bit_AVX512BW, AVX512_REGISTERS);
#endif
}

static bool is_limited_to(const ter_cpu *cpu) {
    const char *widest = getenv("TRANSLIT_ER_CPU");
    return widest && strcmp(widest, cpu->name) == 0;
}

const ter_cpu *ter_choose_cpu(void) {
    if (!has_avx2() || is_limited_to(&PORTABLE)) return &PORTABLE;
    return !has_avx512() || is_limited_to(&AVX2) ? &AVX2 : &AVX512;
}

#else

const ter_cpu *ter_choose_cpu(void) { return &PORTABLE; }

#endif
