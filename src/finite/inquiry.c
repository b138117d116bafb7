#include "finite/inquiry.h"

bool spt_inquiry_settled(const spt_inquiry *inquiry)
{
    const spt_answer *known = &inquiry->answer;
    return known->high <= inquiry->tau || (!inquiry->wants_value && known->low >= inquiry->tau) ||
           known->low >= (1 - inquiry->precision) * known->high;
}

double spt_inquiry_aim(const spt_inquiry *inquiry)
{
    const double far_away = 0.1; /* of the value, or of its distance from the level */
    const double high = inquiry->answer.high;
    if (inquiry->wants_value) {
        return inquiry->precision * high;
    }
    return fmax(SPT_SHARP_PRECISION * high, far_away * fmin(high, fabs(high - inquiry->tau)));
}

bool spt_inquiry_sharp(const spt_inquiry *inquiry)
{
    return spt_inquiry_settled(inquiry) &&
           (inquiry->wants_value ||
            inquiry->answer.high - inquiry->answer.low <= spt_inquiry_aim(inquiry));
}

bool spt_inquiry_ample(const spt_inquiry *inquiry)
{
    return inquiry->answer.low >= (1 - SPT_AMPLE_PRECISION) * inquiry->answer.high;
}

void spt_inquiry_narrow(spt_inquiry *inquiry, double low, double high)
{
    inquiry->answer.low = fmax(inquiry->answer.low, fmin(low, inquiry->ceiling));
    inquiry->answer.high = fmin(inquiry->answer.high, high);
}

bool spt_inquiry_needs_witness(const spt_inquiry *inquiry)
{
    return inquiry->answer.high <= inquiry->witness_below;
}

/* With g = x* r / x* x, the centre is z + g and the residual ||r - g x|| / ||x||. */
void spt_inquiry_witness(spt_inquiry *inquiry, const double complex *x, int columns,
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
    spt_witness *held = &inquiry->answer.witness;
    if (isnormal(length) &&
        hypot(residual, cabs(g)) < hypot(held->residual, cabs(held->centre - inquiry->z))) {
        *held = (spt_witness){inquiry->z + g, residual};
    }
}
