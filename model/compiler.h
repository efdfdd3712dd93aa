/* Hints for compilers that take them. */
#ifndef MODEL_COMPILER_H
#define MODEL_COMPILER_H

#ifdef __GNUC__
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
/* Keeps a rare path out of a function that runs for every edge, which then needs no stack frame. */
#define OUT_OF_LINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#else
#define PRINTF_LIKE(at)
#define OUT_OF_LINE
#define ALWAYS_INLINE inline
#define UNLIKELY(condition) (condition)
#endif

#endif
