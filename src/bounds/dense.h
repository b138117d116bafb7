/* LAPACK on square matrices stored by columns. Each call spoils its matrix. */
#ifndef SPT_BOUNDS_DENSE_H
#define SPT_BOUNDS_DENSE_H

#include "base/shapes.h"
#include "base/side.h"
#include "operator/band.h"

/* Zeroed, with the spare column that OpenBLAS may read. NULL if memory runs out. */
double complex *spt_dense_allocate(int order);

/* The least and the largest singular value of a square or tall matrix. */
spt_status spt_dense_singular_range(double complex *matrix, int rows, int columns,
                                    spt_interval *values, spt_error *error);

spt_status spt_dense_norm(double complex *matrix, int order, double *norm, spt_error *error);

/* Appends the eigenvalues, unless `values` is NULL. They are exact for a matrix within rounding of
 * this one. With `schur`, its upper triangle is left as its Schur factor. */
spt_status spt_dense_eigenvalues(double complex *matrix, int order, bool schur, spt_points *values,
                                 spt_error *error);

/* Appends the eigenvalues of a square section. */
spt_status spt_section_eigenvalues(const spt_band *band, spt_range range, spt_points *values,
                                   spt_error *error);

/* The eigenvalues of a Hermitian matrix, in increasing order. `lower` is its lower band of this
 * width as LAPACK stores it, or its lower triangle if the width is -1. */
spt_status spt_hermitian_eigenvalues(double complex *lower, int order, int width, double *values,
                                     spt_error *error);

#endif
