#include "window/workspace.h"

#include "base/memory.h"

bool spt_window_workspace_allocate(spt_window_workspace *work, const spt_model *model)
{
    const size_t b = (size_t)model->windows.b;
    *work = (spt_window_workspace){
        .model = model,
        .relevant = spt_allocate(b, sizeof *work->relevant),
        .pending = spt_allocate(b, sizeof *work->pending),
        .sweep = {.type = spt_evaluator_for(model->windows.method),
                  .size = {model->kernels, model->n, spt_pencil_width(&model->bands[SPT_DIRECT])}},
    };
    if (model->narrower != NULL) {
        work->narrower = spt_allocate(1, sizeof *work->narrower);
        if (work->narrower == NULL ||
            !spt_window_workspace_allocate(work->narrower, model->narrower)) {
            return false;
        }
    }
    return work->relevant != NULL && work->pending != NULL &&
           (!spt_model_screened(model) ||
            spt_sections_allocate(&work->sections, &model->gram, model->kernels));
}

void spt_window_workspace_free(spt_window_workspace *work)
{
    if (work->narrower != NULL) {
        spt_window_workspace_free(work->narrower);
        free(work->narrower);
    }
    spt_sections_free(&work->sections);
    spt_sweep_free(&work->sweep);
    free(work->relevant);
    free(work->pending);
    *work = (spt_window_workspace){0};
}
