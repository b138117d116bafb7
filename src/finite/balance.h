/* Diagonal similarities B = D^-1 A D, with D = diag(exp(x)), that bring a matrix closer to normal.
 * B has the eigenvalues of A, and rounding may move them far less. No bound rests on x. */
#ifndef SPT_FINITE_BALANCE_H
#define SPT_FINITE_BALANCE_H

#include "finite/sparse.h"

/* Sets x so that |B[i, j]| = |B[j, i]| along a tree of the pairs where neither is zero. If some x
 * does that for all pairs, as for a tridiagonal matrix, this is it. False if memory runs out. */
bool spt_balance_pairs(const spt_sparse *a, double *x);

/* Moves x towards the least Frobenius norm of B, which is the least departure from normality. A
 * must be irreducible. False if memory runs out. */
bool spt_balance_norm(const spt_sparse *a, double *x);

/* A <- D^-1 A D. False if an entry overflows. */
bool spt_balance_apply(spt_sparse *a, const double *x);

#endif
