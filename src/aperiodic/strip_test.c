#include "aperiodic/strip_test.h"

#include "base/memory.h"

static const spt_evaluator_type *evaluator_of(spt_method method)
{
    return method == SPT_QH           ? &spt_evaluator_qh
           : method == SPT_QH_RESTART ? &spt_evaluator_qh_timed
           : method == SPT_QR         ? &spt_evaluator_qr
                                      : &spt_evaluator_svd;
}

bool spt_strip_tester_make(const spt_strips *strips, spt_method method, int64_t window,
                           spt_strip_tester *tester)
{
    const spt_kernels *kernels = spt_kernels_best();
    *tester = (spt_strip_tester){strips, NULL, NULL};
    if (method != SPT_AUTO) {
        tester->sweeps = spt_allocate(strips->count, sizeof *tester->sweeps);
        for (size_t s = 0; s < strips->count && tester->sweeps != NULL; s++) {
            const ptrdiff_t width = spt_pencil_width(&strips->at[s].bands[SPT_DIRECT]);
            tester->sweeps[s] =
                (spt_sweep){.type = evaluator_of(method),
                            .size = {.kernels = kernels, .n = window, .width = width}};
        }
        return tester->sweeps != NULL;
    }
    tester->sections = spt_allocate(strips->count, sizeof *tester->sections);
    bool made = tester->sections != NULL;
    for (size_t s = 0; s < strips->count && made; s++) {
        made = spt_sections_allocate(&tester->sections[s], &strips->at[s].gram, kernels);
    }
    return made;
}

void spt_strip_tester_free(spt_strip_tester *tester)
{
    for (size_t s = 0; tester->sections != NULL && s < tester->strips->count; s++) {
        spt_sections_free(&tester->sections[s]);
    }
    for (size_t s = 0; tester->sweeps != NULL && s < tester->strips->count; s++) {
        spt_sweep_free(&tester->sweeps[s]);
    }
    free(tester->sections);
    free(tester->sweeps);
    *tester = (spt_strip_tester){0};
}

spt_strip_counts spt_strip_tester_counts(const spt_strip_tester *tester)
{
    spt_strip_counts counts = {0};
    for (size_t s = 0; s < tester->strips->count; s++) {
        if (tester->sweeps != NULL) {
            counts.qh_windows += tester->sweeps[s].recycled;
            counts.out_of_memory = counts.out_of_memory || tester->sweeps[s].out_of_memory;
        } else {
            counts.section_tests += tester->sections[s].tests;
            counts.out_of_memory = counts.out_of_memory || tester->sections[s].out_of_memory;
        }
    }
    return counts;
}

static spt_window_run windows_of(const spt_strip *strip, spt_kind kind, double complex z,
                                 int64_t window)
{
    const spt_pencil pencil = {&strip->bands[kind], &strip->bands[SPT_ADJOINT - kind],
                               kind == SPT_DIRECT ? z : conj(z), strip->gram.column_norm + cabs(z)};
    const int64_t d = strip->bands[kind].d;
    const spt_range starts =
        strip->split        ? (spt_range){-window - d - strip->period, d + strip->period}
        : strip->period > 0 ? (spt_range){0, strip->period}
                            : (spt_range){strip->columns.lo, strip->columns.hi - window + 1};
    return (spt_window_run){pencil, starts};
}

static spt_side sweep_windows(spt_sweep *sweep, const spt_threshold *threshold,
                              spt_strip_failure *failure)
{
    const int64_t n = sweep->size.n;
    const spt_window_run run = windows_of(failure->strip, failure->kind, threshold->z, n);
    spt_side all = SPT_ABOVE;
    spt_sweep_aim(sweep, &run.pencil, threshold->tau);
    for (int64_t start = run.starts.lo; start < run.starts.hi && all != SPT_BELOW; start++) {
        const spt_side side = spt_sweep_compare(sweep, start);
        all = side != SPT_ABOVE ? side : all;
        failure->where = (spt_failure){{start, start + n}, start + n / 2};
    }
    return all;
}

spt_side spt_strips_compare(spt_strip_tester *tester, spt_purpose purpose,
                            const spt_threshold *threshold, spt_strip_failure *failure)
{
    spt_side all = SPT_ABOVE;
    for (size_t s = 0; s < tester->strips->count && all != SPT_BELOW; s++) {
        const spt_strip *strip = &tester->strips->at[s];
        const int kinds = (strip->purposes & purpose) != 0 ? strip->kinds : 0;
        for (int kind = 0; kind < kinds && all != SPT_BELOW; kind++) {
            failure->strip = strip;
            failure->kind = (spt_kind)kind;
            if (tester->sweeps != NULL) {
                const spt_side side = sweep_windows(&tester->sweeps[s], threshold, failure);
                all = side != SPT_ABOVE ? side : all;
            } else if (!spt_section_above(&tester->sections[s], threshold, failure->kind,
                                          strip->columns, &failure->where)) {
                all = SPT_BELOW;
            }
        }
    }
    return all;
}

static spt_interval least_window(spt_strip_tester *tester, spt_purpose purpose, double complex z,
                                 const spt_accuracy *accuracy)
{
    spt_interval least = {INFINITY, INFINITY};
    for (size_t s = 0; s < tester->strips->count; s++) {
        const spt_strip *strip = &tester->strips->at[s];
        spt_sweep *sweep = &tester->sweeps[s];
        const spt_window_run runs[SPT_KINDS] = {windows_of(strip, SPT_DIRECT, z, sweep->size.n),
                                                windows_of(strip, SPT_ADJOINT, z, sweep->size.n)};
        spt_interval values[2];
        if ((strip->purposes & purpose) != 0) {
            spt_sweep_values(sweep, runs, (size_t)strip->kinds, 1, -1, accuracy->absolute, values);
            least =
                (spt_interval){fmin(least.low, values[0].low), fmin(least.high, values[0].high)};
        }
    }
    return least;
}

/* A strip needs its own value only if it is below the least so far; one test tells. */
static void include_strip(spt_sections *sections, spt_singular_task task,
                          const spt_accuracy *accuracy, spt_interval *least)
{
    if (isfinite(least->low)) {
        const spt_threshold threshold = spt_accuracy_threshold(accuracy, task.z, least->low);
        spt_failure failure;
        if (least->low <= task.bracket.low ||
            spt_section_above(sections, &threshold, task.kind, task.columns, &failure)) {
            return;
        }
        task.bracket.high = least->low;
        task.guess.value = fmin(task.guess.value, least->low);
    }
    *least = spt_section_value(sections, &task, accuracy);
}

spt_interval spt_strips_value(spt_strip_tester *tester, spt_purpose purpose, double complex z,
                              spt_interval bracket, spt_guess guess, const spt_accuracy *accuracy)
{
    if (tester->sweeps != NULL) {
        return least_window(tester, purpose, z, accuracy);
    }
    spt_interval least = {INFINITY, INFINITY};
    for (size_t s = 0; s < tester->strips->count; s++) {
        const spt_strip *strip = &tester->strips->at[s];
        for (int kind = 0; kind < strip->kinds && (strip->purposes & purpose) != 0; kind++) {
            const spt_singular_task task = {z,       (spt_kind)kind, strip->columns,
                                            bracket, guess,          false};
            include_strip(&tester->sections[s], task, accuracy, &least);
        }
    }
    const double tolerance = spt_accuracy_threshold(accuracy, z, least.high).tolerance;
    return (spt_interval){fmax(least.low - tolerance, 0), least.high + tolerance};
}
