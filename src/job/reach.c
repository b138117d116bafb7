/* The traced sets enclose the reach to about tol. Where the two levels are closer than that, every
 * tip of the outer set that could be the furthest is then found by optimisation. */
#include "job/reach.h"

#include "base/box.h"
#include "base/error.h"
#include "base/memory.h"
#include "family/pool.h"
#include "job/tips.h"
#include "result/summary.h"

/* No bound depends on these. The accuracy aimed at is a share of the norm; or of eps, since the
 * bounds on growth divide by eps; but it need not be much finer than the gap between the levels. */
static const double NORM_SHARE = 1e-8;
static const double EPS_SHARE = 1.0 / 64;
static const double GAP_SHARE = 1.0 / 8;
static const double FINEST = 1e-13;
static const double FIRST_PRECISION = 1e-2; /* of the values, until a tip is sought */
/* A search may take this many values, or more if they fit into so many microseconds of queries. */
enum { FEWEST_VALUES = 120, MOST_VALUES = 4000, QUERIES_A_VALUE = 8 };
static const double MICROSECONDS = 4000;
/* If even the fewest values would take more microseconds than this, none is asked for. */
static const double MOST_MICROSECONDS = 1e6;

typedef struct reach_tasks {
    const spt_problem *problem;
    const spt_result *result;
    spt_points isolated; /* eigenvalues of an infinite operator, in the user's units */
} reach_tasks;

/* Raises the lower end, and gives an upper one for the set's curves, or INFINITY. */
static double optimise(spt_reach_task *task, const spt_set *inner, const spt_set *set,
                       const reach_tasks *tasks, bool wants_upper)
{
    const spt_points *eigenvalues = &tasks->result->eigenvalues;
    const double top = fmax(spt_furthest(task, &set->curves), spt_furthest_thin(task, set));
    const spt_family *family = tasks->problem->family;
    const bool dear =
        family->type->value_cost != NULL &&
        FEWEST_VALUES * family->type->value_cost(family, task->outer.tau) > MOST_MICROSECONDS;
    /* Curves this coarse do not show where the tips are. */
    const double coarsest = 1.0 / 64; /* tol, as a share of the picture */
    const bool coarse =
        task->tol > coarsest * task->scale * spt_box_size(tasks->result->heading.region);
    if (dear || coarse || !(top - task->lower < SPT_WIDEST_REACH * task->tol) ||
        task->search.accuracy > task->tol / SPT_WIDEST_REACH) {
        return INFINITY;
    }
    task->start = top + task->tol;
    task->search.radius = task->start;
    task->upper = -INFINITY;
    if (!spt_climb_furthest_eigenvalue(task, eigenvalues) && !spt_climb_furthest(task, inner)) {
        spt_climb_furthest(task, set);
    }
    if (wants_upper) {
        const spt_points *points = eigenvalues->count > 0      ? eigenvalues
                                   : tasks->isolated.count > 0 ? &tasks->isolated
                                                               : &inner->dots;
        spt_climb_other_eigenvalues(task, points);
        spt_scan_beside_eigenvalues(task, points);
    }
    spt_doubles run = {0};
    for (size_t c = 0; c < set->curves.count && wants_upper && isfinite(task->upper); c++) {
        if (!set->curves.at[c].hole && !spt_scan_curve(task, &set->curves.at[c].points, &run)) {
            task->search.workspace->out_of_memory = true;
        }
    }
    spt_doubles_free(&run);
    /* A piece that lies wholly beyond the line need not show on it. But it holds some spectrum. */
    const double known = fmax(task->lower, spt_furthest_thin(task, inner));
    return wants_upper && task->search.values_left >= 0 && known <= task->upper ? task->upper
                                                                                : INFINITY;
}

/* The family's box in the task's coordinates. The outer set is within tau of it. */
static spt_box box_of(const spt_reach_task *task, const spt_family *family)
{
    const double x = creal(task->search.origin);
    const double y = cimag(task->search.origin);
    return (spt_box){family->box.x0 - x, family->box.x1 - x, family->box.y0 - y,
                     family->box.y1 - y};
}

static bool is_all_searched(const spt_reach_task *task, const spt_heading *heading, spt_box box)
{
    const spt_box region = heading->region;
    const spt_box outer = spt_box_widen(box, task->outer.tau);
    return !heading->clipped ||
           (spt_box_contains(&region, CMPLX(outer.x0, outer.y0) / task->scale) &&
            spt_box_contains(&region, CMPLX(outer.x1, outer.y1) / task->scale));
}

static spt_reach_task make_task(spt_workspace *workspace, const spt_problem *problem,
                                const spt_level *level, bool polar)
{
    const spt_family *family = problem->family;
    const spt_levels levels = family->type->levels(family, level->eps);
    const double scale = family->units.scale;
    const double complex origin = spt_inward(&family->units, 0);
    const double accuracy =
        fmax(fmax(fmin(NORM_SHARE, EPS_SHARE * level->eps * scale), FINEST * (1 + cabs(origin))),
             GAP_SHARE * (levels.clearing - levels.inner) * scale);
    const double affordable = MICROSECONDS / family->type->cost(family, levels.clearing * scale);
    return (spt_reach_task){.search = {workspace, polar, origin, 1, accuracy, FIRST_PRECISION,
                                       (int)fmin(fmax(affordable, FEWEST_VALUES), MOST_VALUES)},
                            .spare_values = (int)fmin(affordable / QUERIES_A_VALUE, MOST_VALUES),
                            .scale = scale,
                            .tol = (level->tol > 0 ? level->tol : problem->heading.tol) * scale,
                            .inner = {levels.inner_of, levels.inner * scale},
                            .outer = {levels.clearer, levels.clearing * scale}};
}

/* The inner curves' vertices are in the set, and its thin parts within tol of it. The outer set is
 * within tol of its curves, or of a triangle that was left undecided. */
static void enclose(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const spt_problem *problem = ((const reach_tasks *)context)->problem;
    const spt_result *result = ((const reach_tasks *)context)->result;
    const spt_level *level = &result->levels[index / 2];
    const spt_heading *heading = &problem->heading;
    spt_reach_task task = make_task(workspace, problem, level, index % 2 == 1);
    const spt_box box = box_of(&task, problem->family);
    const bool bounded = spt_result_has_outer_bound(result);
    const bool whole = bounded && is_all_searched(&task, heading, box);
    const bool outlined = bounded && level->outer.curves.count > 0;
    task.lower = fmax(spt_furthest(&task, &level->inner.curves),
                      spt_furthest_thin(&task, &level->inner) - task.tol);
    const double optimised = optimise(
        &task, &level->inner, outlined ? &level->outer : &level->inner, context, whole && outlined);
    double upper = fmin(optimised, spt_furthest(&task, &level->outer.curves) + task.tol);
    upper = fmax(upper, spt_furthest_thin(&task, &level->outer) + 2 * task.tol + task.outer.tau);
    if (level->outer.unsafe_area > 0) {
        upper = fmax(upper, spt_furthest_point(&task, &level->outer.undecided));
    }
    const double corner =
        task.search.polar ? hypot(fmax(-box.x0, box.x1), fmax(-box.y0, box.y1)) : box.x1;
    const double beyond = corner + task.outer.tau + problem->family->noise;
    upper = !bounded ? INFINITY : whole && upper > -INFINITY ? fmin(upper, beyond) : beyond;
    /* With no inner set, a square operator still has some spectrum in its numerical range. */
    if (isinf(task.lower) && heading->rows == 0 && !heading->clipped) {
        task.lower = task.search.polar ? 0 : box.x0 - heading->eta * task.scale;
    }
    const double rounding = 4 * SPT_ROUNDOFF * (cabs(task.search.origin) + fabs(task.lower));
    const double lower = (task.lower - rounding) / task.scale;
    if (isfinite(lower)) {
        *(spt_enclosure *)out = (spt_enclosure){true, task.search.polar ? fmax(lower, 0) : lower,
                                                fmax(upper + rounding, task.lower) / task.scale};
    }
}

/* A thin set has no dots for the eigenvalues next to its lines and curves, so they are asked for
 * again. */
static spt_status find_isolated(reach_tasks *tasks, spt_error *error)
{
    const spt_family *family = tasks->problem->family;
    double tol = 0;
    for (size_t i = 0; i < tasks->result->level_count; i++) {
        const spt_level *level = &tasks->result->levels[i];
        const spt_levels levels = family->type->levels(family, level->eps);
        if ((level->inner.lines.count > 0 || level->eps < level->tol) &&
            GAP_SHARE * (levels.clearing - levels.inner) <= level->tol / SPT_WIDEST_REACH) {
            tol = fmax(tol, level->tol * family->units.scale);
        }
    }
    if (tol == 0 || family->heading.order > 0) {
        return SPT_OK;
    }
    spt_landmarks marks = {0};
    spt_status status = family->type->landmarks(family, tol, &marks, error);
    if (status == SPT_OK && marks.complete &&
        !spt_family_export(family, &marks.points, &tasks->isolated)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    spt_landmarks_free(&marks);
    return status;
}

spt_status spt_problem_reach(const spt_problem *problem, spt_result *result, spt_error *error)
{
    reach_tasks tasks = {problem, result, {0}};
    const size_t count = result->level_count;
    spt_enclosure *found = spt_allocate(2 * count, sizeof *found);
    spt_pool pool = {0};
    spt_status status = found != NULL
                            ? spt_pool_make(problem->family, problem->brief.options, &pool, error)
                            : SPT_OUT_OF_MEMORY(error);
    status = status == SPT_OK ? find_isolated(&tasks, error) : status;
    if (status == SPT_OK) {
        (void)spt_format(pool.stage, sizeof pool.stage, "abscissa and radius");
        pool.fraction = 1;
        status = spt_pool_run(&pool, 2 * count, enclose, &tasks, found, sizeof *found, error);
        spt_pool_count(&pool, &result->counts);
    }
    for (size_t i = 0; i < count && status == SPT_OK; i++) {
        result->levels[i].abscissa = found[2 * i];
        result->levels[i].radius = found[2 * i + 1];
    }
    spt_pool_free(&pool);
    spt_points_free(&tasks.isolated);
    free(found);
    return status;
}
