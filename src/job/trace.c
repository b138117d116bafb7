/* Traces the inner and the outer set of each level. */
#include "job/plan.h"
#include "job/reach.h"

#include "base/box.h"
#include "base/error.h"
#include "base/text.h"

typedef struct tracing {
    const spt_problem *problem;
    spt_inquiry inquiry;
    spt_survey survey;
    spt_counts *counts;
    spt_outline proved; /* the lowest outer set so far that is proved */
} tracing;

static spt_status note(const tracing *t, double eps, const char *text, spt_error *error)
{
    spt_result *notes = t->problem->brief.notes;
    return notes != NULL ? spt_result_add_level_note(notes, eps, text, error) : SPT_OK;
}

/* A point on the border of the family's box goes exactly onto that of the user's. */
static void move_outward(const tracing *t, spt_points *points)
{
    const spt_box in = t->survey.box;
    const spt_box out = t->problem->searched;
    for (size_t i = 0; i < points->count; i++) {
        const double x = creal(points->at[i]);
        const double y = cimag(points->at[i]);
        const double complex z = spt_outward(&t->problem->family->units, points->at[i]);
        points->at[i] = CMPLX(x == in.x0   ? out.x0
                              : x == in.x1 ? out.x1
                                           : creal(z),
                              y == in.y0   ? out.y0
                              : y == in.y1 ? out.y1
                                           : cimag(z));
    }
}

static void finish_set(const tracing *t, double level, double precision, spt_set *set)
{
    const spt_family *family = t->problem->family;
    const double scale = family->units.scale;
    for (size_t c = 0; c < set->curves.count; c++) {
        move_outward(t, &set->curves.at[c].points);
    }
    for (size_t c = 0; c < set->lines.count; c++) {
        move_outward(t, &set->lines.at[c].points);
    }
    move_outward(t, &set->dots);
    move_outward(t, &set->undecided);
    move_outward(t, &set->triangles);
    set->area = set->area / scale / scale;
    set->undecided_area = set->undecided_area / scale / scale;
    set->unsafe_area = set->unsafe_area / scale / scale;
    const double reach = spt_family_reach(&family->units, family->box, family->eps.least) + level;
    set->slack = level > 0 ? family->type->slack(family, reach, level, precision) / scale : 0;
}

static spt_status note_doubts(const tracing *t, const spt_plan *plan, const spt_level *level,
                              spt_error *error)
{
    const spt_set *inner = &level->inner;
    const spt_set *outer = &level->outer;
    if (plan->levels[SPT_INNER] > 0 && !plan->clipped && t->problem->family->type->has_windows &&
        inner->curves.count + inner->lines.count + inner->dots.count == 0) {
        SPT_TRY(note(t, level->eps,
                     "the inner set is empty: the windows are too short to get that low; use a "
                     "larger -N",
                     error));
    }
    if (outer->undecided_area > 0) {
        SPT_TRY(note(t, level->eps,
                     "some area is undecided, and could hide a piece of the outer set; a larger "
                     "--effort or a smaller --region searches further",
                     error));
    }
    /* Slack moves no curve that runs along the tube. */
    const double noticeable = 0.01;
    const bool moved = (inner->curves.count > 0 && inner->slack > noticeable * inner->level) ||
                       (outer->slack > noticeable * outer->level && inner->curves.count > 0);
    return moved ? note(t, level->eps,
                        "to allow for rounding, the curves follow levels more than 1% further to "
                        "the safe side; `slack` in result.json says how far",
                        error)
                 : SPT_OK;
}

static spt_status trace_once(tracing *t, const spt_plan *plan, spt_sublevel_sets *sets,
                             spt_level *level, spt_outcome *outcome, spt_error *error)
{
    const spt_field field = spt_sublevel_field(sets);
    SPT_TRY(spt_trace_level(&field, plan, &level->inner, &level->outer, outcome, error));
    t->counts->triangles += outcome->triangles;
    return outcome->exhausted
               ? SPT_FAIL(error, SPT_BAD_INPUT,
                          "the curves at eps = %g need more triangles than the budget allows; use "
                          "a larger --tol, a smaller --region or a larger --effort",
                          level->eps)
               : SPT_OK;
}

static void empty_set(spt_set *set, double level)
{
    spt_set_free(set);
    *set = (spt_set){.level = level};
}

/* A few far eigenvalues make a picture wide, and its usual tol coarse beside the pieces that
 * matter. Then the two areas differ by more than their levels explain, and a finer tol is tried
 * while that is cheap. No bound depends on these constants. */
static spt_status trace_closely(tracing *t, spt_plan *plan, spt_sublevel_sets *sets,
                                spt_level *level, spt_outcome *outcome, spt_error *error)
{
    const double loose = 1.05; /* the outer area over the inner */
    const double finer = 8;
    const double most_ratio = 4; /* the looser they are, the more time it is worth */
    const double most_time = 1e6 * (sets->to - sets->from); /* microseconds for the last try */
    const spt_family *family = t->problem->family;
    const spt_options *options = t->problem->brief.options;
    const bool free_to = options->tol == 0 && options->step == 0 && t->survey.length == 0 &&
                         plan->levels[SPT_OUTER] == plan->levels[SPT_INNER];
    for (;;) {
        const int64_t before = t->inquiry.asked;
        sets->precision =
            spt_plan_precision(plan, fmax(plan->levels[SPT_INNER], plan->levels[SPT_OUTER]));
        SPT_TRY(trace_once(t, plan, sets, level, outcome, error));
        const double time = (double)(t->inquiry.asked - before) *
                            family->type->cost(family, plan->levels[SPT_OUTER]);
        if (!free_to || level->inner.area == 0 || level->outer.area < loose * level->inner.area ||
            time > most_time * options->effort *
                       fmin(level->outer.area / level->inner.area, most_ratio) ||
            plan->tol / finer < spt_least_tol(family, plan->box)) {
            return SPT_OK;
        }
        plan->tol /= finer;
        empty_set(&level->inner, level->inner.level);
        empty_set(&level->outer, level->outer.level);
    }
}

static spt_status trace_level(tracing *t, spt_plan plan, spt_sublevel_sets sets, spt_level *level,
                              spt_error *error)
{
    const double scale = t->problem->family->units.scale;
    spt_outcome outcome;
    plan.proved = t->proved.count > 0 ? &t->proved : NULL;
    SPT_TRY(trace_closely(t, &plan, &sets, level, &outcome, error));
    const double raised = SPT_TUBE_RADIUS * plan.tol;
    /* Where the spectrum is not known, a higher level makes its own tube. That is safe. */
    if (outcome.open_strips && !t->survey.landmarks.certain && plan.levels[SPT_OUTER] < raised) {
        empty_set(&level->inner, level->inner.level);
        empty_set(&level->outer, raised / scale);
        /* Round any point of the pseudospectrum, the raised set holds a disc of the difference. */
        plan.least_disc = fmax(plan.least_disc, raised - plan.levels[SPT_OUTER]);
        plan.levels[SPT_OUTER] = raised;
        for (int f = 0; f < 2; f++) {
            sets.levels.tests[f] = fmax(sets.levels.tests[f], raised);
        }
        SPT_TRY(trace_once(t, &plan, &sets, level, &outcome, error));
        SPT_TRY(note(t, level->eps,
                     "the set is thinner than tol, and the spectrum is not known well enough to "
                     "draw it round that, so the outer level was raised to 0.7 tol",
                     error));
    }
    if (level->outer.certainty == SPT_PROVED && !t->survey.landmarks.complete) {
        spt_outline_free(&t->proved);
        if (!spt_outline_make(&level->outer.curves, &t->proved)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    level->step = plan.step / scale;
    level->tol = plan.tol / scale;
    finish_set(t, plan.levels[SPT_INNER], sets.precision, &level->inner);
    finish_set(t, plan.levels[SPT_OUTER], sets.precision, &level->outer);
    return note_doubts(t, &plan, level, error);
}

static spt_status trace_levels(tracing *t, spt_level *levels, size_t count, double from, double to,
                               spt_error *error)
{
    spt_pool *pool = &t->inquiry.pool;
    spt_plan plans[SPT_MAX_LIST];
    (void)spt_format(pool->stage, sizeof pool->stage, "finding the sets");
    pool->fraction = from;
    SPT_TRY(spt_plans_make(t->problem, &t->survey, &t->inquiry, levels, count, plans, error));
    /* From the highest level down, since what is outside one set is outside the next. */
    double last = INFINITY;
    for (size_t done = 0; done < count; done++) {
        size_t k = count;
        for (size_t i = 0; i < count; i++) {
            k = levels[i].eps < last && (k == count || levels[i].eps > levels[k].eps) ? i : k;
        }
        last = levels[k].eps;
        spt_sublevel_sets sets = spt_sublevel_sets_make(&t->inquiry, levels[k].eps);
        sets.from = from + (to - from) * (double)done / (double)count;
        sets.to = from + (to - from) * (double)(done + 1) / (double)count;
        (void)spt_format(pool->stage, sizeof pool->stage, "sets at eps = %g", levels[k].eps);
        SPT_TRY(trace_level(t, plans[k], sets, &levels[k], error));
    }
    return SPT_OK;
}

spt_status spt_problem_trace(const spt_problem *problem, spt_level *levels, size_t count,
                             double from, double to, spt_counts *counts, spt_error *error)
{
    tracing t = {.problem = problem, .counts = counts};
    spt_status status =
        spt_inquiry_make(problem->family, problem->brief.options, &t.inquiry, error);
    if (status == SPT_OK) {
        status = trace_levels(&t, levels, count, from, to, error);
    }
    counts->vertices += t.inquiry.asked;
    spt_pool_count(&t.inquiry.pool, counts);
    spt_inquiry_free(&t.inquiry);
    spt_outline_free(&t.proved);
    spt_landmarks_free(&t.survey.landmarks);
    return status;
}

/* The heading has the coarsest step and tol. If the outer sets are proved whole, its region is just
 * round them, however much larger the one was that had to be ruled out. */
static void sum_up(spt_result *result)
{
    const double margin = 1.0 / 16;
    spt_heading *heading = &result->heading;
    spt_box around = SPT_NO_BOX;
    bool whole = !heading->clipped;
    heading->step = heading->tol = 0;
    for (size_t k = 0; k < result->level_count; k++) {
        const spt_level *level = &result->levels[k];
        heading->step = fmax(heading->step, level->step);
        heading->tol = fmax(heading->tol, level->tol);
        whole = whole && level->outer.certainty == SPT_PROVED;
        for (size_t c = 0; c < level->outer.curves.count; c++) {
            const spt_points *points = &level->outer.curves.at[c].points;
            spt_box_include(&around, points->at, points->count);
        }
    }
    if (whole && around.x0 < around.x1) {
        heading->region = spt_box_widen(around, margin * spt_box_size(around));
    }
}

/* Far eigenvalues can leave every area of the picture as small as a dot. */
static spt_status note_small_areas(spt_result *result, spt_error *error)
{
    const double small = 0.05; /* of the picture */
    const double margin = 0.1;
    const spt_curve *largest = NULL;
    for (size_t k = 0; k < result->level_count; k++) {
        const spt_curves *curves = &result->levels[k].inner.curves;
        if (curves->count > 0 &&
            (largest == NULL || spt_curve_area(curves->at) > spt_curve_area(largest))) {
            largest = curves->at;
        }
    }
    spt_box box = SPT_NO_BOX;
    spt_box all = SPT_NO_BOX;
    spt_box_include(&all, result->eigenvalues.at, result->eigenvalues.count);
    if (largest != NULL) {
        spt_box_include(&box, largest->points.at, largest->points.count);
    }
    box = spt_box_widen(box, margin * spt_box_size(box));
    /* A piece round a single eigenvalue is only a disc. */
    size_t held = 0;
    for (size_t i = 0; i < result->eigenvalues.count && largest != NULL; i++) {
        held += spt_box_contains(&box, result->eigenvalues.at[i]);
    }
    return held > 2 && !result->heading.clipped && spt_box_size(box) < small * spt_box_size(all)
               ? spt_result_add_note(
                     result, error,
                     "far eigenvalues make the pieces small in the figure; --region "
                     "%.4g,%.4g,%.4g,%.4g shows the largest",
                     box.x0, box.x1, box.y0, box.y1)
               : SPT_OK;
}

static spt_status work(const spt_problem *problem, spt_result *result, spt_error *error)
{
    SPT_TRY(spt_problem_decorate(problem, result, error));
    SPT_TRY(spt_problem_trace(problem, result->levels, result->level_count, 0, 1, &result->counts,
                              error));
    sum_up(result);
    SPT_TRY(note_small_areas(result, error));
    return spt_problem_reach(problem, result, error);
}

spt_status spt_trace(const spt_operator *op, const spt_options *options, spt_result **result,
                     spt_error *error)
{
    return spt_job_run(&spt_trace_job, SPT_USE_CURVES, work, op, options, result, error);
}
