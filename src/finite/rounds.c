/* Answering brackets in rounds. A round is one factorization and some steps of Lanczos.
 *
 * Lanczos is slow where the least singular values cluster. A Cholesky factor with a shift just
 * under sigma^2 then proves the lower bound and spreads the cluster, so the next round's estimate
 * is far better. Where squaring would lose sigma, Lanczos goes on without it.
 *
 * A sparse matrix starts with LU without pivoting, and starts again if that proves too noisy.
 *
 * No bound rests on the choice of shifts, or on any constant here. */
#include "finite/solver.h"

#include "base/box.h"
#include "base/memory.h"

enum {
    DONE = SPT_STAGES,
    MOST_ROUNDS = 60,   /* enough to bisect to the last bit */
    LEAST_HANDOVER = 6, /* steps; fewer give no estimate worth having */
};

/* What the last digits of a value are worth, in microseconds. */
static const double LONG_RUN = 2e4;

typedef struct bracket_course {
    spt_bracket *bracket;
    int stage;    /* of the next round, or DONE */
    int fallback; /* the stage to start again with, if LU without pivoting is too noisy */
    int rounds;
    bool stable_done; /* Lanczos has had its full run on the stable factor */
    double shift;     /* of the next round */
    double size, noise, margin;
    double cap;             /* the small parts' estimate, or NAN */
    double estimate, doubt; /* as in spt_lane_task; NAN until there is one */
} bracket_course;

static bool exacting(const spt_bracket *bracket)
{
    return bracket->wants_value && bracket->precision < SPT_AMPLE_PRECISION;
}

/* The relative precision that squaring must allow, to be worth going on with. */
static double squared_precision(const spt_bracket *bracket)
{
    return bracket->wants_value
               ? fmax(bracket->precision, SPT_AMPLE_PRECISION)
               : fmin(fmax(bracket->precision, SPT_AMPLE_PRECISION), SPT_SHARP_PRECISION);
}

/* Sets the bounds that take no factoring, and the first round. */
static bracket_course begin(const spt_solver *solver, spt_solver_work *work, spt_bracket *bracket)
{
    const double negligible = 1e-13; /* a norm below this share of |z| leaves sigma = |z| */
    const double usual = 0.8;        /* a point that is asked about is seldom below this tau */
    const double typical = 1e-2;     /* of ||A|| + |z|: a guess at a value, if there is no level */
    const double usual_growth = 300; /* of the noise, without pivoting */
    const double modulus = cabs(bracket->z);
    const double size = solver->units.norm + modulus;
    bracket_course c = {.bracket = bracket,
                        .stage = DONE,
                        .size = size,
                        .noise = spt_solver_noise(solver, modulus),
                        .margin = solver->route.gram_margin * size * size,
                        .cap = NAN,
                        .estimate = NAN};
    const double low =
        fmax(spt_box_distance(solver->box, bracket->z), modulus - solver->units.norm);
    bracket->ceiling = INFINITY;
    bracket->answer = spt_answer_between(fmax(low - c.noise, 0), size + c.noise, bracket->tau);
    if (solver->units.norm <= negligible * modulus || solver->units.norm == 0) {
        c.estimate = modulus;
        if (spt_bracket_needs_witness(bracket)) {
            bracket->answer.witness = (spt_witness){0, 2 * solver->units.norm + 2 * c.noise};
        }
        return c;
    }
    if (solver->small.count > 0) {
        spt_small_parts_answer(&solver->small, c.noise, work->norms, bracket);
        c.cap = bracket->answer.estimate;
    }
    if (solver->factorings[SPT_STABLE] == NULL) {
        spt_bracket_narrow(bracket, INFINITY, INFINITY);
        return c;
    }
    /* A value of many digits is taken unsquared, if Lanczos allows. */
    const double level =
        exacting(bracket) ? 0 : fmax(bracket->wants_value ? typical * size : bracket->tau, low);
    const double least = bracket->wants_value || bracket->expect_below ? 0 : usual * bracket->tau;
    c.fallback =
        spt_route_starts_squared(&solver->route, level * sqrt(squared_precision(bracket)) / size)
            ? SPT_SQUARED
            : SPT_STABLE;
    const bool may_skip_pivoting = solver->factorings[SPT_UNPIVOTED] != NULL &&
                                   usual_growth * c.noise <= bracket->precision * level;
    c.stage = may_skip_pivoting ? SPT_UNPIVOTED : c.fallback;
    c.shift = pow(fmax(least, bracket->answer.low), 2) - 2 * c.margin;
    return c;
}

/* The next shift: as far below the estimate as that may be off, and no closer than need be. */
static double next_shift(const bracket_course *c)
{
    const spt_bracket *bracket = c->bracket;
    const double low = bracket->answer.low;
    const double high = bracket->answer.high;
    double step = fmax(0.9 * spt_bracket_aim(bracket), 2 * c->doubt);
    if (!bracket->wants_value && low < bracket->tau && bracket->tau < high) {
        step = fmin(step, fmax(high - bracket->tau, 0.9 * bracket->precision * high));
    }
    const double level = fmax(high - step, low + (high - low) / 4);
    return fmin(level * level + 2 * c->margin + 4 * c->noise * level,
                high * high - 2.5 * c->margin);
}

/* Only a run of Lanczos gives an estimate and a witness. A shift that fails gives neither. */
static bool lacks_run(const bracket_course *c)
{
    return isnan(c->estimate) ||
           (spt_bracket_needs_witness(c->bracket) && isinf(c->bracket->answer.witness.residual));
}

static void plan_next(const spt_solver *solver, bool failed, bracket_course *c)
{
    const spt_bracket *bracket = c->bracket;
    const double low = bracket->answer.low;
    const double high = bracket->answer.high;
    const bool settled = spt_bracket_settled(bracket);
    const bool resolves = c->margin <= squared_precision(bracket) * high * high;
    const bool room = high * high - low * low > 5 * c->margin + 8 * c->noise * high;
    c->stage = DONE;
    if (++c->rounds >= MOST_ROUNDS) {
        return;
    }
    if (failed && lacks_run(c)) {
        c->stage = SPT_SQUARED;
        c->shift = low * low - 2 * c->margin;
    } else if (settled || (bracket->wants_value && spt_bracket_ample(bracket) && !failed &&
                           solver->route.gram_times.factor > 2 * LONG_RUN)) {
        return;
    } else if (solver->factorings[SPT_SQUARED] != NULL && resolves && room) {
        c->stage = SPT_SQUARED;
        c->shift = next_shift(c);
    } else if (!c->stable_done && !(bracket->wants_value && resolves)) {
        c->stage = SPT_STABLE;
    }
}

/* Lanczos may take about as long as the next factor would. For a value of many digits it may take
 * some milliseconds, since squaring loses the last of them. */
static spt_lane_task task_for(const spt_solver *solver, bracket_course *c)
{
    const spt_route *route = &solver->route;
    const spt_bracket *bracket = c->bracket;
    const bool squared = c->stage == SPT_SQUARED;
    const bool may_shift = route->gram_order != NULL && (squared || c->rounds == 0);
    const double step = (squared                  ? route->gram_times
                         : c->stage == SPT_STABLE ? route->times
                                                  : route->unpivoted_times)
                            .step;
    const double ample_after = exacting(bracket) ? LONG_RUN / step : 0;
    const double steps =
        (may_shift ? route->gram_times.factor / step : 0) + (squared ? 0 : ample_after);
    spt_lane_task task = {.bracket = c->bracket,
                          .noise = c->noise,
                          .size = c->size,
                          .ample_after = (int)fmin(ample_after, SPT_MOST_LANCZOS_STEPS),
                          .handover = (int)fmin(LEAST_HANDOVER + steps, SPT_MOST_LANCZOS_STEPS),
                          .least_shifted =
                              may_shift ? sqrt(c->margin / squared_precision(bracket)) : INFINITY,
                          .estimate = NAN};
    if (squared) {
        task.shift = c->shift;
        task.margin = c->margin;
        task.least_shifted = 0;
    }
    return task;
}

static bool allocate_stage(const spt_factoring *factoring, spt_stage_work *work)
{
    const spt_sparse *a = &factoring->matrix;
    if (work->factors != NULL) {
        return true;
    }
    spt_lane_lanczos_free(&work->lanczos);
    free(work->vectors);
    work->vectors = spt_allocate((size_t)a->columns + (size_t)a->rows, sizeof *work->vectors);
    if (work->vectors != NULL &&
        spt_lane_lanczos_allocate(&work->lanczos, factoring->kernels, a->columns)) {
        work->factors = factoring->type->new_factors(factoring);
    }
    return work->factors != NULL;
}

static void add_witnesses(const spt_factoring *factoring, spt_stage_work *work,
                          bracket_course *const *courses, int count, spt_lane_task *tasks)
{
    const spt_sparse *a = &factoring->matrix;
    const int lanes = factoring->kernels->lanes;
    bool any = false;
    for (int lane = 0; lane < count; lane++) {
        if (tasks[lane].bracket != NULL && !spt_bracket_needs_witness(tasks[lane].bracket)) {
            tasks[lane].bracket = NULL;
        }
        any = any || tasks[lane].bracket != NULL;
    }
    if (any) {
        spt_lane_lanczos_vectors(&work->lanczos, factoring->type->apply, work->factors, tasks);
    }
    for (int lane = 0; lane < count; lane++) {
        spt_bracket *bracket = tasks[lane].bracket;
        if (bracket != NULL) {
            double complex *x = work->vectors;
            for (int i = 0; i < a->columns; i++) {
                x[i] = spt_lane_get(work->lanczos.work, lanes, i, lane);
            }
            spt_sparse_apply(a, bracket->z, false, x, x + a->columns);
            spt_bracket_witness(bracket, x, a->columns, x + a->columns, a->rows,
                                courses[lane]->noise);
        }
    }
}

/* Whether the noise has spoilt the estimate, or kept the bracket from being settled. */
static bool too_noisy(const spt_bracket *bracket, const spt_lane_task *task)
{
    const double share = 0.01; /* the true error is far less than the noise */
    const double high = bracket->answer.high;
    const double borne = spt_bracket_settled(bracket) ? share * fmax(high, bracket->tau)
                                                      : bracket->precision * high / 4;
    return isnan(task->estimate) || task->noise > borne;
}

/* One round for at most as many courses as there are lanes, all at one stage. */
static bool run_round(const spt_solver *solver, spt_solver_work *work, bracket_course **courses,
                      int count)
{
    const int stage = courses[0]->stage;
    const spt_factoring *factoring = solver->factorings[stage];
    spt_stage_work *own = &work->stages[stage];
    spt_lane_task tasks[SPT_LANES] = {0};
    for (int lane = 0; lane < count; lane++) {
        tasks[lane] = task_for(solver, courses[lane]);
    }
    if (!allocate_stage(factoring, own) || !factoring->type->factor(own->factors, tasks)) {
        return false;
    }
    work->factorizations += count;
    bool failed[SPT_LANES] = {0};
    for (int lane = 0; lane < count; lane++) {
        const spt_bracket *bracket = tasks[lane].bracket;
        failed[lane] = bracket == NULL && stage == SPT_SQUARED;
        if (bracket != NULL && !bracket->wants_value && !lacks_run(courses[lane]) &&
            spt_bracket_settled(bracket)) {
            tasks[lane].bracket = NULL;
        }
    }
    spt_lane_lanczos_run(&own->lanczos, factoring->type->apply, own->factors, tasks);
    add_witnesses(factoring, own, courses, count, tasks);
    for (int lane = 0; lane < count; lane++) {
        bracket_course *c = courses[lane];
        const spt_lane_task *task = &tasks[lane];
        if (stage == SPT_UNPIVOTED && too_noisy(c->bracket, task)) {
            c->stage = c->fallback;
            continue;
        }
        if (!isnan(task->estimate)) {
            c->estimate = task->estimate;
            c->doubt = task->doubt;
        } else {
            c->doubt = 4 * fmax(c->doubt, c->estimate - c->bracket->answer.high);
        }
        c->stable_done |= stage == SPT_STABLE && !(task->estimate >= task->least_shifted);
        plan_next(solver, failed[lane], c);
    }
    return true;
}

bool spt_solver_answer(const spt_solver *solver, spt_solver_work *work, spt_bracket *brackets,
                       int count)
{
    work->norms = work->norms != NULL ? work->norms
                                      : spt_allocate((size_t)solver->small.count, sizeof(double));
    if (work->norms == NULL) {
        return false;
    }
    bracket_course courses[SPT_MOST_BRACKETS];
    for (int k = 0; k < count; k++) {
        courses[k] = begin(solver, work, &brackets[k]);
    }
    /* The stages take turns, until none has anything waiting. */
    for (int stage = 0, idle = 0; idle < SPT_STAGES;) {
        bracket_course *waiting[SPT_LANES];
        int found = 0;
        for (int k = 0; k < count; k++) {
            if (courses[k].stage == stage && found < solver->factorings[stage]->kernels->lanes) {
                waiting[found++] = &courses[k];
            }
        }
        if (found > 0 && !run_round(solver, work, waiting, found)) {
            return false;
        }
        idle = found > 0 ? 0 : idle + 1;
        stage = found > 0 ? stage : (stage + 1) % SPT_STAGES;
    }
    for (int k = 0; k < count; k++) {
        spt_answer *answer = &brackets[k].answer;
        const double estimate = fmin(courses[k].estimate, courses[k].cap);
        answer->side = spt_answer_between(answer->low, answer->high, brackets[k].tau).side;
        answer->estimate = isnan(estimate) ? NAN : fmax(fmin(estimate, answer->high), answer->low);
    }
    return true;
}
