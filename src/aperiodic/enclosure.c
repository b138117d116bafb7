/* Boxes alone would make n / (1 + n) infinity over infinity. So a value carries its growth: with
 * m = |n| >= L for the slow n, it lies in
 *
 *     m^power exp(rate m) box + offset. */
#include "aperiodic/enclosure.h"

#include <string.h>

typedef struct growing {
    double power, rate;
    spt_box box;
    double complex offset; /* keeps exp(n + 1) of the same growth as exp(n) */
} growing;

/* A steeper exponential is bounded by this one, so that rates stay finite. */
#define STEEPEST_RATE 1e3

/* Past exp(+-this), a factor in a box might overflow or vanish. */
#define LARGEST_EXPONENT 100

/* Moves the sides outwards by what one step may round. Without this, 1 + 1/n would be 1 far out,
 * and (1 + 1/n)^n would be too. */
static spt_box widened(spt_box a)
{
    const double up = 1 + 8 * SPT_ROUNDOFF;
    const double down = 1 - 8 * SPT_ROUNDOFF;
    return (spt_box){a.x0 * (a.x0 > 0 ? down : up), a.x1 * (a.x1 > 0 ? up : down),
                     a.y0 * (a.y0 > 0 ? down : up), a.y1 * (a.y1 > 0 ? up : down)};
}

static growing steady(spt_box box)
{
    return (growing){0, 0, box, 0};
}

static bool is_steady(const growing *a)
{
    return a->power == 0 && a->rate == 0;
}

static bool is_constant(const growing *a)
{
    return is_steady(a) && spt_box_is_point(a->box);
}

static double complex constant_of(const growing *a)
{
    return CMPLX(a->box.x0, a->box.y0);
}

/* The range of m^power exp(rate m) over m >= L. Its only turning point is at -power / rate. */
static spt_box growth_range(double power, double rate, double from)
{
    if (power == 0 && rate == 0) {
        return spt_box_point(1);
    }
    const double m = rate != 0 ? fmin(fmax(from, -power / rate), DBL_MAX) : from;
    const bool falls = rate != 0 ? rate < 0 : power < 0;
    const double rounding = 4 * SPT_ROUNDOFF * (fabs(power * log(m)) + fabs(rate * m) + 1);
    const double extreme = exp(power * log(m) + rate * m + (falls ? rounding : -rounding));
    return isnan(extreme) ? spt_box_real(0, INFINITY)
           : falls        ? spt_box_real(0, fmax(extreme, DBL_MIN))
                          : spt_box_real(fmin(extreme, DBL_MAX), INFINITY);
}

/* The box that goes with another growth, without the offset. */
static spt_box rescaled(const growing *a, double power, double rate, double from)
{
    return spt_box_multiply(a->box, growth_range(a->power - power, a->rate - rate, from));
}

static spt_box flattened(const growing *a, double from)
{
    return is_steady(a) ? a->box
                        : widened(spt_box_add(rescaled(a, 0, 0, from), spt_box_point(a->offset)));
}

/* Of two without offsets. It has the growth of the faster one. */
static growing sum_of_terms(const growing *a, const growing *b, double from)
{
    const bool first = a->rate != b->rate ? a->rate > b->rate : a->power >= b->power;
    const growing *faster = first ? a : b;
    const spt_box other = rescaled(first ? b : a, faster->power, faster->rate, from);
    const spt_box box = spt_box_add(faster->box, other);
    return (growing){faster->power, faster->rate, spt_box_is_point(other) ? box : widened(box), 0};
}

static growing without_offset(const growing *a, double from)
{
    const growing offset = steady(spt_box_point(a->offset));
    return a->offset != 0 ? sum_of_terms(a, &offset, from) : *a;
}

/* A steady value has no offset. */
static growing with_offset(growing a, double complex offset)
{
    if (is_steady(&a)) {
        return steady(spt_box_add(a.box, spt_box_point(offset)));
    }
    a.offset += offset;
    return a;
}

static growing add(const growing *a, const growing *b, double from)
{
    if (is_constant(a) || is_constant(b)) {
        return is_constant(a) ? with_offset(*b, constant_of(a)) : with_offset(*a, constant_of(b));
    }
    return with_offset(sum_of_terms(a, b, from), a->offset + b->offset);
}

static growing scaled(const growing *a, double complex factor)
{
    return factor == 0
               ? steady(spt_box_point(0))
               : (growing){a->power, a->rate, spt_box_scale(a->box, factor), a->offset * factor};
}

static growing multiply(const growing *a, const growing *b, double from)
{
    if (is_constant(a) || is_constant(b)) {
        return is_constant(a) ? scaled(b, constant_of(a)) : scaled(a, constant_of(b));
    }
    const growing x = without_offset(a, from);
    const growing y = without_offset(b, from);
    return (growing){x.power + y.power, x.rate + y.rate, spt_box_multiply(x.box, y.box), 0};
}

static growing raised(const growing *a, double exponent, double from)
{
    const growing x = without_offset(a, from);
    const spt_box box = exponent == -1 ? spt_box_invert(x.box) : spt_box_power(x.box, exponent);
    const growing result = {x.power * exponent, x.rate * exponent, box, 0};
    return isfinite(result.power) && isfinite(result.rate) ? result : steady(SPT_WHOLE_PLANE);
}

/* If the growth is at least c m, a real part below x < 0 gives a modulus of at most exp(c x m), and
 * one above x > 0 a modulus of at least that. */
static growing exponential(const growing *a, double from)
{
    const double c = growth_range(a->power - 1, a->rate, from).x0;
    const spt_box box = a->box;
    if (c == 0 || (box.x0 <= 0 && box.x1 >= 0) || fabs(creal(a->offset)) > LARGEST_EXPONENT) {
        return steady(widened(spt_box_exp(flattened(a, from))));
    }
    const spt_box angle = rescaled(a, 0, 0, from);
    const double rate = c * (box.x1 < 0 ? box.x1 : box.x0);
    const bool exact =
        a->power == 1 && a->rate == 0 && box.x0 == box.x1 && fabs(rate) <= STEEPEST_RATE;
    const spt_box rest = {exact || rate > 0 ? 0 : -INFINITY, exact || rate < 0 ? 0 : INFINITY,
                          angle.y0, angle.y1};
    return (growing){0, fmax(fmin(rate, STEEPEST_RATE), -STEEPEST_RATE),
                     spt_box_exp(spt_box_add(rest, spt_box_point(a->offset))), 0};
}

double complex spt_base_logarithm(double complex base)
{
    const double complex rate = clog(CMPLX(creal(base), cimag(base) + 0.0));
    const bool turns = cimag(rate) != 0 && fabs(creal(rate)) <= 8 * SPT_ROUNDOFF;
    return turns ? CMPLX(0, cimag(rate)) : rate;
}

static growing power(const growing *a, const growing *b, double from)
{
    if (is_constant(b) && b->box.y0 == 0) {
        return raised(a, b->box.x0, from);
    }
    const growing logarithm = steady(is_constant(a) && constant_of(a) != 0
                                         ? spt_box_point(spt_base_logarithm(constant_of(a)))
                                         : spt_box_log(flattened(a, from)));
    const growing exponent = multiply(&logarithm, b, from);
    return exponential(&exponent, from);
}

/* (exp(a) + sign exp(-a)) / 2 */
static growing hyperbolic(const growing *a, double sign, double from)
{
    const growing opposite = scaled(a, -1);
    const growing plus = exponential(a, from);
    const growing minus = exponential(&opposite, from);
    const growing second = scaled(&minus, sign);
    const growing total = add(&plus, &second, from);
    return scaled(&total, 0.5);
}

static growing function(const char *name, const growing *a, double from)
{
    if (strcmp(name, "exp") == 0) {
        return exponential(a, from);
    }
    if (strcmp(name, "sqrt") == 0) {
        return raised(a, 0.5, from);
    }
    if (!is_steady(a) && (strcmp(name, "cosh") == 0 || strcmp(name, "sinh") == 0)) {
        return hyperbolic(a, name[0] == 'c' ? 1 : -1, from);
    }
    return steady(spt_box_function(name, flattened(a, from)));
}

/* A real value keeps its offset where its sign is known. */
static growing modulus(const growing *a, double from)
{
    const growing x = without_offset(a, from);
    if (spt_box_is_real(a->box) && cimag(a->offset) == 0 && (x.box.x0 > 0 || x.box.x1 < 0)) {
        return scaled(a, x.box.x0 > 0 ? 1 : -1);
    }
    return (growing){x.power, x.rate, spt_box_abs(x.box), 0};
}

static growing apply(const spt_step *step, const growing *a, const growing *b, double from)
{
    if (is_constant(a) && is_constant(b)) {
        const double complex value = spt_step_apply(step, constant_of(a), constant_of(b));
        return steady(spt_is_finite(value) ? spt_box_point(value) : SPT_WHOLE_PLANE);
    }
    const spt_box box = a->box;
    switch (step->operation) {
    case SPT_ADD:
        return add(a, b, from);
    case SPT_SUBTRACT: {
        const growing opposite = scaled(b, -1);
        return add(a, &opposite, from);
    }
    case SPT_MULTIPLY:
        return multiply(a, b, from);
    case SPT_DIVIDE: {
        const growing inverse = raised(b, -1, from);
        return multiply(a, &inverse, from);
    }
    case SPT_POWER:
        return power(a, b, from);
    case SPT_NEGATE:
        return scaled(a, -1);
    case SPT_CONJ:
        return (growing){a->power, a->rate, {box.x0, box.x1, -box.y1, -box.y0}, conj(a->offset)};
    case SPT_RE:
        return (growing){a->power, a->rate, spt_box_real(box.x0, box.x1), creal(a->offset)};
    case SPT_IM:
        return (growing){a->power, a->rate, spt_box_real(box.y0, box.y1), cimag(a->offset)};
    case SPT_ABS:
        return modulus(a, from);
    default:
        return function(spt_function_name(step), a, from);
    }
}

/* Constants are evaluated as in any formula, and so are the coefficients of a growth. */
static growing apply_outwards(const spt_step *step, const growing *a, const growing *b, double from)
{
    growing result = apply(step, a, b, from);
    const bool points = spt_box_is_point(a->box) && spt_box_is_point(b->box);
    if (!points || (is_steady(&result) && !(is_steady(a) && is_steady(b)))) {
        result.box = widened(result.box);
    }
    const bool vanishes = spt_box_is_point(result.box) && constant_of(&result) == 0;
    return vanishes ? steady(spt_box_point(result.offset)) : result;
}

static growing operand(const spt_step *step, spt_role role, const spt_site *site)
{
    if (step->operation == SPT_CONSTANT) {
        return steady(spt_box_point(step->constant));
    }
    if (step->variable > 0) {
        return steady(site->sequences[step->variable - 1]);
    }
    if (site->from == 0) {
        return steady(site->phase);
    }
    if (role == SPT_ROLE_SLOW) {
        return (growing){1, 0, spt_box_point(site->from > 0 ? 1 : -1), 0};
    }
    return steady(role == SPT_ROLE_PHASE ? site->phase : spt_box_point(site->residue));
}

spt_box spt_formula_enclose(const spt_formula *formula, const spt_role *roles, const spt_site *site)
{
    const double from = fabs(site->from);
    const growing none = steady(spt_box_point(0));
    growing waiting[SPT_FORMULA_STACK];
    size_t depth = 0;
    growing top = none;
    for (size_t i = 0; i < formula->count; i++) {
        const spt_step *step = &formula->steps[i];
        if (step->operation < SPT_ADD) {
            waiting[depth++] = top;
            top = operand(step, roles[i], site);
        } else if (spt_step_is_binary(step) && depth > 0) {
            top = apply_outwards(step, &waiting[--depth], &top, from);
        } else {
            top = apply_outwards(step, &top, &none, from);
        }
    }
    return flattened(&top, from);
}
