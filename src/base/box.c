#include "base/box.h"

spt_box spt_box_widen(spt_box box, double by)
{
    return (spt_box){box.x0 - by, box.x1 + by, box.y0 - by, box.y1 + by};
}

double spt_box_size(spt_box box)
{
    return fmax(box.x1 - box.x0, box.y1 - box.y0);
}

double spt_box_distance(spt_box box, double complex z)
{
    const double dx = fmax(fmax(box.x0 - creal(z), creal(z) - box.x1), 0);
    const double dy = fmax(fmax(box.y0 - cimag(z), cimag(z) - box.y1), 0);
    const double distance = sqrt(dx * dx + dy * dy);
    return isinf(distance) ? hypot(dx, dy) : distance;
}

double complex spt_box_centre(spt_box box)
{
    return CMPLX((box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2);
}

double spt_box_reach(spt_box box)
{
    return fmax(fmax(-box.x0, box.x1), fmax(-box.y0, box.y1));
}

bool spt_box_contains(const spt_box *box, double complex z)
{
    return creal(z) >= box->x0 && creal(z) <= box->x1 && cimag(z) >= box->y0 && cimag(z) <= box->y1;
}

/* The steps are 1 / p and 1 / p^2, with p^3 = p + 1. */
double complex spt_box_spread(spt_box box, int k)
{
    const double x = fmod(0.5 + k * 0.7548776662466927, 1);
    const double y = fmod(0.5 + k * 0.5698402909980532, 1);
    return CMPLX(box.x0 + x * (box.x1 - box.x0), box.y0 + y * (box.y1 - box.y0));
}

void spt_box_include(spt_box *box, const double complex *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        *box = (spt_box){fmin(box->x0, creal(points[i])), fmax(box->x1, creal(points[i])),
                         fmin(box->y0, cimag(points[i])), fmax(box->y1, cimag(points[i]))};
    }
}
