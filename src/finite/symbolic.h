/* Symbolic analysis: where the triangular factor R of A - z is not zero, whatever z is. It is the
 * same for QR of A - z and for Cholesky of its Gram matrix. See George and Heath, "Solution of
 * sparse linear least squares problems using Givens rotations" (1980).
 *
 * These functions return false if memory runs out. Freeing a plan is safe either way. */
#ifndef SPT_FINITE_SYMBOLIC_H
#define SPT_FINITE_SYMBOLIC_H

#include "finite/sparse.h"

/* What the factor would take, with the columns in some order. */
typedef struct spt_factor_size {
    double entries;  /* INFINITY past the limit, and then so is the work */
    double cholesky; /* complex products */
    double givens;   /* pairs of entries that are rotated */
    int longest_sum; /* the most entries in a column of R, or of A */
    int widest_row;  /* the most entries in a row of R + R* */
} spt_factor_size;

bool spt_factor_measure(const spt_sparse *a, const int *order, int most_entries,
                        spt_factor_size *size);

bool spt_plan_givens(const spt_sparse *a, spt_factor_plan *plan);
bool spt_plan_cholesky(const spt_sparse *a, spt_factor_plan *plan);
/* For LU of a square A - z without pivoting, with the pattern made symmetric. */
bool spt_plan_lu(const spt_sparse *a, spt_factor_plan *plan);
void spt_plan_free(spt_factor_plan *plan);

#endif
