/* A guess at the right singular vector of a triangular R's smallest singular value, which is
 * carried from one window to the next. It speeds the iterations up; no bound needs it to be good.
 */
#ifndef SPT_QH_VECTOR_H
#define SPT_QH_VECTOR_H

#include "qh/lanczos.h"

/* Moves the guess to a window that starts `by` columns later, staying over the same columns of the
 * operator. With `by` at least the order, nothing of it is left. */
void spt_vector_slide(spt_planar x, ptrdiff_t order, int64_t by);

/* One step of inverse iteration, x <- (R* R)^-1 x scaled to length 1, in O(n width). Returns
 * ||R x||, an upper bound on the smallest singular value; infinity if R is not finite. The arrays
 * of `lanczos` are its scratch. */
double spt_vector_improve(spt_lanczos *lanczos, const spt_triangle *r, spt_planar x);

/* Inverse iteration from a pseudorandom start to a unit x. It is slower, but gives a vector even
 * if R is singular or its inverse would overflow. False if R is not finite. */
bool spt_vector_find(const spt_triangle *r, double complex *x);

#endif
