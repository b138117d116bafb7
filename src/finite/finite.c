#include "finite/finite.h"

#include "base/error.h"
#include "finite/range.h"
#include "finite/tall.h"
#include "finite/triangular.h"

/* What is needed only while a solver is made. The form and the Schur factor start in the user's
 * units, so that a triangular matrix keeps its eigenvalues to the last bit. */
typedef struct finite_parts {
    spt_sparse a, schur;
    spt_block_form form;
} finite_parts;

/* Takes A to the solver's units. */
static bool scale(spt_sparse *a, const spt_finite_needs *needs, spt_finite *finite)
{
    spt_solver *solver = &finite->solver;
    const double complex centre = spt_sparse_centre(a);
    double low = 0;
    double norm = 0;
    if (!spt_sparse_norm(a, centre, &low, &norm)) {
        return false;
    }
    solver->units = spt_units_make(centre, norm, needs->most_eps);
    finite->least_norm = low * solver->units.scale;
    spt_sparse_shift(a, centre, solver->units.scale);
    if (!spt_sparse_box(a, &solver->box)) {
        return false;
    }
    const double most = solver->units.norm;
    const spt_box box = solver->box;
    solver->box =
        (spt_box){fmax(box.x0, -most), fmin(box.x1, most), fmax(box.y0, -most), fmin(box.y1, most)};
    return !needs->tight_box || spt_range_tighten(a, &solver->box);
}

static spt_status choose_route(finite_parts *parts, const spt_finite_needs *needs,
                               spt_solver *solver, spt_error *error)
{
    const double least = needs->least_eps * solver->units.scale;
    const spt_demand demand = {needs->method, needs->points,
                               least * sqrt(needs->precision) / (2 * solver->units.norm + least),
                               needs->eigenvalues};
    const int rows = parts->a.rows;
    const spt_status status =
        spt_route_choose(&parts->a, &parts->form, &demand, &solver->route, error);
    if (status == SPT_NO_MEMORY ||
        !spt_route_gains_by_reducing(&solver->route, &parts->a, &demand)) {
        return status;
    }
    spt_route_free(&solver->route);
    SPT_TRY(spt_tall_reduce(&parts->a, error));
    /* The bound on the norm must go on holding for the entries' moduli. */
    double low = 0;
    double norm = 0;
    SPT_TRY(spt_sparse_norm(&parts->a, 0, &low, &norm) ? SPT_OK : SPT_OUT_OF_MEMORY(error));
    SPT_TRY(spt_route_choose(&parts->a, &parts->form, &demand, &solver->route, error));
    solver->route.width += rows;
    solver->route.gram_margin *= pow(fmax(norm / solver->units.norm, 1), 2);
    return SPT_OK;
}

static spt_status make(const spt_matrix *matrix, const spt_finite_needs *needs, finite_parts *parts,
                       spt_finite *finite, spt_error *error)
{
    spt_solver *solver = &finite->solver;
    const spt_block_form *form = &parts->form;
    if (!spt_sparse_from_matrix(matrix, &parts->a) ||
        !spt_block_form_make(&parts->a, &parts->form) || !scale(&parts->a, needs, finite)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    SPT_TRY(choose_route(parts, needs, solver, error));
    const bool by_schur = solver->route.way == SPT_BY_SCHUR;
    if (by_schur) {
        spt_sparse_free(&parts->a);
        SPT_TRY(
            spt_schur_factor(&form->matrix, form->parts, form->part_count, &parts->schur, error));
    }
    if (needs->eigenvalues) {
        SPT_TRY(spt_eigenvalues_find(form, by_schur ? &parts->schur : NULL,
                                     needs->least_eps > 0 ? needs->least_eps : INFINITY,
                                     &finite->eigenvalues, error));
    }
    spt_block_form_free(&parts->form);
    spt_sparse_shift(&parts->schur, solver->units.shift, solver->units.scale);
    return spt_solver_prepare(solver, &parts->a, &parts->schur) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_finite_make(const spt_matrix *matrix, const spt_finite_needs *needs,
                           spt_finite *finite, spt_error *error)
{
    *finite = (spt_finite){0};
    finite_parts parts = {0};
    const spt_status status = make(matrix, needs, &parts, finite, error);
    spt_sparse_free(&parts.a);
    spt_sparse_free(&parts.schur);
    spt_block_form_free(&parts.form);
    return status;
}

void spt_finite_free(spt_finite *finite)
{
    spt_solver_free(&finite->solver);
    spt_eigenvalues_free(&finite->eigenvalues);
}
