#include "operator/series.h"

/* Octaves that fall by less are taken not to sum; it is the rate of about k^-1.05. An estimated eta
 * rests on this. */
static const double SLOWEST_RATE = 0.97;

double spt_octaves_remainder(const double *sums, size_t count)
{
    const double *last = sums + count - 1;
    if (last[0] == 0 && last[-1] == 0) {
        return 0;
    }
    /* The slower of the last rate and the mean one. 1/(k log k) has a rate just below 1. */
    const double rate = fmax(last[0] / last[-1], cbrt(last[0] / last[-3]));
    if (!(rate < SLOWEST_RATE)) {
        return INFINITY;
    }
    /* A rate that still creeps up, as for 1/(k log^2 k), can double the geometric sum. */
    return (1.25 + 1.5 * rate * rate * rate) * last[0] * rate / (1 - rate);
}
