/* Computed eigenvalues of one matrix, each with an estimate of its error. */
#ifndef SPT_FINITE_ESTIMATES_H
#define SPT_FINITE_ESTIMATES_H

#include "finite/sparse.h"

typedef struct spt_estimate {
    double complex value;
    double error;
    bool isolated; /* no other is near enough to be confused with it */
} spt_estimate;

/* From a Schur factor; one estimate for each column. `backward` is an estimate of the distance
 * from the matrix to one of which these are the exact eigenvalues. False if memory runs out. */
bool spt_estimates_from_schur(const spt_sparse *t, spt_estimate *estimates, double *backward);

/* Improves `held` by `fresh`, another computation of the same eigenvalues, which may be spoilt.
 * Returns the number that became much better. */
int spt_estimates_merge(spt_estimate *held, spt_estimate *fresh, int count);

#endif
