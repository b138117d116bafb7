/* The support in the direction of a unit w is the top of the spectrum of H = Re(conj(w) B). Two
 * bounds on it are compared: Gershgorin's, which is sharp for tridiagonal matrices with independent
 * entries, and the top of the centres' symbol plus Gershgorin's bound on the rest. */
#include "aperiodic/numerical_range.h"

#include "aperiodic/interval.h"

enum { SYMBOL_SAMPLES = 2048 };

static double complex corner(spt_box box, int which)
{
    return CMPLX(which % 2 == 0 ? box.x0 : box.x1, which / 2 == 0 ? box.y0 : box.y1);
}

/* A corner of diagonal k's box, less the box's centre if that is asked for, times conj(w). */
static double complex turned(const spt_box *diagonal, int which, bool centred, double complex w)
{
    return conj(w) * (corner(*diagonal, which) - (centred ? spt_box_middle(*diagonal) : 0));
}

/* With a on diagonal k and b on diagonal -k, H has (conj(w) a + w conj(b)) / 2 on both. Its modulus
 * is convex, and so largest at corners. */
static double gershgorin(const spt_box *middle, int d, bool centred, double complex w)
{
    double total = -INFINITY;
    for (int a = 0; a < 4; a++) {
        total = fmax(total, creal(turned(middle, a, centred, w)));
    }
    for (int k = 1; k <= d; k++) {
        double largest = 0;
        for (int i = 0; i < 16; i++) {
            largest = fmax(largest, spt_abs2(turned(middle + k, i / 4, centred, w) +
                                             conj(turned(middle - k, i % 4, centred, w))));
        }
        total += sqrt(largest);
    }
    return total;
}

/* Sets the supports to those of the centres' symbol. Between samples h apart, a maximum exceeds
 * the nearer sample by at most h^2 / 8 times the second derivative. */
static void support_symbol(const spt_box *middle, int d, spt_numerical_range *range)
{
    const double h = 2 * M_PI / SYMBOL_SAMPLES;
    double excess = 0;
    for (int k = -d; k <= d; k++) {
        excess += h * h / 8 * k * k * cabs(spt_box_middle(middle[k]));
    }
    for (int j = 0; j < SYMBOL_SAMPLES; j++) {
        double complex value = 0;
        for (int k = -d; k <= d; k++) {
            value += spt_box_middle(middle[k]) * cexp(I * (h * (j * k % SYMBOL_SAMPLES)));
        }
        for (int i = 0; i < SPT_POLYGON_SIDES; i++) {
            const double support = creal(range->normals[i]) * creal(value) +
                                   cimag(range->normals[i]) * cimag(value) + excess;
            range->supports[i] =
                j == 0 || support > range->supports[i] ? support : range->supports[i];
        }
    }
}

void spt_numerical_range_make(const spt_box *diagonals, int d, spt_numerical_range *range)
{
    enum { QUARTER = SPT_POLYGON_SIDES / 4 };
    const spt_box *middle = diagonals + d;
    range->norm = 0;
    for (int k = -d; k <= d; k++) {
        range->norm += spt_box_radius(middle[k], 0);
    }
    for (int i = 0; i < SPT_POLYGON_SIDES; i++) {
        range->normals[i] = i < QUARTER ? cexp(I * (2 * M_PI * i / SPT_POLYGON_SIDES))
                                        : I * range->normals[i - QUARTER];
    }
    support_symbol(middle, d, range);
    const double rounding = (4 * d + 16) * SPT_ROUNDOFF * range->norm;
    for (int i = 0; i < SPT_POLYGON_SIDES; i++) {
        const double complex w = range->normals[i];
        range->supports[i] = rounding + fmin(gershgorin(middle, d, false, w),
                                             range->supports[i] + gershgorin(middle, d, true, w));
    }
    range->norm += rounding;
    const double *supports = range->supports;
    range->box = (spt_box){-supports[SPT_POLYGON_SIDES / 2], supports[0],
                           -supports[SPT_POLYGON_SIDES - QUARTER], supports[QUARTER]};
}

double spt_numerical_range_distance(const spt_numerical_range *range, double complex z)
{
    double distance = spt_box_distance(range->box, z);
    for (int i = 0; i < SPT_POLYGON_SIDES; i++) {
        const double beyond = creal(range->normals[i]) * creal(z) +
                              cimag(range->normals[i]) * cimag(z) - range->supports[i];
        distance = beyond > distance ? beyond : distance;
    }
    return distance * (1 - 8 * SPT_ROUNDOFF);
}
