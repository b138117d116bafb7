/* A dense tall matrix, reduced once so that each z costs less. With Q unitary, U with orthonormal
 * columns, H Hessenberg and R upper triangular,
 *
 *     A = [top; bottom],   top = Q H Q*,   bottom Q = U R,
 *
 * and [H - z; R] has the singular values of A - z. With k rows in R, its QR takes O(k n^2). See
 * Wright and Trefethen, "Pseudospectra of rectangular matrices" (2002). */
#ifndef SPT_FINITE_TALL_H
#define SPT_FINITE_TALL_H

#include "finite/sparse.h"

/* Replaces A by [H; R]. */
spt_status spt_tall_reduce(spt_sparse *a, spt_error *error);

#endif
