#include "window/question.h"

void spt_question_found(spt_question *q, spt_range columns)
{
    spt_window_workspace *work = q->work;
    const int b = work->model->windows.b;
    const int64_t first = columns.hi - work->model->n;
    const int64_t count = spt_min(columns.lo - first + 1, b);
    /* The windows that have the columns nearest to their middle make the best witnesses. */
    const int64_t from = first + (columns.lo - first + 1 - count) / 2;
    for (int64_t start = from; start < from + count && q->missing > 0; start++) {
        if (spt_question_wants(q, start)) {
            work->pending[spt_mod(start, b)] = false;
            work->witness = start;
            work->witness_kind = q->kind;
            q->missing--;
        }
    }
}

void spt_question_sweep(spt_question *q, spt_range starts)
{
    spt_window_workspace *work = q->work;
    spt_lazy_evaluator *evaluator = &work->windows;
    bool moving = false;
    for (int64_t start = starts.lo; start < starts.hi && q->missing > 0; start++) {
        const spt_range window = {start, start + work->model->n};
        if (spt_question_wants(q, start)) {
            if (!spt_lazy_visit(work, evaluator, q->kind, q->z, window, moving)) {
                q->missing = 0;
            } else {
                const spt_side side = evaluator->type->compare(evaluator->state, q->tau);
                q->unsure = q->unsure || side == SPT_UNSURE;
                if (side == SPT_BELOW) {
                    spt_question_found(q, window);
                }
            }
            moving = true;
        }
    }
}

static void search_run(spt_question *q, spt_range run)
{
    const spt_model *model = q->work->model;
    if (!spt_model_screened(model)) {
        spt_question_sweep(q, run);
        return;
    }
    /* Equal parts, so that the work is linear in the length of a core. */
    const int64_t parts = (run.hi - run.lo - 1) / spt_model_longest_run(model) + 1;
    const int64_t length = (run.hi - run.lo - 1) / parts + 1;
    for (int64_t lo = run.lo; lo < run.hi && q->missing > 0; lo += length) {
        spt_question_screen(q, (spt_range){lo, spt_min(lo + length, run.hi)});
    }
}

bool spt_question_answer(spt_question *q)
{
    spt_window_workspace *work = q->work;
    const spt_model *model = work->model;
    int relevant = 0;
    for (int c = 0; c < model->windows.b; c++) {
        work->pending[c] = work->relevant[c];
        relevant += work->relevant[c];
    }
    q->missing = q->function == SPT_F_U ? relevant : 1;
    q->tests = 0;
    memset(q->tail_above, 0, sizeof q->tail_above);
    if (work->expect_below && q->squared && spt_model_screened(model)) {
        spt_question_try_cores(q);
    }
    for (int kind = 0; kind < spt_model_kinds(model); kind++) {
        q->kind = (spt_kind)kind;
        for (size_t r = 0; r < model->run_count && q->missing > 0; r++) {
            search_run(q, model->runs[r]);
        }
    }
    work->section_tests += q->tests;
    work->out_of_memory =
        work->out_of_memory || work->screens[0].out_of_memory || work->screens[1].out_of_memory;
    return q->missing == 0;
}
