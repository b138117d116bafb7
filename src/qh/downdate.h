/* Downdating: from a triangular R, the triangular S with
 *
 *     S* S = R* R - tau^2 I,
 *
 * a row at a time and without squaring. S exists exactly if R's smallest singular value is above
 * tau. What is still to be taken away starts as tau I and is kept triangular, so that each row of R
 * meets just one of its rows. A row costs O(width^2). */
#ifndef SPT_QH_DOWNDATE_H
#define SPT_QH_DOWNDATE_H

#include "base/side.h"
#include "kernel/planar.h"

typedef struct spt_downdate {
    const spt_kernels *kernels;
    double tau;
    spt_triangle taken; /* the next width + 1 rows to take away, as a ring */
    ptrdiff_t first;    /* the place in the ring of the first of them */
} spt_downdate;

/* False if memory runs out; spt_downdate_free is safe either way. */
bool spt_downdate_allocate(spt_downdate *downdate, const spt_kernels *kernels, ptrdiff_t width);
void spt_downdate_free(spt_downdate *downdate);

void spt_downdate_begin(spt_downdate *downdate, double tau);

/* Takes the next row of R, row[0 .. rest] from its pivot on, to that of S in out[0 .. rest].
 * `out` may be `row`. Unless the answer is "above", nothing has changed: the columns up to this one
 * are below tau, or the row is not finite. */
spt_side spt_downdate_row(spt_downdate *downdate, spt_planar row, ptrdiff_t rest, spt_planar out);

#endif
