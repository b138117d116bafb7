/* How far the windows' singular values can lie above the lower norm of B - z. */
#ifndef SPT_BOUNDS_WINDOW_ERROR_H
#define SPT_BOUNDS_WINDOW_ERROR_H

#include "operator/band.h"

/* The supremum of the blocks below the diagonal plus that of the blocks above it, in spectral
 * norms, for blocks of size b: at the given offset, or the largest over all if that is -1. */
spt_status spt_block_coupling(const spt_band *band, int b, int offset, double *coupling,
                              spt_error *error);

/* The published delta. */
double spt_delta(double coupling, int64_t blocks);

/* The second outer bound, which docs/method.md proves. */
typedef struct spt_quadratic {
    double beta, gamma;
} spt_quadratic;

/* alpha_k: the largest modulus on diagonal k, for |k| <= d. */
double spt_diagonal_supremum(const spt_band *band, int k);

/* s_j^2: the squared distance from the unit half sine wave on `columns` points to its shift by
 * j >= 1. */
double spt_squared_shift(int64_t columns, int j);

/* For windows of this many columns. */
spt_quadratic spt_quadratic_make(const spt_band *band, int64_t columns);

/* Where the lower norm is below e, F_l is below e plus this. */
double spt_quadratic_excess(spt_quadratic bound, double e);

/* The converse: the least lower norm that goes with this F_l. */
double spt_quadratic_floor(spt_quadratic bound, double value);

#endif
