/* The methods that visit every window. */
#include "window/question.h"

#include "base/geometry.h"

static const spt_evaluator_type *window_evaluator(const spt_model *model)
{
    const spt_evaluator_type *const by_method[] = {&spt_evaluator_qh_modelled, &spt_evaluator_qh,
                                                   &spt_evaluator_qh_timed, &spt_evaluator_qr,
                                                   &spt_evaluator_svd};
    if (model->order == 0 || model->windows.method == SPT_SVD) {
        return by_method[model->windows.method];
    }
    return &spt_evaluator_qr;
}

/* Takes the evaluator to a window. False if memory runs out. */
static bool visit(spt_window_workspace *work, spt_kind kind, double complex z, int64_t start,
                  bool same_pencil)
{
    const spt_model *model = work->model;
    spt_lazy_evaluator *evaluator = &work->windows;
    if (evaluator->state == NULL && !work->out_of_memory) {
        const spt_evaluator_size size = {model->kernels, model->n,
                                         spt_pencil_width(&model->bands[SPT_DIRECT]), NULL, NULL};
        evaluator->type = window_evaluator(model);
        evaluator->state = evaluator->type->allocate(&size);
        work->out_of_memory = evaluator->state == NULL;
    }
    if (work->out_of_memory) {
        return false;
    }
    const spt_pencil pencil = {&model->bands[kind], &model->bands[SPT_ADJOINT - kind],
                               kind == SPT_DIRECT ? z : conj(z), model->units.norm + spt_length(z)};
    evaluator->type->visit(evaluator->state, &pencil, (spt_range){start, start + model->n},
                           same_pencil);
    work->qh_windows += evaluator->type->recycles;
    return true;
}

void spt_question_sweep(spt_question *q, spt_range starts)
{
    spt_window_workspace *work = q->work;
    const spt_lazy_evaluator *evaluator = &work->windows;
    bool moving = false;
    for (int64_t start = starts.lo; start < starts.hi && q->missing > 0; start++) {
        if (spt_question_wants(q, start)) {
            if (!visit(work, q->kind, q->threshold.z, start, moving)) {
                q->missing = 0;
            } else {
                const spt_side side = evaluator->type->compare(evaluator->state, q->threshold.tau);
                q->doubt = side == SPT_UNSURE ? INFINITY : q->doubt;
                if (side == SPT_BELOW) {
                    spt_question_found(q, (spt_range){start, start + work->model->n});
                }
            }
            moving = true;
        }
    }
}

/* False if an evaluator failed. */
static bool visit_run(spt_window_workspace *work, spt_kind kind, double complex z, spt_range run,
                      double width)
{
    const spt_lazy_evaluator *evaluator = &work->windows;
    bool moving = false;
    bool sure = true;
    for (int64_t start = run.lo; start < run.hi; start++) {
        const int64_t offset = spt_mod(start, work->model->windows.b);
        double *least = &work->minima[offset];
        if (work->relevant[offset] && visit(work, kind, z, start, moving)) {
            moving = true;
            const double tie = fmax(SPT_VALUE_PRECISION * *least, width);
            if (isinf(*least) ||
                (*least > tie &&
                 evaluator->type->compare(evaluator->state, *least - tie) != SPT_ABOVE)) {
                const spt_interval value = evaluator->type->value(evaluator->state, width);
                *least = fmin(*least, value.high);
                sure = sure && isfinite(value.high);
            }
        }
    }
    return sure;
}

spt_values spt_window_sweep_values(spt_window_workspace *work, double complex z, double width)
{
    const spt_model *model = work->model;
    spt_window_workspace_reset(work);
    for (int c = 0; c < model->windows.b; c++) {
        work->minima[c] = INFINITY;
    }
    bool sure = true;
    for (int kind = 0; kind < spt_model_kinds(model); kind++) {
        for (size_t r = 0; r < model->run_count; r++) {
            sure = visit_run(work, (spt_kind)kind, z, model->runs[r], width) && sure;
        }
    }
    double extremes[2] = {INFINITY, 0};
    for (int c = 0; c < model->windows.b; c++) {
        if (work->relevant[c]) {
            extremes[SPT_F_L] = fmin(extremes[SPT_F_L], work->minima[c]);
            extremes[SPT_F_U] = fmax(extremes[SPT_F_U], work->minima[c]);
        }
    }
    spt_values values;
    for (int f = 0; f < 2; f++) {
        const double low = extremes[f] - fmax(SPT_VALUE_PRECISION * extremes[f], width);
        const double high = fmin(extremes[f], cabs(z) + model->units.norm);
        values.of[f] = (spt_value){high, sure ? fmax(low, 0) : 0, high};
    }
    return values;
}
