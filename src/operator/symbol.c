/* The Fourier coefficients of a symbol that is no polynomial, and how far they can be trusted. */
#include "base/memory.h"
#include "operator/samples.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>

enum { FIRST_SAMPLES = 1 << 15, OFF_GRID_POINTS = 12, MOST_OCTAVES = 18 };

/* What the transform of the samples shows. */
typedef struct spectrum {
    double octaves[MOST_OCTAVES]; /* sums of |a_k| over 2^j <= |k| < 2^(j+1) */
    size_t count;
    double top;      /* the 2-norm of the last octave */
    double rounding; /* in one sample, including that of its angle */
    double residual; /* of the interpolant, off the grid */
} spectrum;

/* Replaces the samples by the coefficients of the symbol turned to start at the grid's first
 * point. The radix-2 transform allocates nothing and cannot fail on a power of two, so GSL's
 * error handler, which belongs to the host program, is never called. */
static spt_status transform(spt_symbol_samples *samples, spt_error *error)
{
    if (gsl_fft_complex_radix2_forward((double *)samples->at, 1, samples->count) != GSL_SUCCESS) {
        return SPT_FAIL(error, SPT_FAILED, "GSL could not transform the symbol's samples");
    }
    for (size_t i = 0; i < samples->count; i++) {
        samples->at[i] /= (double)samples->count;
    }
    return SPT_OK;
}

static double complex coefficient(const spt_symbol_samples *samples, int64_t k)
{
    return samples->at[(size_t)k & (samples->count - 1)];
}

/* A power of t beyond the grid passes for a low one on it, but not between its points. */
static double off_grid_residual(const spt_symbol_samples *samples)
{
    const int64_t half = (int64_t)samples->count / 2;
    uint64_t seed = 1;
    double worst = 0;
    for (int point = 0; point < OFF_GRID_POINTS; point++) {
        const double angle = 2 * M_PI * (point + spt_random(&seed)) / OFF_GRID_POINTS;
        const double complex t = spt_unit(angle);
        double complex positive = 0;
        double complex negative = 0;
        for (int64_t k = half - 1; k > 0; k--) {
            positive = (positive + coefficient(samples, k)) * t;
            negative = (negative + coefficient(samples, -k)) * conj(t);
        }
        const double complex value =
            spt_symbol_value(samples->symbol, angle + spt_profile_angle(0));
        worst = fmax(worst, cabs(samples->at[0] + positive + negative - value));
    }
    return worst;
}

static spectrum survey(const spt_symbol_samples *samples)
{
    const int64_t half = (int64_t)samples->count / 2;
    spectrum seen = {.count = (size_t)ilogb((double)half)};
    double slope = 0;
    for (int64_t k = 1; k <= half; k++) {
        const double size = cabs(coefficient(samples, k)) + cabs(coefficient(samples, -k));
        const size_t octave = k < half ? (size_t)ilogb((double)k) : seen.count - 1;
        seen.octaves[octave] += size;
        slope = hypot(slope, (double)k * size);
        seen.top = octave == seen.count - 1 ? hypot(seen.top, size) : 0;
    }
    seen.rounding = SPT_ROUNDOFF * (samples->size + 4 * slope);
    seen.residual = off_grid_residual(samples);
    return seen;
}

static bool settled(const spectrum *seen)
{
    return seen->top <= 16 * seen->rounding && seen->residual <= 256 * seen->rounding;
}

/* Every coefficient beyond the grid counts twice: it is dropped, and it aliases onto another. */
static double unseen_sum(const spt_symbol_samples *samples, const spectrum *seen)
{
    const double last = seen->octaves[seen->count - 1];
    if (settled(seen)) {
        return last + 8 * seen->rounding + 2 * seen->residual;
    }
    /* Aliasing bends the last two octaves, so the trend comes from those before. This near,
     * 1/(k log k), which does not sum, still has a rate of 0.94. */
    const double *trend = seen->octaves + seen->count - 3;
    const double rate = fmax(trend[0] / trend[-1], cbrt(trend[0] / trend[-3]));
    const double slowest_rate = 0.92;
    double beyond = spt_octaves_remainder(seen->octaves, seen->count - 2);
    if (isfinite(beyond) && rate < slowest_rate) {
        beyond *= fmax(rate * rate, last / trend[0] / 2);
    } else if (seen->top <= 1e-9 * samples->spread + 16 * seen->rounding) {
        beyond = 8 * last; /* a floor of rounding noise, from cancellation in the formula */
    } else {
        beyond = INFINITY;
    }
    return 2 * beyond + 2 * seen->residual;
}

/* The height of what only a closer look found, and no coefficient accounts for. */
static double unsampled_height(const spt_symbol_profile *profile)
{
    double height = 0;
    for (size_t j = 0; j < SPT_PROFILE_POINTS; j++) {
        height = fmax(height, profile->arcs[j].stray - profile->arcs[j].sampled_stray);
    }
    return height;
}

/* Rounding leaves dust in coefficients that should be zero, or real. */
static double without_dust(double part, double dust)
{
    return fabs(part) <= dust ? 0 : part;
}

static void store(const spt_symbol_samples *samples, const spectrum *seen, spt_series *series)
{
    const int64_t half = (int64_t)samples->count / 2;
    const double dust = SPT_ROUNDOFF * samples->size / 4;
    series->unseen = fmax(unseen_sum(samples, seen), 2 * unsampled_height(series->profile));
    for (int64_t k = -half; k < half; k++) {
        if (llabs(k) > SPT_MAX_BANDWIDTH) {
            series->far += cabs(coefficient(samples, k));
            continue;
        }
        const double complex a =
            coefficient(samples, k) * spt_unit(-(double)k * spt_profile_angle(0));
        const double complex clean =
            CMPLX(without_dust(creal(a), dust), without_dust(cimag(a), dust));
        series->near[SPT_MAX_BANDWIDTH + k] = clean;
        series->unseen += cabs(a - clean);
    }
    series->noise = 4 * seen->octaves[seen->count - 1] + 256 * seen->rounding;
    series->noise += isfinite(series->unseen) ? series->unseen : 0;
}

static spt_status refine(spt_symbol_samples *samples, spt_series *series, spt_place place,
                         spt_error *error)
{
    spectrum seen;
    for (samples->count = FIRST_SAMPLES;; samples->count = SPT_MAX_SAMPLES) {
        SPT_TRY(spt_samples_take(samples, place, error));
        /* A feature too fine for the first grid may be no fault, so only the last one refuses. */
        const spt_status smooth = spt_samples_profile(samples, series->profile, place, error);
        SPT_TRY(transform(samples, error));
        seen = survey(samples);
        if (samples->count == SPT_MAX_SAMPLES || (smooth == SPT_OK && settled(&seen))) {
            SPT_TRY(smooth);
            break;
        }
    }
    /* What the upper octaves do not explain is a frequency that the grid cannot see. */
    const double hidden = seen.residual - 4 * seen.octaves[seen.count - 1] - 256 * seen.rounding;
    if (hidden > 1e-3 * samples->spread) {
        return SPT_REFUSE(error, place,
                          "the symbol varies too fast to sample at %d points: high powers of t "
                          "alias; write them as summands of their own",
                          SPT_MAX_SAMPLES);
    }
    store(samples, &seen, series);
    series->profile->hidden = hidden > 0 ? 2 * seen.residual : 0;
    return SPT_OK;
}

spt_status spt_series_from_symbol(spt_series *series, const spt_expansion *symbol, spt_place place,
                                  spt_error *error)
{
    size_t steps = 0;
    for (size_t i = 0; i < symbol->rest_count; i++) {
        const spt_summand *part = &symbol->rest[i];
        steps += part->last + 1 - part->formula->steps[part->last].first;
    }
    SPT_TRY(spt_formula_check_steps(steps, place, error));
    series->sampled = true;
    series->profile = spt_allocate(1, sizeof *series->profile);
    spt_symbol_samples samples = {.symbol = symbol};
    samples.at = spt_allocate(SPT_MAX_SAMPLES, sizeof *samples.at);
    const spt_status status = series->profile != NULL && samples.at != NULL
                                  ? refine(&samples, series, place, error)
                                  : SPT_OUT_OF_MEMORY(error);
    free(samples.at);
    return status;
}
