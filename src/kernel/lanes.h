/* Loops on one matrix at several points z, each in its own lane of a vector.
 *
 * A triangular solve or a sparse factorization is a chain of dependent steps, which leaves a vector
 * unit idle; the same chain at several z fills it. No lane's result depends on another's.
 *
 * A *bundle* is one complex number for each lane: `lanes` real parts, then `lanes` imaginary parts.
 * A vector is an array of bundles. Arguments with one double for each lane are plain arrays. */
#ifndef SPT_KERNEL_LANES_H
#define SPT_KERNEL_LANES_H

#include "base/number.h"

#include <stdbool.h>
#include <stddef.h>

/* The part above the diagonal of an upper triangular matrix of even order, two rows at a time. The
 * pair of rows i, i + 1 holds T[i, i + 1], then T[i, j] and T[i + 1, j] for j = i + 2, i + 3, ...
 * as far as either is not zero. It starts at entries[start[i / 2]]. */
typedef struct spt_skyline {
    ptrdiff_t order;
    ptrdiff_t *start;
    double complex *entries;
} spt_skyline;

/* A sparse matrix by columns: column j is index[p], value[p] for p from start[j] to start[j + 1].
 * Its transpose is the same arrays read by rows. */
typedef struct spt_sparse {
    int rows, columns;
    int *start, *index;
    double complex *value;
} spt_sparse;

/* With E the identity in the shape of a tall or square A, and z = x + i y,
 *
 *     (A - z E)* (A - z E) = P - x S - y K + |z|^2,
 *
 * where P = A* A, S = E* A + A* E and K = i (A* E - E* A). This is one entry of the three. */
typedef struct spt_gram_term {
    double complex p, s, k;
    int column;
} spt_gram_term;

/* Entry `at` of R, which is in this row. */
typedef struct spt_factor_link {
    int row, at;
} spt_factor_link;

/* Where the triangular factor R of A - z E is not zero, for any z, and what it is made from. R is
 * stored by rows, as one bundle for each entry. A row starts with its diagonal entry, which is
 * kept as its reciprocal. */
typedef struct spt_factor_plan {
    int order;
    int *start, *column;
    /* For Cholesky and LU, the entries above the diagonal by columns. For Cholesky, the upper
     * triangle of the Gram matrix by rows. */
    int *link_start, *term_start;
    spt_factor_link *links;
    spt_gram_term *terms;
    /* For QR and LU, the transpose of A. For QR, those of its rows that are not empty in order of
     * their first column, and for each of them the last row of R that it is rotated into. */
    spt_sparse by_rows;
    int row_count;
    int *sequence, *last;
} spt_factor_plan;

typedef struct spt_lane_kernels {
    int lanes;

    /* inverse[i] <- 1 / (diagonal[i] - z), for z = x + i y. */
    void (*invert)(const double complex *diagonal, ptrdiff_t count, const double *x,
                   const double *y, double *inverse);

    /* v <- T^-1 v, with the reciprocals of T's diagonal in `inverse`. With `adjoint`, both vectors
     * are read backwards and the reciprocals conjugated, so that the skyline of T*, with its rows
     * and columns reversed, gives T^-* v. */
    void (*solve_skyline)(const spt_skyline *t, const double *inverse, bool adjoint, double *v);

    /* A step of Lanczos, given w = H v and the last step's beta:
     *
     *     alpha = v* w,   r = w - alpha v - beta previous,   beta = ||r||,   next = w = r / beta.
     *
     * `next` may be `previous`. */
    void (*advance)(ptrdiff_t count, const double *previous, const double *v, double *w,
                    double *next, double *alpha, double *beta);

    /* R* R = P - x S - y K + c I. definite[lane] says whether every pivot was positive; if not,
     * that lane of R is of no use. `row` is a zero vector, and is left as one. */
    void (*cholesky)(const spt_factor_plan *plan, const double *x, const double *y, const double *c,
                     double *r, double *row, bool *definite);

    /* Q R = A - z E, by Givens rotations, a row at a time (George and Heath). `row` is as above. */
    void (*givens)(const spt_factor_plan *plan, const double *x, const double *y, double *r,
                   double *row);

    /* v <- (R* R)^-1 v */
    void (*solve_gram)(const spt_factor_plan *plan, const double *r, double *v);

    /* L U = A - z, without pivoting. `u` takes U and then the transpose of L, each laid out like R.
     * `row` is as above. The vector `sums` takes the row sums of |L| |U| as its real parts, and the
     * column sums as its imaginary parts. */
    void (*lu)(const spt_factor_plan *plan, const spt_sparse *a, const double *x, const double *y,
               double *u, double *row, double *sums);

    /* v <- (L U)^-1 (L U)^-* v */
    void (*solve_lu)(const spt_factor_plan *plan, const double *u, double *v);
} spt_lane_kernels;

/* One lane of entry i of a vector. */
static inline double complex spt_lane_get(const double *v, int lanes, ptrdiff_t i, int lane)
{
    return CMPLX(v[2 * i * lanes + lane], v[(2 * i + 1) * lanes + lane]);
}

static inline void spt_lane_set(double *v, int lanes, ptrdiff_t i, int lane, double complex value)
{
    v[2 * i * lanes + lane] = creal(value);
    v[(2 * i + 1) * lanes + lane] = cimag(value);
}

#endif
