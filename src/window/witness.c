/* A vector that is small under B - z, where the tails are not, sits at a core and decays away from
 * it. If it decays fast, inverse iteration on a short section round the core finds it. If not, a
 * longer section's breakdown does. Any vector will do, since its residual is computed anew; so no
 * bound depends on the constants here. */
#include "window/witness.h"

#include "base/geometry.h"
#include "base/memory.h"
#include "bounds/symbol.h"
#include "qh/pencil.h"
#include "qh/vector.h"
#include "window/bloch.h"
#include "window/breakdown.h"

enum {
    FIRST_MARGIN = 24, /* columns on each side of a core */
    GROWTH = 4,
    MOST_MARGIN_WORK = 1 << 19, /* a margin times the width squared: the time of some 30 probes */
    LONGEST = 4096,             /* a longer section would cost more than the probes that it saves */
    MOST_CORES = 8,             /* with more, one search for the right place is cheaper */
    MOST_STEPS = 6
};

#define NO_WITNESS ((spt_witness){0, INFINITY})

void spt_witness_workspace_free(spt_witness_workspace *scratch)
{
    spt_planar_free(&scratch->r.entries);
    spt_planar_free(&scratch->row);
    spt_planar_free(&scratch->x);
    spt_lanczos_free(&scratch->lanczos);
    free(scratch->image);
    memset(scratch, 0, sizeof *scratch);
}

static bool make_room(const spt_witness_band *band, spt_witness_workspace *s, ptrdiff_t columns)
{
    const ptrdiff_t width = spt_pencil_width(&band->bands[SPT_DIRECT]);
    if (columns <= s->columns && width == s->r.width) {
        return true;
    }
    const bool failed = s->out_of_memory;
    const double time = s->time;
    spt_witness_workspace_free(s);
    s->time = time;
    s->image = spt_allocate((size_t)(columns + 2 * (ptrdiff_t)band->bands[SPT_DIRECT].d),
                            sizeof *s->image);
    const bool made = s->image != NULL && spt_triangle_allocate(&s->r, columns, width) &&
                      spt_planar_allocate(&s->row, columns + 2 * (width + SPT_LANES)) &&
                      spt_planar_allocate(&s->x, columns + SPT_LANES) &&
                      spt_lanczos_allocate(&s->lanczos, band->kernels, columns);
    s->columns = made ? columns : 0;
    s->out_of_memory = failed || !made;
    return made;
}

/* With y = B x for a unit x: centre = x* y, and residual = ||y - centre x||. */
static spt_witness measure(const spt_band *band, spt_range columns, spt_witness_workspace *s)
{
    const ptrdiff_t n = columns.hi - columns.lo;
    double complex *y = s->image + band->d;
    memset(s->image, 0, (size_t)(n + 2 * (ptrdiff_t)band->d) * sizeof *s->image);
    for (ptrdiff_t j = 0; j < n; j++) {
        const double complex *column = spt_band_column(band, columns.lo + j);
        const double complex xj = spt_planar_get(s->x, j);
        for (ptrdiff_t k = -band->upper; k <= band->lower; k++) {
            y[j + k] += spt_times(column[k], xj);
        }
    }
    double complex centre = 0;
    double length = 0;
    for (ptrdiff_t j = 0; j < n; j++) {
        centre += spt_times(conj(spt_planar_get(s->x, j)), y[j]);
        length += spt_abs2(spt_planar_get(s->x, j));
    }
    if (!(length > 0.5)) {
        return NO_WITNESS;
    }
    centre /= length;
    double square = 0;
    for (ptrdiff_t i = -band->d; i < n + band->d; i++) {
        square +=
            spt_abs2(y[i] - (i >= 0 && i < n ? spt_times(centre, spt_planar_get(s->x, i)) : 0));
    }
    return isfinite(square) ? (spt_witness){centre, sqrt(square / length)} : NO_WITNESS;
}

double spt_witness_residual(spt_witness witness, double complex z)
{
    return hypot(witness.residual, spt_length(z - witness.centre));
}

/* It stops once a step gains little beside the distance to tau, on either side. */
static void iterate(const spt_kernels *kernels, const spt_pencil *pencil, spt_range columns,
                    double tau, spt_witness_workspace *s)
{
    const double little = 0.1;
    spt_pencil_factor(pencil, kernels, columns, s->row, &s->r);
    spt_planar_clear(s->x, columns.hi - columns.lo + SPT_LANES);
    double last = INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
        const double sigma = spt_vector_improve(&s->lanczos, &s->r, s->x);
        if (!(last - sigma > little * fabs(tau - sigma))) {
            break;
        }
        last = sigma;
    }
}

typedef enum vector_source { ITERATION, BREAKDOWN } vector_source;

static spt_witness from_section(const spt_witness_band *band, spt_witness_workspace *s,
                                const spt_query *query, spt_section section, vector_source source)
{
    const spt_range domain = band->bands[SPT_DIRECT].layout.domain;
    spt_range columns = {spt_max(section.columns.lo, domain.lo),
                         spt_min(section.columns.hi, domain.hi)};
    const ptrdiff_t n = columns.hi - columns.lo;
    if (n <= 0 || !make_room(band, s, n)) {
        return NO_WITNESS;
    }
    const bool direct = section.kind == SPT_DIRECT;
    const spt_pencil pencil = {&band->bands[section.kind], &band->bands[SPT_ADJOINT - section.kind],
                               direct ? query->z : conj(query->z),
                               band->norm + spt_length(query->z)};
    /* The microseconds of a column under iteration, as measured. A breakdown takes half. */
    const double latency = 0.12;
    const double per_entry = 1e-3;
    const double width = (double)s->r.width;
    s->time += (double)n * (latency + per_entry * width * width) / (source == ITERATION ? 1 : 2);
    if (source == ITERATION) {
        iterate(band->kernels, &pencil, columns, query->tau, s);
    } else {
        /* A little below tau, so that rounding leaves the vector below it. */
        const double tau = query->tau * (1 - query->precision);
        columns.hi = columns.lo + spt_breakdown_vector(&pencil, columns, tau, &s->r, s->x);
    }
    spt_witness witness = measure(pencil.band, columns, s);
    witness.centre = direct ? witness.centre : conj(witness.centre);
    witness.residual += 2 * band->noise;
    return witness;
}

spt_witness spt_section_witness(const spt_witness_band *band, spt_witness_workspace *scratch,
                                const spt_query *query, spt_section section)
{
    const spt_witness witness = from_section(band, scratch, query, section, ITERATION);
    return spt_witness_residual(witness, query->z) < query->tau
               ? witness
               : from_section(band, scratch, query, section, BREAKDOWN);
}

static spt_section widened(spt_section section, int64_t margin)
{
    return (spt_section){section.kind, {section.columns.lo - margin, section.columns.hi + margin}};
}

/* The columns must fit into a window of every offset. */
static bool fits(const spt_model *model, spt_section section)
{
    return section.columns.hi - section.columns.lo <=
           spt_min(model->n - model->windows.b + 1, LONGEST);
}

/* Tries each core and each junction, and then lengthens the section that did best. */
static spt_witness from_cores(const spt_model *model, const spt_witness_band *band,
                              spt_witness_workspace *s, const spt_query *query)
{
    const spt_layout *layout = &model->bands[SPT_DIRECT].layout;
    spt_witness best = NO_WITNESS;
    spt_section place = {SPT_DIRECT, {0, 0}};
    for (size_t k = 0; k < SPT_KINDS * layout->count && layout->count <= 2 * MOST_CORES + 1 &&
                       !(spt_witness_residual(best, query->z) < query->tau);
         k++) {
        const spt_span *span = &layout->spans[k % layout->count];
        const bool junction = span->lo > -SPT_FAR && (span == layout->spans || span[-1].period > 0);
        const spt_section core = {(spt_kind)(k / layout->count),
                                  {span->lo, span->period == 0 ? span->hi : span->lo}};
        if ((span->period == 0 || junction) && fits(model, widened(core, FIRST_MARGIN))) {
            const spt_witness witness =
                from_section(band, s, query, widened(core, FIRST_MARGIN), ITERATION);
            if (spt_witness_residual(witness, query->z) < spt_witness_residual(best, query->z)) {
                best = witness;
                place = core;
            }
        }
    }
    for (int64_t margin = (int64_t)GROWTH * FIRST_MARGIN;
         isfinite(best.residual) && spt_witness_residual(best, query->z) >= query->tau &&
         margin * model->gram.width * model->gram.width <= MOST_MARGIN_WORK &&
         fits(model, widened(place, margin));
         margin *= GROWTH) {
        const spt_witness witness = from_section(band, s, query, widened(place, margin), BREAKDOWN);
        best = isfinite(witness.residual) ? witness : best;
    }
    return best;
}

static spt_witness better(spt_witness a, spt_witness b, double complex z)
{
    return spt_witness_residual(b, z) < spt_witness_residual(a, z) ? b : a;
}

/* The waves of a tail of period 1 come with the answer to the query. */
static spt_witness from_tails(const spt_model *model, double complex z)
{
    const spt_band *band = &model->bands[SPT_DIRECT];
    const spt_span *tails[2];
    const int count = spt_band_tails(band, tails);
    spt_witness best = NO_WITNESS;
    for (int t = 0; t < count; t++) {
        if (tails[t]->period > 1 && tails[t]->period <= SPT_MOST_BLOCH_PERIOD) {
            best = better(best, spt_bloch_witness(band, tails[t], z), z);
        }
    }
    best.residual += 2 * spt_model_noise(model, spt_length(z));
    return best;
}

spt_answer spt_window_witness(spt_window_workspace *work, spt_witness_workspace *scratch,
                              const spt_query *query)
{
    const spt_model *model = work->model;
    const spt_witness wave = from_tails(model, query->z);
    if (spt_witness_residual(wave, query->z) < query->tau) {
        return (spt_answer){SPT_UNSURE, 0, INFINITY, NAN, wave, 0};
    }
    const spt_witness_band band = {model->bands, model->kernels, model->units.norm,
                                   spt_model_noise(model, spt_length(query->z))};
    scratch->time = 0;
    spt_witness witness = from_cores(model, &band, scratch, query);
    const double high = spt_witness_residual(witness, query->z);
    const bool settles = high < query->tau && query->function == SPT_F_L;
    work->below.columns = (spt_range){0, 0};
    spt_answer answer =
        settles ? spt_answer_between(0, high, query->tau) : spt_window_compare(work, query);
    const spt_range found = work->below.columns;
    if (answer.side == SPT_BELOW && !(high < query->tau) && found.hi > found.lo &&
        found.hi - found.lo <= LONGEST) {
        /* Those columns may be only just below, and a whole window is likely to do better. */
        const int64_t margin =
            spt_min((model->n - (found.hi - found.lo)) / 2, found.hi - found.lo + FIRST_MARGIN);
        const spt_section section = widened(work->below, spt_max(margin, 0));
        witness = spt_section_witness(&band, scratch, query, section);
    }
    work->out_of_memory = work->out_of_memory || scratch->out_of_memory;
    answer.witness = better(answer.witness, witness, query->z);
    answer.witness_time = scratch->time;
    return answer;
}
