#include "qh/sigma.h"

#include "qh/evaluator.h"
#include "qh/givens.h"
#include "qh/vector.h"

bool spt_sigma_allocate(spt_sigma *sigma, const spt_kernels *kernels, ptrdiff_t order,
                        ptrdiff_t width, bool values)
{
    *sigma = (spt_sigma){0};
    return spt_lanczos_allocate(&sigma->lanczos, kernels, order) &&
           spt_triangle_allocate(&sigma->ring, width + 1, width) &&
           spt_planar_allocate(&sigma->row, width + 1) &&
           (!values || (spt_triangle_allocate(&sigma->downdated, order, width) &&
                        spt_planar_allocate(&sigma->guess, order)));
}

void spt_sigma_free(spt_sigma *sigma)
{
    spt_lanczos_free(&sigma->lanczos);
    spt_planar_free(&sigma->ring.entries);
    spt_planar_free(&sigma->row);
    spt_planar_free(&sigma->guess);
    spt_planar_free(&sigma->downdated.entries);
}

/* One hyperbolic rotation, in the mixed form, whose errors are those of an orthogonal one. With
 * rho = taken[0] / pivot, where taken[0] is real, and c = sqrt(1 - |rho|^2),
 *
 *     out = (row - conj(rho) taken) / c,    taken <- c taken - rho out,
 *
 * which zeroes taken[0] and keeps row* row - taken* taken. "Below" if |rho| >= 1. */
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

/* Seeks the triangular S with S* S = R* R - tau^2 I, which exists exactly if sigma > tau, and
 * stores it if `keep`. What is still to be taken away starts as tau I and is kept triangular, so
 * that each row of R meets just one of its rows. */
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

/* None of these bears on a bound; they only save downdates. */
enum {
    LANCZOS_STEPS = 16, /* on a narrow band, these cost as much as a few downdates */
    FIRST_SHARE = 64,   /* the first step down from the top is at most this part of the bracket */
    GROWTH = 4          /* of that part, after a step that was too short */
};

/* The smallest singular values cluster, which stalls Lanczos on R. A downdate that succeeds just
 * below them spreads them apart, since S has the singular values sqrt(sigma_k^2 - tau^2) and the
 * same right singular vectors. So Lanczos on S converges fast. `kept` says whether the last
 * downdate succeeded, and left its S. */
static spt_interval bracket(spt_sigma *sigma, const spt_triangle *r, double noise, bool *kept)
{
    spt_lanczos *lanczos = &sigma->lanczos;
    spt_lanczos_bound bound =
        spt_lanczos_refine(lanczos, r, sigma->guess, LANCZOS_STEPS, noise / 2);
    spt_interval value = {0, bound.high};
    double share = 1.0 / FIRST_SHARE;
    *kept = false;
    for (;;) {
        const double enough = fmax(SPT_VALUE_PRECISION * value.high, noise);
        const double width = value.high - value.low;
        if (width <= enough) {
            return value;
        }
        const double tau = value.high - fmax(fmin(bound.excess, share * width), 0.9 * enough);
        const spt_side side = downdate(sigma, r, 0, tau, true);
        *kept = side == SPT_ABOVE;
        if (side == SPT_UNSURE) {
            return value;
        }
        if (side == SPT_BELOW) {
            value.high = tau;
            share = bound.excess < share * width ? share : fmin(GROWTH * share, 0.5);
            bound.excess = INFINITY;
            continue;
        }
        value.low = tau;
        spt_vector_improve(lanczos, &sigma->downdated, sigma->guess);
        if (value.high - tau > enough) {
            bound = spt_lanczos_refine(lanczos, &sigma->downdated, sigma->guess, LANCZOS_STEPS,
                                       noise / 2);
            value.high = fmin(value.high, hypot(tau, bound.high));
            bound.excess *= bound.high / value.high; /* the derivative of hypot */
            share = 1.0 / FIRST_SHARE;
        }
    }
}

spt_interval spt_sigma_value(spt_sigma *sigma, const spt_triangle *r, double noise)
{
    bool kept = false;
    return bracket(sigma, r, noise, &kept);
}

bool spt_sigma_vector(spt_sigma *sigma, const spt_triangle *r, double noise, double complex *x)
{
    bool kept = false;
    const spt_interval value = bracket(sigma, r, noise, &kept);
    kept = kept || (value.low > 0 && downdate(sigma, r, 0, value.low, true) == SPT_ABOVE);
    return spt_vector_find(kept ? &sigma->downdated : r, x);
}
