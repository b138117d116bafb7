/* Sparse matrices by columns. Those made here are square or tall, and store every diagonal entry,
 * zero or not, so that A - z has the same pattern for all z.
 *
 * A function that makes one returns false if memory runs out. Freeing is safe either way. */
#ifndef SPT_FINITE_SPARSE_H
#define SPT_FINITE_SPARSE_H

#include "base/shapes.h"
#include "kernel/lanes.h"
#include "operator/operator.h"

bool spt_sparse_allocate(int rows, int columns, size_t entries, spt_sparse *a);
void spt_sparse_free(spt_sparse *a);

static inline int spt_sparse_count(const spt_sparse *a)
{
    return a->start[a->columns];
}

bool spt_sparse_copy(const spt_sparse *a, spt_sparse *copy);

/* A wide matrix is transposed, which leaves the singular values of A - z as they are. */
bool spt_sparse_from_matrix(const spt_matrix *matrix, spt_sparse *a);

/* The square section of a band on these rows and columns. */
bool spt_sparse_from_band(const spt_band *band, spt_range range, spt_sparse *a);

/* The rows of each column of the result are in increasing order. */
bool spt_sparse_transpose(const spt_sparse *a, spt_sparse *transpose);

/* Row and column k of the result are row and column order[k] of A. The rows below the top square
 * stay where they are. */
bool spt_sparse_permute(const spt_sparse *a, const int *order, spt_sparse *permuted);

/* The square block on the rows and columns from lo to hi - 1. */
bool spt_sparse_block(const spt_sparse *a, int lo, int hi, spt_sparse *block);

/* A dense copy by columns, with a spare column; NULL if memory runs out. */
double complex *spt_sparse_to_dense(const spt_sparse *a);

/* A <- (A - shift) scale */
void spt_sparse_shift(spt_sparse *a, double complex shift, double scale);

/* The largest |i - j| of an entry. */
int spt_sparse_bandwidth(const spt_sparse *a);

/* The middle of the box round the diagonal. */
double complex spt_sparse_centre(const spt_sparse *a);

/* Bounds on the norm of A - shift. The upper one holds for its entries' moduli too. */
bool spt_sparse_norm(const spt_sparse *a, double complex shift, double *low, double *high);

/* A box round the numerical range of the top square, from Gershgorin's discs of its Hermitian and
 * its skew-Hermitian part. */
bool spt_sparse_box(const spt_sparse *a, spt_box *box);

/* y <- (A - z) x, or y <- (A - z)* x, which takes as many entries as A has rows. */
void spt_sparse_apply(const spt_sparse *a, double complex z, bool adjoint, const double complex *x,
                      double complex *y);

#endif
