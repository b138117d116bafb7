/* The union of consecutive windows, tested as it grows. If it is above tau, so is each of them.
 *
 * For vectors x that are zero before column `first`, it splits the form
 *
 *     ||(B - z) x||^2 - tau^2 ||x||^2  =  ||S x||^2 + ||P x||^2 - ||M x||^2 + the rows not yet
 * read.
 *
 * S has a row with a positive pivot for each of the columns first .. next - 1, on which P and M are
 * zero, so those columns are above tau. One more column takes a step of QR on P and a step of the
 * downdate by M, in O(w^2). S is not kept, and the memory does not depend on the length.
 *
 * A union that has failed must begin afresh. Rotating its first column out would take only O(n w),
 * but is unstable: the small pivots before a failure make S and M large, and they then cancel. */
#ifndef SPT_QH_UNION_H
#define SPT_QH_UNION_H

#include "qh/downdate.h"
#include "qh/pencil.h"

typedef struct spt_union {
    spt_pencil pencil;
    spt_downdate downdate; /* M */
    spt_triangle front;    /* the w + 1 rows of P, as a ring */
    spt_planar row;        /* scratch */
    int64_t first, next;
    int64_t unread; /* the first row of B - z that is not in the form */
    spt_side side;  /* once it is not "above", that holds for the columns first .. next */
} spt_union;

/* False if memory runs out; spt_union_free is safe either way. */
bool spt_union_allocate(spt_union *section, const spt_kernels *kernels, ptrdiff_t width);
void spt_union_free(spt_union *section);

/* Makes it empty, at column `first`. */
void spt_union_begin(spt_union *section, const spt_pencil *pencil, double tau, int64_t first);

/* The side of tau on which the columns first .. end - 1 lie, up to the rounding of a QR
 * factorization. */
spt_side spt_union_grow(spt_union *section, int64_t end);

#endif
