/* With x the singular vector at z, and g = x* (A - z) x, the gradient of sigma is -g / sigma.
 * Newton's step towards a zero of sigma is thus sigma^2 g / |g|^2. For a normal matrix, it lands on
 * the nearest eigenvalue. */
#include "finite/descent.h"

#include "base/box.h"

enum { MOST_STEPS = 24, LEAST_STARTS = 8, MOST_STARTS = 1024, MOST_SPREAD = 64 };
static const double BUDGET = 2e6; /* microseconds, unless the least number of starts takes longer */

typedef struct descent_path {
    double complex z; /* the best point so far */
    double value;
    double complex step; /* to the next point to try; 0 once it has ended */
} descent_path;

static void advance(descent_path *path, const spt_bracket *bracket, double level, double extent)
{
    const double stalled = 1e-2; /* a step that can gain only this share of sigma is not taken */
    const spt_answer *answer = &bracket->answer;
    if (answer->high < path->value) {
        const double complex g = answer->witness.centre - bracket->z;
        const double newton = answer->high * answer->high / cabs(g);
        const double longest = isinf(path->value) ? extent : 2 * cabs(path->step);
        const bool ends = answer->high <= level / 4 || isinf(answer->witness.residual) || g == 0;
        *path = (descent_path){bracket->z, answer->high,
                               ends ? 0 : g / cabs(g) * fmin(newton, longest)};
    } else {
        path->step /= 4;
    }
    path->step = cabs(path->step) > stalled * path->value ? path->step : 0;
}

static bool follow(const spt_solver *solver, spt_solver_work *work, descent_path *paths, int count,
                   double level)
{
    const double precision = 1e-2;
    const double extent = spt_box_size(solver->box);
    for (int step = 0; step < MOST_STEPS; step++) {
        spt_bracket brackets[SPT_MOST_BRACKETS];
        descent_path *asked[SPT_MOST_BRACKETS];
        int moving = 0;
        for (int k = 0; k < count; k++) {
            if (step == 0 || paths[k].step != 0) {
                asked[moving] = &paths[k];
                brackets[moving++] = (spt_bracket){.z = paths[k].z + paths[k].step,
                                                   .tau = level / 4,
                                                   .precision = precision,
                                                   .wants_value = true,
                                                   .witness_below = INFINITY};
            }
        }
        if (!spt_solver_answer(solver, work, brackets, moving)) {
            return false;
        }
        for (int k = 0; k < moving; k++) {
            advance(asked[k], &brackets[k], level, extent);
        }
    }
    return true;
}

bool spt_descend(const spt_solver *solver, const spt_points *starts, double level, spt_points *ends)
{
    const double time = MOST_STEPS * spt_route_time(&solver->route, 0) / 2;
    const int afforded = (int)fmin(fmax(BUDGET / time, LEAST_STARTS), MOST_STARTS);
    const int given = (int)spt_min((int64_t)starts->count, afforded * 3 / 4);
    const int total = given + (int)spt_min(afforded - given, MOST_SPREAD);
    spt_solver_work work = {0};
    bool made = true;
    for (int first = 0; first < total && made; first += SPT_MOST_BRACKETS) {
        descent_path paths[SPT_MOST_BRACKETS];
        const int count = (int)spt_min(total - first, SPT_MOST_BRACKETS);
        for (int k = first; k < first + count; k++) {
            const double complex z = k < given
                                         ? starts->at[(size_t)k * starts->count / (size_t)given]
                                         : spt_box_spread(solver->box, k - given);
            paths[k - first] = (descent_path){z, INFINITY, 0};
        }
        made = follow(solver, &work, paths, count, level);
        for (int k = 0; k < count && made; k++) {
            made = spt_points_add(ends, paths[k].z);
        }
    }
    spt_solver_work_free(solver, &work);
    return made;
}
