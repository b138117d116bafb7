/* Schur factors: upper triangular matrices T with the eigenvalues and pseudospectra of A. */
#ifndef SPT_FINITE_TRIANGULAR_H
#define SPT_FINITE_TRIANGULAR_H

#include "finite/sparse.h"

/* What is taken off the diagonal before the QR algorithm, so that its rounding is relative to what
 * varies: the mean, if that holds a third of ||A||_F^2. Otherwise it is 0, since a shift would
 * spoil the small eigenvalues of a graded matrix. A and its Schur factor have the same. */
double complex spt_schur_origin(const spt_sparse *a);

/* The Schur factor of a direct sum, part by part; part k starts at starts[k]. A part that is block
 * upper triangular keeps each block's eigenvalues in that block's place. Each column of T ends with
 * its diagonal entry. Freeing T is safe even after a failure. */
spt_status spt_schur_factor(const spt_sparse *a, const int *starts, int count, spt_sparse *t,
                            spt_error *error);

/* T as the kernels take it. An odd order is made even by a row and a column of zeros. */
typedef struct spt_triangular {
    double complex *diagonal;
    spt_skyline direct, adjoint;
} spt_triangular;

/* False if memory runs out; freeing is safe either way. */
bool spt_triangular_make(const spt_sparse *t, spt_triangular *packed);
void spt_triangular_free(spt_triangular *packed);

/* The condition number ||x|| ||y|| / |y* x| of each diagonal entry as an eigenvalue, with x and y
 * its eigenvectors; infinite on overflow. Eigenvalues closer than `gap` count as that far apart.
 * T's norm is about 1. False if memory runs out. */
bool spt_triangular_conditions(const spt_sparse *t, double gap, double *conditions);

#endif
