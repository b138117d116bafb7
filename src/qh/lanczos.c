#include "qh/lanczos.h"

/* The share of the pseudorandom vector that is added to a guess. It lets a singular vector emerge
 * that the guess lacks, and keeps decaying vectors clear of subnormal numbers, which are slow. It
 * moves a Ritz value only by its square, and no bound depends on it. */
#define RANDOM_SHARE 1e-9

/* Relative to the first Ritz value, a coupling that is zero even after squaring the rounding. It
 * only ends the iteration. */
#define NEGLIGIBLE_COUPLING 1e-30

/* A relative change of the Ritz value that is only rounding. No bound depends on it. */
#define SETTLED 1e-15

bool spt_lanczos_allocate(spt_lanczos *lanczos, const spt_kernels *kernels, ptrdiff_t order)
{
    *lanczos = (spt_lanczos){.kernels = kernels};
    const ptrdiff_t length = order + SPT_LANES;
    if (!spt_planar_allocate(&lanczos->random, length)) {
        return false;
    }
    uint64_t seed = 1;
    for (ptrdiff_t i = 0; i < order; i++) {
        lanczos->random.re[i] = spt_random(&seed) - 0.5;
        lanczos->random.im[i] = spt_random(&seed) - 0.5;
    }
    return spt_planar_allocate(&lanczos->inverse, length) &&
           spt_planar_allocate(&lanczos->u, length) && spt_planar_allocate(&lanczos->v, length) &&
           spt_planar_allocate(&lanczos->work, length);
}

void spt_lanczos_free(spt_lanczos *lanczos)
{
    spt_planar_free(&lanczos->inverse);
    spt_planar_free(&lanczos->random);
    spt_planar_free(&lanczos->u);
    spt_planar_free(&lanczos->v);
    spt_planar_free(&lanczos->work);
}

double spt_orthonormalize(spt_planar x, spt_planar fresh, double factor, ptrdiff_t n)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (ptrdiff_t i = 0; i < n; i++) {
        x.re[i] = fresh.re[i] - factor * x.re[i];
        x.im[i] = fresh.im[i] - factor * x.im[i];
        sum += x.re[i] * x.re[i] + x.im[i] * x.im[i];
    }
    const double norm = sqrt(sum);
    const double scale = norm > 0 ? 1 / norm : 0;
    for (ptrdiff_t i = 0; i < n; i++) {
        x.re[i] *= scale;
        x.im[i] *= scale;
    }
    return norm;
}

bool spt_lanczos_begin(spt_lanczos *lanczos, const spt_triangle *r, spt_planar guess)
{
    const ptrdiff_t length = r->order + SPT_LANES;
    spt_planar_clear(lanczos->inverse, length);
    spt_planar_clear(lanczos->u, length);
    spt_planar_clear(lanczos->v, length);
    spt_planar_clear(lanczos->work, length);
    for (ptrdiff_t i = 0; i < r->order; i++) {
        const double complex pivot = spt_planar_get(spt_triangle_row(r, i), 0);
        if (!(spt_abs2(pivot) > SPT_TINY * SPT_TINY)) {
            return false;
        }
        spt_planar_set(lanczos->inverse, i, conj(pivot) * (1 / spt_abs2(pivot)));
    }
    spt_planar_copy(lanczos->v, lanczos->random, r->order);
    spt_orthonormalize(lanczos->v, guess, -RANDOM_SHARE, r->order);
    lanczos->beta = 0;
    lanczos->steps = 0;
    return true;
}

/* The recurrence of lanczos.h. False on overflow, which means that the smallest singular value is 0
 * to rounding. */
static bool step(spt_lanczos *lanczos, const spt_triangle *r)
{
    const double previous = lanczos->beta;
    spt_planar_copy(lanczos->work, lanczos->v, r->order);
    lanczos->kernels->solve_adjoint(r, lanczos->inverse, lanczos->work);
    lanczos->alpha = spt_orthonormalize(lanczos->u, lanczos->work, previous, r->order);
    spt_planar_copy(lanczos->work, lanczos->u, r->order);
    lanczos->kernels->solve(r, lanczos->inverse, lanczos->work);
    lanczos->beta = spt_orthonormalize(lanczos->v, lanczos->work, lanczos->alpha, r->order);
    if (lanczos->steps == 0) {
        lanczos->unit = 1 / fmax(lanczos->alpha, lanczos->beta);
    }
    const double alpha = lanczos->alpha * lanczos->unit;
    const double before = previous * lanczos->unit;
    lanczos->diagonal[lanczos->steps] = alpha * alpha + before * before;
    lanczos->beside[lanczos->steps] = alpha * (lanczos->beta * lanczos->unit);
    lanczos->steps++;
    return isfinite(lanczos->alpha) && isfinite(lanczos->beta);
}

/* Whether lambda is above every Ritz value: all pivots of lambda I less the tridiagonal matrix,
 *
 *     p_k = lambda - diagonal_k - beside_(k-1)^2 / p_(k-1),
 *
 * are then positive. */
static bool above_ritz_values(const spt_lanczos *lanczos, double lambda)
{
    double pivot = 1;
    for (int k = 0; k < lanczos->steps && pivot > 0; k++) {
        const double coupling = k > 0 ? lanczos->beside[k - 1] : 0;
        pivot = lambda - lanczos->diagonal[k] - coupling * coupling / pivot;
    }
    return pivot > 0;
}

/* The largest Ritz value, given one from an earlier step, rounded down. */
static double largest_ritz_value(const spt_lanczos *lanczos, double low)
{
    const int last = lanczos->steps - 1;
    if (last == 0) {
        return lanczos->diagonal[0];
    }
    double high = fmax(low, lanczos->diagonal[last]) + lanczos->beside[last - 1];
    while (high - low > 4 * SPT_ROUNDOFF * high) {
        const double middle = (low + high) / 2;
        if (above_ritz_values(lanczos, middle)) {
            high = middle;
        } else {
            low = middle;
        }
    }
    return low;
}

/* The Krylov space is invariant, to rounding. */
static bool exhausted(const spt_lanczos *lanczos)
{
    return lanczos->beside[lanczos->steps - 1] < NEGLIGIBLE_COUPLING;
}

double spt_lanczos_breakdown(const spt_triangle *r)
{
    double sum = 0;
    for (ptrdiff_t i = 0; i < r->order; i++) {
        for (ptrdiff_t k = 0; k <= spt_min(r->width, r->order - 1 - i); k++) {
            sum += spt_abs2(spt_planar_get(spt_triangle_row(r, i), k));
        }
    }
    return isfinite(sum) ? 0 : INFINITY;
}

/* Within a cluster of singular values the excess falls like 1 / k^2, and so is about k / 2 times
 * the last step's gain. The guess is a few times that, since too small a one wastes a downdate. */
spt_lanczos_bound spt_lanczos_refine(spt_lanczos *lanczos, const spt_triangle *r, spt_planar guess,
                                     double enough)
{
    enum { CAUTION = 4 };
    if (!spt_lanczos_begin(lanczos, r, guess)) {
        return (spt_lanczos_bound){spt_lanczos_breakdown(r), 0};
    }
    spt_lanczos_bound bound;
    double ritz = 0;
    do {
        if (!step(lanczos, r)) {
            return (spt_lanczos_bound){spt_lanczos_breakdown(r), 0};
        }
        const double before = ritz;
        ritz = largest_ritz_value(lanczos, before);
        const double gain = (ritz - before) / ritz;
        bound.high = lanczos->unit / sqrt(ritz);
        bound.excess = gain <= SETTLED || exhausted(lanczos)
                           ? 0
                           : CAUTION * lanczos->steps * gain * bound.high;
    } while (bound.excess > enough && lanczos->steps < SPT_LANCZOS_STEPS);
    return bound;
}
