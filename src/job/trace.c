/* Traces the inner and the outer set of each level. */
#include "job/field.h"
#include "job/plan.h"
#include "job/reach.h"

#include "base/box.h"
#include "base/error.h"
#include "base/text.h"

#include <stdlib.h>

typedef struct tracing {
    const spt_problem *problem;
    spt_pool pool;
    spt_plan plan;
    spt_seeds seeds;
    spt_counts *counts;
    double from, to;
    bool twinned; /* the outer set came with the inner one */
} tracing;

static spt_status trace_once(tracing *t, spt_plan *plan, const double levels[2], spt_set *set,
                             spt_set *twin, spt_outcome *outcome, spt_error *error)
{
    const spt_problem *problem = t->problem;
    spt_sublevel sublevel = {plan->which,
                             {levels[0], levels[1]},
                             spt_plan_precision(plan, fmin(levels[0], levels[1])),
                             problem->family,
                             &t->pool,
                             t->from,
                             t->to};
    const spt_field field = spt_sublevel_field(&sublevel);
    spt_plan_set_budgets(problem, field.depth, plan);
    SPT_TRY(spt_trace_set(&field, plan, set, twin, outcome, error));
    t->counts->triangles += outcome->triangles;
    t->counts->vertices += outcome->vertices;
    const spt_family *family = problem->family;
    const double reach = spt_family_reach(&family->units, family->box, family->eps.least);
    set->slack = family->type->slack(family, reach + field.depth, field.depth, sublevel.precision) /
                 problem->family->units.scale;
    return SPT_OK;
}

static spt_status too_intricate(const spt_level *level, spt_error *error)
{
    return SPT_FAIL(error, SPT_BAD_INPUT,
                    "the curves at eps = %g need more triangles than the budget allows; use a "
                    "larger --tol, a smaller --region or a larger --effort",
                    level->eps);
}

/* What is left of strips that were not followed is specks, wherever a vertex fell into one. */
static void drop_remnants(spt_set *set, double tol)
{
    spt_curves *curves = &set->curves;
    for (; curves->count > 0; curves->count--) {
        spt_curve *last = &curves->at[curves->count - 1];
        if (last->hole || spt_curve_area(last) > 16 * tol * tol) {
            break;
        }
        set->area = curves->count > 1 ? set->area - spt_curve_area(last) : 0;
        spt_points_free(&last->points);
    }
}

/* Leaving out part of the inner set is safe. */
static spt_status trace_inner(tracing *t, spt_level *level, spt_error *error)
{
    const spt_problem *problem = t->problem;
    const spt_function inner = problem->family->type->levels(problem->family, level->eps).inner_of;
    double levels[2] = {INFINITY, INFINITY};
    levels[inner] = level->inner.level * problem->family->units.scale;
    spt_plan plan = t->plan;
    plan.which = SPT_INNER;
    plan.thinnest = levels[inner];
    spt_outcome outcome;
    /* A finite matrix has one set, to be traced from both sides. */
    spt_set *twin = plan.seeds_complete ? &level->outer : NULL;
    SPT_TRY(trace_once(t, &plan, levels, &level->inner, twin, &outcome, error));
    t->twinned = outcome.twinned && level->inner.curves.count > 0;
    level->outer.slack = t->twinned ? level->inner.slack : level->outer.slack;
    if (outcome.exhausted) {
        plan.thinnest = plan.step;
        plan.seed_count = 0;
        SPT_TRY(trace_once(t, &plan, levels, &level->inner, NULL, &outcome, error));
        drop_remnants(&level->inner, plan.tol);
        return outcome.exhausted
                   ? too_intricate(level, error)
                   : SPT_NOTE(&problem->brief, error,
                              "the inner set at eps = %g has strips too thin and long to follow, "
                              "so parts of it may be left out; a smaller --region or a larger "
                              "--effort shows them",
                              level->eps);
    }
    if (level->inner.curves.count == 0 && problem->family->type->has_windows && !plan.clipped) {
        return SPT_NOTE(&problem->brief, error,
                        "the inner set at eps = %g is empty: the windows are too short to get that "
                        "low; use a larger -N",
                        level->eps);
    }
    return SPT_OK;
}

/* Raising the outer level is safe, and widens the strips that are too thin. */
static spt_status trace_outer(tracing *t, spt_level *level, spt_error *error)
{
    const spt_problem *problem = t->problem;
    const double scale = problem->family->units.scale;
    spt_plan plan = t->plan;
    plan.which = SPT_OUTER;
    double raised = 0;
    while (!t->twinned) {
        double levels[2];
        spt_outcome outcome;
        spt_outer_levels(problem, level->eps, raised, levels);
        plan.thinnest = spt_least_piece(problem, level->eps, levels);
        plan.box = plan.clipped ? plan.box : spt_box_widen(t->plan.box, 1.125 * raised);
        SPT_TRY(trace_once(t, &plan, levels, &level->outer, NULL, &outcome, error));
        if (!outcome.exhausted && outcome.blind > 0) {
            SPT_TRY(SPT_NOTE(&problem->brief, error,
                             "at eps = %g a tiny piece within %.2g of an outer curve could have "
                             "been missed; a larger --effort or a smaller --region searches closer",
                             level->eps, outcome.blind / scale));
        }
        if (!outcome.exhausted) {
            break;
        }
        raised = ldexp(2, ilogb(fmax(1.25 * fmin(levels[0], levels[1]), outcome.thinness / 8)));
        if (raised > fmin(4 * plan.step, spt_box_size(t->plan.box) / 8)) {
            return too_intricate(level, error);
        }
    }
    if (raised > 0) {
        level->outer.level = raised / scale;
        return SPT_NOTE(
            &problem->brief, error,
            "the outer set at eps = %g has strips too thin and long to follow, so its "
            "level was raised to %.3g; a smaller --region or a larger --effort avoids that",
            level->eps, level->outer.level);
    }
    return SPT_OK;
}

/* A point on the border of the model's box goes exactly onto that of the user's. */
static void move_outward(const tracing *t, spt_points *points)
{
    const spt_box in = t->plan.box;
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

static void finish_set(const tracing *t, spt_set *set)
{
    const double scale = t->problem->family->units.scale;
    for (size_t c = 0; c < set->curves.count; c++) {
        move_outward(t, &set->curves.at[c].points);
    }
    move_outward(t, &set->undecided);
    move_outward(t, &set->triangles);
    set->area = set->area / scale / scale;
    set->undecided_area = set->undecided_area / scale / scale;
    set->unsafe_area = set->unsafe_area / scale / scale;
}

static spt_status trace_set(tracing *t, spt_level *level, spt_which which, spt_error *error)
{
    const spt_problem *problem = t->problem;
    const char *name = which == SPT_INNER ? "inner" : "outer";
    spt_set *set = which == SPT_INNER ? &level->inner : &level->outer;
    (void)spt_format(t->pool.stage, sizeof t->pool.stage, "%s set at eps = %g", name, level->eps);
    t->twinned = t->twinned && which == SPT_OUTER;
    t->plan.seeds = t->seeds.at;
    t->plan.seed_count = t->seeds.count;
    if (which == SPT_INNER && set->level < spt_family_floor(problem->family)) {
        return SPT_OK;
    }
    if (which == SPT_OUTER && t->problem->heading.no_outer_bound) {
        return SPT_OK;
    }
    SPT_TRY(which == SPT_INNER ? trace_inner(t, level, error) : trace_outer(t, level, error));
    /* A piece that only the outer set's closer search has found may hold an inner one. */
    for (size_t c = 1; c < set->curves.count && which == SPT_OUTER; c++) {
        if (!spt_seeds_add_centre(&t->seeds, &set->curves.at[c])) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    finish_set(t, set);
    return SPT_OK;
}

static spt_status note_doubts(const spt_problem *problem, const spt_level *level, spt_error *error)
{
    const spt_set *inner = &level->inner;
    const spt_set *outer = &level->outer;
    const double unsafe = inner->unsafe_area + outer->unsafe_area;
    const double undecided = fmax(inner->undecided_area, outer->undecided_area);
    if (undecided > 0) {
        SPT_TRY(SPT_NOTE(&problem->brief, error,
                         "at eps = %g an area of %.3g is undecided: %s; a larger --effort or a "
                         "smaller --region searches further",
                         level->eps, unsafe > 0 ? unsafe : undecided,
                         unsafe == 0               ? "the bounds hold, but might be tighter"
                         : outer->unsafe_area == 0 ? "it could hide a hole in the inner set"
                         : inner->unsafe_area == 0 ? "it could hide a piece of the outer set"
                                                   : "it could hide a piece or a hole"));
    }
    const double slack =
        fmax(inner->slack > 0 ? inner->slack / inner->level : 0, outer->slack / outer->level);
    return slack > 1e-3 ? SPT_NOTE(&problem->brief, error,
                                   "to allow for rounding, the curves at eps = %g follow levels up "
                                   "to %.2g%% further to the safe side",
                                   level->eps, 100 * slack)
                        : SPT_OK;
}

spt_status spt_problem_trace(const spt_problem *problem, spt_level *levels, size_t count,
                             double from, double to, spt_counts *counts, spt_error *error)
{
    tracing t = {.problem = problem, .plan = spt_plan_make(problem), .counts = counts};
    spt_status status =
        spt_problem_seeds(problem, 2 * t.plan.step, &t.seeds, &t.plan.seeds_complete, error);
    const size_t inner_at = t.plan.seeds_complete ? 0 : 1;
    if (status == SPT_OK) {
        status = spt_pool_make(problem->family, problem->brief.options, &t.pool, error);
    }
    for (size_t k = 0; k < 2 * count && status == SPT_OK; k++) {
        t.from = from + (to - from) * (double)k / (double)(2 * count);
        t.to = from + (to - from) * (double)(k + 1) / (double)(2 * count);
        status = trace_set(&t, &levels[k / 2], k % 2 == inner_at ? SPT_INNER : SPT_OUTER, error);
    }
    for (size_t k = 0; k < count && status == SPT_OK; k++) {
        status = note_doubts(problem, &levels[k], error);
    }
    spt_pool_count(&t.pool, counts);
    spt_pool_free(&t.pool);
    free(t.seeds.at);
    return status;
}

static spt_status work(const spt_problem *problem, spt_result *result, spt_error *error)
{
    if (result->level_count == 0) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "trace needs a level, as in --eps 0.1");
    }
    SPT_TRY(spt_problem_decorate(problem, result, error));
    SPT_TRY(spt_problem_trace(problem, result->levels, result->level_count, 0, 1, &result->counts,
                              error));
    return spt_problem_reach(problem, result, error);
}

spt_status spt_trace(const spt_operator *op, const spt_options *options, spt_result **result,
                     spt_error *error)
{
    return spt_job_run(SPT_JOB_TRACE, SPT_USE_CURVES, work, op, options, result, error);
}
