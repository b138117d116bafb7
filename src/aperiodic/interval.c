#include "aperiodic/interval.h"

#include "base/memory.h"
#include "base/side.h"

#include <string.h>

/* ---- Real intervals ---- */

static spt_interval real_part(spt_box a)
{
    return (spt_interval){a.x0, a.x1};
}

static spt_interval imaginary_part(spt_box a)
{
    return (spt_interval){a.y0, a.y1};
}

/* An end that is NaN is unknown. An end that overflowed inwards is still a finite number. */
static spt_box from_parts(spt_interval re, spt_interval im)
{
    if (isnan(re.low) || isnan(re.high) || isnan(im.low) || isnan(im.high)) {
        return SPT_WHOLE_PLANE;
    }
    return (spt_box){fmin(re.low, DBL_MAX), fmax(re.high, -DBL_MAX), fmin(im.low, DBL_MAX),
                     fmax(im.high, -DBL_MAX)};
}

static spt_box from_real(spt_interval re)
{
    return from_parts(re, (spt_interval){0, 0});
}

static spt_interval sum(spt_interval a, spt_interval b)
{
    return (spt_interval){a.low + b.low, a.high + b.high};
}

static spt_interval negated(spt_interval a)
{
    return (spt_interval){-a.high, -a.low};
}

/* An infinite end stands for finite numbers, so zero times it is zero. A product that underflows
 * keeps its sign, since it may yet be multiplied by a growth. */
static spt_interval product(spt_interval a, spt_interval b)
{
    spt_interval result = {INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++) {
        const double x = i < 2 ? a.low : a.high;
        const double y = i % 2 == 0 ? b.low : b.high;
        const double end = x == 0 || y == 0 ? 0 : x * y;
        const bool lost = fabs(end) < DBL_MIN && x != 0 && y != 0;
        const double low = !lost ? end : signbit(end) ? -DBL_MIN : 0;
        const double high = !lost ? end : signbit(end) ? 0 : DBL_MIN;
        result.low = low < result.low ? low : result.low;
        result.high = high > result.high ? high : result.high;
    }
    return result;
}

static spt_interval within(spt_interval a, double bound)
{
    return (spt_interval){fmax(a.low, -bound), fmin(a.high, bound)};
}

static spt_interval magnitude(spt_interval a)
{
    return (spt_interval){fmax(fmax(a.low, -a.high), 0), fmax(-a.low, a.high)};
}

static spt_interval rising(double (*f)(double), spt_interval a)
{
    return (spt_interval){f(a.low), f(a.high)};
}

/* For an f of period 2 pi that is 1 at `crest`, -1 half a period on, and monotone in between. */
static spt_interval wave_range(double (*f)(double), double crest, spt_interval a)
{
    if (a.low == 0 && a.high == 0) {
        return (spt_interval){f(0), f(0)};
    }
    /* Past this, rounding hides where the crests are. */
    const double most_angle = 1e12;
    if (!(magnitude(a).high < most_angle)) {
        return (spt_interval){-1, 1};
    }
    const spt_interval turns = {(a.low - crest) / (2 * M_PI), (a.high - crest) / (2 * M_PI)};
    const spt_interval ends = rising(f, a);
    /* An angle such as pi is itself rounded. */
    const double rounding = 4 * SPT_ROUNDOFF * magnitude(a).high;
    const bool trough = ceil(turns.low - 0.5) <= turns.high - 0.5;
    const bool top = ceil(turns.low) <= turns.high;
    return within((spt_interval){trough ? -1 : fmin(ends.low, ends.high) - rounding,
                                 top ? 1 : fmax(ends.low, ends.high) + rounding},
                  1);
}

static spt_interval cos_range(spt_interval a)
{
    return wave_range(cos, 0, a);
}

static spt_interval sin_range(spt_interval a)
{
    return wave_range(sin, M_PI / 2, a);
}

/* ---- Arithmetic ---- */

double spt_box_radius(spt_box a, double complex z)
{
    const double radius =
        hypot(fmax(a.x1 - creal(z), creal(z) - a.x0), fmax(a.y1 - cimag(z), cimag(z) - a.y0));
    return isnan(radius) ? INFINITY : radius;
}

spt_box spt_box_hull(spt_box a, spt_box b)
{
    return (spt_box){fmin(a.x0, b.x0), fmax(a.x1, b.x1), fmin(a.y0, b.y0), fmax(a.y1, b.y1)};
}

spt_box spt_box_add(spt_box a, spt_box b)
{
    return from_parts(sum(real_part(a), real_part(b)), sum(imaginary_part(a), imaginary_part(b)));
}

spt_box spt_box_multiply(spt_box a, spt_box b)
{
    const spt_interval x = real_part(a);
    const spt_interval y = imaginary_part(a);
    return from_parts(sum(product(x, real_part(b)), negated(product(y, imaginary_part(b)))),
                      sum(product(x, imaginary_part(b)), product(y, real_part(b))));
}

spt_box spt_box_scale(spt_box a, double complex factor)
{
    return spt_box_multiply(a, spt_box_point(factor));
}

spt_box spt_box_abs(spt_box a)
{
    const spt_interval x = magnitude(real_part(a));
    const spt_interval y = magnitude(imaginary_part(a));
    return from_real((spt_interval){hypot(x.low, y.low), hypot(x.high, y.high)});
}

/* 1/a = conj(a / |a|) / |a|, and a / |a| has parts of at most 1. */
spt_box spt_box_invert(spt_box a)
{
    const spt_interval modulus = real_part(spt_box_abs(a));
    if (!(modulus.low > 0)) {
        return SPT_WHOLE_PLANE;
    }
    if (spt_box_is_real(a)) {
        return spt_box_real(1 / a.x1, 1 / a.x0);
    }
    const spt_interval inverse = {1 / modulus.high, 1 / modulus.low};
    return from_parts(product(within(product(real_part(a), inverse), 1), inverse),
                      negated(product(within(product(imaginary_part(a), inverse), 1), inverse)));
}

static spt_box polar(spt_interval modulus, spt_interval angle)
{
    return from_parts(product(modulus, cos_range(angle)), product(modulus, sin_range(angle)));
}

/* The principal argument is pi on the negative axis. Off that axis, it is extreme at corners. */
static spt_interval argument(spt_box a)
{
    if (spt_box_is_real(a)) {
        return (spt_interval){a.x1 < 0 ? M_PI : 0, a.x0 < 0 ? M_PI : 0};
    }
    if (a.x0 <= 0 && a.y0 <= 0 && a.y1 >= 0) {
        return (spt_interval){-M_PI, M_PI};
    }
    const double corners[4] = {atan2(a.y0, a.x0), atan2(a.y0, a.x1), atan2(a.y1, a.x0),
                               atan2(a.y1, a.x1)};
    return (spt_interval){fmin(fmin(corners[0], corners[1]), fmin(corners[2], corners[3])),
                          fmax(fmax(corners[0], corners[1]), fmax(corners[2], corners[3]))};
}

spt_box spt_box_exp(spt_box a)
{
    return polar((spt_interval){exp(a.x0), fmax(exp(a.x1), DBL_MIN)}, imaginary_part(a));
}

spt_box spt_box_log(spt_box a)
{
    return from_parts(rising(log, real_part(spt_box_abs(a))), argument(a));
}

spt_box spt_box_power(spt_box a, double exponent)
{
    if (exponent < 0) {
        return spt_box_invert(spt_box_power(a, -exponent));
    }
    const spt_interval modulus = real_part(spt_box_abs(a));
    const double least = modulus.high > 0 ? DBL_MIN : 0;
    const spt_interval raised = {pow(modulus.low, exponent),
                                 fmax(pow(modulus.high, exponent), least)};
    if (spt_box_is_real(a) && exponent == floor(exponent)) {
        if (fmod(exponent, 2) == 0 || a.x0 >= 0) {
            return from_real(raised);
        }
        return from_real(
            (spt_interval){fmin(pow(a.x0, exponent), -least),
                           a.x1 > 0 ? fmax(pow(a.x1, exponent), least) : pow(a.x1, exponent)});
    }
    return polar(raised, product(argument(a), (spt_interval){exponent, exponent}));
}

/* ---- Functions ---- */

/* cosh(x + iy) = cosh x cos y + i sinh x sin y */
static spt_box cosh_box(spt_box a)
{
    return from_parts(product(rising(cosh, magnitude(real_part(a))), cos_range(imaginary_part(a))),
                      product(rising(sinh, real_part(a)), sin_range(imaginary_part(a))));
}

/* sinh(x + iy) = sinh x cos y + i cosh x sin y */
static spt_box sinh_box(spt_box a)
{
    return from_parts(product(rising(sinh, real_part(a)), cos_range(imaginary_part(a))),
                      product(rising(cosh, magnitude(real_part(a))), sin_range(imaginary_part(a))));
}

/* tanh a for sign = 1, and coth a for -1, as s (2 / (1 + sign exp(-2 s a)) - 1). The sign s keeps
 * the exponential small. Both sums may cancel, so their 1 is widened by its rounding. */
static spt_box hyperbolic_quotient(spt_box a, double sign)
{
    const spt_box one = spt_box_real(1 - 8 * SPT_ROUNDOFF, 1 + 8 * SPT_ROUNDOFF);
    const double s = a.x1 <= 0 ? -1 : 1;
    const spt_box below =
        spt_box_add(one, spt_box_scale(spt_box_exp(spt_box_scale(a, -2 * s)), sign));
    return spt_box_add(spt_box_scale(spt_box_invert(below), 2 * s), spt_box_scale(one, -s));
}

static spt_box tanh_box(spt_box a)
{
    return spt_box_is_real(a) ? from_real(rising(tanh, real_part(a))) : hyperbolic_quotient(a, 1);
}

static spt_box cos_box(spt_box a)
{
    return cosh_box(spt_box_scale(a, I));
}

static spt_box sin_box(spt_box a)
{
    return spt_box_scale(sinh_box(spt_box_scale(a, I)), -I);
}

static spt_box tan_box(spt_box a)
{
    return spt_box_is_real(a) ? spt_box_multiply(sin_box(a), spt_box_invert(cos_box(a)))
                              : spt_box_scale(tanh_box(spt_box_scale(a, I)), -I);
}

static spt_box cot_box(spt_box a)
{
    return spt_box_is_real(a) ? spt_box_multiply(cos_box(a), spt_box_invert(sin_box(a)))
                              : spt_box_scale(hyperbolic_quotient(spt_box_scale(a, I), -1), I);
}

static spt_box sqrt_box(spt_box a)
{
    return spt_box_power(a, 0.5);
}

static spt_box log2_box(spt_box a)
{
    return spt_box_scale(spt_box_log(a), 1 / M_LN2);
}

static spt_box log10_box(spt_box a)
{
    return spt_box_scale(spt_box_log(a), 1 / M_LN10);
}

static spt_box arg_box(spt_box a)
{
    return from_real(argument(a));
}

static spt_box sign_box(spt_box a)
{
    if (spt_box_is_real(a)) {
        return spt_box_real((a.x0 > 0) - (a.x0 < 0), (a.x1 > 0) - (a.x1 < 0));
    }
    return polar((spt_interval){spt_box_abs(a).x0 > 0, 1}, argument(a));
}

static spt_box floor_box(spt_box a)
{
    return from_parts(rising(floor, real_part(a)), rising(floor, imaginary_part(a)));
}

static spt_box ceil_box(spt_box a)
{
    return from_parts(rising(ceil, real_part(a)), rising(ceil, imaginary_part(a)));
}

static double factorial(double x)
{
    return tgamma(x + 1);
}

static const struct {
    const char *name;
    spt_box (*enclose)(spt_box a);
} complex_functions[] = {
    {"cos", cos_box},   {"sin", sin_box},   {"exp", spt_box_exp}, {"log", spt_box_log},
    {"sqrt", sqrt_box}, {"cosh", cosh_box}, {"sinh", sinh_box},   {"tanh", tanh_box},
    {"tan", tan_box},   {"cot", cot_box},   {"log2", log2_box},   {"log10", log10_box},
    {"arg", arg_box},   {"sign", sign_box}, {"floor", floor_box}, {"ceil", ceil_box},
};

/* These are enclosed only on the part of the real axis where they are real and monotone. */
static const struct {
    const char *name;
    double (*f)(double x);
    spt_interval domain;
} monotone_functions[] = {
    {"atan", atan, {-INFINITY, INFINITY}},
    {"asinh", asinh, {-INFINITY, INFINITY}},
    {"asin", asin, {-1, 1}},
    {"acos", acos, {-1, 1}},
    {"atanh", atanh, {-1, 1}},
    {"acosh", acosh, {1, INFINITY}},
    {"gamma", tgamma, {2, INFINITY}},
    {"factorial", factorial, {1, INFINITY}},
};

spt_box spt_box_function(const char *name, spt_box a)
{
    for (size_t i = 0; i < SPT_COUNT(complex_functions); i++) {
        if (strcmp(name, complex_functions[i].name) == 0) {
            return complex_functions[i].enclose(a);
        }
    }
    for (size_t i = 0; i < SPT_COUNT(monotone_functions); i++) {
        const spt_interval domain = monotone_functions[i].domain;
        if (strcmp(name, monotone_functions[i].name) == 0 && spt_box_is_real(a) &&
            a.x0 >= domain.low && a.x1 <= domain.high) {
            const spt_interval ends = rising(monotone_functions[i].f, real_part(a));
            return from_real((spt_interval){fmin(ends.low, ends.high), fmax(ends.low, ends.high)});
        }
    }
    return SPT_WHOLE_PLANE;
}
