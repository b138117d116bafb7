/* A test that passes at lambda = tau^2 gives the determinant D of a Schur complement, and
 *
 *     log D(lambda) = log(sigma^2 - lambda) + s(lambda),
 *
 * where s is smooth up to the next singular value. Taking s for a straight line through three tests
 * gives a sequence that rises to sigma^2 with order 1.84. Where the singular values cluster it is
 * slow, and bisection takes over. The predictions only choose the levels: every bracket comes from
 * tests, and no bound depends on a constant of this file. */
#include "screen/singular.h"

#include "base/geometry.h"

/* A test's tolerance, as a share of the bracket's width. */
#define TOLERANCE_SHARE 0.0625
/* The last two tests are this share of that width on either side of the prediction. */
#define HALF_WIDTH 0.45
/* Two logarithms that differ by less than this may do so mostly by rounding. */
#define LEAST_CHANGE 1e-7

/* Predictions are followed while they settle this many times as fast as the lower end rises, or
 * gain this part of the bracket. Anything slower is no better than bisection. */
#define SPEED 4.0

/* What is likely to be left of the way after a prediction, as a share of its step. */
#define SMALL_STEP 1e-5

/* Past MOST_PREDICTED tests, only the search goes on, which is sure to end. */
enum { SAMPLES = 3, NEWTON_STEPS = 40, MOST_PREDICTED = 100 };

spt_threshold spt_accuracy_threshold(const spt_accuracy *accuracy, double complex z, double tau)
{
    return (spt_threshold){.z = z,
                           .tau = tau,
                           .tolerance = TOLERANCE_SHARE * spt_accuracy_width(accuracy, tau),
                           .unproved = accuracy->unproved};
}

spt_interval spt_accuracy_enclose(const spt_accuracy *accuracy, const spt_gram *gram,
                                  double complex z, spt_interval bracket)
{
    const double margin = accuracy->unproved ? spt_gram_margin(gram, spt_length(z)) : 0;
    const double tolerance = spt_accuracy_threshold(accuracy, z, bracket.high).tolerance;
    const double low = fmax(bracket.low - tolerance, 0);
    const double high = bracket.high + tolerance;
    return margin > 0
               ? (spt_interval){sqrt(fmax(low * low - margin, 0)), sqrt(high * high + margin)}
               : (spt_interval){low, high};
}

typedef struct iteration {
    const spt_accuracy *accuracy;
    spt_interval bracket;
    spt_guess guess;
    bool passed, failed;              /* some test has, since the guess was made */
    spt_determinant samples[SAMPLES]; /* the latest first */
    int count;         /* of those taken since the form or the crossings last changed */
    double prediction; /* from them, or NAN */
    double rise;       /* of the lower end, at the last test that passed */
    bool followed;     /* that test was not one of the search */
    bool converging;
} iteration;

/* With a and b the distances of two earlier levels from the latest, and p and q the rises of log D
 * towards them, the root is x past the latest level, where
 *
 *     h(x) = log(1 + b / x) / b - log(1 + a / x) / a = q / b - p / a,     a > b.
 *
 * h falls, and is convex in log x, so Newton's method converges from the asymptote for small x. */
static double distance_to_root(double a, double p, double b, double q)
{
    const double ratio = b / a;
    const double target = q - p * ratio; /* b h, with x in units of b */
    if (!(target > 0 && ratio < 1)) {
        return NAN;
    }
    double x = exp((ratio * log(ratio) - target) / (1 - ratio));
    for (int k = 0; k < NEWTON_STEPS && x > 0; k++) {
        const double excess = log1p(1 / x) - ratio * log1p(1 / (ratio * x)) - target;
        const double step = excess * (1 + x) * (1 + ratio * x) / (1 - ratio);
        x *= exp(step);
        if (!(fabs(step) > LEAST_CHANGE)) {
            break;
        }
    }
    return x * b;
}

/* Two samples take s for a constant. */
static double predict(const iteration *it)
{
    if (it->count < 2) {
        return NAN;
    }
    const spt_determinant *s = it->samples;
    const double b = s[0].level - s[1].level;
    const double q = s[1].logarithm - s[0].logarithm;
    return sqrt(s[0].level + (it->count == 2
                                  ? b / expm1(q)
                                  : distance_to_root(s[0].level - s[2].level,
                                                     s[2].logarithm - s[0].logarithm, b, q)));
}

static void add_sample(iteration *it, spt_determinant sample)
{
    const spt_determinant *last = &it->samples[0];
    if (it->count > 0 && (sample.form != last->form || sample.crossings != last->crossings)) {
        it->count = 0;
    }
    if (it->count == 0 || last->logarithm - sample.logarithm > LEAST_CHANGE) {
        it->samples[2] = it->samples[1];
        it->samples[1] = it->samples[0];
        it->count++;
    }
    it->samples[0] = sample;
    const double before = it->prediction;
    it->prediction = predict(it);
    it->converging = it->count <= SAMPLES || fabs(it->prediction - before) < it->rise / SPEED;
}

/* The level that the prediction suggests; NAN if bisection is likely to gain more. */
static double predicted_level(const iteration *it, bool upper_end_first)
{
    const spt_interval bracket = it->bracket;
    const double half = HALF_WIDTH * spt_accuracy_width(it->accuracy, it->prediction);
    if (!(it->prediction < bracket.high + half) ||
        (!it->converging && it->prediction - bracket.low < (bracket.high - bracket.low) / SPEED)) {
        return NAN;
    }
    const double lower = fmin(it->prediction - half, bracket.high - 2 * half);
    const double upper = fmax(it->prediction + half, bracket.low + 2 * half);
    const bool up = upper < bracket.high && (upper_end_first || lower < bracket.low + half);
    return up ? upper : lower > bracket.low ? lower : NAN;
}

/* Strides away from the guess until tests have both passed and failed, and then bisects. */
static double searched_level(iteration *it)
{
    const double low = fmax(it->bracket.low, it->accuracy->least);
    const double high = it->bracket.high;
    const double middle = it->bracket.low < low ? low
                          : high > 2 * low      ? sqrt(low * high)
                                                : (low + high) / 2;
    if (it->passed && it->failed) {
        return middle;
    }
    const double spread = it->guess.spread;
    it->guess.spread = spt_spread_widen(spread);
    return it->passed ? fmin(fmax(it->guess.value, low) * (1 + spread), middle)
                      : fmax(fmin(it->guess.value, high) / (1 + spread), middle);
}

/* A second sample is worth more than a test that is as likely to fail, so it is taken close by. */
static double second_level(const iteration *it)
{
    const spt_interval bracket = it->bracket;
    const double room = it->followed ? SMALL_STEP * it->rise
                        : it->guess.value > bracket.low
                            ? fmin(it->guess.value, bracket.high) - bracket.low
                            : 0;
    const double level =
        bracket.low +
        fmax(room / 2, 2 * HALF_WIDTH * spt_accuracy_width(it->accuracy, bracket.low));
    return level < bracket.high && level < 2 * bracket.low && room > 0 ? level : NAN;
}

static bool narrow_enough(const iteration *it, bool upper_end_only)
{
    const double high = it->bracket.high;
    const double width = spt_accuracy_width(it->accuracy, high);
    return high - it->bracket.low <= width || high <= it->accuracy->least ||
           (upper_end_only && it->failed && fabs(high - it->prediction) <= width / 2);
}

spt_interval spt_section_value(spt_sections *sections, const spt_singular_task *task,
                               const spt_accuracy *accuracy)
{
    const spt_guess guess = task->guess;
    const double finest = HALF_WIDTH * spt_accuracy_width(accuracy, guess.value) / guess.value;
    iteration it = {.accuracy = accuracy,
                    .bracket = task->bracket,
                    .guess = {guess.value, fmax(guess.spread, finest)},
                    .prediction = guess.spread < finest ? guess.value : NAN,
                    .converging = true};
    bool alone = false; /* the last test gave a sample that has no fellow */
    for (int k = 0; !narrow_enough(&it, task->upper_end_only) && !sections->out_of_memory; k++) {
        const double chosen = k >= MOST_PREDICTED ? NAN
                              : alone             ? second_level(&it)
                                                  : predicted_level(&it, task->upper_end_only);
        const double tau = isnan(chosen) ? searched_level(&it) : chosen;
        spt_threshold threshold = spt_accuracy_threshold(accuracy, task->z, tau);
        threshold.measured = true;
        threshold.expect_below = !it.passed && it.failed;
        spt_failure failure;
        if (spt_section_above(sections, &threshold, task->kind, task->columns, &failure)) {
            it.followed = !isnan(chosen);
            it.rise = tau - it.bracket.low;
            it.bracket.low = tau;
            it.passed = true;
            add_sample(&it, sections->determinant);
            alone = !alone && it.count == 1;
        } else {
            it.bracket.high = tau;
            it.failed = true;
            alone = false;
        }
    }
    return it.bracket;
}
