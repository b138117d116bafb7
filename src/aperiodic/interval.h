/* Interval arithmetic on complex boxes, whose sides may be infinite. Each result holds the values
 * for all operands in the boxes, to within rounding. A real box stays exactly real, and
 * SPT_WHOLE_PLANE says that nothing is known. */
#ifndef SPT_APERIODIC_INTERVAL_H
#define SPT_APERIODIC_INTERVAL_H

#include "base/box.h"

#define SPT_WHOLE_PLANE ((spt_box){-INFINITY, INFINITY, -INFINITY, INFINITY})

static inline spt_box spt_box_point(double complex z)
{
    return (spt_box){creal(z), creal(z), cimag(z), cimag(z)};
}

static inline spt_box spt_box_real(double low, double high)
{
    return (spt_box){low, high, 0, 0};
}

static inline bool spt_box_is_point(spt_box a)
{
    return a.x0 == a.x1 && a.y0 == a.y1;
}

static inline bool spt_box_is_real(spt_box a)
{
    return a.y0 == 0 && a.y1 == 0;
}

/* As spt_box_centre, but from the width, so that huge ends do not overflow in a sum. */
static inline double complex spt_box_middle(spt_box a)
{
    return CMPLX(a.x0 + (a.x1 - a.x0) / 2, a.y0 + (a.y1 - a.y0) / 2);
}

/* The largest distance from z to a point of the box. */
double spt_box_radius(spt_box a, double complex z);

/* The least box that holds both. */
spt_box spt_box_hull(spt_box a, spt_box b);

spt_box spt_box_add(spt_box a, spt_box b);
spt_box spt_box_multiply(spt_box a, spt_box b);
spt_box spt_box_scale(spt_box a, double complex factor);
spt_box spt_box_invert(spt_box a);
spt_box spt_box_abs(spt_box a);
spt_box spt_box_exp(spt_box a);
spt_box spt_box_log(spt_box a);
spt_box spt_box_power(spt_box a, double exponent);

/* A function of formulas by its name, such as "cos". */
spt_box spt_box_function(const char *name, spt_box a);

#endif
