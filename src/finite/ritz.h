/* The tridiagonal matrix T of k steps of Lanczos, and its polynomial
 *
 *     p(lambda) = det(lambda - T) / (beside[0] ... beside[k - 1]).
 *
 * T's largest eigenvalue bounds that of the operator H from below. The bound from above is this.
 * The next Lanczos vector is p(H) times the first, and has norm 1. So if p >= GROWTH from lambda
 * on, an eigenvector of H beyond lambda would have to be orthogonal to the pseudorandom first
 * vector to within 1 / GROWTH. At order n the chance of that is n / GROWTH^2, or n 1e-22. */
#ifndef SPT_FINITE_RITZ_H
#define SPT_FINITE_RITZ_H

#include "base/side.h"

typedef struct spt_tridiagonal {
    int order;
    double *diagonal;
    double *beside; /* positive; the last one is the norm of the residual, and not in T */
} spt_tridiagonal;

/* Encloses T's largest eigenvalue, which must be positive, nearly to rounding. */
spt_interval spt_ritz_value(const spt_tridiagonal *t);

/* Given that `top` is no less than T's eigenvalues: a lambda above it, nearly the least, at which
 * p has reached GROWTH. */
double spt_ritz_bound(const spt_tridiagonal *t, double top);

/* The eigenvector of the largest eigenvalue, with y[0] = 1. */
void spt_ritz_vector(const spt_tridiagonal *t, double *y);

#endif
