/* Which vector instructions the kernel may use. */
#ifndef TER_CPU_H
#define TER_CPU_H

#if defined(__x86_64__) && defined(__GNUC__)
#define TER_HAS_VECTORS
#endif

typedef enum { TER_CPU_PORTABLE, TER_CPU_AVX2, TER_CPU_AVX512 } ter_cpu;

/* The widest that this processor has, and no wider than the variable TRANSLIT_ER_CPU names. */
ter_cpu ter_choose_cpu(void);

const char *ter_cpu_name(ter_cpu cpu);

#endif
