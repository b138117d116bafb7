/* Settles a run of windows by testing sections. Adding columns can only lower the smallest singular
 * value: if the union of the windows is above the level, all are; if their intersection is below,
 * all are; otherwise the run is split. No bound depends on a constant of this file. */
#include "window/question.h"

#include "base/geometry.h"

enum {
    /* After this many tests on one run, the level is in a tie with very many windows. Unions are
     * then tested lower and intersections higher, by a gap that doubles every TIE_DOUBLING tests.
     * That ends the splitting, and the gap is added to the question's doubt. */
    TIE = 512,
    TIE_DOUBLING = 32,
    /* Up to this length, a run has few enough windows to test each one instead. */
    SHORT_WINDOW = 4096,
    /* A core of up to this many blocks costs less than the doublings round it. */
    SHORT_CORE = 8,
    /* Fewer units of a tail than this are not worth rounding to a power of two. */
    FEW_UNITS = 4
};

static spt_range clip(const spt_question *q, spt_range columns)
{
    const spt_range domain = q->work->model->gram.layout.domain;
    return (spt_range){spt_max(columns.lo, domain.lo), spt_min(columns.hi, domain.hi)};
}

/* In a tie, the level is moved so as to favour the side `hoped`. */
static bool passes(spt_question *q, spt_range columns, spt_side hoped, spt_failure *failure)
{
    spt_threshold threshold = q->threshold;
    if (++q->tests > TIE && q->work->model->n > SHORT_WINDOW) {
        const double least = spt_gram_allowance(&q->work->model->gram, spt_length(threshold.z));
        const double gap = fmax(threshold.tolerance, least / 8) *
                           exp2(floor((double)(q->tests - TIE) / TIE_DOUBLING));
        q->doubt = fmax(q->doubt, gap);
    }
    threshold.tau += hoped == SPT_ABOVE ? -q->doubt : q->doubt;
    return threshold.tau <= 0 ||
           spt_section_above(&q->work->sections, &threshold, q->kind, columns, failure);
}

void spt_question_try(spt_question *q, spt_range columns)
{
    spt_failure failure;
    columns = clip(q, columns);
    if (q->missing > 0 && columns.lo < columns.hi && !passes(q, columns, SPT_BELOW, &failure)) {
        spt_question_found(q, failure.columns);
    }
}

void spt_question_try_cores(spt_question *q)
{
    const spt_model *model = q->work->model;
    const int64_t w = spt_gram_block_size(model->gram.width);
    for (size_t s = 0; s < model->gram.layout.count && model->order == 0; s++) {
        const spt_span *span = &model->gram.layout.spans[s];
        const spt_range blocks = {spt_floor_div(span->lo, w) * w, spt_round_up(span->hi, w)};
        if (span->period == 0 && blocks.hi - blocks.lo <= spt_min(SHORT_CORE * w, model->n / 4)) {
            spt_question_try(q, blocks);
        }
    }
}

/* Tests columns that hold some windows. If those are endless, a failure settles all. */
static bool union_passes(spt_question *q, spt_range columns, spt_failure *failure)
{
    const spt_model *model = q->work->model;
    if (passes(q, columns, SPT_ABOVE, failure)) {
        return true;
    }
    spt_question_found(q, failure->columns);
    if (q->missing > 0 && spt_question_is_endless(q)) {
        q->work->below = (spt_section){q->kind, failure->columns};
        q->work->below_start = spt_max(failure->focus - model->n / 2, failure->columns.lo);
        q->missing = 0;
    }
    return false;
}

/* Without the windows at its ends whose offsets are settled. */
static spt_range wanted_part(const spt_question *q, spt_range starts)
{
    while (starts.lo < starts.hi && !spt_question_wants(q, starts.lo)) {
        starts.lo++;
    }
    while (starts.lo < starts.hi && !spt_question_wants(q, starts.hi - 1)) {
        starts.hi--;
    }
    return starts;
}

static spt_range union_of(const spt_question *q, spt_range starts)
{
    return clip(q, (spt_range){starts.lo, starts.hi - 1 + q->work->model->n});
}

/* `failed` is a union that is known not to pass. */
static void settle(spt_question *q, spt_range starts, spt_range failed)
{
    const int64_t n = q->work->model->n;
    if (q->missing == 0) {
        return;
    }
    starts = wanted_part(q, starts);
    const int64_t count = starts.hi - starts.lo;
    const spt_range all = union_of(q, starts);
    spt_failure failure;
    const bool known = all.lo == failed.lo && all.hi == failed.hi && count > 1;
    if (count <= 0 || (!known && union_passes(q, all, &failure)) || count == 1) {
        return;
    }
    if (2 * count <= n + 2) {
        spt_question_try(q, (spt_range){starts.hi - 1, starts.lo + n});
    }
    settle(q, (spt_range){starts.lo, starts.lo + count / 2}, all);
    settle(q, (spt_range){starts.lo + count / 2, starts.hi}, all);
}

/* Settles at once the windows of a run that lie within a span of period 1, since all have the same
 * singular values, of either kind. They start at `alike`. */
static void settle_tail(spt_question *q, spt_range alike)
{
    const spt_model *model = q->work->model;
    const spt_span *span = spt_layout_span(&model->gram.layout, alike.lo + model->n / 2);
    bool unshared = false;
    bool *above = span->period == 1
                      ? &q->tail_above[model->gram.patterns[span - model->gram.layout.spans]]
                      : &unshared;
    alike = wanted_part(q, alike);
    if (!*above && alike.lo < alike.hi && q->missing > 0) {
        settle(q, (spt_range){alike.lo, alike.lo + 1}, (spt_range){0, 0});
        *above = q->missing > 0 && spt_question_wants(q, alike.lo);
        for (int64_t start = alike.lo; start < alike.hi && !*above && q->missing > 0; start++) {
            spt_question_found(q, (spt_range){start, start + model->n});
        }
    }
}

/* Takes the windows that are alike off the two ends of a run. */
static spt_range trim_tails(spt_question *q, spt_range starts)
{
    const spt_model *model = q->work->model;
    const spt_layout *layout = &model->bands[q->kind].layout;
    const spt_span *first = spt_layout_span(layout, spt_max(starts.lo, layout->domain.lo));
    if (first->period == 1 && starts.lo >= first->lo && starts.lo + model->n <= first->hi) {
        const spt_range alike = {starts.lo, spt_min(starts.hi, first->hi - model->n + 1)};
        settle_tail(q, alike);
        starts.lo = alike.hi;
    }
    const spt_span *last = spt_layout_span(layout, spt_max(starts.hi - 1, layout->domain.lo));
    if (last->period == 1 && starts.hi > last->lo && starts.hi - 1 + model->n <= last->hi) {
        const spt_range alike = {spt_max(starts.lo, last->lo), starts.hi};
        settle_tail(q, alike);
        starts.hi = alike.lo;
    }
    return starts;
}

/* The least `unit` times a power of two that is at least `length`, unless that is short. */
static int64_t dyadic(int64_t length, int64_t unit)
{
    int64_t rounded = FEW_UNITS * unit;
    while (rounded < length) {
        rounded *= 2;
    }
    return length < FEW_UNITS * unit ? length : rounded;
}

/* Lengthens the parts that lie in infinite tails, so that one stretch crosses each. */
static spt_range lengthen(const spt_gram *gram, spt_range columns)
{
    const spt_span *left = &gram->layout.spans[0];
    const spt_span *right = &gram->layout.spans[gram->layout.count - 1];
    if (right->hi == SPT_FAR) {
        const int64_t unit = spt_span_unit(right, gram->block) * gram->block;
        const int64_t from = spt_round_up(spt_max(columns.lo, right->lo), unit);
        columns.hi = spt_max(columns.hi, from + dyadic(columns.hi - from - 1, unit) + 1);
    }
    if (left->lo == -SPT_FAR && left != right) {
        const int64_t unit = spt_span_unit(left, gram->block) * gram->block;
        const int64_t to = spt_floor_div(spt_min(columns.hi, left->hi), unit) * unit;
        columns.lo = to - dyadic(to - columns.lo, unit);
    }
    return columns;
}

void spt_question_screen(spt_question *q, spt_range starts)
{
    const spt_model *model = q->work->model;
    starts = wanted_part(q, starts);
    const spt_range all = union_of(q, starts);
    const spt_range longer = lengthen(&model->gram, all);
    spt_failure failure;
    q->tests = 0;
    if (starts.lo >= starts.hi || union_passes(q, longer, &failure) || q->missing == 0) {
        return;
    }
    /* A vector that is small under B - z tends to sit where the elimination broke down. */
    const int64_t length = model->n - (model->windows.b - 1);
    const int64_t lo = spt_max(spt_min(failure.focus - length / 2, all.hi - length), all.lo);
    spt_question_try(q, (spt_range){lo, lo + length});
    settle(q, trim_tails(q, starts), longer);
}
