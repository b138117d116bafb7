#include "job/tips.h"

#include "base/memory.h"

/* Along one run of vertices. No bound depends on it. */
enum { RUN_SAMPLES = 256 };

static double r_of(const spt_reach_task *task, double complex z)
{
    return task->scale * (task->search.polar ? cabs(z) : creal(z));
}

/* Of the values that s has at z, the nearest to `near`. */
static double s_of(const spt_reach_task *task, double complex z, double near)
{
    const double radius = task->search.radius;
    return task->search.polar ? near + radius * remainder(carg(z) - near / radius, 2 * M_PI)
                              : task->scale * cimag(z);
}

double spt_furthest_point(const spt_reach_task *task, const spt_points *points)
{
    double r = -INFINITY;
    for (size_t i = 0; i < points->count; i++) {
        r = fmax(r, r_of(task, points->at[i]));
    }
    return r;
}

double spt_furthest(const spt_reach_task *task, const spt_curves *curves)
{
    double r = -INFINITY;
    for (size_t c = 0; c < curves->count; c++) {
        r = fmax(r, spt_furthest_point(task, &curves->at[c].points));
    }
    return r;
}

double spt_furthest_thin(const spt_reach_task *task, const spt_set *set)
{
    return fmax(spt_furthest(task, &set->lines), spt_furthest_point(task, &set->dots));
}

/* Finds a tip, and with it raises both ends. An upper end of INFINITY says that it failed.
 */
static void climb_from(spt_reach_task *task, spt_tip tip, double step)
{
    spt_tip_search *search = &task->search;
    if (task->tip_count == SPT_MOST_TIPS || !spt_tip_find(search, task->outer, step, &tip)) {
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

static void climb(spt_reach_task *task, double s, double width)
{
    climb_from(task, (spt_tip){.r = task->start, .s = s, .width = fmax(width, task->tol)},
               task->tol);
}

/* A piece round an eigenvalue can be far smaller than tol, and hide among others. So it is climbed
 * from close by. */
static void climb_eigenvalue(spt_reach_task *task, double complex z)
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

bool spt_climb_furthest_eigenvalue(spt_reach_task *task, const spt_points *points)
{
    const double top = spt_furthest_point(task, points);
    for (size_t i = 0; i < points->count && top > task->lower - task->tol && top < task->start;
         i++) {
        if (r_of(task, points->at[i]) == top) {
            climb_eigenvalue(task, points->at[i]);
            return true;
        }
    }
    return false;
}

void spt_climb_other_eigenvalues(spt_reach_task *task, const spt_points *points)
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
static double margin_of(const spt_reach_task *task, line_point point)
{
    return sqrt(fmax(point.low * point.low - task->outer.tau * task->outer.tau, 0));
}

/* Bisects until concavity clears the line between two points, if few enough values promise to. A
 * point that is not outside the set leads to a tip. */
static void clear_between(spt_reach_task *task, double r, line_point a, line_point b)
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
static bool has_tip_between(spt_reach_task *task, double r, double from, double to)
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
static size_t thin_out(const spt_reach_task *task, double *s, size_t count)
{
    qsort(s, count, sizeof *s, ascending);
    const double spacing = fmin((s[count - 1] - s[0]) / RUN_SAMPLES, SPT_WIDEST_REACH * task->tol);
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
static void scan(spt_reach_task *task, const double *s, size_t count)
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

bool spt_scan_curve(spt_reach_task *task, const spt_points *points, spt_doubles *run)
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

void spt_scan_beside_eigenvalues(spt_reach_task *task, const spt_points *points)
{
    enum { EACH_SIDE = 4, NEAR_LEVEL = 16 };
    const double tol = task->tol;
    const double start = task->start;
    double complex scanned[SPT_MOST_TIPS];
    int count = 0;
    for (size_t i = 0; i < points->count && task->upper < INFINITY; i++) {
        const double complex z = points->at[i];
        const double behind = task->upper - r_of(task, z);
        const double middle = s_of(task, z, 0);
        bool wanted = behind > 2 * task->outer.tau && behind < tol && count < SPT_MOST_TIPS;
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

bool spt_climb_furthest(spt_reach_task *task, const spt_set *set)
{
    const double top = fmax(spt_furthest(task, &set->curves), spt_furthest_thin(task, set));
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
