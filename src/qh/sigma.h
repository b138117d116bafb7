/* The smallest singular value sigma of a triangular R, to about u ||R||. */
#ifndef SPT_QH_SIGMA_H
#define SPT_QH_SIGMA_H

#include "qh/downdate.h"
#include "qh/lanczos.h"

typedef struct spt_sigma {
    spt_lanczos lanczos;
    spt_downdate downdate;
    spt_planar row; /* scratch */
    spt_triangle downdated;
    spt_planar guess; /* at the right singular vector; zero if there is none */
} spt_sigma;

/* For triangles of this width, up to this order. spt_sigma_free is safe even if this fails. */
bool spt_sigma_allocate(spt_sigma *sigma, const spt_kernels *kernels, ptrdiff_t order,
                        ptrdiff_t width);
void spt_sigma_free(spt_sigma *sigma);

/* Its side of tau, by downdating with hyperbolic rotations: no iteration, O(n width^2). */
spt_side spt_sigma_compare(spt_sigma *sigma, const spt_triangle *r, double tau);

/* Its value. Lanczos bounds it from above and a downdate from below, until the two are within a
 * relative SPT_VALUE_PRECISION, or within `noise`. It starts from the guess, and improves that. */
spt_interval spt_sigma_value(spt_sigma *sigma, const spt_triangle *r, double noise);

/* A unit x with ||R x|| as small as can be, to the same precision. False if R is not finite. */
bool spt_sigma_vector(spt_sigma *sigma, const spt_triangle *r, double noise, double complex *x);

#endif
