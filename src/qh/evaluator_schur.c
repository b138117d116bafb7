/* The evaluator for a finite matrix in Schur form: T - z is triangular for every z. */
#include "qh/evaluator.h"

#include "base/memory.h"
#include "qh/sigma.h"

typedef struct schur_state {
    const spt_triangle *t;
    double complex z;
    spt_sigma sigma;
} schur_state;

static void release(void *opaque)
{
    schur_state *state = opaque;
    if (state != NULL) {
        spt_sigma_free(&state->sigma);
        free(state);
    }
}

static void *allocate(const spt_evaluator_size *size)
{
    schur_state *state = spt_allocate(1, sizeof *state);
    if (state == NULL ||
        !spt_sigma_allocate(&state->sigma, size->kernels, size->n, size->schur->width, false)) {
        release(state);
        return NULL;
    }
    state->t = size->schur;
    return state;
}

static void visit(void *opaque, const spt_pencil *pencil, spt_range columns, bool same_pencil)
{
    schur_state *state = opaque;
    (void)columns;
    (void)same_pencil;
    state->z = pencil->z;
}

/* A downdate costs O(n^3) here, so it is kept for when Lanczos does not converge. */
static spt_side compare(void *opaque, double tau)
{
    schur_state *state = opaque;
    const spt_side side = spt_lanczos_compare(&state->sigma.lanczos, state->t, state->z, tau);
    return side == SPT_UNSURE ? spt_sigma_compare(&state->sigma, state->t, state->z, tau) : side;
}

/* Lanczos gives the top of the interval. Steps down from there, growing ones, find its bottom. */
static spt_interval value(void *opaque, double noise)
{
    enum { GROWTH = 16 };
    schur_state *state = opaque;
    bool settled = false;
    spt_interval bounds = {0, spt_lanczos_estimate(&state->sigma.lanczos, state->t, state->z,
                                                   SPT_LANCZOS_STEPS, &settled)};
    double drop = 0.9 * fmax(SPT_VALUE_PRECISION * bounds.high, noise);
    while (bounds.high - bounds.low > fmax(SPT_VALUE_PRECISION * bounds.high, noise)) {
        const double tau = bounds.high - fmin(drop, (bounds.high - bounds.low) / 2);
        const spt_side side = compare(state, tau);
        if (side == SPT_UNSURE) {
            break;
        }
        if (side == SPT_ABOVE) {
            bounds.low = tau;
        } else {
            bounds.high = tau;
            drop *= GROWTH;
        }
    }
    return bounds;
}

const spt_evaluator_type spt_evaluator_schur = {"schur", false,   allocate, visit, compare,
                                                value,   release, NULL,     NULL};
