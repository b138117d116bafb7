/* The methods that go through the windows one by one. */
#include "window/question.h"

#include "base/geometry.h"
#include "base/memory.h"

static spt_pencil pencil_at(const spt_model *model, spt_kind kind, double complex z)
{
    return (spt_pencil){&model->bands[kind], &model->bands[SPT_ADJOINT - kind],
                        kind == SPT_DIRECT ? z : conj(z), model->units.norm + spt_length(z)};
}

void spt_question_slide(spt_question *q, spt_range starts)
{
    spt_slide *slide = &q->work->slide;
    const spt_model *model = q->work->model;
    const spt_pencil pencil = pencil_at(model, q->kind, q->threshold.z);
    spt_slide_aim(slide, &pencil, q->threshold.tau);
    /* Far from a level curve, one union settles the run. */
    if (spt_slide_passes(slide, starts)) {
        return;
    }
    for (int64_t start = starts.lo; start < starts.hi && q->missing > 0; start++) {
        if (spt_question_wants(q, start)) {
            const spt_side side = spt_slide_compare(slide, start);
            q->doubt = side == SPT_UNSURE ? INFINITY : q->doubt;
            if (side == SPT_BELOW) {
                spt_question_found(q, (spt_range){start, start + model->n});
            }
        }
    }
    q->work->out_of_memory = q->work->out_of_memory || slide->out_of_memory;
}

spt_values spt_window_slide_values(spt_window_workspace *work, double complex z, double width)
{
    const spt_model *model = work->model;
    const size_t count = (size_t)spt_model_kinds(model) * model->run_count;
    spt_window_run *runs = spt_allocate(count, sizeof *runs);
    spt_interval found[2] = {SPT_NO_BOUNDS, SPT_NO_BOUNDS};
    if (runs != NULL) {
        for (size_t r = 0; r < count; r++) {
            runs[r] = (spt_window_run){pencil_at(model, (spt_kind)(r / model->run_count), z),
                                       model->runs[r % model->run_count]};
        }
        spt_slide_values(&work->slide, runs, count, model->windows.b, model->windows.offset, width,
                         found);
    }
    work->out_of_memory = work->out_of_memory || work->slide.out_of_memory || runs == NULL;
    free(runs);
    spt_values values;
    for (int f = 0; f < 2; f++) {
        const double high = fmin(found[f].high, cabs(z) + model->units.norm);
        values.of[f] = (spt_value){high, fmin(found[f].low, high), high};
    }
    return values;
}
