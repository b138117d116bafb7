#include "aperiodic/phases.h"

#include "base/number.h"

/* By the three-distance theorem. Let phase p be the nearest to phase 0 on its right, at the
 * distance a, and phase q the nearest on its left, at b. Then p + q phases leave gaps of a and b
 * alone. If a > b, each of the next q phases cuts a gap a into a - b and b, and phase p + q is the
 * first of these. */
spt_phases spt_phases_choose(double alpha, double gap, int64_t most)
{
    spt_phases best = {1, 1};
    int64_t p = 1;
    int64_t q = 1;
    double a = alpha - floor(alpha);
    double b = 1 - a;
    while (best.gap > gap && p + q <= most) {
        best = fmax(a, b) < best.gap ? (spt_phases){p + q, fmax(a, b)} : best;
        if (a > b) {
            a -= b;
            p += q;
        } else {
            b -= a;
            q += p;
        }
    }
    return best;
}
