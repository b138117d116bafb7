/* The family of a finite matrix, square or rectangular, which is its own single window.
 *
 * Whether it is taken as a band, as a sparse matrix or in Schur form depends on its pattern and on
 * the job; finite/route.h chooses. */
#include "family/family.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "finite/descent.h"
#include "finite/finite.h"
#include "operator/matrix.h"

_Static_assert((int)SPT_MOST_BRACKETS <= (int)SPT_MAX_LANES, "a batch fits in the lanes");

typedef struct finite_family {
    spt_family family;
    spt_finite finite;
} finite_family;

typedef struct finite_workspace {
    spt_workspace base;
    spt_solver_work work;
} finite_workspace;

static const spt_finite *finite_of(const spt_family *family)
{
    return &((const finite_family *)family)->finite;
}

static bool takes(const spt_brief *brief)
{
    return spt_operator_matrix(brief->op) != NULL;
}

static spt_finite_needs needs_of(const spt_brief *brief)
{
    /* These only steer the choice of a route. */
    const double level_points = 4e3;
    const double grid_points = 1e4;
    const double chosen_levels = 5; /* where none are given */
    const double levels = brief->eps.count > 0 ? (double)brief->eps.count : chosen_levels;
    const double eta = spt_operator_matrix_eta(brief->op).value;
    const bool at_points = brief->use == SPT_USE_POINTS;
    const spt_eps_range eps =
        brief->eps.count > 0 ? spt_brief_eps(brief, 0, 0) : (spt_eps_range){0, 0};
    return (spt_finite_needs){.method = brief->options->method,
                              .points = at_points ? (double)brief->options->at.count
                                        : brief->use == SPT_USE_GRID   ? grid_points
                                        : brief->use == SPT_USE_CURVES ? level_points * levels
                                                                       : 0,
                              .least_eps = eps.least > eta ? eps.least - eta : eps.least,
                              .most_eps = eps.most,
                              .precision = at_points ? 0 : SPT_SHARP_PRECISION,
                              .eigenvalues = brief->use >= SPT_USE_GRID,
                              .tight_box = !at_points};
}

/* LAPACK cannot say how far it has come, so this only names the stage. */
static spt_status announce(const spt_options *options, size_t order, spt_error *error)
{
    enum { NOTICEABLE = 500 }; /* from this order on, the eigenvalues may take a second */
    const bool stop = order >= NOTICEABLE && options->progress != NULL &&
                      options->progress("finding eigenvalues", 0, options->progress_user) != 0;
    /* The members of a team can stop only together, which they do in their first batch. */
    return stop && options->team.members <= 1 ? SPT_FAIL(error, SPT_CANCELLED, "cancelled")
                                              : SPT_OK;
}

static spt_status build(const spt_brief *brief, finite_family *self, spt_error *error)
{
    const spt_matrix *matrix = spt_operator_matrix(brief->op);
    const spt_finite_needs needs = needs_of(brief);
    SPT_TRY(needs.eigenvalues ? announce(brief->options, matrix->order, error) : SPT_OK);
    SPT_TRY(spt_finite_make(matrix, &needs, &self->finite, error));
    const spt_solver *solver = &self->finite.solver;
    const spt_units *units = &solver->units;
    const spt_eps_range eps = spt_brief_eps(brief, units->norm / units->scale, units->shift);
    self->family = (spt_family){
        .type = &spt_family_finite,
        .units = *units,
        .box = solver->box,
        .eps = eps,
        .least_norm = self->finite.least_norm,
        .noise = spt_solver_noise(solver, spt_family_reach(units, solver->box, eps.least)),
        .lanes = (size_t)spt_solver_batch(solver),
        .heading = spt_exact_heading(brief, units, (int64_t)matrix->order,
                                     (int)spt_matrix_bandwidth(matrix))};
    self->family.heading.rows = matrix->rows != matrix->order ? (int64_t)matrix->rows : 0;
    const int missing = self->finite.eigenvalues.missing;
    return missing > 0 && self->family.heading.rows == 0
               ? SPT_NOTE(brief, error,
                          "%d eigenvalues were not computed, since they belong to a block of order "
                          "above %d",
                          missing, SPT_MAX_DENSE_ORDER)
               : SPT_OK;
}

static void release(spt_family *family)
{
    spt_finite_free(&((finite_family *)family)->finite);
    free(family);
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    finite_family *self = spt_allocate(1, sizeof *self);
    return self == NULL
               ? SPT_OUT_OF_MEMORY(error)
               : spt_family_keep(build(brief, self, error), &self->family, release, family);
}

static spt_workspace *new_workspace(const spt_family *family)
{
    finite_workspace *own = spt_allocate(1, sizeof *own);
    if (own == NULL) {
        return NULL;
    }
    own->base.family = family;
    return &own->base;
}

static void free_workspace(spt_workspace *workspace)
{
    spt_solver_work_free(&finite_of(workspace->family)->solver,
                         &((finite_workspace *)workspace)->work);
    free(workspace);
}

static void answer(spt_workspace *workspace, spt_bracket *brackets, size_t count)
{
    spt_solver_work *work = &((finite_workspace *)workspace)->work;
    work->factorizations = 0;
    if (!spt_solver_answer(&finite_of(workspace->family)->solver, work, brackets, (int)count)) {
        workspace->out_of_memory = true;
    }
    workspace->section_tests += work->factorizations;
}

static void compare(spt_workspace *workspace, const spt_query *queries, size_t count,
                    spt_answer *answers)
{
    spt_bracket brackets[SPT_MOST_BRACKETS];
    for (size_t i = 0; i < count; i++) {
        const spt_query *query = &queries[i];
        brackets[i] = (spt_bracket){.z = query->z,
                                    .tau = query->tau,
                                    .precision = query->precision,
                                    .expect_below = query->expect_below,
                                    .witness_below = query->wants_witness ? query->tau : 0};
    }
    answer(workspace, brackets, count);
    for (size_t i = 0; i < count; i++) {
        answers[i] = brackets[i].answer;
    }
}

static double slack(const spt_family *family, double modulus, double tau, double precision)
{
    return fmax(precision * tau, 3 * spt_solver_noise(&finite_of(family)->solver, modulus));
}

static double cost(const spt_family *family, double tau)
{
    const double least = 2; /* what any bracket takes */
    return least + spt_route_time(&finite_of(family)->solver.route,
                                  tau * sqrt(SPT_SHARP_PRECISION) / (2 * family->units.norm + tau));
}

static void values(spt_workspace *workspace, const double complex *points, size_t count,
                   const spt_request *request, spt_values *found)
{
    for (size_t first = 0; first < count; first += SPT_MOST_BRACKETS) {
        spt_bracket brackets[SPT_MOST_BRACKETS];
        const size_t batch = (size_t)spt_min((int64_t)(count - first), SPT_MOST_BRACKETS);
        for (size_t i = 0; i < batch; i++) {
            brackets[i] = (spt_bracket){.z = points[first + i],
                                        .tau = request->floor,
                                        .precision = request->precision,
                                        .wants_value = true};
        }
        answer(workspace, brackets, batch);
        for (size_t i = 0; i < batch; i++) {
            const spt_answer *known = &brackets[i].answer;
            const double best = isnan(known->estimate) ? known->high : known->estimate;
            const spt_value value = {best < request->floor ? 0 : best, known->low, known->high};
            found[first + i] = (spt_values){{value, value}};
        }
    }
}

/* Every piece of a square matrix's set holds an eigenvalue. A rectangular matrix's set lies in that
 * of its leading square, but its pieces need hold none of that square's eigenvalues. */
static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    (void)tol;
    const spt_finite *finite = finite_of(family);
    const spt_points *seeds = &finite->eigenvalues.seeds;
    const bool square = family->heading.rows == 0;
    spt_points starts = {0};
    bool made = true;
    for (size_t i = 0; i < seeds->count && made; i++) {
        made = spt_points_add(square ? &marks->points : &starts,
                              spt_inward(&family->units, seeds->at[i]));
    }
    marks->complete = square && seeds->count == (size_t)family->heading.order;
    made = made && (marks->complete ||
                    spt_descend(&finite->solver, &starts, family->eps.least * family->units.scale,
                                &marks->points));
    spt_points_free(&starts);
    return made ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    (void)brief;
    return family->heading.rows > 0 ||
                   spt_eigenvalues_export(&finite_of(family)->eigenvalues, &result->eigenvalues,
                                          &result->eigenvalue_errors)
               ? SPT_OK
               : SPT_OUT_OF_MEMORY(error);
}

const spt_family_type spt_family_finite = {
    .name = "finite matrix",
    .takes = takes,
    .make = make,
    .free = release,
    .new_workspace = new_workspace,
    .free_workspace = free_workspace,
    .compare = compare,
    .slack = slack,
    .cost = cost,
    .values = values,
    .landmarks = landmarks,
    .levels = spt_exact_levels,
    .enclose_nu = spt_exact_enclosure,
    .decorate = decorate,
};
