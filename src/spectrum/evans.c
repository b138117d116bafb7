#include "spectrum/evans.h"

#include "base/error.h"
#include "base/geometry.h"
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

/* The layout's cores are wider than they need be. Only the spans next to the tails are trimmed. */
static spt_range find_core(const spt_band *band, bool half_line)
{
    const spt_span *left = band->layout.spans;
    const spt_span *right = left + band->layout.count - 1;
    if (left == right) {
        return (spt_range){0, 0};
    }
    spt_range core = {half_line ? left->lo : left->hi, right->lo};
    while (core.hi > core.lo && right[-1].period == 0 && core.hi > right[-1].lo &&
           follows(band, right, core.hi - 1)) {
        core.hi--;
    }
    while (!half_line && core.lo < core.hi && left[1].period == 0 && core.lo < left[1].hi &&
           follows(band, left, core.lo)) {
        core.lo++;
    }
    return core;
}

spt_status spt_evans_make(const spt_band *band, spt_evans *evans, spt_error *error)
{
    const spt_span *spans[2];
    *evans = (spt_evans){.band = band,
                         .half_line = band->layout.domain.lo > -SPT_FAR,
                         .tail_count = spt_band_tails(band, spans)};
    spt_range *core = &evans->core;
    *core = find_core(band, evans->half_line);
    if (!evans->half_line && evans->tail_count == 1) {
        core->hi = core->lo + spt_round_up(core->hi - core->lo, spans[0]->period);
    }
    bool made = spt_conditions_make(band->lower + band->upper, 0, &evans->conditions);
    for (int t = 0; t < evans->tail_count && made; t++) {
        made = spt_tail_make(band, spans[t], t == 0 ? core->hi : core->lo, &evans->tails[t]);
        evans->count += evans->tails[t].count;
    }
    if (!made) {
        spt_evans_free(evans);
        return SPT_OUT_OF_MEMORY(error);
    }
    return SPT_OK;
}

void spt_evans_free(spt_evans *evans)
{
    spt_conditions_free(&evans->conditions);
    spt_tail_free(&evans->tails[0]);
    spt_tail_free(&evans->tails[1]);
}

/* A periodic operator on the line has only essential spectrum. Toeplitz and paired operators with
 * scalar symbols are invertible wherever their index is 0, by Coburn's lemma. */
bool spt_evans_is_trivial(const spt_evans *evans)
{
    const bool periodic = !evans->half_line && evans->tail_count == 1;
    const bool scalar = evans->tails[0].pencil == NULL && evans->tails[1].pencil == NULL;
    return evans->core.lo == evans->core.hi && (periodic || scalar);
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

bool spt_evans_evaluate(spt_evans *evans, double complex z, const double complex *multipliers,
                        const bool *inside, spt_evans_value *value)
{
    spt_tail *right = &evans->tails[0];
    spt_tail *left = &evans->tails[evans->tail_count - 1];
    const int offset = left != right ? right->count : 0;
    spt_gauge gauges[2] = {{{1, 1}, 1}, {{1, 1}, 1}};
    if (!spt_tail_split(right, inside, &gauges[0]) ||
        (left != right && !spt_tail_split(left, inside + offset, &gauges[1]))) {
        return false;
    }
    spt_conditions *conditions = &evans->conditions;
    spt_conditions_clear(conditions);
    if (evans->half_line) {
        for (int i = 0; i < evans->band->upper; i++) {
            spt_conditions_add(conditions)[i] = 1;
        }
    } else {
        spt_tail_conditions(left, multipliers + offset, inside + offset, SPT_LEFTWARDS, conditions);
    }
    spt_conditions_advance(conditions, evans->band, evans->core, z);
    spt_tail_conditions(right, multipliers, inside, SPT_RIGHTWARDS, conditions);
    const bool shared = !evans->half_line && left == right;
    const double complex gauge =
        shared ? gauges[0].both : gauges[0].one[SPT_RIGHTWARDS] * gauges[1].one[SPT_LEFTWARDS];
    conditions->mantissa *= gauge;
    value->log = spt_conditions_close(conditions);
    value->least_pivot = conditions->least_pivot;
    value->gauge = shared ? 1 : spt_length(gauge);
    return !isnan(creal(value->log));
}

double spt_evans_work(const spt_evans *evans)
{
    return evans->conditions.work + spt_tail_work(&evans->tails[0]) +
           spt_tail_work(&evans->tails[1]);
}
