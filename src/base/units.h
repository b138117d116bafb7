/* All numerical work is done on (B - shift) * scale, whose norm is at most about 1. */
#ifndef SPT_BASE_UNITS_H
#define SPT_BASE_UNITS_H

#include "base/shapes.h"

typedef struct spt_units {
    double complex shift;
    double scale; /* a power of two, so that scaling is exact */
    double norm;  /* at least that of the shifted and scaled matrix */
} spt_units;

/* For a matrix with this centre and this norm about it. `size` is the largest level that will be
 * asked about, or 0. */
static inline spt_units spt_units_make(double complex centre, double norm, double size)
{
    const double least_extent = 1e-200; /* keeps the scale finite */
    /* A multiple of the identity has no size of its own. */
    const double extent = fmax(norm, size) > 0 ? fmax(norm, size) : cabs(centre);
    const double scale = extent > 0 ? ldexp(1, -ilogb(fmax(extent, least_extent)) - 1) : 1;
    return (spt_units){centre, scale, norm * scale};
}

/* The same for a job at these points, however far off: the square of none may overflow. */
static inline spt_units spt_units_for(double complex centre, double norm, const spt_points *at)
{
    const double farthest = 1e50;
    double size = 0;
    for (size_t i = 0; i < at->count; i++) {
        size = fmax(size, cabs(at->at[i] - centre) / (norm > 0 ? farthest : 1));
    }
    return spt_units_make(centre, norm, size);
}

static inline double complex spt_inward(const spt_units *units, double complex z)
{
    return (z - units->shift) * units->scale;
}

static inline double complex spt_outward(const spt_units *units, double complex z)
{
    return z / units->scale + units->shift;
}

static inline spt_box spt_box_inward(const spt_units *units, spt_box box)
{
    const double complex low = spt_inward(units, CMPLX(box.x0, box.y0));
    const double complex high = spt_inward(units, CMPLX(box.x1, box.y1));
    return (spt_box){creal(low), creal(high), cimag(low), cimag(high)};
}

static inline spt_box spt_box_outward(const spt_units *units, spt_box box)
{
    const double complex low = spt_outward(units, CMPLX(box.x0, box.y0));
    const double complex high = spt_outward(units, CMPLX(box.x1, box.y1));
    return (spt_box){creal(low), creal(high), cimag(low), cimag(high)};
}

/* By how much an orthogonal method may get a singular value wrong at |z| = modulus, if a column
 * has `width` entries:
 *
 *     4 (2 + sqrt(width)) u (||B|| + |z|)  +  2 u (|shift| + |z|).
 *
 * The second term is the rounding of z itself. Bounds rest on the first, which is no worst case:
 * the tests hold it against dense SVD. */
static inline double spt_orthogonal_noise(const spt_units *units, double width, double modulus)
{
    const double position = cabs(units->shift) * units->scale + modulus;
    return SPT_ROUNDOFF * (4 * (2 + sqrt(width)) * (units->norm + modulus) + 2 * position);
}

#endif
