/* A Schur factor T needs no factoring: T - z is triangular for every z. */
#include "finite/factoring.h"

#include "base/memory.h"
#include "finite/triangular.h"

typedef struct triangular_factoring {
    spt_factoring base;
    spt_triangular packed;
} triangular_factoring;

typedef struct triangular_factors {
    const triangular_factoring *shared;
    double *inverse; /* of the diagonal of T - z */
} triangular_factors;

static void release(spt_factoring *factoring)
{
    spt_triangular_free(&((triangular_factoring *)factoring)->packed);
    free(factoring);
}

static void free_factors(void *opaque)
{
    triangular_factors *factors = opaque;
    free(factors->inverse);
    free(factors);
}

static void *new_factors(const spt_factoring *factoring)
{
    triangular_factors *factors = spt_allocate(1, sizeof *factors);
    if (factors == NULL) {
        return NULL;
    }
    factors->shared = (const triangular_factoring *)factoring;
    factors->inverse = spt_allocate_aligned((size_t)factors->shared->packed.direct.order,
                                            2 * (size_t)factoring->kernels->lanes * sizeof(double));
    if (factors->inverse == NULL) {
        free_factors(factors);
        return NULL;
    }
    return factors;
}

static bool factor(void *opaque, spt_lane_task *tasks)
{
    const triangular_factors *factors = opaque;
    const spt_lane_kernels *kernels = factors->shared->base.kernels;
    const spt_triangular *t = &factors->shared->packed;
    double x[SPT_LANES] = {0};
    double y[SPT_LANES] = {0};
    spt_lane_points(tasks, kernels->lanes, x, y);
    kernels->invert(t->diagonal, t->direct.order, x, y, factors->inverse);
    return true;
}

static void apply(void *opaque, spt_lane_task *tasks, double *v)
{
    (void)tasks;
    const triangular_factors *factors = opaque;
    const triangular_factoring *shared = factors->shared;
    shared->base.kernels->solve_skyline(&shared->packed.adjoint, factors->inverse, true, v);
    shared->base.kernels->solve_skyline(&shared->packed.direct, factors->inverse, false, v);
}

static const spt_factoring_type type = {release, new_factors, free_factors, factor, apply};

spt_factoring *spt_factoring_triangular(spt_sparse *t, const spt_lane_kernels *kernels)
{
    triangular_factoring *made = spt_allocate(1, sizeof *made);
    if (made == NULL) {
        spt_sparse_free(t);
        return NULL;
    }
    made->base = (spt_factoring){&type, kernels, *t};
    *t = (spt_sparse){0};
    if (!spt_triangular_make(&made->base.matrix, &made->packed)) {
        spt_factoring_free(&made->base);
        return NULL;
    }
    return &made->base;
}
