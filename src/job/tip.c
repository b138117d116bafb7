/* With m(r) the least F over s near the tip, the tip is where m(r) = tau, and m'(r) is dF / dr at
 * the minimiser. So Newton's method in r alternates with a minimisation in s. That interpolates
 * F^2, which is a parabola even beside a piece that is far smaller than the steps. Where tau is far
 * below m, a step aims only at a share of m, lest it jump over the set. */
#include "job/tip.h"

enum { MOST_ROUNDS = 40, MOST_PARABOLAS = 30 };
/* Of the accuracy, the share that each of the two iterations may use up. */
static const double SHARE = 1.0 / 16;
/* While m - tau is large, it is enough to minimise to this share of it. */
static const double ROUGHLY = 1e-3;
static const double FINEST_PRECISION = 1e-11;

spt_value spt_tip_value(spt_tip_search *search, spt_tip_level set, double r, double s)
{
    if (--search->values_left < 0) {
        return (spt_value){NAN, 0, INFINITY};
    }
    const double complex z =
        search->origin + (search->polar ? r * cexp(I * (s / search->radius)) : CMPLX(r, s));
    const spt_request request = {.precision = search->precision};
    spt_values values;
    search->workspace->family->type->values(search->workspace, &z, 1, &request, &values);
    return values.of[set.function];
}

typedef struct line_sample {
    double s, square; /* F^2 there */
} line_sample;

static line_sample sample_at(spt_tip_search *search, spt_tip_level set, double r, double s)
{
    const double value = spt_tip_value(search, set, r, s).value;
    return (line_sample){s, value * value};
}

/* Minimises over s by successive parabolas through a bracket a, b, c, from the value at the tip's
 * s. It ends when F could gain no more than `enough`: a parabola must say so whose bracket is
 * narrow enough to be believed, or which has just been borne out. Returns the least F, or NAN. */
static double minimise(spt_tip_search *search, spt_tip_level set, double value, double enough,
                       spt_tip *tip)
{
    line_sample a = sample_at(search, set, tip->r, tip->s - tip->width);
    line_sample b = {tip->s, value * value};
    line_sample c = sample_at(search, set, tip->r, tip->s + tip->width);
    for (int i = 0; i < MOST_PARABOLAS && search->values_left >= 0; i++) {
        const double gain = enough * (2 * sqrt(b.square) + enough); /* the same, for F^2 */
        if (fmin(a.square, c.square) < b.square - gain / 16) {
            const line_sample behind = a.square < c.square ? c : a;
            const line_sample ahead = a.square < c.square ? a : c;
            const line_sample next = sample_at(search, set, tip->r, 2 * ahead.s - behind.s);
            a = next.s < b.s ? next : b;
            c = next.s < b.s ? b : next;
            b = ahead;
            continue;
        }
        const double left = (b.square - a.square) / (b.s - a.s);
        const double right = (c.square - b.square) / (c.s - b.s);
        const double bend = (right - left) / (c.s - a.s);
        const double move = bend > 0 ? -(left + bend * (b.s - a.s)) / (2 * bend) : 0;
        const double rise = fmax(a.square, c.square) - b.square;
        if (rise <= gain || (bend * move * move <= gain && rise <= 1024 * gain)) {
            tip->s = b.s + (b.s + move > a.s && b.s + move < c.s ? move : 0);
            tip->width = rise > gain ? sqrt(gain / bend) : (c.s - a.s) / 2;
            return sqrt(b.square);
        }
        /* A minimum that seems to be found is tested by drawing in the far end. */
        const double near = fmin(8 * sqrt(gain / bend), (c.s - a.s) / 4);
        const double step = bend * move * move > gain ? move : c.s - b.s > b.s - a.s ? near : -near;
        const line_sample next = sample_at(search, set, tip->r, b.s + step);
        if (next.square < b.square) {
            *(step > 0 ? &a : &c) = b;
            b = next;
        } else {
            *(step > 0 ? &c : &a) = next;
        }
    }
    return NAN;
}

/* Asks for values near this one to a quarter of the tolerance. */
static void set_tolerance(spt_tip_search *search, double tolerance, double value)
{
    search->precision = fmax(fmin(tolerance / value / 4, ROUGHLY), FINEST_PRECISION);
}

/* F / slope is a length that is seldom more than the norm, and often far less. So the first slope
 * is tried from rough values. */
static spt_value first_slope(spt_tip_search *search, spt_tip_level set, double step, spt_tip *tip)
{
    for (search->precision = ROUGHLY / 128;; search->precision *= ROUGHLY) {
        const spt_value here = spt_tip_value(search, set, tip->r, tip->s);
        const double rise = spt_tip_value(search, set, tip->r + step, tip->s).value - here.value;
        tip->slope = rise / step;
        if (!(fabs(rise) < 256 * (here.high - here.low)) ||
            search->precision < FINEST_PRECISION / ROUGHLY) {
            return here;
        }
    }
}

/* The value at the point to which the last step has led, and the slope there unless rounding would
 * swamp it. A step that has passed right into or through a thin set is taken back by half. */
static spt_value next_slope(spt_tip_search *search, spt_tip_level set, double moved, spt_tip *tip)
{
    for (;;) {
        const spt_value here = spt_tip_value(search, set, tip->r, tip->s);
        const double aside = fmin(fabs(moved) / 16, fmax(here.value, set.tau) / tip->slope);
        const bool sunk = moved > 0 && here.high < set.tau / 2;
        if (!sunk && !(aside * tip->slope > 16 * (here.high - here.low))) {
            return here;
        }
        const double rise =
            sunk ? 0 : spt_tip_value(search, set, tip->r + aside, tip->s).value - here.value;
        if (rise > 0) {
            tip->slope = rise / aside;
            return here;
        }
        moved /= 2;
        tip->r += fabs(moved);
    }
}

bool spt_tip_find(spt_tip_search *search, spt_tip_level set, double step, spt_tip *tip)
{
    spt_value here = first_slope(search, set, step, tip);
    for (int round = 0; round < MOST_ROUNDS && tip->slope > 0; round++) {
        const double fine = SHARE * search->accuracy * tip->slope;
        const double noise = here.high - here.low;
        const double enough = fmax(fmax(fine, noise), ROUGHLY * fabs(here.value - set.tau));
        set_tolerance(search, enough, here.value);
        const double least = minimise(search, set, here.value, enough, tip);
        if (isnan(least)) {
            return false;
        }
        const double aim = fmax(set.tau, least * (round == 0 ? SHARE : SHARE * SHARE));
        const double moved = fmax(fmin((least - aim) / tip->slope, 16 * step), -16 * step);
        const double next = fmax(fine, ROUGHLY * (aim - set.tau));
        const double off = fabs(least - set.tau);
        tip->r -= moved;
        tip->width *= 8 * sqrt(fmax(next, ROUGHLY * enough) / enough);
        set_tolerance(search, next, aim);
        if (round > 0 && off <= 32 * fmax(fine, noise) && off <= set.tau / 2 + noise) {
            return true;
        }
        here = next_slope(search, set, moved, tip);
    }
    return false;
}

bool spt_tip_falls_short(spt_tip_search *search, spt_tip_level set, double value, spt_tip dip)
{
    const double enough = fmax(SHARE * search->accuracy * dip.slope, ROUGHLY * (value - set.tau));
    const double least = minimise(search, set, value, enough, &dip);
    if (least - 4 * enough >= set.tau) {
        const spt_value there = spt_tip_value(search, set, dip.r, dip.s);
        const double aside = fmax((there.value - set.tau) / dip.slope, search->accuracy);
        return there.low >= set.tau + 2 * enough &&
               spt_tip_value(search, set, dip.r + aside, dip.s).low > there.high;
    }
    /* Most of the room has gone, so what is left is looked at more closely. */
    dip.width *= 2;
    const spt_value there = least > set.tau && least - set.tau < (value - set.tau) / 2
                                ? spt_tip_value(search, set, dip.r, dip.s)
                                : (spt_value){0};
    return there.low > set.tau && spt_tip_falls_short(search, set, there.value, dip);
}

double spt_tip_lower(spt_tip_search *search, spt_tip_level set, const spt_tip *tip, double step)
{
    const double first = fmin(search->accuracy / 2, set.tau / tip->slope / 2);
    for (int k = 0; ldexp(first, k) < step && search->values_left > 0; k += 2) {
        const double back = ldexp(first, k);
        if (spt_tip_value(search, set, tip->r - back, tip->s).high < set.tau) {
            return tip->r - back;
        }
    }
    return -INFINITY;
}

/* With room for what the minimisation may have left, which is at most the values' uncertainty. */
double spt_tip_upper(spt_tip_search *search, spt_tip_level set, const spt_tip *tip, double step)
{
    for (int k = -1; ldexp(search->accuracy, k) < step && search->values_left > 0; k += 2) {
        const double on = ldexp(search->accuracy, k);
        const spt_value value = spt_tip_value(search, set, tip->r + on, tip->s);
        if (value.low - 2 * (value.high - value.low) - on * tip->slope / 2 >= set.tau) {
            return tip->r + on;
        }
    }
    return INFINITY;
}
