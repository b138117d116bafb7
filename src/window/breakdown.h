/* A vector that shows a section to be below tau, from where its Cholesky factorization breaks down.
 * Unlike an iteration, this is not slowed by the clustered singular values of a long section. */
#ifndef SPT_WINDOW_BREAKDOWN_H
#define SPT_WINDOW_BREAKDOWN_H

#include "qh/pencil.h"

/* Writes a unit x with ||T x|| <= tau, but for the rounding of T* T, where T is the pencil on the
 * first so many of these columns. Returns how many, or 0 if the section is above tau. The columns
 * lie in the domain, and `u` has room for them and is overwritten. */
ptrdiff_t spt_breakdown_vector(const spt_pencil *pencil, spt_range columns, double tau,
                               spt_triangle *u, spt_planar x);

#endif
