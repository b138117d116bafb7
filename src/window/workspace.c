#include "window/workspace.h"

#include "base/memory.h"

bool spt_window_workspace_allocate(spt_window_workspace *work, const spt_model *model)
{
    const size_t b = (size_t)model->windows.b;
    *work = (spt_window_workspace){
        .model = model,
        .relevant = spt_allocate(b, sizeof *work->relevant),
        .pending = spt_allocate(b, sizeof *work->pending),
        .slide = {.type = spt_evaluator_for(model->windows.method),
                  .size = {model->kernels, model->n, spt_pencil_width(&model->bands[SPT_DIRECT])}},
    };
    for (int k = 0; k < SPT_NARROWER_MODELS; k++) {
        if (model->narrower[k].model != NULL) {
            work->narrower[k] = spt_allocate(1, sizeof *work->narrower[k]);
            if (work->narrower[k] == NULL ||
                !spt_window_workspace_allocate(work->narrower[k], model->narrower[k].model)) {
                return false;
            }
        }
    }
    return work->relevant != NULL && work->pending != NULL &&
           (!spt_model_screened(model) ||
            spt_sections_allocate(&work->sections, &model->gram, model->kernels));
}

void spt_window_workspace_free(spt_window_workspace *work)
{
    for (int k = 0; k < SPT_NARROWER_MODELS; k++) {
        if (work->narrower[k] != NULL) {
            spt_window_workspace_free(work->narrower[k]);
            free(work->narrower[k]);
        }
    }
    spt_sections_free(&work->sections);
    spt_slide_free(&work->slide);
    free(work->relevant);
    free(work->pending);
    *work = (spt_window_workspace){0};
}
