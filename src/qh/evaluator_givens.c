/* The evaluators that make a band R by Givens rotations: recycled ones, or fresh ones. */
#include "qh/evaluator.h"

#include "base/memory.h"
#include "qh/restart.h"
#include "qh/sigma.h"
#include "qh/vector.h"

typedef struct givens_state {
    spt_triangle r;
    int64_t start; /* of the last window */
    spt_sigma sigma;
    spt_qh qh;
    spt_restarter restarter;
} givens_state;

static void release(void *opaque)
{
    givens_state *state = opaque;
    if (state != NULL) {
        spt_planar_free(&state->r.entries);
        spt_sigma_free(&state->sigma);
        spt_qh_free(&state->qh);
        spt_restarter_free(&state->restarter);
        free(state);
    }
}

static void *allocate_fresh(const spt_evaluator_size *size)
{
    givens_state *state = spt_allocate(1, sizeof *state);
    if (state == NULL || !spt_triangle_allocate(&state->r, size->n, size->width) ||
        !spt_sigma_allocate(&state->sigma, size->kernels, size->n, size->width)) {
        release(state);
        return NULL;
    }
    return state;
}

static void *allocate_recycling(const spt_evaluator_size *size, spt_restart_rule rule)
{
    givens_state *state = allocate_fresh(size);
    if (state == NULL || !spt_qh_allocate(&state->qh, size->kernels, size->n, size->width) ||
        !spt_restarter_allocate(&state->restarter, rule, size->width)) {
        release(state);
        return NULL;
    }
    return state;
}

static void *allocate_plain(const spt_evaluator_size *size)
{
    return allocate_recycling(size, SPT_NEVER_RESTART);
}

static void *allocate_timed(const spt_evaluator_size *size)
{
    return allocate_recycling(size, SPT_RESTART_BY_CLOCK);
}

static void *allocate_modelled(const spt_evaluator_size *size)
{
    return allocate_recycling(size, SPT_RESTART_BY_MODEL);
}

static void move_guess(givens_state *state, spt_range columns, bool same_pencil)
{
    const ptrdiff_t n = columns.hi - columns.lo;
    const bool onward = same_pencil && n == state->r.order && columns.lo >= state->start;
    spt_vector_slide(state->sigma.guess, n, onward ? columns.lo - state->start : n);
    state->start = columns.lo;
}

static void visit_fresh(void *opaque, const spt_pencil *pencil, spt_range columns, bool same_pencil)
{
    givens_state *state = opaque;
    move_guess(state, columns, same_pencil);
    spt_pencil_factor(pencil, state->sigma.lanczos.kernels, columns, state->sigma.row, &state->r);
}

static void visit_recycling(void *opaque, const spt_pencil *pencil, spt_range columns,
                            bool same_pencil)
{
    givens_state *state = opaque;
    move_guess(state, columns, same_pencil);
    /* A fresh factorization makes w sequences of rotations, and a shift costs about four. */
    enum { SEQUENCES_IN_A_SHIFT = 4 };
    const int64_t ahead = columns.lo - state->qh.start;
    if (!same_pencil || ahead < 0 || ahead > 1 + state->qh.w / SEQUENCES_IN_A_SHIFT) {
        spt_restarter_start(&state->restarter, &state->qh, pencil, columns.lo);
    }
    while (state->qh.start < columns.lo) {
        spt_restarter_next(&state->restarter, &state->qh);
    }
    spt_qh_triangle(&state->qh, &state->r);
}

static spt_side compare(void *opaque, double tau)
{
    givens_state *state = opaque;
    return spt_sigma_compare(&state->sigma, &state->r, tau);
}

static spt_interval value(void *opaque, double noise)
{
    givens_state *state = opaque;
    return spt_sigma_value(&state->sigma, &state->r, noise);
}

static double bound(void *opaque)
{
    givens_state *state = opaque;
    return spt_vector_improve(&state->sigma.lanczos, &state->r, state->sigma.guess);
}

static bool vector(void *opaque, double noise, double complex *x)
{
    givens_state *state = opaque;
    return spt_sigma_vector(&state->sigma, &state->r, noise, x);
}

const spt_evaluator_type spt_evaluator_qh = {true,  allocate_plain, visit_recycling, compare,
                                             value, release,        bound,           vector};
const spt_evaluator_type spt_evaluator_qh_timed = {true,  allocate_timed, visit_recycling, compare,
                                                   value, release,        bound,           vector};
const spt_evaluator_type spt_evaluator_qh_modelled = {
    true, allocate_modelled, visit_recycling, compare, value, release, bound, vector};
const spt_evaluator_type spt_evaluator_qr = {false, allocate_fresh, visit_fresh, compare,
                                             value, release,        bound,       vector};
