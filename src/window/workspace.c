#include "window/workspace.h"

#include "base/memory.h"

bool spt_window_workspace_allocate(spt_window_workspace *work, const spt_model *model)
{
    const size_t b = (size_t)model->windows.b;
    *work = (spt_window_workspace){
        .model = model,
        .relevant = spt_allocate(b, sizeof *work->relevant),
        .pending = spt_allocate(b, sizeof *work->pending),
        .minima = spt_allocate(b, sizeof *work->minima),
    };
    return work->relevant != NULL && work->pending != NULL && work->minima != NULL &&
           (!spt_model_screened(model) ||
            spt_sections_allocate(&work->sections, &model->gram, model->kernels));
}

void spt_window_workspace_free(spt_window_workspace *work)
{
    spt_sections_free(&work->sections);
    if (work->windows.state != NULL) {
        work->windows.type->free(work->windows.state);
    }
    free(work->relevant);
    free(work->pending);
    free(work->minima);
    *work = (spt_window_workspace){0};
}
