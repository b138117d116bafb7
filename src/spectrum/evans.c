#include "spectrum/evans.h"

#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"
#include "bounds/symbol.h"

/* Whether column j, but for rows outside the domain, is what the tail would have there. */
static bool follows(const spt_band *band, const spt_span *tail, int64_t j)
{
    const int64_t first = spt_span_sample(tail).lo;
    const double complex *expected =
        spt_band_column(band, first + spt_mod(j - first, tail->period));
    const double complex *column = spt_band_column(band, j);
    for (int k = -band->upper; k <= band->lower; k++) {
        if (j + k >= band->layout.domain.lo && column[k] != expected[k]) {
            return false;
        }
    }
    return true;
}

/* The columns between two periodic spans, or between the edge (NULL) and one. The layout's cores
 * are wider than they need be. Every tail takes its states at multiples of its period. */
static spt_range find_core(const spt_band *band, const spt_span *left, const spt_span *right)
{
    const spt_span *first = left != NULL ? left + 1 : &band->layout.spans[0];
    spt_range core = {first->lo, right->lo};
    while (core.hi > core.lo && right[-1].period == 0 && core.hi > right[-1].lo &&
           follows(band, right, core.hi - 1)) {
        core.hi--;
    }
    while (left != NULL && core.lo < core.hi && first->period == 0 && core.lo < first->hi &&
           follows(band, left, core.lo)) {
        core.lo++;
    }
    core.lo -= left != NULL ? spt_mod(core.lo, left->period) : 0;
    core.hi = spt_round_up(core.hi, right->period);
    return core;
}

/* Where the tails differ, the left one's pattern holds to the left of column 0. */
static int tail_of(const spt_evans *evans, const spt_span *span)
{
    return span == NULL ? -1 : evans->tail_count == 2 && span->lo < 0;
}

static void find_cores(spt_evans *evans, double longest_gap)
{
    const spt_layout *layout = &evans->band->layout;
    const spt_span *left = NULL;
    for (size_t s = 0; s < layout->count; s++) {
        const spt_span *span = &layout->spans[s];
        const bool last = s + 1 == layout->count;
        if (span->lo == -SPT_FAR) {
            left = span;
        } else if (last || (span->period > 0 && (double)(span->hi - span->lo) > longest_gap)) {
            evans->cores[evans->core_count++] =
                (spt_evans_core){find_core(evans->band, left, span), tail_of(evans, left),
                                 last ? 0 : tail_of(evans, span)};
            evans->least_gap =
                last ? evans->least_gap : spt_min(evans->least_gap, span->hi - span->lo);
            left = span;
        }
    }
}

spt_status spt_evans_make(const spt_band *band, double longest_gap, spt_evans *evans,
                          spt_error *error)
{
    const spt_span *spans[2];
    *evans = (spt_evans){.band = band,
                         .cores = spt_allocate(band->layout.count, sizeof *evans->cores),
                         .least_gap = SPT_FAR,
                         .half_line = band->layout.domain.lo > -SPT_FAR,
                         .tail_count = spt_band_tails(band, spans)};
    bool made = evans->cores != NULL &&
                spt_conditions_make(band->lower + band->upper, 0, &evans->conditions);
    for (int t = 0; t < evans->tail_count && made; t++) {
        made = spt_tail_make(band, spans[t], &evans->tails[t]);
        evans->count += evans->tails[t].count;
    }
    if (!made) {
        spt_evans_free(evans);
        return SPT_OUT_OF_MEMORY(error);
    }
    find_cores(evans, longest_gap);
    return SPT_OK;
}

void spt_evans_free(spt_evans *evans)
{
    spt_conditions_free(&evans->conditions);
    spt_tail_free(&evans->tails[0]);
    spt_tail_free(&evans->tails[1]);
    free(evans->cores);
}

int64_t spt_evans_columns(const spt_evans *evans)
{
    int64_t columns = 0;
    for (size_t c = 0; c < evans->core_count; c++) {
        columns += evans->cores[c].columns.hi - evans->cores[c].columns.lo;
    }
    return columns;
}

/* A periodic operator on the line has only essential spectrum. Toeplitz and paired operators with
 * scalar symbols are invertible wherever their index is 0, by Coburn's lemma. */
bool spt_evans_is_trivial(const spt_evans *evans)
{
    const bool periodic = !evans->half_line && evans->tail_count == 1;
    const bool scalar = evans->tails[0].pencil == NULL && evans->tails[1].pencil == NULL;
    return spt_evans_columns(evans) == 0 && (periodic || scalar);
}

bool spt_evans_multipliers(spt_evans *evans, double complex z, bool warm,
                           double complex *multipliers)
{
    return spt_tail_multipliers(&evans->tails[0], z, warm, multipliers) &&
           (evans->tail_count == 1 ||
            spt_tail_multipliers(&evans->tails[1], z, warm, multipliers + evans->tails[0].count));
}

static int decaying(const spt_tail *tail, const bool *inside)
{
    int count = tail->zeros;
    for (int i = 0; i < tail->count; i++) {
        count += inside[i];
    }
    return count;
}

int spt_evans_index(const spt_evans *evans, const bool *inside)
{
    const spt_tail *right = &evans->tails[0];
    if (evans->tail_count == 2) {
        return decaying(&evans->tails[1], inside + right->count) - decaying(right, inside);
    }
    return evans->half_line ? evans->band->upper - decaying(right, inside) : 0;
}

static void add_conditions(spt_evans *evans, int tail, const double complex *multipliers,
                           const bool *inside, spt_direction direction)
{
    for (int i = 0; tail < 0 && i < evans->band->upper; i++) {
        spt_conditions_add(&evans->conditions)[i] = 1;
    }
    if (tail >= 0) {
        const int first = tail == 1 ? evans->tails[0].count : 0;
        spt_tail_conditions(&evans->tails[tail], multipliers + first, inside + first, direction,
                            &evans->conditions);
    }
}

bool spt_evans_evaluate(spt_evans *evans, double complex z, const double complex *multipliers,
                        const bool *inside, spt_evans_value *value)
{
    spt_gauge gauges[2];
    for (int t = 0; t < evans->tail_count; t++) {
        if (!spt_tail_split(&evans->tails[t], inside + (t == 1 ? evans->tails[0].count : 0),
                            &gauges[t])) {
            return false;
        }
    }
    spt_conditions *conditions = &evans->conditions;
    *value = (spt_evans_value){0, INFINITY, 1};
    for (size_t c = 0; c < evans->core_count; c++) {
        const spt_evans_core *core = &evans->cores[c];
        spt_conditions_clear(conditions);
        if (core->left == core->right) {
            conditions->mantissa = gauges[core->left].both;
        } else {
            conditions->mantissa = gauges[core->right].one[SPT_RIGHTWARDS] *
                                   (core->left >= 0 ? gauges[core->left].one[SPT_LEFTWARDS] : 1);
            value->gauge = spt_length(conditions->mantissa);
        }
        add_conditions(evans, core->left, multipliers, inside, SPT_LEFTWARDS);
        spt_conditions_advance(conditions, evans->band, core->columns, z);
        add_conditions(evans, core->right, multipliers, inside, SPT_RIGHTWARDS);
        value->log += spt_conditions_close(conditions);
        value->least_pivot = fmin(value->least_pivot, conditions->least_pivot);
    }
    return !isnan(creal(value->log));
}

double spt_evans_work(const spt_evans *evans)
{
    return evans->conditions.work + spt_tail_work(&evans->tails[0]) +
           spt_tail_work(&evans->tails[1]);
}
