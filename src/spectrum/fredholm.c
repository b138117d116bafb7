/* With M(angle) a tail's Floquet matrix, the index is the winding number of det(M - z) for the left
 * tail, less that for the right one. It stays the same under perturbations smaller than the least
 * singular value of M - z over all angles. */
#include "spectrum/fredholm.h"

#include "base/error.h"
#include "base/memory.h"
#include "bounds/dense.h"
#include "bounds/symbol.h"

#include <lapacke.h>

/* In complex multiplications, for one tail. */
static const double MOST_WORK = 3e8;
/* A step is this share of the longest safe one. The proof needs it to be below 1. */
static const double STEP_SHARE = 0.9;
/* Nearer to the margin than this factor, the steps would shrink without end, so it gives up. */
static const double LEAST_CLEARANCE = 1.0625;

/* A bound on the norm of dM / d angle. */
static double floquet_speed(const spt_band *band, const spt_span *tail)
{
    double speed = 0;
    for (int k = -band->upper; k <= band->lower; k++) {
        double largest = 0;
        for (int64_t j = 0; j < tail->period; j++) {
            largest = fmax(largest, cabs(spt_band_column(band, spt_span_sample(tail).lo + j)[k]));
        }
        speed += largest * ceil(fabs((double)k) / (double)tail->period);
    }
    return speed;
}

/* A lower bound on the least singular value, from the inverse's Frobenius norm, and the argument of
 * the determinant. The matrix is spoilt, and its spare column is the workspace. */
static double least_singular_value(double complex *matrix, int order, lapack_int *pivots,
                                   double *argument)
{
    if (LAPACKE_zgetf2_work(LAPACK_COL_MAJOR, order, order, matrix, order, pivots) != 0) {
        return 0;
    }
    const ptrdiff_t size = (ptrdiff_t)order * order;
    *argument = 0;
    for (ptrdiff_t i = 0; i < order; i++) {
        *argument += carg(matrix[i * (order + 1)]) + (pivots[i] != i + 1 ? M_PI : 0);
    }
    if (LAPACKE_zgetri_work(LAPACK_COL_MAJOR, order, matrix, order, pivots, matrix + size, order) !=
        0) {
        return 0;
    }
    double square = 0;
    for (ptrdiff_t i = 0; i < size; i++) {
        square += spt_abs2(matrix[i]);
    }
    return 1 / sqrt(square);
}

/* NAN if it is not proved. A step moves M by less than its least singular value exceeds eta; and by
 * so little that the determinant turns by less than pi, since at most `rank` of its factors move.
 */
static double winding(const spt_band *band, const spt_span *tail, double complex z, double eta,
                      double complex *matrix, lapack_int *pivots)
{
    const int order = (int)tail->period;
    const double width = band->lower + band->upper + 1;
    const double rank = fmin(order, width);
    const double speed = fmax(floquet_speed(band, tail), DBL_MIN);
    const double margin = eta + 32 * SPT_ROUNDOFF * (width + order) * (1 + cabs(z));
    const double steps = MOST_WORK / (300 + order * (40 * width + (double)order * order));
    double turned = 0;
    double last = 0;
    double angle = 0;
    for (int64_t step = 0; step < (int64_t)steps; step++) {
        spt_floquet_matrix(band, tail, angle, matrix);
        for (ptrdiff_t i = 0; i < order; i++) {
            matrix[i * (order + 1)] -= z;
        }
        double argument = 0;
        const double least = least_singular_value(matrix, order, pivots, &argument);
        if (!(least > LEAST_CLEARANCE * margin)) {
            return NAN;
        }
        turned += step > 0 ? remainder(argument - last, 2 * M_PI) : 0;
        if (angle == 2 * M_PI) {
            return round(turned / (2 * M_PI));
        }
        last = argument;
        angle = fmin(angle + STEP_SHARE * fmin(least - margin, least / rank) / speed, 2 * M_PI);
    }
    return NAN;
}

spt_status spt_band_index(const spt_band *band, double complex z, double eta, bool *known,
                          int *index, spt_error *error)
{
    const spt_span *tails[2];
    const int count = spt_band_tails(band, tails);
    double windings[2] = {0, 0};
    *known = false;
    for (int t = 0; t < count; t++) {
        if (pow((double)tails[t]->period, 3) > MOST_WORK / 8) {
            return SPT_OK;
        }
        double complex *matrix = spt_dense_allocate((int)tails[t]->period);
        lapack_int *pivots = spt_allocate((size_t)tails[t]->period, sizeof *pivots);
        const bool made = matrix != NULL && pivots != NULL;
        windings[t] = made ? winding(band, tails[t], z, eta, matrix, pivots) : NAN;
        free(matrix);
        free(pivots);
        if (isnan(windings[t])) {
            return made ? SPT_OK : SPT_OUT_OF_MEMORY(error);
        }
    }
    const bool alike = count == 1 && band->layout.domain.lo == -SPT_FAR;
    *known = true;
    *index = alike ? 0 : (int)(windings[1] - windings[0]);
    return SPT_OK;
}
