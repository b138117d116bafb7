/* The pseudomode at a point: the unit vector x with the least ||(B - z) x|| or ||(B - z)* x||. It
 * is a right singular vector of the best window, or of a finite matrix as a whole. */
#include "job/along.h"

#include "base/error.h"
#include "base/memory.h"
#include "finite/mode.h"
#include "operator/matrix.h"
#include "qh/slide.h"
#include "result/along.h"

#include <inttypes.h>

/* Amounts of work, in n (w + 8)^2: the most that the usual window's factor takes, and the most for
 * which a long periodic matrix is taken whole. No bound depends on them. */
static const double USUAL_WORK = 1e6;
static const double WHOLE_WORK = 2e7;

/* A task's result, which may pass between processes. */
typedef struct found_mode {
    bool found, adjoint;
    int64_t first;
    double residual, rounding;
    double complex vector[];
} found_mode;

/* One of `view` and `matrix` is set. */
typedef struct mode_plan {
    const spt_points *at;
    int64_t length;
    const spt_band_view *view;
    const spt_mode_matrix *matrix;
} mode_plan;

/* ---- The best window ---- */

/* Lists the runs of the windows that differ: of those within a periodic span, one period. A window
 * that is clipped is part of one that is not, and so no better. */
static size_t list_runs(const spt_band_view *view, const spt_pencil *pencil, int64_t n,
                        spt_window_run *runs)
{
    const spt_layout *layout = &pencil->band->layout;
    const int64_t end = view->known.hi - n + 1;
    int64_t from = view->known.lo;
    if (from == -SPT_FAR) {
        from = layout->count == 1 ? 0 : layout->spans->hi - n + 1 - layout->spans->period;
    }
    size_t count = 0;
    for (const spt_span *span = layout->spans; span < layout->spans + layout->count; span++) {
        const spt_range repeats = {spt_max(span->lo, from) + span->period,
                                   spt_min(span->hi - n + 1, end)};
        if (span->period > 0 && repeats.lo < repeats.hi) {
            runs[count++] = (spt_window_run){*pencil, {from, repeats.lo}};
            from = repeats.hi;
        }
    }
    runs[count] = (spt_window_run){*pencil, {from, end}};
    return count + (from < end);
}

/* ||(B - z) x||, straight from the entries. */
static double window_residual(const spt_pencil *pencil, spt_range columns, const double complex *x)
{
    const spt_band *band = pencil->band;
    double sum = 0;
    for (int64_t i = columns.lo - band->upper; i < columns.hi + band->lower; i++) {
        double complex entry = 0;
        for (int64_t j = spt_max(columns.lo, i - band->lower);
             j < spt_min(columns.hi, i + band->upper + 1); j++) {
            entry += (spt_band_entry(band, i, j) - (i == j ? pencil->z : 0)) * x[j - columns.lo];
        }
        sum += spt_abs2(entry);
    }
    return sqrt(sum);
}

static void find_in_windows(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const mode_plan *plan = context;
    const spt_band_view *view = plan->view;
    const int64_t n = plan->length;
    const size_t spans = view->bands[0].layout.count + view->bands[1].layout.count;
    spt_window_run *runs = spt_allocate(spans + SPT_KINDS, sizeof *runs);
    if (runs == NULL) {
        workspace->out_of_memory = true;
        return;
    }
    size_t count = 0;
    for (int kind = 0; kind < SPT_KINDS; kind++) {
        const spt_pencil pencil = spt_band_view_pencil(view, (spt_kind)kind, plan->at->at[index]);
        count += list_runs(view, &pencil, n, runs + count);
    }
    spt_slide slide = {.type = &spt_evaluator_qr,
                       .size = {.kernels = spt_kernels_best(),
                                .n = n,
                                .width = spt_pencil_width(&view->bands[SPT_DIRECT])}};
    const double noise = spt_band_view_noise(view, &runs->pencil);
    found_mode *mode = out;
    const spt_window_run *best = spt_slide_lowest(&slide, runs, count, noise / 8, &mode->first);
    if (best != NULL) {
        spt_slide_aim(&slide, &best->pencil, 0);
        mode->found = spt_slide_visit(&slide, mode->first) &&
                      slide.type->vector(slide.state, noise / 8, mode->vector);
        mode->adjoint = best->pencil.band == &view->bands[SPT_ADJOINT];
        mode->residual = window_residual(&best->pencil, (spt_range){mode->first, mode->first + n},
                                         mode->vector) /
                         view->units.scale;
        mode->rounding = noise / view->units.scale;
    }
    workspace->section_tests += slide.unions;
    workspace->out_of_memory = slide.out_of_memory;
    spt_slide_free(&slide);
    free(runs);
}

/* ---- A stored matrix ---- */

static void find_in_matrix(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const mode_plan *plan = context;
    found_mode *mode = out;
    const double complex z = plan->at->at[index];
    mode->adjoint = plan->matrix->transposed;
    mode->rounding = spt_mode_matrix_noise(plan->matrix, z);
    workspace->out_of_memory =
        !spt_mode_matrix_find(plan->matrix, z, mode->vector, &mode->residual);
    mode->found = isfinite(mode->residual);
}

/* ---- The job ---- */

/* Turns the vector so that its largest entry is positive. */
static spt_status keep_mode(const found_mode *found, double complex z, size_t length,
                            spt_pseudomode *mode, spt_error *error)
{
    *mode =
        (spt_pseudomode){z, found->first, {0}, found->adjoint, found->residual, found->rounding};
    if (!found->found) {
        return SPT_FAIL(error, SPT_FAILED, "the iteration for the mode at %g%+gi broke down",
                        creal(z), cimag(z));
    }
    size_t peak = 0;
    for (size_t i = 0; i < length; i++) {
        peak = spt_abs2(found->vector[i]) > spt_abs2(found->vector[peak]) ? i : peak;
    }
    const double height = cabs(found->vector[peak]);
    const double complex turn = conj(found->vector[peak]) / height;
    for (size_t i = 0; i < length; i++) {
        if (!spt_points_add(&mode->vector, i == peak ? height : turn * found->vector[i])) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

static spt_status find_modes(const spt_brief *brief, const mode_plan *plan, spt_result *result,
                             spt_error *error)
{
    const size_t count = plan->at->count;
    const size_t size = sizeof(found_mode) + (size_t)plan->length * sizeof(double complex);
    spt_modes *modes = result->own;
    void *found = spt_allocate(count, size);
    modes->at = spt_allocate(count, sizeof *modes->at);
    spt_status status = found == NULL || modes->at == NULL
                            ? SPT_OUT_OF_MEMORY(error)
                            : spt_along_tasks(brief->options, count,
                                              plan->view != NULL ? find_in_windows : find_in_matrix,
                                              plan, found, size, result, error);
    for (size_t i = 0; i < count && status == SPT_OK; i++) {
        status = keep_mode((const void *)((const char *)found + i * size), plan->at->at[i],
                           (size_t)plan->length, &modes->at[modes->count++], error);
    }
    free(found);
    return status;
}

static spt_status in_matrix(const spt_brief *brief, const spt_matrix *given, spt_eta eta,
                            spt_result *result, spt_error *error)
{
    const spt_options *options = brief->options;
    if (options->d.count > 0 || options->blocks.count > 0 || options->b > 0 ||
        options->truncation != SPT_CUT) {
        SPT_TRY(SPT_NOTE(brief, error, "%s",
                         "a finite matrix is taken whole, so -d, -b, -N and --truncation have no "
                         "effect; --sites asks for windows"));
    }
    spt_mode_matrix matrix;
    spt_status status = spt_mode_matrix_make(given, &options->at, &matrix, error);
    if (status == SPT_OK) {
        result->heading =
            spt_exact_heading(brief, &matrix.units, (int64_t)given->order, matrix.bandwidth);
        result->heading.rows = given->rows != given->order ? (int64_t)given->rows : 0;
        result->heading.eta = eta.value;
        result->heading.eta_kind = eta.kind;
        ((spt_modes *)result->own)->whole = true;
        status = find_modes(brief, &(mode_plan){&options->at, matrix.length, NULL, &matrix}, result,
                            error);
    }
    spt_mode_matrix_free(&matrix);
    return status;
}

static spt_status in_windows(const spt_brief *brief, spt_band_view *view, int64_t usual,
                             spt_result *result, spt_error *error)
{
    const spt_options *options = brief->options;
    SPT_TRY(spt_band_view_set_windows(view, options, usual, error));
    result->heading = view->heading;
    const int64_t n = spt_band_view_window(view);
    if (options->has_sites) {
        view->known = (spt_range){spt_max(view->known.lo, options->sites[0]),
                                  spt_min(view->known.hi, options->sites[1] + n)};
    } else if (view->is_sample) {
        SPT_TRY(SPT_NOTE(brief, error,
                         "only the columns %" PRId64 " to %" PRId64
                         " were searched; --sites chooses others",
                         view->known.lo, view->known.hi - 1));
    }
    if (view->known.hi - view->known.lo < n) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--sites: no window of %" PRId64 " columns that starts there lies within "
                        "the operator; move the sites, or use a smaller -N",
                        n);
    }
    return find_modes(brief, &(mode_plan){&options->at, n, view, NULL}, result, error);
}

static spt_status along_band(const spt_brief *brief, spt_band_view *view, spt_result *result,
                             spt_error *error)
{
    const spt_heading *heading = &view->heading;
    const double width = (double)(spt_pencil_width(&view->bands[SPT_DIRECT]) + SPT_LANES);
    if (heading->order == 0 || brief->options->has_sites || view->is_sample ||
        (double)heading->order * width * width > WHOLE_WORK) {
        const int64_t affordable =
            spt_min(SPT_USUAL_WINDOW, (int64_t)(USUAL_WORK / (width * width)));
        const int64_t usual = spt_max(affordable, SPT_FEWEST_BLOCKS * (int64_t)heading->d);
        return in_windows(brief, view, usual, result, error);
    }
    spt_matrix matrix = {0};
    spt_status status = spt_band_view_matrix(view, &matrix, error);
    if (status == SPT_OK) {
        status =
            in_matrix(brief, &matrix, (spt_eta){heading->eta, heading->eta_kind}, result, error);
    }
    spt_matrix_free(&matrix);
    return status;
}

static spt_status work(const spt_brief *brief, spt_result *result, spt_error *error)
{
    const spt_matrix *stored = spt_operator_matrix(brief->op);
    if (stored != NULL && !brief->options->has_sites) {
        return in_matrix(brief, stored, spt_operator_matrix_eta(brief->op), result, error);
    }
    spt_band_view view;
    spt_status status = spt_band_view_make(brief, &view, error);
    if (status == SPT_OK) {
        status = along_band(brief, &view, result, error);
    }
    spt_band_view_free(&view);
    return status;
}

spt_status spt_mode(const spt_operator *op, const spt_options *options, spt_result **result,
                    spt_error *error)
{
    return spt_job_run_on_brief(&spt_mode_job, SPT_USE_POINTS, work, op, options, result, error);
}
