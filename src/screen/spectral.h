/* Spectral factorization: a whole infinite tail of period 1 in O(w^2).
 *
 * There G - tau^2 I is a Hermitian Toeplitz matrix, with entries g_0 .. g_w from the diagonal on.
 * For a polynomial h of degree w, put
 *
 *     P(k, p) = sum over m >= p of conj(h_m) h_(m+k).
 *
 * If P(k, 0) = g_k, the tail's rows are H* H, where each row of H holds h. Taking those squares
 * away can only lower the form. It removes the tail, and subtracts the P(k, p) with p > 0 from the
 * block beside it. So any h gives a true lower bound. If h has no root in the closed unit disc,
 * then every x on that block extends into the tail with H x = 0, and the bound is attained. */
#ifndef SPT_SCREEN_SPECTRAL_H
#define SPT_SCREEN_SPECTRAL_H

#include "kernel/planar.h"

typedef struct spt_spectral_factor {
    ptrdiff_t degree;
    spt_planar g; /* set by the caller */
    double complex *h;
    double complex *scratch;
} spt_spectral_factor;

/* False if memory runs out; spt_spectral_free is safe either way, and on a zeroed struct. */
bool spt_spectral_allocate(spt_spectral_factor *factor, ptrdiff_t degree);
void spt_spectral_free(spt_spectral_factor *factor);

/* Finds an h for which the Toeplitz matrix of g_k - P(k, 0), as computed, has a norm of at most
 * `residual`. False if it does not, as when the tail is not positive definite. */
bool spt_spectral_solve(spt_spectral_factor *factor, double residual);

/* Whether h is proved, in spite of rounding, to have no root in the closed unit disc. */
bool spt_spectral_is_outer(spt_spectral_factor *factor);

/* Subtracts from the upper triangle of the block of w >= degree columns that follows a left tail,
 * or that precedes a right one. */
void spt_spectral_subtract(const spt_spectral_factor *factor, bool right, spt_block block,
                           ptrdiff_t w);

#endif
