#include "formula/ball.h"

enum { RIM_POINTS = 4 };

/* How far the step's value moves from `value` as one operand goes round its rim. */
static double on_rim(const spt_step *step, spt_ball a, spt_ball b, double complex value)
{
    /* An overflow all round the rim counts as one throughout, unless the disc reaches zero. */
    if (!spt_is_finite(value) && a.radius > cabs(a.centre)) {
        return INFINITY;
    }
    double complex turn = 1;
    double largest = 0;
    for (int i = 0; i < RIM_POINTS && a.radius + b.radius > 0; i++) {
        const double complex moved =
            spt_step_apply(step, a.centre + a.radius * turn, b.centre + b.radius * turn);
        if (spt_is_finite(moved) != spt_is_finite(value)) {
            return INFINITY;
        }
        largest = spt_is_finite(value) ? fmax(largest, cabs(moved - value)) : 0;
        turn *= I;
    }
    return largest;
}

static double radius_of(const spt_step *step, spt_ball a, spt_ball b, double complex value)
{
    switch (step->operation) {
    case SPT_MULTIPLY:
        return a.radius * (cabs(b.centre) + b.radius) + b.radius * cabs(a.centre);
    case SPT_DIVIDE:
        return (a.radius + b.radius * cabs(value)) / fmax(cabs(b.centre) - b.radius, 0);
    case SPT_POWER:
        if (creal(b.centre) < 0 && cabs(a.centre) <= a.radius) {
            return INFINITY;
        }
        return on_rim(step, a, (spt_ball){b.centre, 0}, value) +
               on_rim(step, (spt_ball){a.centre, 0}, b, value);
    case SPT_FUNCTION:
        return on_rim(step, a, b, value);
    default:
        return a.radius + b.radius;
    }
}

spt_ball spt_formula_ball(const spt_formula *formula, size_t last, const spt_ball *x)
{
    spt_ball waiting[SPT_FORMULA_STACK];
    size_t depth = 0;
    spt_ball top = {0, 0};
    for (size_t i = formula->steps[last].first; i <= last; i++) {
        const spt_step *step = &formula->steps[i];
        if (step->operation < SPT_ADD) {
            waiting[depth++] = top;
            top =
                step->operation == SPT_VARIABLE ? x[step->variable] : (spt_ball){step->constant, 0};
            continue;
        }
        const bool binary = spt_step_is_binary(step) && depth > 0;
        const spt_ball a = binary ? waiting[--depth] : top;
        const spt_ball b = binary ? top : (spt_ball){0, 0};
        top.centre = spt_step_apply(step, a.centre, b.centre);
        const double radius = radius_of(step, a, b, top.centre);
        top.radius = isnan(radius) ? INFINITY : radius;
    }
    return top;
}
