#include "qh/sigma.h"

#include "qh/evaluator.h"
#include "qh/vector.h"

bool spt_sigma_allocate(spt_sigma *sigma, const spt_kernels *kernels, ptrdiff_t order,
                        ptrdiff_t width)
{
    *sigma = (spt_sigma){0};
    return spt_lanczos_allocate(&sigma->lanczos, kernels, order) &&
           spt_downdate_allocate(&sigma->downdate, kernels, width) &&
           spt_planar_allocate(&sigma->row, width + 1) &&
           spt_triangle_allocate(&sigma->downdated, order, width) &&
           spt_planar_allocate(&sigma->guess, order);
}

void spt_sigma_free(spt_sigma *sigma)
{
    spt_lanczos_free(&sigma->lanczos);
    spt_downdate_free(&sigma->downdate);
    spt_planar_free(&sigma->row);
    spt_planar_free(&sigma->guess);
    spt_planar_free(&sigma->downdated.entries);
}

/* The whole downdate by tau, whose S is stored if `keep`. */
static spt_side downdate(spt_sigma *sigma, const spt_triangle *r, double tau, bool keep)
{
    spt_triangle *s = &sigma->downdated;
    spt_downdate_begin(&sigma->downdate, tau);
    if (keep) {
        spt_triangle_reset(s, r->order);
    }
    spt_side side = SPT_ABOVE;
    for (ptrdiff_t j = 0; j < r->order && side == SPT_ABOVE; j++) {
        const spt_planar row = spt_triangle_row(r, j);
        side = spt_downdate_row(&sigma->downdate, row, spt_min(r->width, r->order - 1 - j),
                                keep ? spt_triangle_row(s, j) : sigma->row);
    }
    return side;
}

spt_side spt_sigma_compare(spt_sigma *sigma, const spt_triangle *r, double tau)
{
    return downdate(sigma, r, tau, false);
}

/* None of these bears on a bound; they only save downdates. */
enum {
    FIRST_SHARE = 64, /* the first step down from the top is at most this part of the bracket */
    GROWTH = 4        /* of that part, after a step that was too short */
};

/* The shortest step down, over the width that is wanted; short of 1, so that one success ends it.
 */
static const double LAST_STEP = 0.9;

/* The smallest singular values cluster, which stalls Lanczos on R. A downdate that succeeds just
 * below them spreads them apart, since S has the singular values sqrt(sigma_k^2 - tau^2) and the
 * same right singular vectors. So Lanczos on S converges fast. `kept` says whether the last
 * downdate succeeded, and left its S. */
static spt_interval bracket(spt_sigma *sigma, const spt_triangle *r, double noise, bool *kept)
{
    spt_lanczos *lanczos = &sigma->lanczos;
    spt_lanczos_bound bound = spt_lanczos_refine(lanczos, r, sigma->guess, noise / 2);
    spt_interval value = {0, bound.high};
    double share = 1.0 / FIRST_SHARE;
    *kept = false;
    for (;;) {
        const double enough = fmax(SPT_VALUE_PRECISION * value.high, noise);
        const double width = value.high - value.low;
        if (width <= enough) {
            return value;
        }
        const double tau = value.high - fmax(fmin(bound.excess, share * width), LAST_STEP * enough);
        const spt_side side = downdate(sigma, r, tau, true);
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
            bound = spt_lanczos_refine(lanczos, &sigma->downdated, sigma->guess, noise / 2);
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
    kept = kept || (value.low > 0 && downdate(sigma, r, value.low, true) == SPT_ABOVE);
    return spt_vector_find(kept ? &sigma->downdated : r, x);
}
