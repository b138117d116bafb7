/* The traced sets enclose the reach to about tol. Where the two levels are closer than that, every
 * tip of the outer set that could be the furthest is then found by optimisation. */
#include "job/reach.h"

#include "base/box.h"
#include "base/error.h"
#include "base/memory.h"
#include "family/pool.h"
#include "job/tip.h"
#include "result/summary.h"

/* No bound depends on these. The accuracy aimed at is a share of the norm; or of eps, since the
 * bounds on growth divide by eps; but it need not be much finer than the gap between the levels. */
static const double NORM_SHARE = 1e-8;
static const double EPS_SHARE = 1.0 / 64;
static const double GAP_SHARE = 1.0 / 8;
static const double FINEST = 1e-13;
static const double FIRST_PRECISION = 1e-2; /* of the values, until a tip is sought */
/* Sets whose reaches are this many tol apart leave nothing to gain. */
static const double WIDEST = 16;
/* A search may take this many values, or more if they fit into so many microseconds of queries. */
enum { FEWEST_VALUES = 120, MOST_VALUES = 4000, MOST_TIPS = 64, QUERIES_A_VALUE = 8 };
enum { RUN_SAMPLES = 256 };
static const double MICROSECONDS = 4000;
/* If even the fewest values would take more microseconds than this, none is asked for. */
static const double MOST_MICROSECONDS = 1e6;

typedef struct reach_tasks {
    const spt_problem *problem;
    const spt_result *result;
    spt_points isolated; /* eigenvalues of an infinite operator, in the user's units */
} reach_tasks;

/* One quantity of one level, in the family's units but with the user's origin. */
typedef struct reach_task {
    spt_tip_search search;
    double scale, tol;
    spt_tip_level inner, outer;
    double lower, upper;
    double start;                   /* an r beyond every tip */
    double complex tips[MOST_TIPS]; /* those that were found, as directions or as heights */
    int tip_count;
    double slope;     /* at the last of them */
    int spare_values; /* for clearing lines */
} reach_task;

static double r_of(const reach_task *task, double complex z)
{
    return task->scale * (task->search.polar ? cabs(z) : creal(z));
}

/* Of the values that s has at z, the nearest to `near`. */
static double s_of(const reach_task *task, double complex z, double near)
{
    const double radius = task->search.radius;
    return task->search.polar ? near + radius * remainder(carg(z) - near / radius, 2 * M_PI)
                              : task->scale * cimag(z);
}

static double furthest_point(const reach_task *task, const spt_points *points)
{
    double r = -INFINITY;
    for (size_t i = 0; i < points->count; i++) {
        r = fmax(r, r_of(task, points->at[i]));
    }
    return r;
}

static double furthest(const reach_task *task, const spt_curves *curves)
{
    double r = -INFINITY;
    for (size_t c = 0; c < curves->count; c++) {
        r = fmax(r, furthest_point(task, &curves->at[c].points));
    }
    return r;
}

static double furthest_thin(const reach_task *task, const spt_set *set)
{
    return fmax(furthest(task, &set->lines), furthest_point(task, &set->dots));
}

/* Finds a tip, and with it raises both ends. An upper end of INFINITY says that it failed.
 */
static void climb_from(reach_task *task, spt_tip tip, double step)
{
    spt_tip_search *search = &task->search;
    if (task->tip_count == MOST_TIPS || !spt_tip_find(search, task->outer, step, &tip)) {
        task->upper = INFINITY;
        return;
    }
    task->slope = tip.slope;
    task->tips[task->tip_count++] =
        search->polar ? cexp(I * (tip.s / search->radius)) : I * (tip.s / task->scale);
    if (tip.r + search->accuracy / 2 > task->upper) {
        task->upper = fmax(task->upper, spt_tip_upper(search, task->outer, &tip, task->tol));
    }
    if (tip.r <= task->lower + search->accuracy) {
        return;
    }
    const double apart = fabs(task->outer.tau - task->inner.tau) / tip.slope;
    const bool same = task->inner.function == task->outer.function && apart < search->accuracy / 8;
    if (task->inner.tau > 0 && (same || spt_tip_find(search, task->inner, step, &tip))) {
        task->lower = fmax(task->lower, spt_tip_lower(search, task->inner, &tip, task->tol));
    }
}

static void climb(reach_task *task, double s, double width)
{
    climb_from(task, (spt_tip){.r = task->start, .s = s, .width = fmax(width, task->tol)},
               task->tol);
}

/* A piece round an eigenvalue can be far smaller than tol, and hide among others. So it is climbed
 * from close by. */
static void climb_eigenvalue(reach_task *task, double complex z)
{
    const double r = r_of(task, z);
    const double s = s_of(task, z, 0);
    const double tau = task->outer.tau;
    double step = fmax(2 * tau, task->search.accuracy);
    while (r + step < task->start &&
           spt_tip_value(&task->search, task->outer, r + step, s).value < tau) {
        step *= 4;
    }
    climb_from(task, (spt_tip){.r = r + step, .s = s, .width = step / 2}, step);
}

/* The furthest one, if its piece may reach as far as the inner set does. */
static bool climb_furthest_eigenvalue(reach_task *task, const spt_points *points)
{
    const double top = furthest_point(task, points);
    for (size_t i = 0; i < points->count && top > task->lower - task->tol && top < task->start;
         i++) {
        if (r_of(task, points->at[i]) == top) {
            climb_eigenvalue(task, points->at[i]);
            return true;
        }
    }
    return false;
}

/* Those near the line r = upper, unless it passes beyond their pieces. */
static void climb_other_eigenvalues(reach_task *task, const spt_points *points)
{
    for (size_t i = 0; i < points->count && task->upper < INFINITY; i++) {
        const double r = r_of(task, points->at[i]);
        const double s = s_of(task, points->at[i], 0);
        if (r + task->tol > task->upper && r < task->start &&
            (r >= task->upper ||
             spt_tip_value(&task->search, task->outer, task->upper, s).low < task->outer.tau)) {
            climb_eigenvalue(task, points->at[i]);
        }
    }
}

/* A value on the line r = upper. */
typedef struct line_point {
    double s, low;
} line_point;

/* F^2 - |z|^2 is concave, so between two points h apart F^2 is at least their interpolant less
 * t (1 - t) h^2. That stays above tau^2 if h is at most the sum of their two margins. */
static double margin_of(const reach_task *task, line_point point)
{
    return sqrt(fmax(point.low * point.low - task->outer.tau * task->outer.tau, 0));
}

/* Bisects until concavity clears the line between two points, if few enough values promise to. A
 * point that is not outside the set leads to a tip. */
static void clear_between(reach_task *task, double r, line_point a, line_point b)
{
    const double margins = margin_of(task, a) + margin_of(task, b);
    if (task->upper != r || b.s - a.s <= margins || b.s - a.s > margins * task->spare_values / 16) {
        return;
    }
    task->spare_values--;
    task->search.values_left++;
    const double s = (a.s + b.s) / 2;
    const line_point middle = {s, spt_tip_value(&task->search, task->outer, r, s).low};
    if (middle.low < task->outer.tau) {
        climb(task, s, (b.s - a.s) / 2);
        task->upper = task->upper > r ? task->upper : INFINITY;
    }
    clear_between(task, r, a, middle);
    clear_between(task, r, middle, b);
}

/* A known one; or its mirror image in the real axis, if F is the same at both, as for a real
 * operator. */
static bool has_tip_between(reach_task *task, double r, double from, double to)
{
    for (int i = 0; i < task->tip_count; i++) {
        const double s = s_of(task, task->tips[i], (from + to) / 2);
        const double mirrored = s_of(task, conj(task->tips[i]), (from + to) / 2);
        if (from <= s && s <= to) {
            return true;
        }
        if (from <= mirrored && mirrored <= to) {
            const spt_value known = spt_tip_value(&task->search, task->outer, r, s);
            const spt_value image = spt_tip_value(&task->search, task->outer, r, mirrored);
            if (known.low <= image.high && image.low <= known.high) {
                return true;
            }
        }
    }
    return false;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Sorts a run's positions. The tube round a thin set has far more vertices than its shape needs, so
 * a long run is thinned out, but never beyond a few tol. Returns how many are left. */
static size_t thin_out(const reach_task *task, double *s, size_t count)
{
    qsort(s, count, sizeof *s, ascending);
    const double spacing = fmin((s[count - 1] - s[0]) / RUN_SAMPLES, WIDEST * task->tol);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (i + 1 == count || s[i + 1] - s[kept - 1] > spacing) {
            s[kept++] = s[i];
        }
    }
    return kept;
}

/* Samples F on the line r = upper at these s. Each dip, and each sample that is not outside the
 * set, leads to a tip. */
static void scan(reach_task *task, const double *s, size_t count)
{
    const double r = task->upper;
    spt_value before = {INFINITY, INFINITY, INFINITY};
    spt_value here = spt_tip_value(&task->search, task->outer, r, s[0]);
    bool falling = true;
    for (size_t i = 0; i < count && isfinite(task->upper); i++) {
        const spt_value after = i + 1 < count
                                    ? spt_tip_value(&task->search, task->outer, r, s[i + 1])
                                    : (spt_value){INFINITY, INFINITY, INFINITY};
        falling = falling || here.high < before.low;
        const bool dip = falling && here.high < after.low;
        const double from = s[i > 0 ? i - 1 : 0] - task->tol;
        const double to = s[i + 1 < count ? i + 1 : i] + task->tol;
        falling = falling && !dip;
        const bool inside =
            here.low < task->outer.tau &&
            (task->upper == r ||
             spt_tip_value(&task->search, task->outer, task->upper, s[i]).low < task->outer.tau);
        const spt_tip guess = {r, s[i], task->slope, (to - from) / 4};
        if (inside || (dip && !has_tip_between(task, r, from, to) &&
                       !spt_tip_falls_short(&task->search, task->outer, here.value, guess))) {
            const double known = task->upper;
            climb(task, s[i], (to - from) / 4);
            task->upper = inside && task->upper == known ? INFINITY : task->upper;
        }
        if (i + 1 < count) {
            clear_between(task, r, (line_point){s[i], here.low}, (line_point){s[i + 1], after.low});
        }
        before = here;
        here = after;
    }
}

/* Scans each run of vertices that is within tol of the upper end, with the vertex on either side.
 */
static bool scan_curve(reach_task *task, const spt_points *points, spt_doubles *run)
{
    const size_t n = points->count;
    const double within = task->upper - task->tol;
    size_t first = 0;
    while (first < n && r_of(task, points->at[first]) > within) {
        first++;
    }
    run->count = 0;
    for (size_t k = first; n > 0 && k <= first + n && isfinite(task->upper); k++) {
        const bool near = r_of(task, points->at[k % n]) > within;
        const bool next = k < first + n && r_of(task, points->at[(k + 1) % n]) > within;
        const double last = run->count > 0 ? run->at[run->count - 1] : 0;
        if ((run->count > 0 || next) &&
            !spt_doubles_add(run, s_of(task, points->at[k % n], last))) {
            return false;
        }
        if (run->count > 0 && !next && (!near || k == first + n)) {
            scan(task, run->at, thin_out(task, run->at, run->count));
            run->count = 0;
        }
    }
    return true;
}

/* A piece that is smaller than tol can have several tips, and its curve shows none of them. So the
 * line is scanned on the piece's own scale, which is an eigenvalue's distance from it, wherever F
 * there is near the level. Eigenvalues that are seen under a small angle share a scan. */
static void scan_beside_eigenvalues(reach_task *task, const spt_points *points)
{
    enum { EACH_SIDE = 4, NEAR_LEVEL = 16 };
    const double tol = task->tol;
    const double start = task->start;
    double complex scanned[MOST_TIPS];
    int count = 0;
    for (size_t i = 0; i < points->count && task->upper < INFINITY; i++) {
        const double complex z = points->at[i];
        const double behind = task->upper - r_of(task, z);
        const double middle = s_of(task, z, 0);
        bool wanted = behind > 2 * task->outer.tau && behind < tol && count < MOST_TIPS;
        for (int k = 0; k < count && wanted; k++) {
            wanted = task->scale * cabs(z - scanned[k]) > behind;
        }
        if (!wanted || spt_tip_value(&task->search, task->outer, task->upper, middle).low >
                           NEAR_LEVEL * task->outer.tau) {
            continue;
        }
        /* On a circle, s is the length of an arc of search.radius, and half a turn is enough. */
        const double half = task->search.polar
                                ? task->search.radius * fmin(2 * behind / task->upper, M_PI)
                                : 2 * behind;
        double s[2 * EACH_SIDE + 1];
        for (int k = -EACH_SIDE; k <= EACH_SIDE; k++) {
            s[EACH_SIDE + k] = middle + half * k / EACH_SIDE;
        }
        scanned[count++] = z;
        task->tol = behind / 8;
        task->start = task->upper + task->tol;
        scan(task, s, SPT_COUNT(s));
        task->tol = tol;
        task->start = start;
    }
}

/* From beyond the furthest vertex, or point of a thin part. False if the set has neither. */
static bool climb_furthest(reach_task *task, const spt_set *set)
{
    const double top = fmax(furthest(task, &set->curves), furthest_thin(task, set));
    const spt_curves *lists[] = {&set->curves, &set->lines,
                                 &(spt_curves){&(spt_curve){.points = set->dots}, 1, 1}};
    for (size_t l = 0; l < SPT_COUNT(lists); l++) {
        for (size_t c = 0; c < lists[l]->count; c++) {
            const spt_points *points = &lists[l]->at[c].points;
            for (size_t i = 0; i < points->count; i++) {
                if (r_of(task, points->at[i]) == top) {
                    const double s = s_of(task, points->at[i], 0);
                    climb(task, s,
                          fabs(s_of(task, points->at[(i + 1) % points->count], s) - s) / 2);
                    return true;
                }
            }
        }
    }
    return false;
}

/* Raises the lower end, and gives an upper one for the set's curves, or INFINITY. */
static double optimise(reach_task *task, const spt_set *inner, const spt_set *set,
                       const reach_tasks *tasks, bool wants_upper)
{
    const spt_points *eigenvalues = &tasks->result->eigenvalues;
    const double top = fmax(furthest(task, &set->curves), furthest_thin(task, set));
    const spt_family *family = tasks->problem->family;
    const bool dear =
        family->type->value_cost != NULL &&
        FEWEST_VALUES * family->type->value_cost(family, task->outer.tau) > MOST_MICROSECONDS;
    /* Curves this coarse do not show where the tips are. */
    const double coarsest = 1.0 / 64; /* tol, as a share of the picture */
    const bool coarse =
        task->tol > coarsest * task->scale * spt_box_size(tasks->result->heading.region);
    if (dear || coarse || !(top - task->lower < WIDEST * task->tol) ||
        task->search.accuracy > task->tol / WIDEST) {
        return INFINITY;
    }
    task->start = top + task->tol;
    task->search.radius = task->start;
    task->upper = -INFINITY;
    if (!climb_furthest_eigenvalue(task, eigenvalues) && !climb_furthest(task, inner)) {
        climb_furthest(task, set);
    }
    if (wants_upper) {
        const spt_points *points = eigenvalues->count > 0      ? eigenvalues
                                   : tasks->isolated.count > 0 ? &tasks->isolated
                                                               : &inner->dots;
        climb_other_eigenvalues(task, points);
        scan_beside_eigenvalues(task, points);
    }
    spt_doubles run = {0};
    for (size_t c = 0; c < set->curves.count && wants_upper && isfinite(task->upper); c++) {
        if (!set->curves.at[c].hole && !scan_curve(task, &set->curves.at[c].points, &run)) {
            task->search.workspace->out_of_memory = true;
        }
    }
    spt_doubles_free(&run);
    /* A piece that lies wholly beyond the line need not show on it. But it holds some spectrum. */
    const double known = fmax(task->lower, furthest_thin(task, inner));
    return wants_upper && task->search.values_left >= 0 && known <= task->upper ? task->upper
                                                                                : INFINITY;
}

/* The family's box in the task's coordinates. The outer set is within tau of it. */
static spt_box box_of(const reach_task *task, const spt_family *family)
{
    const double x = creal(task->search.origin);
    const double y = cimag(task->search.origin);
    return (spt_box){family->box.x0 - x, family->box.x1 - x, family->box.y0 - y,
                     family->box.y1 - y};
}

static bool is_all_searched(const reach_task *task, const spt_heading *heading, spt_box box)
{
    const spt_box region = heading->region;
    const spt_box outer = spt_box_widen(box, task->outer.tau);
    return !heading->clipped ||
           (spt_box_contains(&region, CMPLX(outer.x0, outer.y0) / task->scale) &&
            spt_box_contains(&region, CMPLX(outer.x1, outer.y1) / task->scale));
}

static reach_task make_task(spt_workspace *workspace, const spt_problem *problem,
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
    return (reach_task){.search = {workspace, polar, origin, 1, accuracy, FIRST_PRECISION,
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
    reach_task task = make_task(workspace, problem, level, index % 2 == 1);
    const spt_box box = box_of(&task, problem->family);
    const bool bounded = spt_result_has_outer_bound(result);
    const bool whole = bounded && is_all_searched(&task, heading, box);
    const bool outlined = bounded && level->outer.curves.count > 0;
    task.lower =
        fmax(furthest(&task, &level->inner.curves), furthest_thin(&task, &level->inner) - task.tol);
    const double optimised = optimise(
        &task, &level->inner, outlined ? &level->outer : &level->inner, context, whole && outlined);
    double upper = fmin(optimised, furthest(&task, &level->outer.curves) + task.tol);
    upper = fmax(upper, furthest_thin(&task, &level->outer) + 2 * task.tol + task.outer.tau);
    if (level->outer.unsafe_area > 0) {
        upper = fmax(upper, furthest_point(&task, &level->outer.undecided));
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
            GAP_SHARE * (levels.clearing - levels.inner) <= level->tol / WIDEST) {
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
