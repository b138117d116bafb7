/* The inner loops, behind a table with one instance for each instruction set. */
#ifndef SPT_KERNEL_KERNEL_H
#define SPT_KERNEL_KERNEL_H

#include "base/number.h"
#include "kernel/lanes.h"

#include <stdbool.h>
#include <stddef.h>

/* The most doubles in a vector, over all instruction sets. */
enum { SPT_LANES = 8 };

/* The rows of a register tile. */
enum { SPT_TILE_ROWS = 4 };

/* Far below rounding at unit scale, yet its square does not underflow. */
#define SPT_TINY 1e-140

/* Complex numbers with their real and imaginary parts in separate arrays. */
typedef struct spt_planar {
    double *re, *im;
} spt_planar;

static inline spt_planar spt_planar_at(spt_planar x, ptrdiff_t index)
{
    return (spt_planar){x.re + index, x.im + index};
}

static inline double complex spt_planar_get(spt_planar x, ptrdiff_t index)
{
    return CMPLX(x.re[index], x.im[index]);
}

static inline void spt_planar_set(spt_planar x, ptrdiff_t index, double complex value)
{
    x.re[index] = creal(value);
    x.im[index] = cimag(value);
}

/* The matrix [c, s; -conj(s), conj(c)], with |c|^2 + |s|^2 = 1. */
typedef struct spt_rotation {
    double cr, ci, sr, si;
} spt_rotation;

/* Rotations side by side: cr, ci, sr and si are arrays that start `plane` doubles apart. */
typedef struct spt_rotations {
    double *at;
    ptrdiff_t plane;
} spt_rotations;

/* An upper triangular band matrix. Entry (i, i + k) is at index i * stride + k, and all else is
 * zero, including SPT_LANES rows past the last. If width >= SPT_LANES, then
 * stride >= width + 2 SPT_LANES. */
typedef struct spt_triangle {
    ptrdiff_t order, width, stride;
    spt_planar entries;
} spt_triangle;

/* A dense matrix by rows. The stride is a multiple of SPT_LANES. */
typedef struct spt_block {
    spt_planar entries;
    ptrdiff_t stride;
} spt_block;

/* I - beta v v*, on `count` rows of a panel that start at the offsets `rows`. It takes one column
 * to `image` times the first unit vector. */
typedef struct spt_reflection {
    spt_planar v;
    const ptrdiff_t *rows;
    ptrdiff_t count;
    double beta;
    double complex image;
} spt_reflection;

typedef struct spt_kernels {
    const char *name;
    ptrdiff_t granule; /* the larger of SPT_TILE_ROWS and its own lanes */
    const spt_lane_kernels *lanes;

    /* (x, y) <- g (x, y), on `count` entries. */
    void (*rotate)(const spt_rotation *g, spt_planar x, spt_planar y, ptrdiff_t count);

    /* The shift-through lemma, `count` times side by side. With subscripts for the upper row of
     * a rotation, it rewrites a_0 b_1 x_0 as x_1 a_0 b_1. */
    void (*shift_through)(spt_rotations a, spt_rotations b, spt_rotations x, ptrdiff_t count);

    /* x <- R^-1 x and x <- R^-* x, with the reciprocals of R's diagonal taken from `inverse`.
     * Both vectors are zero from R's order to the next multiple of SPT_LANES. */
    void (*solve)(const spt_triangle *r, spt_planar inverse, spt_planar x);
    void (*solve_adjoint)(const spt_triangle *r, spt_planar inverse, spt_planar x);

    /* The reflection that belongs to column k, on the columns k .. columns - 1. Here and in the
     * next, other columns that share a vector with these may be changed too. */
    void (*reflect)(const spt_reflection *h, spt_planar panel, ptrdiff_t k, ptrdiff_t columns);

    /* The hyperbolic rotation with rho = m[k] / p[k] and c^2 = 1 - |rho|^2 > 0, in the mixed form
     *
     *     p <- (p - conj(rho) m) / c,     m <- c m - rho p,
     *
     * whose second step takes the new p. Only this form is stable. */
    void (*rotate_hyperbolic)(double complex rho, spt_planar p, spt_planar m, ptrdiff_t k,
                              ptrdiff_t columns);

    /* In the next three, w is a multiple of the granule.
     *
     * Turns the panel [P, C] of w rows into [U, U^-* C], where P = U* U. Only P's upper triangle
     * counts. Returns false, leaving the panel spoilt, if P is not positive definite. With `lower`,
     * C is square and lower triangular, as it then stays. */
    bool (*eliminate)(spt_block panel, ptrdiff_t w, ptrdiff_t columns, bool lower);

    /* out <- in - a* b, all w x w. If a is b, only the upper triangle is sure to be written. With
     * `lower`, b is lower triangular. */
    void (*subtract_product)(spt_block out, spt_block in, spt_block a, spt_block b, ptrdiff_t w,
                             bool lower);

    /* The upper triangle of out <- a + b, all w x w. */
    void (*add_blocks)(spt_block out, spt_block a, spt_block b, ptrdiff_t w);

    void (*copy_block)(spt_block out, spt_block in, ptrdiff_t rows, ptrdiff_t columns);

    /* out <- p - conj(z) b - z a, on `count` entries. `parts` holds the first `reach` entries of b
     * and then of a; the rest are zero. */
    void (*combine)(spt_planar out, spt_planar p, spt_planar parts, double complex z,
                    ptrdiff_t reach, ptrdiff_t count);
} spt_kernels;

/* The last two are NULL where the processor lacks the instructions. */
const spt_kernels *spt_kernels_plain(void);
const spt_kernels *spt_kernels_avx2(void);
const spt_kernels *spt_kernels_avx512(void);

/* The widest that this processor runs, unless the environment variable SPECTRACE_KERNELS names
 * another that it runs. */
const spt_kernels *spt_kernels_best(void);

#endif
