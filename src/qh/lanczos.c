#include "qh/lanczos.h"

bool spt_lanczos_allocate(spt_lanczos *lanczos, const spt_kernels *kernels, ptrdiff_t order)
{
    *lanczos = (spt_lanczos){.kernels = kernels};
    const ptrdiff_t length = order + SPT_LANES;
    return spt_planar_allocate(&lanczos->inverse, length) &&
           spt_planar_allocate(&lanczos->u, length) && spt_planar_allocate(&lanczos->v, length) &&
           spt_planar_allocate(&lanczos->work, length);
}

void spt_lanczos_free(spt_lanczos *lanczos)
{
    spt_planar_free(&lanczos->inverse);
    spt_planar_free(&lanczos->u);
    spt_planar_free(&lanczos->v);
    spt_planar_free(&lanczos->work);
}

/* x <- (fresh - factor x) / its norm, which is returned. */
static double orthonormalize(spt_planar x, spt_planar fresh, double factor, ptrdiff_t n)
{
    double sum = 0;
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

/* False if the diagonal has a zero, which means that the smallest singular value is 0. */
static bool begin(spt_lanczos *lanczos, const spt_triangle *r, double complex shift)
{
    const ptrdiff_t length = r->order + SPT_LANES;
    spt_planar_clear(lanczos->inverse, length);
    spt_planar_clear(lanczos->u, length);
    spt_planar_clear(lanczos->v, length);
    spt_planar_clear(lanczos->work, length);
    uint64_t seed = 1;
    for (ptrdiff_t i = 0; i < r->order; i++) {
        const double complex pivot = spt_planar_get(spt_triangle_row(r, i), 0) - shift;
        if (!(spt_abs2(pivot) > SPT_TINY * SPT_TINY)) {
            return false;
        }
        spt_planar_set(lanczos->inverse, i, conj(pivot) * (1 / spt_abs2(pivot)));
        lanczos->work.re[i] = spt_random(&seed) - 0.5;
        lanczos->work.im[i] = spt_random(&seed) - 0.5;
    }
    orthonormalize(lanczos->v, lanczos->work, 0, r->order);
    lanczos->beta = 0;
    lanczos->steps = 0;
    return true;
}

/* False on overflow, which means that the smallest singular value is 0 to rounding. */
static bool step(spt_lanczos *lanczos, const spt_triangle *r)
{
    const double previous = lanczos->beta;
    spt_planar_copy(lanczos->work, lanczos->v, r->order);
    lanczos->kernels->solve(r, lanczos->inverse, lanczos->work);
    lanczos->alpha = orthonormalize(lanczos->u, lanczos->work, previous, r->order);
    spt_planar_copy(lanczos->work, lanczos->u, r->order);
    lanczos->kernels->solve_adjoint(r, lanczos->inverse, lanczos->work);
    lanczos->beta = orthonormalize(lanczos->v, lanczos->work, lanczos->alpha, r->order);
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

/* The last Lanczos polynomial at lambda, or 0 if a Ritz value is lambda or more. The starting
 * vector's share of any eigenvector beyond lambda is at most the reciprocal of this. */
static double polynomial(const spt_lanczos *lanczos, double lambda)
{
    double value = 1;
    double pivot = 1;
    for (int k = 0; k < lanczos->steps; k++) {
        const double coupling = k > 0 ? lanczos->beside[k - 1] : 0;
        pivot = lambda - lanczos->diagonal[k] - coupling * coupling / pivot;
        if (!(pivot > 0)) {
            return 0;
        }
        value = fmax(value * (pivot / lanczos->beside[k]), DBL_MIN);
    }
    return value;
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
        if (polynomial(lanczos, middle) > 0) {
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
    return lanczos->beside[lanczos->steps - 1] < 1e-30;
}

/* After a zero pivot or an overflow, R - shift is singular to rounding, unless it was not finite.
 */
static spt_interval after_breakdown(const spt_triangle *r, double complex shift)
{
    double sum = spt_abs2(shift);
    for (ptrdiff_t i = 0; i < r->order; i++) {
        for (ptrdiff_t k = 0; k <= spt_min(r->width, r->order - 1 - i); k++) {
            sum += spt_abs2(spt_planar_get(spt_triangle_row(r, i), k));
        }
    }
    return isfinite(sum) ? (spt_interval){0, 0} : SPT_NO_BOUNDS;
}

double spt_lanczos_estimate(spt_lanczos *lanczos, const spt_triangle *r, double complex shift,
                            int steps, bool *settled)
{
    *settled = true;
    if (!begin(lanczos, r, shift)) {
        return after_breakdown(r, shift).high;
    }
    double ritz = 0;
    do {
        if (!step(lanczos, r)) {
            return after_breakdown(r, shift).high;
        }
        const double before = ritz;
        ritz = largest_ritz_value(lanczos, before);
        *settled = ritz - before <= 1e-15 * ritz || exhausted(lanczos);
    } while (!*settled && lanczos->steps < steps);
    return lanczos->unit / sqrt(ritz);
}

spt_side spt_lanczos_compare(spt_lanczos *lanczos, const spt_triangle *r, double complex shift,
                             double tau)
{
    if (!begin(lanczos, r, shift)) {
        return spt_interval_side(after_breakdown(r, shift), tau);
    }
    while (lanczos->steps < SPT_LANCZOS_STEPS) {
        if (!step(lanczos, r)) {
            return spt_interval_side(after_breakdown(r, shift), tau);
        }
        const double ratio = lanczos->unit / tau;
        const double growth = polynomial(lanczos, ratio * ratio);
        if (growth == 0 || growth > 1e10) {
            return growth == 0 ? SPT_BELOW : SPT_ABOVE;
        }
    }
    return SPT_UNSURE;
}
