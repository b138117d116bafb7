/* A box round the numerical range of a matrix's top square. At a distance r from it, every singular
 * value of A - z is at least r. */
#ifndef SPT_FINITE_RANGE_H
#define SPT_FINITE_RANGE_H

#include "finite/sparse.h"

/* Shrinks a box that holds the numerical range to within about a hundredth of the least one. A's
 * norm is at most 1. False if memory runs out. */
bool spt_range_tighten(const spt_sparse *a, spt_box *box);

#endif
