#include "aperiodic/strip.h"

#include "base/error.h"
#include "base/memory.h"
#include "bounds/dense.h"

#include <string.h>

static void copy_column(int64_t j, double complex *column, const void *context)
{
    const spt_strip_entries *entries = context;
    const int64_t rows = 2 * (int64_t)entries->d + 1;
    const int64_t period = entries->period;
    const int64_t index =
        period == 0 ? j : spt_mod(j, period) + (j < 0 ? 0 : entries->count - period);
    memcpy(column, entries->at + index * rows, (size_t)rows * sizeof *column);
}

static bool is_same(const spt_strip *a, const spt_strip *b)
{
    const spt_band *first = &a->bands[SPT_DIRECT];
    const spt_band *second = &b->bands[SPT_DIRECT];
    bool same = a->period == b->period && a->columns.lo == b->columns.lo &&
                a->columns.hi == b->columns.hi && first->layout.slots == second->layout.slots;
    for (size_t i = 0; same && i < first->layout.slots * (2 * (size_t)first->d + 1); i++) {
        same = first->entries[i] == second->entries[i];
    }
    return same;
}

spt_status spt_strips_add(spt_strips *strips, const spt_strip_entries *entries, unsigned purposes,
                          spt_error *error)
{
    if (!SPT_RESERVE(strips->at, strips->capacity, strips->count + 1)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_range all = {0, entries->count};
    const spt_shape finite = {all, 1, 1, false, &all, 1};
    const int64_t period = entries->period;
    const bool split = period > 0 && period < entries->count;
    const spt_shape periodic = {{-SPT_FAR, SPT_FAR}, period, period, split, NULL, 0};
    spt_strip *strip = &strips->at[strips->count];
    *strip = (spt_strip){
        .columns = entries->columns, .period = period, .split = split, .purposes = purposes};
    SPT_TRY(spt_band_make(period > 0 ? &periodic : &finite, entries->d, copy_column, entries,
                          &strip->bands[SPT_DIRECT], error));
    for (size_t s = 0; s < strips->count; s++) {
        if (is_same(&strips->at[s], strip)) {
            strips->at[s].purposes |= purposes;
            spt_band_free(&strip->bands[SPT_DIRECT]);
            return SPT_OK;
        }
    }
    strips->count++;
    return SPT_OK;
}

/* If B is its own transpose, (B - z)* is the conjugate of B - z. If it is a Laurent operator, it is
 * that with rows and columns reversed. */
static bool needs_adjoint(const spt_strip *strip)
{
    const spt_band *band = &strip->bands[SPT_DIRECT];
    const int64_t count = strip->period > 0 ? strip->period : band->layout.domain.hi;
    const int64_t first = strip->split ? -count - band->d : 0;
    const int64_t end = strip->split ? count + band->d : strip->period == 1 ? 0 : count;
    for (int64_t j = first; j < end; j++) {
        const double complex *column = spt_band_column(band, j);
        const double complex *row = spt_band_column(&strip->bands[SPT_ADJOINT], j);
        for (int k = -band->d; k <= band->d; k++) {
            if (column[k] != conj(row[k])) {
                return true;
            }
        }
    }
    return false;
}

static spt_status prepare(spt_strip *strip, const spt_units *units, bool in_lanes, spt_error *error)
{
    spt_band given = strip->bands[SPT_DIRECT];
    spt_status status = SPT_OK;
    for (int kind = 0; kind < SPT_KINDS && status == SPT_OK; kind++) {
        status = spt_band_transform(&given, units->shift, units->scale, kind == SPT_ADJOINT,
                                    &strip->bands[kind], error);
    }
    spt_band_free(&given);
    SPT_TRY(status);
    strip->kinds = needs_adjoint(strip) ? SPT_KINDS : 1;
    SPT_TRY(
        spt_gram_make(&strip->bands[SPT_DIRECT], &strip->bands[SPT_ADJOINT], &strip->gram, error));
    spt_gram_limit(&strip->gram, strip->columns.hi - strip->columns.lo);
    in_lanes = in_lanes && strip->period == 0 && strip->gram.width <= SPT_WIDEST_LANE_BAND;
    for (int kind = 0; kind < strip->kinds && in_lanes; kind++) {
        if (!spt_gram_rows_make(&strip->bands[kind], strip->columns, &strip->rows[kind])) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

spt_status spt_strips_prepare(spt_strips *strips, const spt_units *units, bool in_lanes,
                              spt_error *error)
{
    for (size_t s = 0; s < strips->count; s++) {
        SPT_TRY(prepare(&strips->at[s], units, in_lanes, error));
    }
    return SPT_OK;
}

void spt_strips_free(spt_strips *strips)
{
    for (size_t s = 0; s < strips->count; s++) {
        for (int kind = 0; kind < SPT_KINDS; kind++) {
            spt_band_free(&strips->at[s].bands[kind]);
            free(strips->at[s].rows[kind].entries);
        }
        spt_gram_free(&strips->at[s].gram);
    }
    free(strips->at);
    *strips = (spt_strips){0};
}

/* The orders of the rings from a finite strip and from a periodic one, and the most eigenvalues
 * that are sought of each sort. No bound depends on them. */
enum { FINITE_RING = 89, PERIODIC_RING = 12, MOST_EIGENVALUES = 500 };

static spt_status ring_eigenvalues(const spt_band *band, int64_t first, int order,
                                   spt_points *values, spt_error *error)
{
    double complex *ring = spt_dense_allocate(order);
    if (ring == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (int j = 0; j < order; j++) {
        const double complex *column = spt_band_column(band, first + j);
        for (int k = -band->upper; k <= band->lower; k++) {
            ring[(int64_t)j * order + spt_mod(j + k, order)] += column[k];
        }
    }
    const spt_status status = spt_dense_eigenvalues(ring, order, false, values, error);
    free(ring);
    return status;
}

/* Goes round the finite strips, from the middle of each outwards, since a core lies there. A strip
 * at the end of the half-line starts there instead, and that part is left open. */
static spt_status finite_eigenvalues(const spt_strips *strips, spt_points *values, spt_error *error)
{
    const size_t most = values->count + MOST_EIGENVALUES;
    for (int64_t round = 0; round < MOST_EIGENVALUES / FINITE_RING; round++) {
        for (size_t s = 0; s < strips->count && values->count < most; s++) {
            const spt_strip *strip = &strips->at[s];
            const spt_range all = strip->columns;
            const int64_t order = spt_min(FINITE_RING, all.hi - all.lo);
            const int64_t step = round % 2 == 0 ? -round / 2 : (round + 1) / 2;
            const int64_t first =
                all.lo == 0 ? round * order : (all.lo + all.hi - order) / 2 + step * order;
            if (strip->period > 0 || (strip->purposes & SPT_SAMPLE) == 0 || first < all.lo ||
                first + order > all.hi) {
                continue;
            }
            const spt_band *band = &strip->bands[SPT_DIRECT];
            SPT_TRY(first == 0 ? spt_section_eigenvalues(band, (spt_range){0, order}, values, error)
                               : ring_eigenvalues(band, first, (int)order, values, error));
        }
    }
    return SPT_OK;
}

spt_status spt_strips_eigenvalues(const spt_strips *strips, spt_points *values, spt_error *error)
{
    for (size_t s = 0; s < strips->count && values->count < MOST_EIGENVALUES; s++) {
        const spt_strip *strip = &strips->at[s];
        if (strip->period > 0 && !strip->split && (strip->purposes & SPT_SAMPLE) != 0) {
            const int64_t order = spt_min(spt_round_up(PERIODIC_RING, strip->period), FINITE_RING);
            SPT_TRY(ring_eigenvalues(&strip->bands[SPT_DIRECT], 0, (int)order, values, error));
        }
    }
    return finite_eigenvalues(strips, values, error);
}
