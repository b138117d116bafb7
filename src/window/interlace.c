/* Settles a run of windows by testing sections. Adding columns can only lower the smallest singular
 * value: if the union of the windows is above the level, all are; if their intersection is below,
 * all are; otherwise the run is split. */
#include "window/question.h"

#include "base/geometry.h"
#include "qh/lanczos.h"

enum {
    /* After this many tests the level is in a tie with many windows. Testing unions a margin lower
     * and intersections a margin higher then ends the splitting. */
    TIE = 256,
    /* This many windows that the screen cannot settle are left to QH-shift. */
    SHORT_RUN = 8
};

static double margin(const spt_question *q)
{
    return spt_model_square_margin(q->work->model, spt_length(q->z)) / 2.5;
}

static spt_range clip(const spt_question *q, spt_range columns)
{
    const spt_range domain = q->work->model->bands[SPT_DIRECT].layout.domain;
    return (spt_range){spt_max(columns.lo, domain.lo), spt_min(columns.hi, domain.hi)};
}

/* A section test at tau^2 plus `margins` times the margin. */
static bool passes(spt_question *q, spt_range columns, int margins, spt_failure *failure)
{
    const double level = q->tau * q->tau + margins * margin(q);
    spt_screen *screen = &q->work->screens[margins < 0];
    if (level <= 0) {
        return true;
    }
    q->tests++;
    spt_screen_aim(screen, q->z, level);
    return spt_screen_section(screen, q->kind, columns, failure);
}

static bool exceeds_by_qr(spt_question *q, spt_range columns)
{
    spt_lazy_evaluator *evaluator = &q->work->sections;
    q->tests++;
    if (!spt_lazy_visit(q->work, evaluator, q->kind, q->z, columns, false)) {
        q->missing = 0;
        return true;
    }
    const spt_side side = evaluator->type->compare(evaluator->state, q->tau);
    q->unsure = q->unsure || side == SPT_UNSURE;
    return side != SPT_BELOW;
}

/* What the screen alone can tell. Unless the answer is "above", `failure` says where to look. */
static spt_side screen_side(spt_question *q, spt_range columns, int tie, spt_failure *failure)
{
    if (q->squared) {
        return passes(q, columns, q->tests > TIE ? tie : 0, failure) ? SPT_ABOVE : SPT_BELOW;
    }
    const bool low_first = q->work->expect_below;
    if (low_first && !passes(q, columns, -1, failure)) {
        return SPT_BELOW;
    }
    if (passes(q, columns, 1, failure)) {
        return SPT_ABOVE;
    }
    return low_first || passes(q, columns, -1, failure) ? SPT_UNSURE : SPT_BELOW;
}

/* Tests columns that fit into a window, and notes them if they are below. */
static void try_section(spt_question *q, spt_range columns)
{
    columns = clip(q, columns);
    if (q->missing == 0 || columns.lo >= columns.hi) {
        return;
    }
    spt_failure failure = {columns, columns.lo};
    const spt_side side = screen_side(q, columns, 1, &failure);
    if (side == SPT_BELOW) {
        spt_question_found(q, failure.columns);
    } else if (side == SPT_UNSURE && !exceeds_by_qr(q, columns)) {
        spt_question_found(q, columns);
    }
}

/* A vector that is small under B - z tends to sit where the elimination broke down. Where QR must
 * decide, short sections come first, since they cost less and often suffice. */
static void try_around(spt_question *q, spt_range all, int64_t focus, spt_side side)
{
    const spt_model *model = q->work->model;
    const int64_t longest = model->n - (model->windows.b - 1);
    const bool tiny = side == SPT_UNSURE && q->tau * q->tau < 4 * margin(q);
    int64_t length = tiny ? 16 * model->gram.block : longest;
    for (bool last = false; !last && q->missing > 0; length *= 4) {
        last = 2 * length > longest;
        length = last ? longest : length;
        const int64_t lo = spt_max(spt_min(focus - length / 2, all.hi - length), all.lo);
        try_section(q, (spt_range){lo, lo + length});
    }
}

void spt_question_try_cores(spt_question *q)
{
    const spt_model *model = q->work->model;
    const int64_t w = model->gram.block;
    for (size_t s = 0; s < model->gram.layout.count; s++) {
        const spt_span *span = &model->gram.layout.spans[s];
        const spt_range blocks = {spt_floor_div(span->lo, w) * w, spt_round_up(span->hi, w)};
        if (span->period == 0 && blocks.hi - blocks.lo <= spt_min(8 * w, model->n / 4)) {
            try_section(q, blocks);
        }
    }
}

/* By the quadratic bound, a section below tau then puts every offset below it, to rounding. */
static bool windows_are_endless(const spt_question *q)
{
    const spt_quadratic bound = q->work->model->every_offset;
    return q->squared && 2 * q->tau * bound.beta + bound.gamma * bound.gamma <= margin(q) / 4;
}

static spt_range trim_tails(spt_question *q, spt_range starts);

static void settle(spt_question *q, spt_range starts, bool outermost)
{
    const spt_model *model = q->work->model;
    if (q->missing == 0) {
        return;
    }
    while (starts.lo < starts.hi && !spt_question_wants(q, starts.lo)) {
        starts.lo++;
    }
    while (starts.lo < starts.hi && !spt_question_wants(q, starts.hi - 1)) {
        starts.hi--;
    }
    const spt_range all = clip(q, (spt_range){starts.lo, starts.hi - 1 + model->n});
    if (starts.lo >= starts.hi) {
        return;
    }
    spt_failure failure = {all, all.lo};
    const spt_side side = screen_side(q, all, -1, &failure);
    if (side == SPT_ABOVE) {
        return;
    }
    if (side == SPT_BELOW) {
        spt_question_found(q, failure.columns);
        q->missing = windows_are_endless(q) ? 0 : q->missing;
    }
    const int64_t count = starts.hi - starts.lo;
    if (outermost && model->order == 0) {
        try_around(q, all, failure.focus, side);
        const spt_range rest = trim_tails(q, starts);
        if (rest.hi - rest.lo < count) {
            settle(q, rest, false);
            return;
        }
    }
    if (side == SPT_UNSURE && count <= SHORT_RUN) {
        spt_question_sweep(q, starts);
        return;
    }
    if (q->missing == 0 || count == 1 || (side == SPT_UNSURE && exceeds_by_qr(q, all))) {
        return;
    }
    if (2 * count <= model->n + 2) {
        try_section(q, (spt_range){starts.hi - 1, starts.lo + model->n});
    }
    settle(q, (spt_range){starts.lo, starts.lo + count / 2}, false);
    settle(q, (spt_range){starts.lo + count / 2, starts.hi}, false);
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
    while (alike.lo < alike.hi && !spt_question_wants(q, alike.lo)) {
        alike.lo++;
    }
    if (!*above && alike.lo < alike.hi && q->missing > 0) {
        settle(q, (spt_range){alike.lo, alike.lo + 1}, false);
        *above = spt_question_wants(q, alike.lo);
        for (int64_t start = alike.lo; start < alike.hi && !*above; start++) {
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

void spt_question_screen(spt_question *q, spt_range starts)
{
    settle(q, starts, true);
}
