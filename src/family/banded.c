#include "family/banded.h"

#include "base/memory.h"
#include "window/witness.h"

typedef struct banded_workspace {
    spt_workspace base;
    spt_window_workspace windows;
    spt_witness_workspace witness;
} banded_workspace;

static const spt_model *model_of(const spt_family *family)
{
    return &((const spt_banded *)family)->model;
}

spt_family spt_banded_family(const spt_family_type *type, const spt_model *model, spt_eps_range eps,
                             spt_heading heading)
{
    const double reach = spt_family_reach(&model->units, model->box, eps.least);
    return (spt_family){.type = type,
                        .units = model->units,
                        .box = model->box,
                        .eps = eps,
                        .least_norm = model->gram.column_norm,
                        .noise = spt_model_noise(model, reach),
                        .lanes = 1,
                        .heading = heading};
}

void spt_banded_free_workspace(spt_workspace *workspace)
{
    spt_window_workspace_free(&((banded_workspace *)workspace)->windows);
    spt_witness_workspace_free(&((banded_workspace *)workspace)->witness);
    free(workspace);
}

spt_workspace *spt_banded_new_workspace(const spt_family *family)
{
    banded_workspace *work = spt_allocate(1, sizeof *work);
    if (work == NULL) {
        return NULL;
    }
    work->base.family = family;
    if (!spt_window_workspace_allocate(&work->windows, model_of(family))) {
        spt_banded_free_workspace(&work->base);
        return NULL;
    }
    return &work->base;
}

static void pass_counts_up(banded_workspace *work)
{
    work->base.section_tests = work->windows.sections.tests;
    work->base.qh_windows = work->windows.slide.recycled;
    work->base.out_of_memory = work->windows.out_of_memory;
}

void spt_banded_compare(spt_workspace *workspace, const spt_query *queries, size_t count,
                        spt_answer *answers)
{
    banded_workspace *work = (banded_workspace *)workspace;
    for (size_t i = 0; i < count; i++) {
        answers[i] = queries[i].wants_witness
                         ? spt_window_witness(&work->windows, &work->witness, &queries[i])
                         : spt_window_compare(&work->windows, &queries[i]);
    }
    pass_counts_up(work);
}

double spt_banded_slack(const spt_family *family, double modulus, double tau, double precision)
{
    return spt_level_slack(model_of(family), modulus, tau, precision);
}

void spt_banded_values(spt_workspace *workspace, const double complex *points, size_t count,
                       const spt_request *request, spt_values *values)
{
    banded_workspace *work = (banded_workspace *)workspace;
    spt_window_values(&work->windows, points, count, request, values);
    pass_counts_up(work);
}
