#include "aperiodic/phases.h"

#include "base/number.h"

/* More copies than this could not be stored. */
#define MOST_COPIES 1e9

/* By the three-distance theorem. Let phase p be the nearest to phase 0 on its right, at the
 * distance a, and phase q the nearest on its left, at b. Then p + q phases leave gaps of a and b
 * alone. If a > b, each of the next q phases cuts a gap a into a - b and b, and phase p + q is the
 * first of these. */
typedef struct neighbours {
    int64_t p, q;
    double a, b;
} neighbours;

static neighbours first_neighbours(double alpha)
{
    const double a = alpha - floor(alpha);
    return (neighbours){1, 1, a, 1 - a};
}

static neighbours next_neighbours(neighbours x)
{
    return x.a > x.b ? (neighbours){x.p + x.q, x.q, x.a - x.b, x.b}
                     : (neighbours){x.p, x.p + x.q, x.a, x.b - x.a};
}

spt_phases spt_phases_in_one_run(double alpha, double gap, int64_t most)
{
    spt_phases best = {1, 1, 1};
    for (neighbours x = first_neighbours(alpha); best.gap > gap && x.p + x.q <= most;
         x = next_neighbours(x)) {
        best = fmax(x.a, x.b) < best.gap ? (spt_phases){x.p + x.q, 1, fmax(x.a, x.b)} : best;
    }
    return best;
}

static spt_phases copied(int64_t count, double widest, double gap)
{
    const double copies = fmin(ceil(widest / gap), MOST_COPIES);
    return (spt_phases){count, (int64_t)copies, widest / copies};
}

static double price(spt_phases phases, double overhead)
{
    return (double)phases.copies * ((double)phases.count + overhead);
}

spt_phases spt_phases_in_copies(double alpha, double gap, int64_t most, double overhead)
{
    spt_phases best = copied(1, 1, gap);
    for (neighbours x = first_neighbours(alpha); best.copies > 1 && x.p + x.q <= most;
         x = next_neighbours(x)) {
        const spt_phases other = copied(x.p + x.q, fmax(x.a, x.b), gap);
        best = price(other, overhead) < price(best, overhead) ? other : best;
    }
    return best;
}
