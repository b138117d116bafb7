/* Let G = T* T - tau^2 I, and let the factorization G = U* U reach a pivot p <= 0 in column k. With
 * u the part of that column above the pivot,
 *
 *     x = (-U^-1 u, 1)   has   x* G x = p <= 0. */
#include "window/breakdown.h"

static double complex entry(const spt_pencil *pencil, const double complex *column, ptrdiff_t k)
{
    return k == 0 ? column[0] - pencil->z : column[k];
}

/* G[j, j + k] for k = 0 .. count - 1. */
static void gram_row(const spt_pencil *pencil, int64_t j, ptrdiff_t count, double tau,
                     spt_planar row)
{
    const spt_band *band = pencil->band;
    const double complex *left = spt_band_column(band, j);
    for (ptrdiff_t k = 0; k < count; k++) {
        const double complex *right = spt_band_column(band, j + k);
        double complex sum = k == 0 ? -tau * tau : 0;
        for (ptrdiff_t i = k - band->upper; i <= band->lower; i++) {
            sum += spt_times(conj(entry(pencil, left, i)), entry(pencil, right, i - k));
        }
        spt_planar_set(row, k, sum);
    }
}

static void fill_gram(const spt_pencil *pencil, spt_range columns, double tau, spt_triangle *g)
{
    spt_triangle_reset(g, columns.hi - columns.lo);
    for (ptrdiff_t i = 0; i < g->order; i++) {
        const int64_t j = columns.lo + i;
        const ptrdiff_t count = (ptrdiff_t)spt_min(g->width + 1, g->order - i);
        const spt_span *span = spt_layout_span(&pencil->band->layout, j);
        const int64_t period = span->period;
        if (period > 0 && period <= i && j - period >= span->lo && j + count <= span->hi) {
            spt_planar_copy(spt_triangle_row(g, i), spt_triangle_row(g, i - period), count);
        } else {
            gram_row(pencil, j, count, tau, spt_triangle_row(g, i));
        }
    }
}

/* y <- y - conj(x[0]) x, on `count` entries. */
static void subtract_multiple(spt_planar y, spt_planar x, ptrdiff_t count)
{
    const double re = x.re[0];
    const double im = x.im[0];
#pragma omp simd
    for (ptrdiff_t k = 0; k < count; k++) {
        y.re[k] -= re * x.re[k] + im * x.im[k];
        y.im[k] -= re * x.im[k] - im * x.re[k];
    }
}

/* The first row whose pivot is not positive, or the order. The rows before it become those of U. */
static ptrdiff_t factor(spt_triangle *g)
{
    for (ptrdiff_t i = 0; i < g->order; i++) {
        const spt_planar row = spt_triangle_row(g, i);
        const ptrdiff_t count = (ptrdiff_t)spt_min(g->width + 1, g->order - i);
        if (!(row.re[0] > 0)) {
            return i;
        }
        const double scale = 1 / sqrt(row.re[0]);
        for (ptrdiff_t k = 0; k < count; k++) {
            row.re[k] *= scale;
            row.im[k] *= scale;
        }
        for (ptrdiff_t k = 1; k < count; k++) {
            subtract_multiple(spt_triangle_row(g, i + k), spt_planar_at(row, k), count - k);
        }
    }
    return g->order;
}

ptrdiff_t spt_breakdown_vector(const spt_pencil *pencil, spt_range columns, double tau,
                               spt_triangle *u, spt_planar x)
{
    fill_gram(pencil, columns, tau, u);
    const ptrdiff_t last = factor(u);
    if (last == u->order) {
        return 0;
    }
    double square = 1;
    spt_planar_set(x, last, 1);
    for (ptrdiff_t i = last - 1; i >= 0; i--) {
        const spt_planar row = spt_triangle_row(u, i);
        double complex sum = 0;
        for (ptrdiff_t k = 1; k <= spt_min(u->width, last - i); k++) {
            sum -= spt_times(spt_planar_get(row, k), spt_planar_get(x, i + k));
        }
        spt_planar_set(x, i, sum / row.re[0]);
        square += spt_abs2(spt_planar_get(x, i));
    }
    for (ptrdiff_t i = 0; i <= last; i++) {
        spt_planar_set(x, i, spt_planar_get(x, i) / sqrt(square));
    }
    return last + 1;
}
