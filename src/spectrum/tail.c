#include "spectrum/tail.h"

#include "base/geometry.h"
#include "base/memory.h"
#include "spectrum/pencil.h"

#include <string.h>

/* A diagonal this small, beside a norm near 1, changes nothing, and its roots could overflow. */
static const double NEGLIGIBLE = 1e-40;

bool spt_tail_make(const spt_band *band, const spt_span *span, spt_tail *tail)
{
    const int n = band->lower + band->upper;
    const int64_t period = span->period;
    const int64_t sample = spt_span_sample(span).lo - (span->hi < SPT_FAR ? period : 0);
    const int64_t first = spt_round_up(sample, period);
    *tail = (spt_tail){.band = band, .cell = {first, first + period}, .count = n};
    if (period > 1 && n > 0) {
        tail->pencil = spt_floquet_pencil_new(n);
        return tail->pencil != NULL;
    }
    const double complex *column = spt_band_column(band, first);
    int lo = -band->upper;
    int hi = band->lower;
    while (lo < 0 && cabs(column[lo]) < NEGLIGIBLE) {
        lo++;
    }
    while (hi > 0 && cabs(column[hi]) < NEGLIGIBLE) {
        hi--;
    }
    tail->zeros = band->upper + lo;
    tail->count = hi - lo;
    tail->factor = spt_allocate((size_t)tail->count + 1, sizeof *tail->factor);
    if (!spt_root_finder_make(tail->count, &tail->polynomial) || tail->factor == NULL) {
        return false;
    }
    memcpy(tail->polynomial.c, column + lo, ((size_t)tail->count + 1) * sizeof *column);
    return true;
}

void spt_tail_free(spt_tail *tail)
{
    spt_root_finder_free(&tail->polynomial);
    spt_floquet_pencil_free(tail->pencil);
    free(tail->factor);
    *tail = (spt_tail){0};
}

bool spt_tail_multipliers(spt_tail *tail, double complex z, bool warm, double complex *multipliers)
{
    if (tail->pencil != NULL) {
        return spt_floquet_pencil_solve(tail->pencil, tail->band, tail->cell, z, multipliers);
    }
    const double complex diagonal = spt_band_column(tail->band, tail->cell.lo)[0] - z;
    tail->polynomial.c[tail->band->upper - tail->zeros] =
        spt_length(diagonal) < NEGLIGIBLE ? NEGLIGIBLE : diagonal;
    return spt_find_roots(&tail->polynomial, warm, multipliers);
}

bool spt_tail_split(spt_tail *tail, const bool *inside, spt_gauge *gauge)
{
    *gauge = (spt_gauge){{1, 1}, 1};
    return tail->pencil == NULL || spt_floquet_pencil_split(tail->pencil, inside, gauge);
}

/* With S the shift, the solutions that decay to the right are those that the product of S - mu over
 * the inner roots annihilates. For the left it is that of 1 - S / mu over the outer ones. These are
 * the Wiener-Hopf factors of the symbol, and their coefficients are analytic in z. */
void spt_tail_conditions(spt_tail *tail, const double complex *multipliers, const bool *inside,
                         spt_direction direction, spt_conditions *conditions)
{
    if (tail->pencil != NULL) {
        spt_floquet_pencil_conditions(tail->pencil, direction, conditions);
        return;
    }
    const bool right = direction == SPT_RIGHTWARDS;
    double complex *factor = tail->factor; /* from the coefficient that is 1 */
    int degree = 0;
    factor[0] = 1;
    for (int i = 0; i < tail->count; i++) {
        if (inside[i] == right) {
            const double complex root = right ? multipliers[i] : spt_reciprocal(multipliers[i]);
            factor[++degree] = 0;
            for (int k = degree; k > 0; k--) {
                factor[k] -= spt_times(root, factor[k - 1]);
            }
        }
    }
    const int decaying = tail->zeros + (right ? degree : tail->count - degree);
    for (int i = right ? decaying : 0; i < (right ? conditions->n : decaying); i++) {
        double complex *row = spt_conditions_add(conditions);
        for (int k = 0; k <= degree; k++) {
            row[right ? i - k : i + k] = factor[k];
        }
    }
}

double spt_tail_work(const spt_tail *tail)
{
    return tail->pencil != NULL ? spt_floquet_pencil_work(tail->pencil) : tail->polynomial.work;
}
