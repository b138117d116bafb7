#include "spectrum/roots.h"

#include "base/geometry.h"
#include "base/memory.h"

enum { MOST_ITERATIONS = 100 };

bool spt_root_finder_make(int degree, spt_root_finder *finder)
{
    const size_t count = (size_t)degree + 1;
    *finder = (spt_root_finder){.degree = degree,
                                .c = spt_allocate(count, sizeof *finder->c),
                                .moduli = spt_allocate(count, sizeof *finder->moduli),
                                .settled = spt_allocate(count, sizeof *finder->settled)};
    return finder->c != NULL && finder->moduli != NULL && finder->settled != NULL;
}

void spt_root_finder_free(spt_root_finder *finder)
{
    free(finder->c);
    free(finder->moduli);
    free(finder->settled);
    *finder = (spt_root_finder){0};
}

/* An edge of the upper hull of (k, log |c_k|) gives the modulus of as many roots as it is wide.
 * Turning by the golden angle spreads every run of guesses evenly round its circle. */
static void guess(const spt_root_finder *finder, double complex *roots)
{
    const double golden_angle = 2.399963229728653;
    for (int from = 0; from < finder->degree;) {
        int to = finder->degree;
        double steepest = -INFINITY;
        for (int k = from + 1; k <= finder->degree; k++) {
            const double slope = log(finder->moduli[k] / finder->moduli[from]) / (k - from);
            if (slope >= steepest) {
                steepest = slope;
                to = k;
            }
        }
        for (; from < to; from++) {
            roots[from] = cexp(CMPLX(-steepest, golden_angle * (from + 0.3)));
        }
    }
}

/* p'(t) / p(t); false if p(t) is zero to rounding. Outside the unit circle it comes from the
 * reversed polynomial at 1 / t, which cannot overflow. */
static bool log_derivative(const spt_root_finder *finder, double complex t, double complex *ratio)
{
    const int n = finder->degree;
    const bool reversed = spt_abs2(t) > 1;
    const double complex s = reversed ? spt_reciprocal(t) : t;
    const double modulus = spt_length(s);
    double complex value = 0;
    double complex slope = 0;
    double size = 0;
    for (int i = 0, k = reversed ? 0 : n; i <= n; i++, k += reversed ? 1 : -1) {
        slope = spt_times(slope, s) + value;
        value = spt_times(value, s) + finder->c[k];
        size = size * modulus + finder->moduli[k];
    }
    value /= size;
    if (spt_length(value) <= 4 * SPT_ROUNDOFF) {
        return false;
    }
    *ratio = spt_times(slope / size, spt_reciprocal(value));
    *ratio = reversed ? spt_times(s, n - spt_times(s, *ratio)) : *ratio;
    return true;
}

/* t_i -= 1 / (p'(t_i) / p(t_i) - sum over j != i of 1 / (t_i - t_j)). True if the next step, which
 * is at most about step^2 over the distance to the nearest root, would be lost in rounding. */
static bool improve(const spt_root_finder *finder, double complex *roots, int i)
{
    double complex ratio = 0;
    if (!log_derivative(finder, roots[i], &ratio)) {
        return true;
    }
    const double square = spt_abs2(roots[i]);
    double nearest = square;
    for (int j = 0; j < finder->degree; j++) {
        const double complex apart = roots[i] - roots[j];
        const double distance = spt_abs2(apart);
        if (distance > 0) {
            ratio -= conj(apart) * (1 / distance);
            nearest = distance < nearest ? distance : nearest;
        }
    }
    const double complex step = spt_reciprocal(ratio);
    roots[i] -= step;
    return spt_abs2(step) <= SPT_ROUNDOFF * sqrt(square) * sqrt(nearest);
}

static bool iterate(spt_root_finder *finder, double complex *roots)
{
    for (int i = 0; i < finder->degree; i++) {
        finder->settled[i] = false;
    }
    int left = finder->degree;
    for (int iteration = 0; iteration < MOST_ITERATIONS && left > 0; iteration++) {
        finder->work += 5.0 * left * finder->degree;
        for (int i = 0; i < finder->degree; i++) {
            if (!finder->settled[i] && improve(finder, roots, i)) {
                finder->settled[i] = true;
                left--;
            }
            if (!isfinite(spt_abs2(roots[i]))) {
                return false;
            }
        }
    }
    return left == 0;
}

bool spt_find_roots(spt_root_finder *finder, bool warm, double complex *roots)
{
    for (int k = 0; k <= finder->degree; k++) {
        finder->moduli[k] = spt_length(finder->c[k]);
    }
    if (warm && iterate(finder, roots)) {
        return true;
    }
    guess(finder, roots);
    return iterate(finder, roots);
}
