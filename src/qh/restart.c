#include "qh/restart.h"

#include "base/memory.h"

#include <omp.h>

/* In units of one sequence of rotations. A fresh start makes w of them. A shift undoes one and
 * makes one, and its wavefront over age - 1 pairs of sequences takes about one more, and a half for
 * each vector that it fills. No bound depends on this. */
static double modelled_cost(ptrdiff_t age, ptrdiff_t w)
{
    const double vectors = ceil((double)(age - 1) / SPT_LANES);
    return age == 0 ? (double)w : 2 + fmin(vectors, 1) + vectors / 2;
}

bool spt_restarter_allocate(spt_restarter *restarter, spt_restart_rule rule, ptrdiff_t w)
{
    *restarter = (spt_restarter){rule, spt_allocate((size_t)w, sizeof *restarter->costs)};
    if (restarter->costs != NULL && rule == SPT_RESTART_BY_MODEL) {
        for (ptrdiff_t age = 0; age < w; age++) {
            restarter->costs[age] = modelled_cost(age, w);
        }
    }
    return restarter->costs != NULL;
}

void spt_restarter_free(spt_restarter *restarter)
{
    free(restarter->costs);
    restarter->costs = NULL;
}

/* Keeps the least time seen, since interruptions only ever add to it. */
static void note_cost(spt_restarter *restarter, const spt_qh *qh, double began)
{
    if (restarter->rule == SPT_RESTART_BY_CLOCK) {
        const double seconds = omp_get_wtime() - began;
        ptrdiff_t age = spt_min(qh->age, qh->w - 1);
        if (restarter->costs[age] == 0 || seconds < restarter->costs[age]) {
            restarter->costs[age] = seconds;
        }
        /* A younger shift is never dearer. */
        for (age--; age > 0 && restarter->costs[age] > seconds; age--) {
            restarter->costs[age] = seconds;
        }
    }
}

void spt_restarter_start(spt_restarter *restarter, spt_qh *qh, const spt_pencil *pencil,
                         int64_t start)
{
    const double began = omp_get_wtime();
    spt_qh_start(qh, pencil, start);
    note_cost(restarter, qh, began);
}

/* With c_k the cost at age k, a restart pays at age a if c_a > (c_0 + ... + c_a) / (a + 1).
 * The next shift is taken to cost what the last did. At the plateau that cost no longer moves, and
 * the mean only sinks towards it. */
static bool restart_pays(const spt_restarter *restarter, const spt_qh *qh)
{
    if (restarter->rule == SPT_NEVER_RESTART || qh->age >= qh->w) {
        return false;
    }
    double total = 0;
    for (ptrdiff_t age = 0; age <= qh->age; age++) {
        total += restarter->costs[age];
    }
    return restarter->costs[spt_max(qh->age, 1)] * (double)(qh->age + 1) > total;
}

void spt_restarter_next(spt_restarter *restarter, spt_qh *qh)
{
    if (restart_pays(restarter, qh)) {
        const spt_pencil pencil = qh->pencil;
        spt_restarter_start(restarter, qh, &pencil, qh->start + 1);
    } else {
        const double began = omp_get_wtime();
        spt_qh_shift(qh);
        note_cost(restarter, qh, began);
    }
}
