/* What the hot loops share. */
#ifndef TER_INLINE_H
#define TER_INLINE_H

/* For a function whose constant arguments are to shape its loops. */
#define TER_INLINE static inline __attribute__((always_inline))

static inline int ter_lesser(int a, int b) { return a < b ? a : b; }
static inline int ter_greater(int a, int b) { return a > b ? a : b; }

#endif
