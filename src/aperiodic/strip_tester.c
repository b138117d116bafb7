#include "aperiodic/strip_tester.h"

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
        tester->slides = spt_allocate(strips->count, sizeof *tester->slides);
        for (size_t s = 0; s < strips->count && tester->slides != NULL; s++) {
            const ptrdiff_t width = spt_pencil_width(&strips->at[s].bands[SPT_DIRECT]);
            tester->slides[s] =
                (spt_slide){.type = evaluator_of(method),
                            .size = {.kernels = kernels, .n = window, .width = width}};
        }
        return tester->slides != NULL;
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
    for (size_t s = 0; tester->slides != NULL && s < tester->strips->count; s++) {
        spt_slide_free(&tester->slides[s]);
    }
    free(tester->sections);
    free(tester->slides);
    *tester = (spt_strip_tester){0};
}

spt_strip_counts spt_strip_tester_counts(const spt_strip_tester *tester)
{
    spt_strip_counts counts = {0};
    for (size_t s = 0; s < tester->strips->count; s++) {
        if (tester->slides != NULL) {
            counts.qh_windows += tester->slides[s].recycled;
            counts.out_of_memory = counts.out_of_memory || tester->slides[s].out_of_memory;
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

static void slide_windows(spt_slide *slide, spt_strip_question *q)
{
    const int64_t n = slide->size.n;
    const spt_window_run run = windows_of(q->strip, q->kind, q->threshold.z, n);
    spt_slide_aim(slide, &run.pencil, q->threshold.tau);
    for (int64_t start = run.starts.lo; start < run.starts.hi && q->side != SPT_BELOW; start++) {
        const spt_side side = spt_slide_compare(slide, start);
        q->side = side != SPT_ABOVE ? side : q->side;
        q->failure = (spt_failure){{start, start + n}, start + n / 2};
    }
}

static void test_section(spt_sections *sections, spt_strip_question *q)
{
    if (!spt_section_above(sections, &q->threshold, q->kind, q->strip->columns, &q->failure)) {
        q->side = SPT_BELOW;
    }
}

/* With m the margin and t the tolerance, passing at (tau - t)^2 + m or more proves "above", and
 * failing at (tau + t)^2 - m or less proves "below". Any other failure goes to the section test. */
static void test_in_lanes(spt_sections *sections, spt_strip_question *const *open, size_t count)
{
    const spt_strip *strip = open[0]->strip;
    const spt_kind kind = open[0]->kind;
    double complex z[SPT_STRIP_LANES];
    double levels[SPT_STRIP_LANES];
    bool decisive[SPT_STRIP_LANES];
    int64_t passed[SPT_STRIP_LANES];
    for (size_t l = 0; l < count; l++) {
        const spt_threshold *t = &open[l]->threshold;
        const double margin = spt_gram_margin(&strip->gram, cabs(t->z));
        const double least = fmax(t->tau - t->tolerance, 0);
        const double most = t->tau + t->tolerance;
        z[l] = kind == SPT_DIRECT ? t->z : conj(t->z);
        levels[l] = fmax(t->tau * t->tau, least * least + margin);
        decisive[l] = levels[l] <= most * most - margin;
    }
    spt_gram_rows_test(&strip->rows[kind], z, levels, (int)count, passed);
    sections->tests += (int64_t)count;
    for (size_t l = 0; l < count; l++) {
        const int64_t last = strip->columns.lo + passed[l];
        if (last < strip->columns.hi && decisive[l]) {
            open[l]->side = SPT_BELOW;
            open[l]->failure = (spt_failure){{strip->columns.lo, last + 1}, last};
        } else if (last < strip->columns.hi) {
            test_section(sections, open[l]);
        }
    }
}

/* Returns how many questions were open. */
static size_t test_strip(spt_strip_tester *tester, size_t s, spt_kind kind,
                         spt_strip_question *questions, size_t count)
{
    const spt_strip *strip = &tester->strips->at[s];
    const bool in_lanes = tester->slides == NULL && strip->rows[kind].entries != NULL;
    spt_strip_question *open[SPT_STRIP_QUESTIONS];
    size_t opened = 0;
    for (spt_strip_question *q = questions; q < questions + count; q++) {
        if (q->side == SPT_BELOW) {
            continue;
        }
        open[opened++] = q;
        q->strip = strip;
        q->kind = kind;
        if (tester->slides != NULL) {
            slide_windows(&tester->slides[s], q);
        } else if (!in_lanes) {
            test_section(&tester->sections[s], q);
        }
    }
    for (size_t first = 0; in_lanes && first < opened; first += SPT_STRIP_LANES) {
        const size_t left = opened - first;
        test_in_lanes(&tester->sections[s], open + first,
                      left < SPT_STRIP_LANES ? left : SPT_STRIP_LANES);
    }
    return opened;
}

void spt_strips_compare(spt_strip_tester *tester, spt_purpose purpose,
                        spt_strip_question *questions, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        questions[i].side = SPT_ABOVE;
    }
    size_t open = count;
    for (size_t s = 0; s < tester->strips->count && open > 0; s++) {
        const spt_strip *strip = &tester->strips->at[s];
        for (int kind = 0; kind < strip->kinds && (strip->purposes & purpose) != 0; kind++) {
            open = test_strip(tester, s, (spt_kind)kind, questions, count);
        }
    }
}

static spt_interval least_window(spt_strip_tester *tester, spt_purpose purpose, double complex z,
                                 const spt_accuracy *accuracy)
{
    spt_interval least = {INFINITY, INFINITY};
    for (size_t s = 0; s < tester->strips->count; s++) {
        const spt_strip *strip = &tester->strips->at[s];
        spt_slide *slide = &tester->slides[s];
        const spt_window_run runs[SPT_KINDS] = {windows_of(strip, SPT_DIRECT, z, slide->size.n),
                                                windows_of(strip, SPT_ADJOINT, z, slide->size.n)};
        spt_interval values[2];
        if ((strip->purposes & purpose) != 0) {
            spt_slide_values(slide, runs, (size_t)strip->kinds, 1, -1, accuracy->absolute, values);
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
    if (tester->slides != NULL) {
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
