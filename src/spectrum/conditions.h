/* Linear conditions on a solution of the recurrence
 *
 *     sum over k of (B - z)[j + k, j] x[j + k] = 0,        one equation for each column j.
 *
 * This is the transpose of B - z, which has the same spectrum and is how the band is stored. With p
 * diagonals below the main one and q above it, the state at j is the n = p + q entries
 * x[j - q .. j + p - 1]. Equation j brings in one more entry, and eliminating the oldest one turns
 * conditions on the state at j into as many on the state at j + 1. That is Gaussian elimination
 * with row pivoting on a band, and the product of the pivots is its determinant. */
#ifndef SPT_SPECTRUM_CONDITIONS_H
#define SPT_SPECTRUM_CONDITIONS_H

#include "operator/band.h"

typedef struct spt_conditions {
    int n;
    int carried; /* a row has n + 1 entries, and then this many that are never eliminated */
    int count;   /* of rows, at most n between calls */
    double complex **rows;
    double complex *storage;
    double complex mantissa; /* the determinant so far is mantissa * 2^exponent */
    double exponent;
    double least_pivot;
    double work; /* complex multiplications so far */
} spt_conditions;

/* False if memory runs out. Free them either way. */
bool spt_conditions_make(int n, int carried, spt_conditions *conditions);
void spt_conditions_free(spt_conditions *conditions);

/* No rows, and the determinant 1. */
void spt_conditions_clear(spt_conditions *conditions);

/* A new last row, zeroed. */
double complex *spt_conditions_add(spt_conditions *conditions);

/* From the state at columns.lo to that at columns.hi. */
void spt_conditions_advance(spt_conditions *conditions, const spt_band *band, spt_range columns,
                            double complex z);

/* With n rows: eliminates them all, and gives the logarithm of the determinant. */
double complex spt_conditions_close(spt_conditions *conditions);

#endif
