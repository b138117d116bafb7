/* Setting a solver up. rounds.c runs it. */
#include "finite/solver.h"

#include "base/memory.h"

double spt_solver_noise(const spt_solver *solver, double modulus)
{
    return spt_orthogonal_noise(&solver->units, solver->route.width, modulus) + solver->dropped;
}

static const spt_lane_kernels *kernels_for(const spt_route *route, double entries, int columns)
{
    return (spt_route_in_lanes(route, entries, columns) ? spt_kernels_best() : spt_kernels_plain())
        ->lanes;
}

/* The Schur factor of a normal matrix is diagonal but for rounding. If so, this makes it diagonal,
 * and adds to the noise. */
static void drop_rounding(spt_solver *solver, spt_sparse *t)
{
    double squares = 0;
    for (int j = 0; j < t->columns; j++) {
        for (int p = t->start[j]; p + 1 < t->start[j + 1]; p++) {
            squares += spt_abs2(t->value[p]);
        }
    }
    if (sqrt(squares) <= 4 * spt_solver_noise(solver, 0)) {
        solver->dropped = sqrt(squares);
        for (int j = 0; j < t->columns; j++) {
            t->value[j] = t->value[t->start[j + 1] - 1];
            t->index[j] = t->start[j] = j;
        }
        t->start[t->columns] = t->columns;
    }
}

bool spt_solver_prepare(spt_solver *solver, const spt_sparse *a, spt_sparse *schur)
{
    const spt_route *route = &solver->route;
    spt_factoring **made = solver->factorings;
    switch (route->way) {
    case SPT_BY_SCHUR:
        drop_rounding(solver, schur);
        if (!spt_small_parts_take(schur, &solver->small)) {
            return false;
        }
        if (schur->columns == 0) {
            return true;
        }
        made[SPT_STABLE] = spt_factoring_triangular(schur, spt_kernels_best()->lanes);
        break;
    case SPT_BY_GIVENS:
        made[SPT_STABLE] =
            spt_factoring_givens(a, route->order, kernels_for(route, route->entries, a->columns));
        break;
    case SPT_BY_LU:
        made[SPT_STABLE] = spt_factoring_lu(a);
        break;
    case SPT_BY_SVD:
        made[SPT_STABLE] = spt_factoring_svd(a);
        break;
    }
    if (route->gram_order != NULL) {
        made[SPT_SQUARED] = spt_factoring_cholesky(
            a, route->gram_order, kernels_for(route, route->gram_entries, a->columns),
            route->few_points);
    }
    if (route->unpivoted_order != NULL) {
        made[SPT_UNPIVOTED] = spt_factoring_unpivoted(
            a, route->unpivoted_order, kernels_for(route, route->unpivoted_entries, a->columns));
    }
    return made[SPT_STABLE] != NULL && (route->gram_order == NULL || made[SPT_SQUARED] != NULL) &&
           (route->unpivoted_order == NULL || made[SPT_UNPIVOTED] != NULL);
}

void spt_solver_free(spt_solver *solver)
{
    spt_route_free(&solver->route);
    spt_small_parts_free(&solver->small);
    for (int stage = 0; stage < SPT_STAGES; stage++) {
        spt_factoring_free(solver->factorings[stage]);
    }
    *solver = (spt_solver){0};
}

/* Only some brackets of a batch go on to a second round, so then it takes more to fill the lanes.
 */
int spt_solver_batch(const spt_solver *solver)
{
    enum { ROUNDS_OF_LANES = 4 };
    int64_t batch = 1;
    for (int stage = 0; stage < SPT_STAGES; stage++) {
        const spt_factoring *factoring = solver->factorings[stage];
        const int64_t lanes = factoring != NULL ? factoring->kernels->lanes : 1;
        batch = spt_max(batch, stage == SPT_SQUARED && lanes > 1 ? ROUNDS_OF_LANES * lanes : lanes);
    }
    return (int)spt_min(batch, SPT_MOST_BRACKETS);
}

void spt_solver_work_free(const spt_solver *solver, spt_solver_work *work)
{
    for (int stage = 0; stage < SPT_STAGES; stage++) {
        if (work->stages[stage].factors != NULL) {
            solver->factorings[stage]->type->free_factors(work->stages[stage].factors);
        }
        spt_lane_lanczos_free(&work->stages[stage].lanczos);
        free(work->stages[stage].vectors);
    }
    free(work->norms);
    *work = (spt_solver_work){0};
}
