/* Golub-Kahan-Lanczos bidiagonalization of M = R^-*, for a triangular R:
 *
 *     alpha_k u_k = M v_k - beta_(k-1) u_(k-1),    beta_k v_(k+1) = M* u_k - alpha_k v_k.
 *
 * The v_k project M* M to a tridiagonal matrix with alpha_k^2 + beta_(k-1)^2 on its diagonal and
 * alpha_k beta_k beside it. Its largest eigenvalue, the Ritz value, is at most 1 / sigma^2, where
 * sigma is the smallest singular value of R. A step costs two solves. */
#ifndef SPT_QH_LANCZOS_H
#define SPT_QH_LANCZOS_H

#include "base/side.h"
#include "kernel/planar.h"

/* The most steps of one run. On a narrow band they cost as much as a few downdates, which converge
 * faster from there on. No bound depends on it. */
enum { SPT_LANCZOS_STEPS = 16 };

typedef struct spt_lanczos {
    const spt_kernels *kernels;
    spt_planar inverse; /* the reciprocals of the diagonal of R */
    spt_planar random;  /* a fixed pseudorandom vector */
    spt_planar u, v, work;
    /* The tridiagonal matrix, times unit^2. */
    double diagonal[SPT_LANCZOS_STEPS], beside[SPT_LANCZOS_STEPS];
    double unit, alpha, beta;
    int steps;
} spt_lanczos;

/* For triangles up to this order. False if memory runs out; spt_lanczos_free is safe either way. */
bool spt_lanczos_allocate(spt_lanczos *lanczos, const spt_kernels *kernels, ptrdiff_t order);
void spt_lanczos_free(spt_lanczos *lanczos);

typedef struct spt_lanczos_bound {
    double high;   /* at least sigma; infinity if R is not finite */
    double excess; /* a guess at high - sigma, from how fast it was still falling */
} spt_lanczos_bound;

/* Bounds sigma from above, from a guess at its right singular vector, of length 1 or 0. It stops
 * early once the excess is below `enough`. */
spt_lanczos_bound spt_lanczos_refine(spt_lanczos *lanczos, const spt_triangle *r, spt_planar guess,
                                     double enough);

/* ---- The parts that inverse iteration shares ---- */

/* Sets `inverse`, and v to the guess plus a little of `random`. False if the diagonal has a zero or
 * a NaN. */
bool spt_lanczos_begin(spt_lanczos *lanczos, const spt_triangle *r, spt_planar guess);

/* The bound on sigma after a zero pivot or an overflow: 0, or infinity if R is not finite. */
double spt_lanczos_breakdown(const spt_triangle *r);

/* x <- (fresh - factor x) / its norm, which is returned. */
double spt_orthonormalize(spt_planar x, spt_planar fresh, double factor, ptrdiff_t n);

#endif
