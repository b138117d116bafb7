#include "finite/small_parts.h"

#include "base/memory.h"
#include "kernel/kernel.h"

#include <string.h>

typedef struct small_square {
    double complex at[SPT_SMALL_PART][SPT_SMALL_PART]; /* by columns */
} small_square;

/* The place of entry (i, j) in a triangle. Column n would start at its end. */
static ptrdiff_t packed(int i, int j)
{
    return (ptrdiff_t)j * (j + 1) / 2 + i;
}

/* Sets first[j] to the first row that any column from j on reaches. A part starts where that is j.
 */
static void find_parts(const spt_sparse *t, int *first)
{
    first[t->columns] = t->columns;
    for (int j = t->columns; j-- > 0;) {
        first[j] = (int)spt_min(first[j + 1], t->index[t->start[j]]);
    }
}

static void distribute(spt_sparse *t, const int *first, spt_small_parts *parts)
{
    double complex *triangle = parts->entries;
    int kept = 0;
    int at = 0;
    for (int lo = 0, hi = 0; lo < t->columns; lo = hi) {
        do {
            hi++;
        } while (first[hi] != hi);
        const bool small = hi - lo <= SPT_SMALL_PART;
        for (int j = lo; j < hi; j++) {
            const int begin = t->start[j];
            const int end = t->start[j + 1];
            if (!small) {
                t->start[kept + j - lo] = at;
            }
            for (int p = begin; p < end; p++) {
                if (small) {
                    triangle[packed(t->index[p] - lo, j - lo)] = t->value[p];
                } else {
                    t->index[at] = t->index[p] - lo + kept;
                    t->value[at++] = t->value[p];
                }
            }
        }
        if (small) {
            parts->orders[parts->count++] = hi - lo;
            triangle += packed(0, hi - lo);
        } else {
            kept += hi - lo;
        }
    }
    t->start[kept] = at;
    t->rows = t->columns = kept;
}

bool spt_small_parts_take(spt_sparse *t, spt_small_parts *parts)
{
    const size_t n = (size_t)t->columns;
    *parts = (spt_small_parts){0, spt_allocate(n, sizeof *parts->orders),
                               spt_allocate(n * (SPT_SMALL_PART + 1) / 2, sizeof *parts->entries)};
    int *first = spt_allocate(n + 1, sizeof *first);
    const bool made = parts->orders != NULL && parts->entries != NULL && first != NULL;
    if (made) {
        find_parts(t, first);
        distribute(t, first, parts);
    }
    free(first);
    return made;
}

void spt_small_parts_free(spt_small_parts *parts)
{
    free(parts->orders);
    free(parts->entries);
    *parts = (spt_small_parts){0};
}

/* The upper triangle of X = (T - z)^-1. Returns ||X||_F^2, which is INFINITY on overflow. */
static inline double invert(const double complex *t, int n, double complex z, small_square *x)
{
    double sum = 0;
    for (int j = 0; j < n; j++) {
        const double complex pivot = t[packed(j, j)] - z;
        const double inverse = 1 / spt_abs2(pivot);
        x->at[j][j] = conj(pivot) * inverse;
        sum += inverse;
        for (int i = 0; i < j; i++) {
            double complex entry = 0;
            for (int k = i; k < j; k++) {
                entry -= spt_times(x->at[k][i], t[packed(k, j)]);
            }
            x->at[j][i] = spt_times(entry, x->at[j][j]);
            sum += spt_abs2(x->at[j][i]);
        }
    }
    return isnan(sum) ? INFINITY : sum;
}

/* H <- H H* / ||H||_F^2, given that norm's square. Returns the same for the new H. */
static double square(small_square *h, int n, double frobenius)
{
    small_square product;
    double sum = 0;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i <= j; i++) {
            double complex entry = 0;
            for (int k = 0; k < n; k++) {
                entry += spt_times(h->at[k][i], conj(h->at[k][j]));
            }
            product.at[j][i] = entry / frobenius;
            product.at[i][j] = conj(product.at[j][i]);
            sum += (i < j ? 2 : 1) * spt_abs2(product.at[j][i]);
        }
    }
    for (int j = 0; j < n; j++) {
        memcpy(h->at[j], product.at[j], (size_t)n * sizeof(double complex));
    }
    return sum;
}

/* Encloses the part's least singular value, 1 / ||X||. If H is positive semidefinite with trace 1
 * and f = ||H||_F^2, then f <= ||H|| <= sqrt(f). Each squaring takes the root of that interval's
 * ratio, at least. It stops early above `goal`; otherwise H is left as nearly the projector on the
 * singular vector. */
static spt_interval least_value(const double complex *t, int n, double complex z, double precision,
                                double goal, small_square *h)
{
    *h = (small_square){0};
    double f = invert(t, n, z, h);
    if (isinf(f)) {
        return (spt_interval){0, SPT_TINY};
    }
    double logarithm = -log(f) / 2;
    double power = 0.25;
    double width = INFINITY; /* of the logarithm */
    const double log_goal = log(goal);
    while (width > precision && (logarithm < log_goal || isinf(width))) {
        f = square(h, n, f);
        width = -power * log(f);
        logarithm += width;
        power /= 2;
    }
    const double rounding = (fabs(logarithm) + 4 * n) * DBL_EPSILON;
    return (spt_interval){exp(logarithm - rounding), exp(logarithm + fabs(width) + rounding)};
}

static void add_witness(const double complex *t, int n, const small_square *h, double noise,
                        spt_bracket *bracket)
{
    int best = 0;
    for (int j = 1; j < n; j++) {
        best = creal(h->at[j][j]) > creal(h->at[best][best]) ? j : best;
    }
    const double complex *x = h->at[best];
    double complex r[SPT_SMALL_PART] = {0};
    for (int j = 0; j < n; j++) {
        for (int i = 0; i <= j; i++) {
            r[i] += spt_times(t[packed(i, j)] - (i == j ? bracket->z : 0), x[j]);
        }
    }
    spt_bracket_witness(bracket, x, n, r, n, noise);
}

/* A part whose value is above this need not be known any better. */
static double enough(const spt_bracket *bracket, double noise)
{
    const double high = bracket->answer.high;
    const double aim = high - spt_bracket_aim(bracket) / 2;
    return fmin(high > bracket->tau ? fmax(aim, bracket->tau) : aim, bracket->ceiling) + noise;
}

static void visit(const double complex *t, int n, double goal, double noise, spt_bracket *bracket)
{
    const double usual = 1e-7; /* a squaring or two more cost little */
    const double precision = fmax(fmin(bracket->precision / 4, usual), DBL_EPSILON);
    small_square h;
    const spt_interval value = least_value(t, n, bracket->z, precision, goal, &h);
    bracket->ceiling = fmin(bracket->ceiling, value.low - noise);
    bracket->answer.estimate = fmin(bracket->answer.estimate, value.high);
    if (value.high + noise < bracket->answer.high) {
        bracket->answer.high = value.high + noise;
        if (spt_bracket_needs_witness(bracket)) {
            add_witness(t, n, &h, noise, bracket);
        }
    }
}

void spt_small_parts_answer(const spt_small_parts *parts, double noise, double *scratch,
                            spt_bracket *bracket)
{
    const double complex *t = parts->entries;
    const double complex *likeliest = t;
    int best = 0;
    small_square x;
    for (int k = 0; k < parts->count; t += packed(0, parts->orders[k++])) {
        scratch[k] = invert(t, parts->orders[k], bracket->z, &x);
        if (scratch[k] > scratch[best]) {
            best = k;
            likeliest = t;
        }
    }
    visit(likeliest, parts->orders[best], INFINITY, noise, bracket);
    scratch[best] = 0;
    double goal = enough(bracket, noise);
    double passed = 0; /* the largest ||X||_F^2 that is passed over */
    t = parts->entries;
    for (int k = 0; k < parts->count && bracket->ceiling > 0; t += packed(0, parts->orders[k++])) {
        if (scratch[k] * goal * goal > 1) {
            visit(t, parts->orders[k], goal, noise, bracket);
            goal = enough(bracket, noise);
        } else if (scratch[k] > passed) {
            passed = scratch[k];
        }
    }
    bracket->ceiling = fmin(bracket->ceiling, 1 / sqrt(passed) - noise);
}
