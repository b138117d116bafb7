/* Answering inquiries in rounds. A round is one factorization and some steps of Lanczos.
 *
 * Lanczos is slow where the least singular values cluster. A Cholesky factor with a shift just
 * under sigma^2 then proves the lower bound and spreads the cluster, so the next round's estimate
 * is far better. Where squaring would lose sigma, Lanczos goes on without it.
 *
 * No bound rests on the choice of shifts, or on any constant here. */
#include "finite/solver.h"

#include "base/box.h"
#include "base/memory.h"

enum {
    DONE = SPT_STAGES,
    MOST_ROUNDS = 60,   /* enough to bisect to the last bit */
    SHARP_ROUNDS = 3,   /* after so many, an answer that is settled need not be sharp */
    LEAST_HANDOVER = 6, /* steps; fewer give no estimate worth having */
};

/* What the last digits of a value are worth, in microseconds. */
static const double LONG_RUN = 2e4;

typedef struct inquiry_course {
    spt_inquiry *inquiry;
    int stage; /* of the next round, or DONE */
    int rounds;
    bool unsquared_done; /* Lanczos has had its full run on an unsquared factor */
    double shift;        /* of the next round */
    double noise, margin;
    double cap;             /* the small parts' estimate, or NAN */
    double estimate, doubt; /* as in spt_lane_task; NAN until there is one */
} inquiry_course;

static bool exacting(const spt_inquiry *inquiry)
{
    return inquiry->wants_value && inquiry->precision < SPT_AMPLE_PRECISION;
}

/* The relative precision that squaring must allow, to be worth going on with. */
static double squared_precision(const spt_inquiry *inquiry)
{
    return inquiry->wants_value
               ? fmax(inquiry->precision, SPT_AMPLE_PRECISION)
               : fmin(fmax(inquiry->precision, SPT_AMPLE_PRECISION), SPT_SHARP_PRECISION);
}

/* Sets the bounds that take no factoring, and the first round. */
static inquiry_course begin(const spt_solver *solver, spt_solver_work *work, spt_inquiry *inquiry)
{
    const double negligible = 1e-13; /* a norm below this share of |z| leaves sigma = |z| */
    const double usual = 0.8;        /* a point that is asked about is seldom below this tau */
    const double typical = 1e-2;     /* of ||A|| + |z|: a guess at a value, if there is no level */
    const double modulus = cabs(inquiry->z);
    const double size = solver->units.norm + modulus;
    inquiry_course c = {.inquiry = inquiry,
                        .stage = DONE,
                        .noise = spt_solver_noise(solver, modulus),
                        .margin = solver->route.gram_margin * size * size,
                        .cap = NAN,
                        .estimate = NAN};
    const double low =
        fmax(spt_box_distance(solver->box, inquiry->z), modulus - solver->units.norm);
    inquiry->ceiling = INFINITY;
    inquiry->answer = spt_answer_between(fmax(low - c.noise, 0), size + c.noise, inquiry->tau);
    if (solver->units.norm <= negligible * modulus || solver->units.norm == 0) {
        c.estimate = modulus;
        if (spt_inquiry_needs_witness(inquiry)) {
            inquiry->answer.witness = (spt_witness){0, 2 * solver->units.norm + 2 * c.noise};
        }
        return c;
    }
    if (solver->small.count > 0) {
        spt_small_parts_answer(&solver->small, c.noise, work->norms, inquiry);
        c.cap = inquiry->answer.estimate;
    }
    if (solver->factorings[SPT_UNSQUARED] == NULL) {
        spt_inquiry_narrow(inquiry, INFINITY, INFINITY);
        return c;
    }
    /* A value of many digits is taken unsquared, if Lanczos allows. */
    const double level =
        exacting(inquiry) ? 0 : fmax(inquiry->wants_value ? typical * size : inquiry->tau, low);
    const double least = inquiry->wants_value || inquiry->expect_below ? 0 : usual * inquiry->tau;
    c.stage =
        spt_route_starts_squared(&solver->route, level * sqrt(squared_precision(inquiry)) / size)
            ? SPT_SQUARED
            : SPT_UNSQUARED;
    c.shift = pow(fmax(least, inquiry->answer.low), 2) - 2 * c.margin;
    return c;
}

/* The next shift: as far below the estimate as that may be off, and no closer than need be. */
static double next_shift(const inquiry_course *c)
{
    const spt_inquiry *inquiry = c->inquiry;
    const double low = inquiry->answer.low;
    const double high = inquiry->answer.high;
    double step = fmax(0.9 * spt_inquiry_aim(inquiry), 2 * c->doubt);
    if (!inquiry->wants_value && low < inquiry->tau && inquiry->tau < high) {
        step = fmin(step, fmax(high - inquiry->tau, 0.9 * inquiry->precision * high));
    }
    const double level = fmax(high - step, low + (high - low) / 4);
    return fmin(level * level + 2 * c->margin + 4 * c->noise * level,
                high * high - 2.5 * c->margin);
}

/* Only a run of Lanczos gives an estimate and a witness. A shift that fails gives neither. */
static bool lacks_run(const inquiry_course *c)
{
    return isnan(c->estimate) ||
           (spt_inquiry_needs_witness(c->inquiry) && isinf(c->inquiry->answer.witness.residual));
}

static void plan_next(const spt_solver *solver, bool failed, inquiry_course *c)
{
    const spt_inquiry *inquiry = c->inquiry;
    const double low = inquiry->answer.low;
    const double high = inquiry->answer.high;
    const bool settled = spt_inquiry_settled(inquiry);
    const bool resolves = c->margin <= squared_precision(inquiry) * high * high;
    const bool room = high * high - low * low > 5 * c->margin + 8 * c->noise * high;
    c->stage = DONE;
    if (++c->rounds >= MOST_ROUNDS) {
        return;
    }
    if (failed && lacks_run(c)) {
        c->stage = SPT_SQUARED;
        c->shift = low * low - 2 * c->margin;
    } else if (spt_inquiry_sharp(inquiry) || (settled && c->rounds >= SHARP_ROUNDS) ||
               (inquiry->wants_value && spt_inquiry_ample(inquiry) && !failed &&
                solver->route.gram_times.factor > 2 * LONG_RUN)) {
        return;
    } else if (solver->factorings[SPT_SQUARED] != NULL && resolves && room) {
        c->stage = SPT_SQUARED;
        c->shift = next_shift(c);
    } else if (!settled && !c->unsquared_done && !(inquiry->wants_value && resolves)) {
        c->stage = SPT_UNSQUARED;
    }
}

/* Lanczos may take about as long as the next factor would. For a value of many digits it may take
 * some milliseconds, since squaring loses the last of them. */
static spt_lane_task task_for(const spt_solver *solver, inquiry_course *c)
{
    const spt_route *route = &solver->route;
    const spt_inquiry *inquiry = c->inquiry;
    const bool squared = c->stage == SPT_SQUARED;
    const bool may_shift = route->gram_order != NULL && (squared || c->rounds == 0);
    const double step = (squared ? route->gram_times : route->times).step;
    const double ample_after = exacting(inquiry) ? LONG_RUN / step : 0;
    const double steps =
        (may_shift ? route->gram_times.factor / step : 0) + (squared ? 0 : ample_after);
    spt_lane_task task = {.inquiry = c->inquiry,
                          .noise = c->noise,
                          .ample_after = (int)fmin(ample_after, SPT_MOST_LANCZOS_STEPS),
                          .handover = (int)fmin(LEAST_HANDOVER + steps, SPT_MOST_LANCZOS_STEPS),
                          .least_shifted =
                              may_shift ? sqrt(c->margin / squared_precision(inquiry)) : INFINITY,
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
                          spt_lane_task *tasks)
{
    const spt_sparse *a = &factoring->matrix;
    const int lanes = factoring->kernels->lanes;
    bool any = false;
    for (int lane = 0; lane < lanes; lane++) {
        if (tasks[lane].inquiry != NULL && !spt_inquiry_needs_witness(tasks[lane].inquiry)) {
            tasks[lane].inquiry = NULL;
        }
        any = any || tasks[lane].inquiry != NULL;
    }
    if (any) {
        spt_lane_lanczos_vectors(&work->lanczos, factoring->type->apply, work->factors, tasks);
    }
    for (int lane = 0; lane < lanes; lane++) {
        spt_inquiry *inquiry = tasks[lane].inquiry;
        if (inquiry != NULL) {
            double complex *x = work->vectors;
            for (int i = 0; i < a->columns; i++) {
                x[i] = spt_lane_get(work->lanczos.work, lanes, i, lane);
            }
            spt_sparse_apply(a, inquiry->z, false, x, x + a->columns);
            spt_inquiry_witness(inquiry, x, a->columns, x + a->columns, a->rows, tasks[lane].noise);
        }
    }
}

/* One round for at most as many courses as there are lanes, all at one stage. */
static bool run_round(const spt_solver *solver, spt_solver_work *work, inquiry_course **courses,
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
        const spt_inquiry *inquiry = tasks[lane].inquiry;
        failed[lane] = inquiry == NULL && stage == SPT_SQUARED;
        if (inquiry != NULL && !inquiry->wants_value && !lacks_run(courses[lane]) &&
            spt_inquiry_sharp(inquiry)) {
            tasks[lane].inquiry = NULL;
        }
    }
    spt_lane_lanczos_run(&own->lanczos, factoring->type->apply, own->factors, tasks);
    add_witnesses(factoring, own, tasks);
    for (int lane = 0; lane < count; lane++) {
        inquiry_course *c = courses[lane];
        const spt_lane_task *task = &tasks[lane];
        if (!isnan(task->estimate)) {
            c->estimate = task->estimate;
            c->doubt = task->doubt;
        } else {
            c->doubt = 4 * fmax(c->doubt, c->estimate - c->inquiry->answer.high);
        }
        c->unsquared_done |= stage == SPT_UNSQUARED && !(task->estimate >= task->least_shifted);
        plan_next(solver, failed[lane], c);
    }
    return true;
}

bool spt_solver_answer(const spt_solver *solver, spt_solver_work *work, spt_inquiry *inquiries,
                       int count)
{
    work->norms = work->norms != NULL ? work->norms
                                      : spt_allocate((size_t)solver->small.count, sizeof(double));
    if (work->norms == NULL) {
        return false;
    }
    inquiry_course courses[SPT_MOST_INQUIRIES];
    for (int k = 0; k < count; k++) {
        courses[k] = begin(solver, work, &inquiries[k]);
    }
    /* The stages take turns, until neither has anything waiting. */
    for (int stage = 0, idle = 0; idle < SPT_STAGES;) {
        inquiry_course *waiting[SPT_LANES];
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
        spt_answer *answer = &inquiries[k].answer;
        const double estimate = fmin(courses[k].estimate, courses[k].cap);
        answer->side = spt_answer_between(answer->low, answer->high, inquiries[k].tau).side;
        answer->estimate = isnan(estimate) ? NAN : fmax(fmin(estimate, answer->high), answer->low);
    }
    return true;
}
