#include "qh/sigma.h"

#include "qh/evaluator.h"
#include "qh/givens.h"

bool spt_sigma_allocate(spt_sigma *sigma, const spt_kernels *kernels, ptrdiff_t order,
                        ptrdiff_t width, bool values)
{
    *sigma = (spt_sigma){0};
    return spt_lanczos_allocate(&sigma->lanczos, kernels, order) &&
           spt_triangle_allocate(&sigma->ring, width + 1, width) &&
           spt_planar_allocate(&sigma->row, width + 1) &&
           (!values || spt_triangle_allocate(&sigma->downdated, order, width));
}

void spt_sigma_free(spt_sigma *sigma)
{
    spt_lanczos_free(&sigma->lanczos);
    spt_planar_free(&sigma->ring.entries);
    spt_planar_free(&sigma->row);
    spt_planar_free(&sigma->downdated.entries);
}

/* One hyperbolic rotation, in the mixed form, whose errors are those of an orthogonal one.
 * It zeroes taken[0], which is real, against `pivot`. "Below" if the pivot is not the larger. */
static spt_side rotate_hyperbolic(double complex pivot, spt_planar row, spt_planar taken,
                                  ptrdiff_t rest, spt_planar out)
{
    const double size = sqrt(spt_abs2(pivot));
    if (!(size > *taken.re)) {
        return size <= *taken.re ? SPT_BELOW : SPT_UNSURE;
    }
    const double shrink = sqrt((size - *taken.re) * (size + *taken.re)) / size;
    const double grow = 1 / shrink;
    const double re = *taken.re / size * (creal(pivot) / size);
    const double im = -*taken.re / size * (cimag(pivot) / size);
    spt_planar_set(out, 0, pivot * shrink);
#pragma omp simd
    for (ptrdiff_t k = 1; k <= rest; k++) {
        const double new_re = (row.re[k] - (re * taken.re[k] + im * taken.im[k])) * grow;
        const double new_im = (row.im[k] - (re * taken.im[k] - im * taken.re[k])) * grow;
        taken.re[k] = shrink * taken.re[k] - (re * new_re - im * new_im);
        taken.im[k] = shrink * taken.im[k] - (re * new_im + im * new_re);
        out.re[k] = new_re;
        out.im[k] = new_im;
    }
    return SPT_ABOVE;
}

/* Seeks S with S* S = R* R - tau^2 I, and stores it if `keep`. What is still to be taken
 * away starts as tau I and is kept triangular, so that each row of R meets just one of its rows. */
static spt_side downdate(spt_sigma *sigma, const spt_triangle *r, double complex shift, double tau,
                         bool keep)
{
    spt_triangle *s = &sigma->downdated;
    const ptrdiff_t slots = r->width + 1;
    spt_triangle_reset(&sigma->ring, slots);
    for (ptrdiff_t slot = 0; slot < slots; slot++) {
        *spt_triangle_row(&sigma->ring, slot).re = tau;
    }
    if (keep) {
        spt_triangle_reset(s, r->order);
    }
    for (ptrdiff_t j = 0; j < r->order; j++) {
        const ptrdiff_t rest = spt_min(r->width, r->order - 1 - j);
        const spt_planar row = spt_triangle_row(r, j);
        ptrdiff_t slot = j % slots;
        const spt_planar taken = spt_triangle_row(&sigma->ring, slot);
        const spt_side side = rotate_hyperbolic(spt_planar_get(row, 0) - shift, row, taken, rest,
                                                keep ? spt_triangle_row(s, j) : sigma->row);
        if (side != SPT_ABOVE) {
            return side;
        }
        for (ptrdiff_t k = 1; k <= rest; k++) {
            slot = slot + 1 < slots ? slot + 1 : 0;
            spt_annihilate(sigma->lanczos.kernels, spt_triangle_row(&sigma->ring, slot),
                           spt_planar_at(taken, k), rest - k);
        }
        *taken.re = tau;
    }
    return SPT_ABOVE;
}

spt_side spt_sigma_compare(spt_sigma *sigma, const spt_triangle *r, double complex shift,
                           double tau)
{
    return downdate(sigma, r, shift, tau, false);
}

/* The smallest singular values cluster, which stalls Lanczos on R. A downdate that succeeds just
 * below them spreads them apart, so Lanczos on its S converges fast. */
spt_interval spt_sigma_value(spt_sigma *sigma, const spt_triangle *r, double noise)
{
    enum { STEPS = 16 };
    bool settled = false;
    double low = 0;
    double high = spt_lanczos_estimate(&sigma->lanczos, r, 0, STEPS, &settled);
    double share = 1.0 / 64; /* of the bracket, by which to step down from its top */
    for (;;) {
        const double enough = fmax(SPT_VALUE_PRECISION * high, noise);
        if (high - low <= enough) {
            return (spt_interval){low, high};
        }
        const double tau = high - fmax(settled ? 0 : share * (high - low), 0.9 * enough);
        const spt_side side = downdate(sigma, r, 0, tau, true);
        if (side == SPT_UNSURE) {
            return (spt_interval){low, high};
        }
        if (side == SPT_BELOW) {
            high = tau;
            share = settled ? share : fmin(4 * share, 0.5);
            settled = false;
        } else if (high - tau <= enough) {
            return (spt_interval){tau, high};
        } else {
            low = tau;
            const double rest =
                spt_lanczos_estimate(&sigma->lanczos, &sigma->downdated, 0, STEPS, &settled);
            high = fmin(high, hypot(tau, rest));
            share = 1.0 / 64;
        }
    }
}
