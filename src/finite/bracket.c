#include "finite/bracket.h"

bool spt_bracket_settled(const spt_bracket *bracket)
{
    const spt_answer *known = &bracket->answer;
    return known->high <= bracket->tau || (!bracket->wants_value && known->low >= bracket->tau) ||
           known->low >= (1 - bracket->precision) * known->high;
}

double spt_bracket_aim(const spt_bracket *bracket)
{
    const double far_away = 0.1; /* of the value, or of its distance from the level */
    const double high = bracket->answer.high;
    if (bracket->wants_value) {
        return bracket->precision * high;
    }
    return fmax(SPT_SHARP_PRECISION * high, far_away * fmin(high, fabs(high - bracket->tau)));
}

bool spt_bracket_sharp(const spt_bracket *bracket)
{
    return spt_bracket_settled(bracket) &&
           (bracket->wants_value ||
            bracket->answer.high - bracket->answer.low <= spt_bracket_aim(bracket));
}

bool spt_bracket_ample(const spt_bracket *bracket)
{
    return bracket->answer.low >= (1 - SPT_AMPLE_PRECISION) * bracket->answer.high;
}

void spt_bracket_narrow(spt_bracket *bracket, double low, double high)
{
    bracket->answer.low = fmax(bracket->answer.low, fmin(low, bracket->ceiling));
    bracket->answer.high = fmin(bracket->answer.high, high);
}

bool spt_bracket_needs_witness(const spt_bracket *bracket)
{
    return bracket->answer.high <= bracket->witness_below;
}

/* With g = x* r / x* x, the centre is z + g and the residual ||r - g x|| / ||x||. */
void spt_bracket_witness(spt_bracket *bracket, const double complex *x, int columns,
                         double complex *r, int rows, double noise)
{
    double length = 0;
    double complex product = 0;
    for (int i = 0; i < columns; i++) {
        length += spt_abs2(x[i]);
        product += conj(x[i]) * r[i];
    }
    const double complex g = product / length;
    double rest = 0;
    for (int i = 0; i < rows; i++) {
        r[i] -= i < columns ? g * x[i] : 0;
        rest += spt_abs2(r[i]);
    }
    /* The noise is in the residual, and again in the centre. */
    const double residual =
        sqrt(rest / length) * (1 + rows * DBL_EPSILON) + 2 * noise + rows * DBL_EPSILON * cabs(g);
    /* The better witness is the one with the less residual at z. */
    spt_witness *held = &bracket->answer.witness;
    if (isnormal(length) &&
        hypot(residual, cabs(g)) < hypot(held->residual, cabs(held->centre - bracket->z))) {
        *held = (spt_witness){bracket->z + g, residual};
    }
}
