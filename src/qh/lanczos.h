/* Golub-Kahan-Lanczos bidiagonalization of the inverse of R - shift, for a triangular R. */
#ifndef SPT_QH_LANCZOS_H
#define SPT_QH_LANCZOS_H

#include "base/side.h"
#include "kernel/planar.h"

enum { SPT_LANCZOS_STEPS = 400 };

typedef struct spt_lanczos {
    const spt_kernels *kernels;
    spt_planar inverse, u, v, work;
    /* The projection of (R* R)^-1, times unit^2: a tridiagonal matrix. */
    double diagonal[SPT_LANCZOS_STEPS], beside[SPT_LANCZOS_STEPS];
    double unit, alpha, beta;
    int steps;
} spt_lanczos;

/* For triangles up to this order. False if memory runs out; spt_lanczos_free is safe either way. */
bool spt_lanczos_allocate(spt_lanczos *lanczos, const spt_kernels *kernels, ptrdiff_t order);
void spt_lanczos_free(spt_lanczos *lanczos);

/* An upper bound on the smallest singular value, after at most `steps` steps. `settled` says that
 * it had stopped moving, which makes it likely, not certain, to be that value.
 * Infinity if R is not finite. */
double spt_lanczos_estimate(spt_lanczos *lanczos, const spt_triangle *r, double complex shift,
                            int steps, bool *settled);

/* Compares the smallest singular value with tau. "Above" means that the iteration has converged
 * this far: a singular vector below tau would have to be orthogonal to the pseudorandom starting
 * vector to within 1e-10. */
spt_side spt_lanczos_compare(spt_lanczos *lanczos, const spt_triangle *r, double complex shift,
                             double tau);

#endif
