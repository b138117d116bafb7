#include "finite/lanczos.h"

#include "base/memory.h"
#include "finite/ritz.h"

#include <string.h>

/* A witness is built from at most so many vectors, and from fewer if they take more than so many
 * bundles. Any vector is a valid witness. */
enum { MOST_KEPT = 16, KEPT_BUNDLES = 1 << 18 };

static size_t vector_size(const spt_lane_lanczos *lanczos)
{
    return 2 * (size_t)lanczos->length * (size_t)lanczos->kernels->lanes;
}

bool spt_lane_lanczos_allocate(spt_lane_lanczos *lanczos, const spt_lane_kernels *kernels,
                               int order)
{
    *lanczos =
        (spt_lane_lanczos){.kernels = kernels,
                           .order = order,
                           .length = order + order % 2,
                           .kept = (int)spt_max(spt_min(MOST_KEPT, KEPT_BUNDLES / order), 3)};
    const size_t size = vector_size(lanczos);
    lanczos->basis = spt_allocate_aligned(((size_t)lanczos->kept + 2) * size, sizeof(double));
    lanczos->work = spt_allocate_aligned(size, sizeof(double));
    lanczos->tridiagonals =
        spt_allocate((size_t)kernels->lanes * 2 * SPT_MOST_LANCZOS_STEPS, sizeof(double));
    if (lanczos->basis == NULL || lanczos->work == NULL || lanczos->tridiagonals == NULL) {
        return false;
    }
    uint64_t seed = 1;
    double sum = 0;
    for (ptrdiff_t i = 0; i < 2 * (ptrdiff_t)order; i++) {
        lanczos->work[i] = spt_random(&seed) - 0.5;
        sum += lanczos->work[i] * lanczos->work[i];
    }
    for (ptrdiff_t i = 0; i < 2 * (ptrdiff_t)order * kernels->lanes; i++) {
        lanczos->basis[i] = lanczos->work[i / kernels->lanes] / sqrt(sum);
    }
    return true;
}

void spt_lane_lanczos_free(spt_lane_lanczos *lanczos)
{
    free(lanczos->basis);
    free(lanczos->work);
    free(lanczos->tridiagonals);
    *lanczos = (spt_lane_lanczos){0};
}

/* Lanczos vector k. Those that are not kept take turns in two places. */
static double *basis_vector(const spt_lane_lanczos *lanczos, int k)
{
    const int place = k < lanczos->kept ? k : lanczos->kept + k % 2;
    return lanczos->basis + (size_t)place * vector_size(lanczos);
}

static spt_tridiagonal tridiagonal_of(const spt_lane_lanczos *lanczos, int lane, int steps)
{
    double *diagonal = lanczos->tridiagonals + (ptrdiff_t)lane * 2 * SPT_MOST_LANCZOS_STEPS;
    return (spt_tridiagonal){steps, diagonal, diagonal + SPT_MOST_LANCZOS_STEPS};
}

typedef struct lane_progress {
    bool active;
    double unit;    /* the tridiagonal matrix is that of H times this */
    int looked_at;  /* the step of the last look */
    int settled_at; /* the step at which the bracket was found settled, or 0 */
} lane_progress;

/* Takes in that low <= 1 / ||H|| <= high. */
static void narrow(const spt_lane_task *task, double low, double high)
{
    spt_bracket_narrow(task->bracket, sqrt(fmax(low + task->shift - task->margin, 0)) - task->noise,
                       sqrt(fmax(high + task->shift + task->margin, 0)) + task->noise);
}

/* Looks at a lane's tridiagonal matrix, and says whether to go on. No bound rests on when it stops.
 */
static bool review(spt_lane_task *task, const spt_tridiagonal *t, lane_progress *progress)
{
    const double moving = 0.02; /* while the estimate may move by this share, no bound is tried */
    enum { SPARE_STEPS = 6 };   /* for sharpness: so many, and as many as the side took */
    const spt_bracket *bracket = task->bracket;
    const int k = t->order;
    const spt_interval ritz = spt_ritz_value(t);
    const double high = progress->unit / ritz.low;
    const double estimate = sqrt(fmax(high + task->shift, 0));
    const double move = fabs(task->estimate - estimate);
    const bool steady = move <= moving * estimate || t->beside[k - 1] <= moving * ritz.low;
    const double low =
        steady || k >= SPARE_STEPS ? progress->unit / spt_ritz_bound(t, ritz.high) : 0;
    narrow(task, low, high);
    /* At worst the error falls like 1 / k^2, and then it is k / 2 times a step's move. */
    task->doubt = move * k / (k - progress->looked_at);
    task->estimate = estimate;
    progress->looked_at = k;
    /* The bounds cannot come much closer than rounding leaves them. */
    const double rounding = task->margin / 2 + task->noise * estimate + 8 * k * DBL_EPSILON * high;
    if (high - low <= rounding || spt_bracket_sharp(bracket) ||
        bracket->answer.low >= bracket->ceiling) {
        return false;
    }
    if ((k >= task->handover && estimate >= task->least_shifted) ||
        (k >= task->ample_after && bracket->wants_value && spt_bracket_ample(bracket))) {
        return false;
    }
    if (progress->settled_at == 0 && spt_bracket_settled(bracket)) {
        progress->settled_at = k;
    }
    /* Where the lower bound lags this far behind the estimate, it is not worth waiting for. */
    const bool lagging = k >= SPARE_STEPS && task->doubt <= spt_bracket_aim(bracket);
    return progress->settled_at == 0 || (k < 2 * progress->settled_at + SPARE_STEPS && !lagging);
}

/* Adds a step to a lane's tridiagonal matrix, and says whether to go on. */
static bool record(spt_lane_task *task, const spt_tridiagonal *t, double alpha, double beta,
                   lane_progress *progress)
{
    enum {
        LOOKS = 6
    }; /* the steps between two looks are this fraction of all so far; no lane is done in two */
    const int k = t->order - 1;
    if (!isfinite(alpha) || !isfinite(beta)) {
        narrow(task, 0, SPT_TINY); /* the square of a norm overflowed */
        task->estimate = 0;
        return false;
    }
    if (k == 0) {
        progress->unit = 1 / fmax(alpha, beta);
    }
    t->diagonal[k] = alpha * progress->unit;
    t->beside[k] = fmax(beta * progress->unit, SPT_ROUNDOFF * SPT_ROUNDOFF);
    const bool last = t->order == SPT_MOST_LANCZOS_STEPS;
    const bool due = last || t->order - progress->looked_at > (k < 2 ? 2 : k / LOOKS);
    return !due || (review(task, t, progress) && !last);
}

void spt_lane_lanczos_run(spt_lane_lanczos *lanczos, spt_lane_operator apply, void *context,
                          spt_lane_task *tasks)
{
    const int lanes = lanczos->kernels->lanes;
    lane_progress progress[SPT_LANES];
    int active = 0;
    for (int lane = 0; lane < lanes; lane++) {
        progress[lane] = (lane_progress){.active = tasks[lane].bracket != NULL};
        active += progress[lane].active;
    }
    double alpha[SPT_LANES];
    double beta[SPT_LANES] = {0};
    memcpy(lanczos->work, lanczos->basis, vector_size(lanczos) * sizeof *lanczos->work);
    for (int k = 0; active > 0; k++) {
        apply(context, tasks, lanczos->work);
        lanczos->kernels->advance(lanczos->length, basis_vector(lanczos, k > 0 ? k - 1 : 0),
                                  basis_vector(lanczos, k), lanczos->work,
                                  basis_vector(lanczos, k + 1), alpha, beta);
        for (int lane = 0; lane < lanes; lane++) {
            if (progress[lane].active) {
                const spt_tridiagonal t = tridiagonal_of(lanczos, lane, k + 1);
                progress[lane].active =
                    record(&tasks[lane], &t, alpha[lane], beta[lane], &progress[lane]);
                lanczos->steps[lane] = isfinite(alpha[lane] + beta[lane]) ? k + 1 : k;
                active -= !progress[lane].active;
            }
        }
    }
}

/* A Ritz vector holds a little of the first vector, whose residual is of the order of ||A||. One
 * more product with H takes that out. */
void spt_lane_lanczos_vectors(spt_lane_lanczos *lanczos, spt_lane_operator apply, void *context,
                              spt_lane_task *tasks)
{
    const int lanes = lanczos->kernels->lanes;
    const size_t size = vector_size(lanczos);
    memset(lanczos->work, 0, size * sizeof *lanczos->work);
    for (int lane = 0; lane < lanes; lane++) {
        if (tasks[lane].bracket == NULL) {
            continue;
        }
        const spt_tridiagonal t =
            tridiagonal_of(lanczos, lane, (int)spt_min(lanczos->steps[lane], lanczos->kept));
        double y[MOST_KEPT] = {1};
        if (t.order > 1) {
            spt_ritz_vector(&t, y);
        }
        for (int k = 0; k < spt_max(t.order, 1); k++) {
            const double *v = basis_vector(lanczos, k);
            for (size_t i = (size_t)lane; i < size; i += (size_t)lanes) {
                lanczos->work[i] += y[k] * v[i];
            }
        }
    }
    apply(context, tasks, lanczos->work);
}
