#include "model/cpu.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

const char *ter_cpu_name(ter_cpu cpu) {
    return cpu == TER_CPU_PORTABLE ? "portable" : cpu == TER_CPU_AVX2 ? "avx2" : "avx512";
}

#ifdef TER_HAS_VECTORS

#include <cpuid.h>

/* Bits of the control register XCR0. */
#define AVX_REGISTERS 0x06
#define AVX512_REGISTERS 0xe6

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

static bool is_limited_to(ter_cpu cpu) {
    const char *widest = getenv("TRANSLIT_ER_CPU");
    return widest && strcmp(widest, ter_cpu_name(cpu)) == 0;
}

ter_cpu ter_choose_cpu(void) {
    if (!has_avx2() || is_limited_to(TER_CPU_PORTABLE)) return TER_CPU_PORTABLE;
    return !has_avx512() || is_limited_to(TER_CPU_AVX2) ? TER_CPU_AVX2 : TER_CPU_AVX512;
}

#else

ter_cpu ter_choose_cpu(void) { return TER_CPU_PORTABLE; }

#endif
