/* The QH-shift factorization Q A = H of a sliding window (Lindner and Schmidt, Algorithm 1).
 *
 * The window A has n columns, n + w rows and w subdiagonals. H is upper Hessenberg with w - 1
 * superdiagonals. Q = S_1 S_2 ... S_(w-1), where the sequence S_t is rotations on the rows
 * (i, i + 1) for i = spt_qh_first(t) .. t + n - 1, applied in that order. None touches row 0. */
#ifndef SPT_QH_SHIFT_H
#define SPT_QH_SHIFT_H

#include "qh/pencil.h"

typedef struct spt_qh {
    const spt_kernels *kernels;
    ptrdiff_t n, w;
    spt_pencil pencil;
    int64_t start; /* the window's first column */
    ptrdiff_t age; /* shifts since the last fresh factorization */

    /* A shift moves `origin`, not the rows of H and of the table of rotations. */
    ptrdiff_t origin;
    spt_planar h;
    ptrdiff_t h_stride;
    double *table;
    ptrdiff_t plane, table_stride;
    double *carried; /* one row like the table's */
    spt_planar scratch;
} spt_qh;

/* False if memory runs out. spt_qh_free is safe either way. */
bool spt_qh_allocate(spt_qh *qh, const spt_kernels *kernels, ptrdiff_t n, ptrdiff_t w);
void spt_qh_free(spt_qh *qh);

/* Factors the window at column `start` afresh, in O(n w^2). */
void spt_qh_start(spt_qh *qh, const spt_pencil *pencil, int64_t start);

/* Moves on by one column, in O(n w). */
void spt_qh_shift(spt_qh *qh);

/* The window's triangular factor, by one more sequence of rotations. `r` has order n, width w. */
void spt_qh_triangle(const spt_qh *qh, spt_triangle *r);

/* A row of H is rotated again at each of the n shifts that it lasts. In a periodic operator those
 * roundings repeat, and so need not cancel. They move a singular value by less than
 *
 *     n u ||B - z||,
 *
 * the drift. Bounds that come from a recycled factor rest on this. It is no worst case: the tests
 * hold it against fresh factors. */
static inline double spt_qh_drift(const spt_pencil *pencil, ptrdiff_t n)
{
    return (double)n * SPT_ROUNDOFF * pencil->ceiling;
}

/* The first row that sequence t touches, and its rotation on the rows (i, i + 1). */
ptrdiff_t spt_qh_first(const spt_qh *qh, ptrdiff_t t);
spt_rotation spt_qh_rotation(const spt_qh *qh, ptrdiff_t t, ptrdiff_t i);

/* H from entry (i, j) on along its row, which is stored for i - 2 <= j <= i + w. */
spt_planar spt_qh_entry(const spt_qh *qh, ptrdiff_t i, ptrdiff_t j);

#endif
