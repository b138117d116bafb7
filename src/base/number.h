/* Small arithmetic that every layer needs. */
#ifndef SPT_BASE_NUMBER_H
#define SPT_BASE_NUMBER_H

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdint.h>

/* glibc hides CMPLX from Clang. */
#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

/* The unit roundoff, u in the docs. */
#define SPT_ROUNDOFF (DBL_EPSILON / 2)

static inline int64_t spt_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t spt_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* In 0 .. m - 1, also for negative j. */
static inline int64_t spt_mod(int64_t j, int64_t m)
{
    const int64_t rest = j % m;
    return rest < 0 ? rest + m : rest;
}

static inline int64_t spt_floor_div(int64_t j, int64_t m)
{
    return (j - spt_mod(j, m)) / m;
}

static inline int64_t spt_round_up(int64_t j, int64_t m)
{
    return j + spt_mod(-j, m);
}

/* The least common multiple of two positive numbers. */
static inline int64_t spt_lcm(int64_t a, int64_t b)
{
    int64_t divisor = a;
    int64_t rest = b;
    while (rest != 0) {
        const int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return a / divisor * b;
}

/* |z|^2 */
static inline double spt_abs2(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* a b and 1 / z, without the checks for infinities that keep C's own out of tight loops. */
static inline double complex spt_times(double complex a, double complex b)
{
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double complex spt_reciprocal(double complex z)
{
    return conj(z) * (1 / spt_abs2(z));
}

/* The next number in [0, 1) of a seeded stream (SplitMix64). */
static inline double spt_random(uint64_t *state)
{
    uint64_t bits = (*state += UINT64_C(0x9E3779B97F4A7C15));
    bits = (bits ^ (bits >> 30U)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27U)) * UINT64_C(0x94D049BB133111EB);
    return (double)((bits ^ (bits >> 31U)) >> 11U) * 0x1p-53;
}

#endif
