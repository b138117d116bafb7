/* The kernels for AVX2 with FMA. */
#include "kernel/kernel.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define NAME "avx2"
#define TARGET __attribute__((target("avx2,fma")))
enum { LANES = 4, TILE = 1 };
typedef __m256d vec;

TARGET static inline __m256i first_lanes(ptrdiff_t count)
{
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_set_epi64x(3, 2, 1, 0));
}

TARGET static inline vec splat(double value)
{
    return _mm256_set1_pd(value);
}

TARGET static inline vec load(const double *from)
{
    return _mm256_loadu_pd(from);
}

TARGET static inline void store(double *to, vec value)
{
    _mm256_storeu_pd(to, value);
}

TARGET static inline vec load_some(const double *from, ptrdiff_t count)
{
    return _mm256_maskload_pd(from, first_lanes(count));
}

/* In pieces, since a masked store takes AMD's processors some twenty cycles. */
TARGET static inline void store_some(double *to, vec value, ptrdiff_t count)
{
    const __m128d low = _mm256_castpd256_pd128(value);
    if (count >= LANES) {
        store(to, value);
    } else if (count >= 2) {
        _mm_storeu_pd(to, low);
        if (count == 3) {
            to[2] = value[2];
        }
    } else if (count == 1) {
        _mm_store_sd(to, low);
    }
}

TARGET static inline vec madd(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

TARGET static inline vec msub(vec a, vec b, vec c)
{
    return _mm256_fnmadd_pd(a, b, c);
}

TARGET static inline vec root(vec a)
{
    return _mm256_sqrt_pd(a);
}

TARGET static inline double total(vec a)
{
    return (a[0] + a[2]) + (a[1] + a[3]);
}

TARGET static inline vec nudge(vec a)
{
    return a + _mm256_or_pd(_mm256_and_pd(a, splat(-0.0)), splat(SPT_TINY));
}

#include "kernel/generic.h"
#endif

const spt_kernels *spt_kernels_avx2(void)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return &table;
    }
#endif
    return NULL;
}
