#include "finite/ritz.h"

#include "base/number.h"

#include <stdbool.h>

/* GROWTH is 1e11. Bounds rest on it. */
static const double LOG_GROWTH = 25.33;

/* With theta running over T's eigenvalues: */
typedef struct ritz_sums {
    bool above;    /* lambda is above them all; if not, the rest means nothing */
    double first;  /* the sum of 1 / (lambda - theta) */
    double second; /* the sum of 1 / (lambda - theta)^2 */
    double p;      /* p(lambda), over exp(log_part) */
    double log_part;
} ritz_sums;

/* det(lambda - T) is the product of the pivots d_k = lambda - diagonal[k] - beside[k - 1]^2 /
 * d_(k - 1). The sums are the derivatives of its logarithm. */
static ritz_sums sums_at(const spt_tridiagonal *t, double lambda)
{
    const double extreme = 1e100;
    ritz_sums sums = {.p = 1};
    double fall = 0;  /* beside^2 / d, of the step before */
    double slope = 0; /* d' / d */
    double bend = 0;  /* d'' / d */
    for (int k = 0; k < t->order; k++) {
        const double pivot = lambda - t->diagonal[k] - fall;
        if (!(pivot > 0)) {
            return sums;
        }
        const double inverse = 1 / pivot;
        bend = fall * (bend - 2 * slope * slope) * inverse;
        slope = (1 + fall * slope) * inverse;
        fall = t->beside[k] * (t->beside[k] * inverse);
        sums.first += slope;
        sums.second += slope * slope - bend;
        sums.p *= pivot / t->beside[k];
        if (sums.p > extreme || sums.p < 1 / extreme) {
            sums.log_part += log(sums.p);
            sums.p = 1;
        }
    }
    sums.above = true;
    return sums;
}

/* From above, lambda - first / second <= the largest theta <= lambda - 1 / sqrt(second). The upper
 * end converges cubically. */
spt_interval spt_ritz_value(const spt_tridiagonal *t)
{
    enum { MOST_STEPS = 100 };
    spt_interval value = {0, 0};
    for (int k = 0; k < t->order; k++) {
        const double radius =
            (k > 0 ? t->beside[k - 1] : 0) + (k + 1 < t->order ? t->beside[k] : 0);
        value = (spt_interval){fmax(value.low, t->diagonal[k]),
                               fmax(value.high, t->diagonal[k] + radius)};
    }
    for (int step = 0; step < MOST_STEPS && value.high - value.low > 4 * DBL_EPSILON * value.high;
         step++) {
        const ritz_sums sums = sums_at(t, value.high);
        if (!sums.above) {
            value.low = value.high;
            break;
        }
        /* A long step is shortened, since its own rounding could carry it past theta. */
        const double length = 1 / sqrt(sums.second);
        const double rounding = 4 * t->order * DBL_EPSILON;
        value.low = fmax(value.low, value.high - sums.first / sums.second * (1 + rounding));
        value.high -= length * (1 - rounding);
    }
    return value;
}

/* log p is convex and increasing in log(lambda - top), so Newton's method in that variable gets
 * above the root in one step at most, and stays there. */
double spt_ritz_bound(const spt_tridiagonal *t, double top)
{
    enum { MOST_STEPS = 12 };
    const double near = 0.05; /* in log(lambda - top) */
    const double least_gap = 4 * DBL_EPSILON * top;
    double bound = INFINITY;
    double gap = top;
    for (int step = 0; step < MOST_STEPS; step++) {
        const ritz_sums sums = sums_at(t, top + gap);
        if (!sums.above) {
            break;
        }
        const double excess = sums.log_part + log(sums.p) - LOG_GROWTH;
        bound = excess >= 0 ? fmin(bound, top + gap) : bound;
        const double change = (near - excess) / (gap * sums.first);
        if (excess >= 0 && (fabs(change) <= near || gap == least_gap)) {
            break;
        }
        gap = fmax(gap * exp(fmin(change, LOG_GROWTH)), least_gap);
    }
    return bound;
}

/* Solves (lambda - T) y = c e_0 for a lambda just above theta, eliminating from the bottom. */
void spt_ritz_vector(const spt_tridiagonal *t, double *y)
{
    const double lambda = spt_ritz_value(t).high * (1 + sqrt(DBL_EPSILON));
    double fall = 0;
    for (int k = t->order - 1; k > 0; k--) {
        y[k] = t->beside[k - 1] / (lambda - t->diagonal[k] - fall);
        fall = y[k] * t->beside[k - 1];
    }
    y[0] = 1;
    for (int k = 1; k < t->order; k++) {
        y[k] *= y[k - 1];
    }
}
