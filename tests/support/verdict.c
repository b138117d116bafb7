#include "support/verdict.h"

#include "support/oracle.h"

enum { MOST_WIDTH = 2 * TRIAL_D };

typedef struct question {
    const trial_band *band;
    bool adjoint;
    double complex z;
    double square;  /* tau^2 */
    int lower, w;   /* row i touches the columns from i - lower to i - lower + w */
    spt_range rows; /* x is 0 in the first and the last w columns that these touch */
} question;

/* It adds |entries . x|^2 + weight |x_i + before x_(i - 1)|^2 to the form. */
typedef struct row {
    double complex entries[MOST_WIDTH + 1];
    double complex before;
    double weight;
} row;

static row row_at(const question *q, int64_t i)
{
    const trial_band *band = q->band;
    if (!band->ring && (i < band->first || i >= band->end)) {
        return (row){.weight = 1};
    }
    row r = {.before = q->adjoint || i == band->first ? 0 : -band->pole, .weight = -q->square};
    for (int c = 0; c <= q->w; c++) {
        const int k = q->lower - c;
        r.entries[c] =
            q->adjoint ? conj(trial_entry(band, -k, i, q->z)) : trial_entry(band, k, i - k, q->z);
    }
    return r;
}

/* The first rows from i on that may differ from those a period before. */
static spt_range next_odd_rows(const question *q, int64_t i)
{
    const trial_band *band = q->band;
    spt_range columns[TRIAL_IMPURITIES + 2] = {{band->table_first, band->table_end + 2},
                                               {band->end - 1, band->end}};
    for (int m = 0; m < band->impurity_count; m++) {
        const trial_impurity *impurity = &band->impurities[m];
        columns[m + 2] = (spt_range){impurity->at - 1, impurity->at + impurity->order};
    }
    spt_range next = {q->rows.hi, q->rows.hi};
    for (int m = 0; m < band->impurity_count + 2; m++) {
        const spt_range rows = {spt_max(columns[m].lo - q->w, i),
                                spt_min(columns[m].hi + q->w, q->rows.hi)};
        next = rows.lo < rows.hi && rows.lo < next.lo ? rows : next;
    }
    return next;
}

#define REAL double
#define NUMBER double complex
#define NAMED(name) name##_in_double
#include "support/definite.h"
#undef REAL
#undef NUMBER
#undef NAMED

typedef float quadruple __attribute__((mode(TF)));
typedef _Complex float complex_quadruple __attribute__((mode(TC)));

#define REAL quadruple
#define NUMBER complex_quadruple
#define NAMED(name) name##_in_quadruple
#include "support/definite.h"

/* Whether the least singular value of A - z or of its adjoint is at most tau. `likely` saves time.
 *
 * With a pole, the adjoint's test is of Q* (A - z)*, at a level that is lower by the least |Q|. If
 * that passes, A - z is onto, so that its adjoint has the same least singular value. */
static bool band_is_below(const trial *t, double complex z, double tau, bool likely)
{
    const trial_band *band = &t->band;
    const int w = band->lower + band->upper;
    const double noise = 1e-13 * pow(t->norm + cabs(z), 2); /* of double precision, in tau^2 */
    question sides[2];
    int open = 0;
    for (int adjoint = 0; adjoint < (band->end < TRIAL_FAR ? 1 : 2); adjoint++) {
        question q = {band,
                      adjoint,
                      z,
                      pow(adjoint ? tau * (1 - cabs(band->pole)) : tau, 2),
                      adjoint ? band->upper : band->lower,
                      w,
                      {band->first < 0 ? band->first + w : -w,
                       band->end < TRIAL_FAR ? band->end + w : band->end - w}};
        if (band->ring) {
            q.rows = (spt_range){0, band->end};
        } else if (band->sampled) {
            q.rows = (spt_range){band->first == 0 ? -w : w, band->table_end - w};
        }
        question lower = q;
        question higher = q;
        lower.square -= noise;
        higher.square += noise;
        if (likely && lower.square > 0 && !is_definite_in_double(&lower)) {
            return true;
        }
        if (!is_definite_in_double(&higher)) {
            if (!likely && lower.square > 0 && !is_definite_in_double(&lower)) {
                return true;
            }
            sides[open++] = q;
        }
    }
    return (open > 0 && !is_definite_in_quadruple(&sides[0])) ||
           (open > 1 && !is_definite_in_quadruple(&sides[1]));
}

static double matrix_nu(const trial *t, double complex z)
{
    double least = INFINITY;
    if (t->form == TRIAL_NORMAL) {
        for (int j = 0; j < t->columns; j++) {
            least = fmin(least, spt_abs2(z - t->marks.at[j]));
        }
        return sqrt(least);
    }
    const size_t count = (size_t)t->rows * (size_t)t->columns;
    double complex *matrix = spt_allocate(count + (size_t)t->rows, sizeof *matrix);
    CHECK(matrix != NULL);
    memcpy(matrix, t->dense, count * sizeof *matrix);
    for (int j = 0; j < t->columns; j++) {
        matrix[j * t->rows + j] -= z;
    }
    double largest = 0;
    dense_extremes(matrix, t->rows, t->columns, &largest, &least);
    free(matrix);
    return least;
}

static bool is_below(const trial *t, double complex z, double tau, bool likely)
{
    return tau > 0 &&
           (t->form == TRIAL_BAND ? band_is_below(t, z, tau, likely) : matrix_nu(t, z) < tau);
}

double nu_rounding(const trial *t)
{
    return 8 * SPT_ROUNDOFF * (t->norm + cabs(t->shift) / t->scale);
}

static verdict below(const trial *t, double complex z, double tau, bool likely)
{
    const trial_band *band = &t->band;
    const double low = band->sampled ? tau : tau - band->distance;
    const double high = hypot(tau + band->distance, band->cutoff);
    if (is_below(t, z, low, likely)) {
        return YES;
    }
    return high > low && is_below(t, z, high, likely) ? UNDECIDED : NO;
}

verdict nu_is_below(const trial *t, double complex z, double tau)
{
    return below(t, z, tau + nu_rounding(t), true);
}

verdict nu_is_above(const trial *t, double complex z, double tau)
{
    if (tau <= nu_rounding(t)) {
        return YES;
    }
    const verdict opposite = below(t, z, tau - nu_rounding(t), false);
    return opposite == UNDECIDED ? UNDECIDED : opposite == YES ? NO : YES;
}

double nu_between(const trial *t, double complex z, double least, double most, double precision)
{
    if (t->form != TRIAL_BAND) {
        return fmin(fmax(matrix_nu(t, z), least), most);
    }
    while (most > (1 + precision) * least) {
        const double middle = sqrt(least * most);
        *(is_below(t, z, middle, true) ? &most : &least) = middle;
    }
    return most;
}

static double distance_to_symbol(const trial_band *band, int side, double theta, double complex z)
{
    const int m = band->period;
    const double complex t = cexp(I * theta);
    double complex symbol[TRIAL_PERIOD * (TRIAL_PERIOD + 1)] = {0};
    for (int j = 0; j < m; j++) {
        for (int k = -band->upper; k <= band->lower; k++) {
            const int64_t i = spt_mod(j + k, m);
            const int64_t power = (j + k - i) / m;
            symbol[(int64_t)j * m + i] += band->tails[side][j].at[TRIAL_D + k] *
                                          cexp(I * theta * (double)power) / (1 - band->pole * t);
        }
    }
    if (m == 1) {
        return cabs(symbol[0] - z);
    }
    spt_points values = {0};
    dense_eigenvalues(symbol, m, &values);
    double least = INFINITY;
    for (size_t i = 0; i < values.count; i++) {
        least = fmin(least, cabs(values.at[i] - z));
    }
    spt_points_free(&values);
    return least;
}

/* From a sample, steps to the nearer neighbour with ever shorter steps. */
static bool descends_to(const trial_band *band, int side, double theta, double step,
                        double complex z, double distance)
{
    double here = distance_to_symbol(band, side, theta, z);
    while (here > distance && step > 1e-14) {
        step /= 2;
        const double left = distance_to_symbol(band, side, theta - step, z);
        const double right = distance_to_symbol(band, side, theta + step, z);
        if (fmin(left, right) < here) {
            theta += left < right ? -step : step;
            here = fmin(left, right);
        }
    }
    return here <= distance;
}

/* A dip among a few samples nearly always leads there. */
bool is_near_symbol(const trial *t, double complex z, double distance)
{
    enum { FEW = 16, MANY = 256 };
    const trial_band *band = &t->band;
    const int first_side = band->first < 0 ? 0 : 1;
    for (int samples = FEW; samples <= MANY; samples *= 4) {
        const double step = 2 * M_PI / samples;
        for (int side = first_side; side < 2; side++) {
            double at[MANY];
            for (int s = 0; s < samples; s++) {
                at[s] = distance_to_symbol(band, side, s * step, z);
            }
            for (int s = 0; s < samples; s++) {
                const bool dips = at[s] <= fmin(at[(s + 1) % samples], at[spt_mod(s - 1, samples)]);
                if ((dips || (samples == MANY && at[s] < t->norm * step)) &&
                    descends_to(band, side, s * step, step, z, distance)) {
                    return true;
                }
            }
        }
    }
    return false;
}
