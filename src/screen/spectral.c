/* Wilson's method: Newton's for |h|^2 = g on the unit circle. From a constant, it keeps the roots
 * of h outside the disc, and converges whenever g is positive. */
#include "screen/spectral.h"

#include "base/memory.h"

/* A step at least quarters the residual, so these reach rounding. No bound depends on this. */
enum { MOST_STEPS = 30 };

/* The scratch holds these, each with an entry for every coefficient. */
enum { RESIDUAL, REDUCED, REFLECTIONS, SCRATCH_ROWS };

bool spt_spectral_allocate(spt_spectral_factor *factor, ptrdiff_t degree)
{
    const size_t terms = (size_t)degree + 1;
    *factor = (spt_spectral_factor){
        .degree = degree,
        .h = spt_allocate(terms, sizeof *factor->h),
        .scratch = spt_allocate(SCRATCH_ROWS * terms, sizeof *factor->scratch)};
    return factor->h != NULL && factor->scratch != NULL &&
           spt_planar_allocate(&factor->g, degree + 1);
}

void spt_spectral_free(spt_spectral_factor *factor)
{
    spt_planar_free(&factor->g);
    free(factor->h);
    free(factor->scratch);
    *factor = (spt_spectral_factor){0};
}

/* x <- x - kappa t^m conj(x), for x of degree m. */
static void reflect(double complex *x, ptrdiff_t m, double complex kappa)
{
    for (ptrdiff_t j = 0; 2 * j <= m; j++) {
        const double complex low = x[j];
        const double complex high = x[m - j];
        x[j] = low - spt_times(kappa, conj(high));
        x[m - j] = high - spt_times(kappa, conj(low));
    }
}

/* r_k = g_k - P(k, 0). Returns a bound on the norm of their Toeplitz matrix. */
static double find_residual(const spt_spectral_factor *factor, double complex *r)
{
    const double complex *h = factor->h;
    for (ptrdiff_t k = 0; k <= factor->degree; k++) {
        r[k] = 0;
    }
    for (ptrdiff_t m = factor->degree; m >= 0; m--) {
        const double complex left = conj(h[m]);
        for (ptrdiff_t k = 0; m + k <= factor->degree; k++) {
            r[k] += spt_times(left, h[m + k]);
        }
    }
    double sum = 0;
    for (ptrdiff_t k = 0; k <= factor->degree; k++) {
        r[k] = spt_planar_get(factor->g, k) - r[k];
        sum += k == 0 ? fabs(creal(r[0])) : 2 * (fabs(creal(r[k])) + fabs(cimag(r[k])));
    }
    return sum;
}

/* Solves x conj(h) + h conj(x) = r for the correction x, in place, by the Schur-Cohn recursion.
 * With kappa = h_m / h_0, reflecting h lowers its degree, and the same equation then holds for that
 * and a y whose reflection is x. Its top coefficient gives y_m. False if h has a root in the disc.
 */
static bool correct(spt_spectral_factor *factor, double complex *r)
{
    const ptrdiff_t degree = factor->degree;
    double complex *b = factor->scratch + REDUCED * (degree + 1);
    double complex *kappa = factor->scratch + REFLECTIONS * (degree + 1);
    memcpy(b, factor->h, (size_t)(degree + 1) * sizeof *b);
    double inverse = 1 / creal(b[0]);
    for (ptrdiff_t m = degree; m > 0; m--) {
        kappa[m] = b[m] * inverse;
        reflect(b, m, kappa[m]);
        if (!(creal(b[0]) > SPT_TINY)) {
            return false;
        }
        inverse = 1 / creal(b[0]);
        const double complex top = r[m] * inverse;
        r[m] = top;
        for (ptrdiff_t j = 1; j < m; j++) {
            r[m - j] -= spt_times(top, conj(b[j]));
        }
    }
    r[0] = creal(r[0]) * inverse / 2;
    for (ptrdiff_t m = 1; m <= degree; m++) {
        reflect(r, m, kappa[m]);
    }
    /* Imaginary multiples of h solve the homogeneous equation. One of them keeps h_0 real. */
    const double complex kept = CMPLX(1, -cimag(r[0]) / creal(factor->h[0]));
    for (ptrdiff_t k = 0; k <= degree; k++) {
        factor->h[k] = spt_times(kept, factor->h[k]) + r[k];
    }
    factor->h[0] = creal(factor->h[0]);
    return true;
}

bool spt_spectral_solve(spt_spectral_factor *factor, double residual)
{
    double complex *r = factor->scratch + RESIDUAL * (factor->degree + 1);
    if (!(factor->g.re[0] > SPT_TINY)) {
        return false;
    }
    /* The first step from the constant sqrt(g_0). */
    const double root = sqrt(factor->g.re[0]);
    for (ptrdiff_t k = 0; k <= factor->degree; k++) {
        factor->h[k] = k == 0 ? root : spt_planar_get(factor->g, k) / root;
    }
    for (int step = 0; step < MOST_STEPS; step++) {
        if (find_residual(factor, r) <= residual) {
            return true;
        }
        if (!correct(factor, r)) {
            return false;
        }
    }
    return false;
}

/* On the circle, a polynomial b and its reversal have one modulus. So for |kappa| < 1, by Rouche's
 * theorem, b has as many roots in the disc as its reflection b', and |b| >= |b'| / (1 + |kappa|).
 * Rounding changes b' by at most 6u times the sum of the |b_j|, and by the top coefficient that is
 * dropped. That keeps the count too, if those changes, each times the product of the 1 + |kappa|
 * that follow it, sum to less than the constant that is left at the end. */
bool spt_spectral_is_outer(spt_spectral_factor *factor)
{
    double complex *b = factor->scratch + REDUCED * (factor->degree + 1);
    memcpy(b, factor->h, (size_t)(factor->degree + 1) * sizeof *b);
    double error = 0;
    for (ptrdiff_t m = factor->degree; m > 0; m--) {
        const double complex kappa = b[m] / creal(b[0]);
        const double modulus = sqrt(spt_abs2(kappa)) + 4 * SPT_ROUNDOFF;
        if (!(modulus < 1)) {
            return false;
        }
        double sum = 0;
        for (ptrdiff_t j = 0; j <= m; j++) {
            sum += fabs(creal(b[j])) + fabs(cimag(b[j]));
        }
        reflect(b, m, kappa);
        error =
            error * (1 + modulus) + 6 * SPT_ROUNDOFF * sum + fabs(creal(b[m])) + fabs(cimag(b[m]));
    }
    return creal(b[0]) > 2 * error;
}

/* Entry (i, i + k) loses P(k, i + 1) after a left tail, and P(k, w - i - k) before a right one. */
void spt_spectral_subtract(const spt_spectral_factor *factor, bool right, spt_block block,
                           ptrdiff_t w)
{
    for (ptrdiff_t k = 0; k < factor->degree; k++) {
        double complex sum = 0;
        for (ptrdiff_t p = factor->degree - k; p > 0; p--) {
            sum += spt_times(conj(factor->h[p]), factor->h[p + k]);
            const ptrdiff_t i = right ? w - p - k : p - 1;
            const spt_planar row = spt_block_row(block, i);
            spt_planar_set(row, i + k, spt_planar_get(row, i + k) - sum);
        }
    }
}
