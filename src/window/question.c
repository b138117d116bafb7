#include "window/question.h"

void spt_window_workspace_reset(spt_window_workspace *work)
{
    const spt_windows *windows = &work->model->windows;
    for (int c = 0; c < windows->b; c++) {
        work->relevant[c] = windows->offset < 0 || c == windows->offset;
    }
}

void spt_question_found(spt_question *q, spt_range columns)
{
    spt_window_workspace *work = q->work;
    const int b = work->model->windows.b;
    const int64_t first = columns.hi - work->model->n;
    const int64_t count = spt_min(columns.lo - first + 1, b);
    /* The windows that are likely to be lowest have the columns nearest to their middle, and are
     * not clipped. */
    const int64_t last_from = columns.lo + 1 - count;
    const int64_t from = spt_max(first + (last_from - first) / 2,
                                 spt_min(work->model->gram.layout.domain.lo, last_from));
    for (int64_t start = from; start < from + count && q->missing > 0; start++) {
        if (spt_question_wants(q, start)) {
            work->pending[spt_mod(start, b)] = false;
            work->below = (spt_section){q->kind, columns};
            work->below_start = start;
            q->missing--;
        }
    }
}

static void search_run(spt_question *q, spt_range run)
{
    const spt_model *model = q->work->model;
    if (!spt_model_screened(model)) {
        spt_question_slide(q, run);
        return;
    }
    /* Equal parts, so that the work is linear in the length of a core. */
    const int64_t parts = (run.hi - run.lo - 1) / spt_model_longest_run(model) + 1;
    const int64_t length = (run.hi - run.lo - 1) / parts + 1;
    for (int64_t lo = run.lo; lo < run.hi && q->missing > 0; lo += length) {
        spt_question_screen(q, (spt_range){lo, spt_min(lo + length, run.hi)});
    }
}

/* The tests that need no doubling: the likelier side first. True if every window is above. */
static bool try_quickly(spt_question *q)
{
    const bool factored = q->tails->clearance > q->threshold.tau && !q->work->model->tails.whole;
    q->kind = q->hint.kind;
    spt_question_try(q, q->hint.columns);
    if (q->threshold.expect_below) {
        spt_question_try_cores(q);
    }
    if (q->missing == 0 || !factored) {
        return false;
    }
    const spt_side side =
        spt_section_whole(&q->work->sections, &q->threshold, spt_question_is_endless(q));
    if (side == SPT_BELOW) {
        const spt_model *model = q->work->model;
        const int64_t start =
            spt_max(model->gram.middle.lo - model->n / 2, model->gram.layout.domain.lo);
        q->work->below = (spt_section){SPT_DIRECT, {start, start + model->n}};
        q->work->below_start = start;
        q->missing = 0;
    } else if (side == SPT_UNSURE && !q->threshold.expect_below) {
        spt_question_try_cores(q);
    }
    return side == SPT_ABOVE;
}

/* With index 0, B - z and its adjoint have the same lower norm, and no window is below that. So one
 * kind serves for all the columns at once, and for endless windows. */
bool spt_question_answer(spt_question *q)
{
    spt_window_workspace *work = q->work;
    const spt_model *model = work->model;
    int wanted = 0;
    for (int c = 0; c < model->windows.b; c++) {
        work->pending[c] =
            q->function == SPT_F_U ? work->relevant[c] : q->offset < 0 || c == q->offset;
        wanted += work->pending[c];
    }
    q->missing = q->function == SPT_F_U ? wanted : 1;
    q->tests = 0;
    for (int k = 0; k < SPT_MAX_PATTERNS; k++) {
        q->tail_above[k] = q->tails->distances[k] >= q->threshold.tau;
    }
    const bool above = spt_model_screened(model) && try_quickly(q);
    const int kinds =
        q->tails->clearance > 0 && spt_question_is_endless(q) ? 1 : spt_model_kinds(model);
    for (int k = 0; k < kinds && !above; k++) {
        q->kind = (spt_kind)(((int)q->hint.kind + k) % SPT_KINDS);
        for (size_t r = 0; r < model->run_count && q->missing > 0; r++) {
            search_run(q, model->runs[r]);
        }
    }
    work->out_of_memory = work->out_of_memory || work->sections.out_of_memory;
    return q->missing == 0;
}
