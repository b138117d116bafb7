/* The least singular value of each window, against its first column. */
#include "job/along.h"

#include "base/error.h"
#include "base/memory.h"
#include "qh/shift.h"
#include "qh/slide.h"
#include "result/along.h"

#include <inttypes.h>

/* No bound depends on these. */
enum {
    USUAL_WINDOW = 100, /* columns: long enough to hold a mode, short enough to tell where it is */
    TASK = 128,         /* windows that share one fresh start; the threads divide the tasks */
    MOST_VALUES = 1 << 22
};

/* The work on the usual sites, in windows times n (w + 8)^2. It takes about half a second. */
static const double USUAL_WORK = 2e8;

typedef struct profile_plan {
    const spt_band_view *view;
    const spt_points *at;
    spt_range starts;
    size_t tasks_in_line;
} profile_plan;

static int64_t count_of(spt_range range)
{
    return range.hi - range.lo;
}

/* How many windows of a periodic span show what it is like. */
static int64_t margin(const spt_band_view *view, const spt_span *span)
{
    return spt_max(spt_band_view_window(view) / 4, 2 * span->period);
}

/* Every window that meets a core, and some of the periodic ones on either side. */
static spt_range sites_of_interest(const spt_band_view *view)
{
    const spt_layout *layout = &view->bands[SPT_ADJOINT].layout;
    const spt_span *first = &layout->spans[0];
    const spt_span *last = &layout->spans[layout->count - 1];
    const int64_t n = spt_band_view_window(view);
    spt_range starts = {0, view->wraps ? first->period : spt_max(n, 2 * first->period)};
    if (layout->count > 1 || first->period == 0) {
        starts.lo = first->lo == -SPT_FAR ? first->hi - n - margin(view, first) : first->lo;
        starts.hi = last->hi == SPT_FAR ? last->lo + margin(view, last) : last->hi;
    }
    return (spt_range){spt_max(starts.lo, view->known.lo),
                       spt_min(starts.hi, view->known.hi - n + 1)};
}

static spt_status usual_sites(const spt_brief *brief, const spt_band_view *view, spt_range *starts,
                              spt_error *error)
{
    const int64_t n = spt_band_view_window(view);
    const double width = (double)(spt_pencil_width(&view->bands[SPT_DIRECT]) + SPT_LANES);
    const int64_t most =
        spt_max((int64_t)(USUAL_WORK / ((double)n * width * width)), 2 * n + (int64_t)width + TASK);
    const spt_range all = sites_of_interest(view);
    *starts = (spt_range){all.lo, spt_min(all.hi, all.lo + most)};
    if (starts->hi < all.hi) {
        /* The periodic stretch that leads to a distant core would be one flat line. */
        const spt_span *span = spt_layout_span(&view->bands[SPT_ADJOINT].layout, starts->hi);
        if (span->period > 0) {
            starts->hi = spt_min(starts->hi, spt_max(span->lo, all.lo) + margin(view, span));
        }
    }
    return starts->hi == all.hi || view->is_sample
               ? SPT_OK
               : SPT_NOTE(brief, error,
                          "only the first %" PRId64 " windows are shown; --sites "
                          "%" PRId64 ",%" PRId64 " would take in all that differ",
                          count_of(*starts), all.lo, all.hi - 1);
}

/* A window that hangs over an end of the operator is clipped there. */
static spt_status settle_sites(const spt_brief *brief, const spt_band_view *view, spt_range *starts,
                               spt_error *error)
{
    const spt_options *options = brief->options;
    const spt_range domain = view->bands[SPT_DIRECT].layout.domain;
    *starts = (spt_range){options->sites[0], options->sites[1] + 1};
    if (!options->has_sites) {
        SPT_TRY(usual_sites(brief, view, starts, error));
    }
    if (starts->lo + spt_band_view_window(view) <= domain.lo) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--sites: the window at %" PRId64 " ends before the operator's first "
                        "column, which is 0; start from 0",
                        starts->lo);
    }
    if (starts->hi > domain.hi) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--sites: the operator's last column is %" PRId64 "; stop there or earlier",
                        domain.hi - 1);
    }
    if (view->is_sample && (starts->lo < view->known.lo ||
                            starts->hi - 1 + spt_band_view_window(view) > view->known.hi)) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--sites: here the windows must lie within the columns %" PRId64
                        " to %" PRId64,
                        view->known.lo, view->known.hi - 1);
    }
    if (count_of(*starts) > MOST_VALUES / (int64_t)options->at.count) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--sites: %" PRId64 " windows at each point are past the limit of %d in "
                        "all; ask for fewer",
                        count_of(*starts), MOST_VALUES);
    }
    return SPT_OK;
}

/* The width to aim at must be known before the value is, so a cheap upper bound stands in for it.
 * NAN if the evaluator fails. */
static double window_value(spt_slide *slide, double noise)
{
    const double bound = spt_slide_bound(slide);
    double aim = isfinite(bound) ? fmax(SPT_PROFILE_PRECISION / 4 * bound, noise) : noise;
    for (int attempt = 0; attempt < 2; attempt++) {
        const spt_interval value = slide->type->value(slide->state, aim);
        if (isfinite(value.high) &&
            value.high - value.low <= fmax(SPT_PROFILE_PRECISION * value.low, noise)) {
            return value.high;
        }
        aim = noise;
    }
    return NAN;
}

/* Tasks go by point, then by kind, then along the operator. */
static void slide_task(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const profile_plan *plan = context;
    const spt_band_view *view = plan->view;
    const size_t line = index / plan->tasks_in_line;
    const spt_pencil pencil =
        spt_band_view_pencil(view, (spt_kind)(line % SPT_KINDS), plan->at->at[line / SPT_KINDS]);
    const int64_t n = spt_band_view_window(view);
    const int64_t first = plan->starts.lo + (int64_t)(index % plan->tasks_in_line) * TASK;
    spt_slide slide = {
        .type = spt_evaluator_for(view->heading.method),
        .size = {.kernels = spt_kernels_best(), .n = n, .width = spt_pencil_width(pencil.band)}};
    spt_slide_aim(&slide, &pencil, 0);
    double *sigma = out;
    for (int64_t i = 0; i < spt_min(TASK, plan->starts.hi - first); i++) {
        const int64_t period = spt_pencil_repeats(&pencil, (spt_range){first + i, first + i + n});
        if (period > 0 && period <= i) {
            sigma[i] = sigma[i - period];
        } else if (spt_slide_visit(&slide, first + i)) {
            sigma[i] = window_value(&slide, spt_band_view_noise(view, &pencil)) / view->units.scale;
        }
    }
    workspace->qh_windows += slide.recycled;
    workspace->out_of_memory = slide.out_of_memory;
    spt_slide_free(&slide);
}

static spt_status fill_line(const profile_plan *plan, double complex z, const double *values,
                            spt_profile_line *line, spt_error *error)
{
    const spt_band_view *view = plan->view;
    const spt_pencil pencil = spt_band_view_pencil(view, SPT_DIRECT, z);
    const size_t count = (size_t)count_of(plan->starts);
    /* The bracket's width, a factorization's rounding, and that of recycling it. */
    const double rounding =
        2 * spt_band_view_noise(view, &pencil) + spt_qh_drift(&pencil, spt_band_view_window(view));
    *line = (spt_profile_line){
        .z = z, .first = plan->starts.lo, .rounding = rounding / view->units.scale};
    for (size_t kind = 0; kind < SPT_KINDS; kind++) {
        double *sigma = spt_allocate(count, sizeof *sigma);
        if (sigma == NULL) {
            return SPT_OUT_OF_MEMORY(error);
        }
        line->sigma[kind] = (spt_doubles){.at = sigma, .count = count};
        memcpy(sigma, values + kind * plan->tasks_in_line * TASK, count * sizeof *sigma);
        for (size_t i = 0; i < count; i++) {
            if (isnan(sigma[i])) {
                return SPT_FAIL(error, SPT_FAILED,
                                "the singular value of the window at %" PRId64 " did not converge; "
                                "try another --method",
                                line->first + (int64_t)i);
            }
        }
    }
    return SPT_OK;
}

static spt_status slide_lines(const spt_brief *brief, const profile_plan *plan, spt_result *result,
                              spt_error *error)
{
    const size_t tasks_at_point = SPT_KINDS * plan->tasks_in_line;
    spt_profile_lines *lines = result->own;
    double *values = spt_allocate(plan->at->count * tasks_at_point, TASK * sizeof *values);
    lines->at = spt_allocate(plan->at->count, sizeof *lines->at);
    spt_status status =
        values == NULL || lines->at == NULL
            ? SPT_OUT_OF_MEMORY(error)
            : spt_along_tasks(brief->options, plan->at->count * tasks_at_point, slide_task, plan,
                              values, TASK * sizeof *values, result, error);
    for (size_t i = 0; i < plan->at->count && status == SPT_OK; i++) {
        status = fill_line(plan, plan->at->at[i], values + i * tasks_at_point * TASK,
                           &lines->at[lines->count++], error);
    }
    free(values);
    return status;
}

static spt_status along_band(const spt_brief *brief, spt_band_view *view, spt_result *result,
                             spt_error *error)
{
    const int64_t usual = spt_max(USUAL_WINDOW, 2 * (int64_t)view->heading.d);
    SPT_TRY(spt_band_view_set_windows(view, brief->options, usual, error));
    result->heading = view->heading;
    profile_plan plan = {.view = view, .at = &brief->options->at};
    SPT_TRY(settle_sites(brief, view, &plan.starts, error));
    plan.tasks_in_line = (size_t)(count_of(plan.starts) + TASK - 1) / TASK;
    return slide_lines(brief, &plan, result, error);
}

static spt_status work(const spt_brief *brief, spt_result *result, spt_error *error)
{
    spt_band_view view;
    spt_status status = spt_band_view_make(brief, &view, error);
    if (status == SPT_OK) {
        status = along_band(brief, &view, result, error);
    }
    spt_band_view_free(&view);
    return status;
}

spt_status spt_profile(const spt_operator *op, const spt_options *options, spt_result **result,
                       spt_error *error)
{
    return spt_job_run_on_brief(&spt_profile_job, SPT_USE_POINTS, work, op, options, result, error);
}
