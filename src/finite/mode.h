/* The right singular vector of the least singular value of A - z, for a stored matrix: by Givens QR
 * in an order that narrows the band, and then as for a window. */
#ifndef SPT_FINITE_MODE_H
#define SPT_FINITE_MODE_H

#include "base/units.h"
#include "finite/sparse.h"

/* The first and the last column of a row's entries. */
typedef struct spt_row_extent {
    int row, first, last;
} spt_row_extent;

/* What all points share. */
typedef struct spt_mode_matrix {
    spt_units units;
    bool transposed;         /* A is wide, so that its adjoint has the vector */
    int length;              /* of the vector */
    int *order;              /* column k here is column order[k] of A */
    spt_sparse rows;         /* its columns are the rows here, in the units */
    spt_row_extent *extents; /* by increasing last column */
    int width;               /* of the triangular factor */
    int bandwidth;           /* of A as given */
} spt_mode_matrix;

/* For these points. spt_mode_matrix_free is safe even after a failure. */
spt_status spt_mode_matrix_make(const spt_matrix *a, const spt_points *at, spt_mode_matrix *matrix,
                                spt_error *error);
void spt_mode_matrix_free(spt_mode_matrix *matrix);

/* By how much rounding may move a residual. Here and below, all is in the user's units. */
double spt_mode_matrix_noise(const spt_mode_matrix *matrix, double complex z);

/* Sets the unit vector x and its residual, which is NAN if the iteration breaks down. False if
 * memory runs out. */
bool spt_mode_matrix_find(const spt_mode_matrix *matrix, double complex z, double complex *x,
                          double *residual);

#endif
