/* The family of a finite matrix that is periodic but for its ends and its impurities, and too long
 * to store. It is its own single window, and doubling crosses it in O(w^3 log order). */
#include "family/periodic_matrix.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/region.h"
#include "family/choose.h"
#include "family/columns.h"

static const spt_periodic_matrix *self_of(const spt_family *family)
{
    return (const spt_periodic_matrix *)family;
}

static bool takes(const spt_brief *brief)
{
    return spt_operator_order(brief->op) > 0 && spt_operator_matrix(brief->op) == NULL;
}

static void release(spt_family *family)
{
    spt_periodic_matrix *self = (spt_periodic_matrix *)family;
    spt_model_free(&self->banded.model);
    spt_symbol_free(&self->symbol);
    spt_band_free(&self->bulk);
    spt_eigenvalues_free(&self->eigenvalues);
    free(self);
}

/* A band's own bandwidth. Otherwise the least with eta <= eps / 100, or without levels with eta
 * near rounding, up to one that keeps a probe to milliseconds. The bounds hold for any. */
static spt_status choose_d(const spt_brief *brief, int *d, spt_error *error)
{
    enum { WIDEST_CUT = 64 };
    const double share = brief->eps.count > 0 ? 0.01 : 1e-10; /* then of a usual level */
    const int64_t own = spt_operator_bandwidth(brief->op);
    if (own >= 0 && own <= SPT_MAX_BANDWIDTH / 2) {
        *d = (int)spt_max(own, 1);
        return SPT_OK;
    }
    spt_band band;
    SPT_TRY(spt_operator_cut_bulk(brief->op, WIDEST_CUT, &band, error));
    const double complex centre = spt_band_centre(&band);
    const double eps = spt_brief_eps(brief, spt_band_norm(&band, centre), centre).least;
    spt_band_free(&band);
    SPT_TRY(spt_least_d(brief, share * eps, WIDEST_CUT, d, error));
    *d = *d > 0 ? *d : WIDEST_CUT;
    return SPT_OK;
}

static spt_status survey(const spt_brief *brief, int d, spt_periodic_matrix *self, spt_error *error)
{
    const spt_units *units = &self->banded.family.units;
    spt_band bulk;
    SPT_TRY(spt_operator_cut_bulk(brief->op, d, &bulk, error));
    const spt_status status =
        spt_band_transform(&bulk, units->shift, units->scale, false, &self->bulk, error);
    spt_band_free(&bulk);
    SPT_TRY(status);
    SPT_TRY(spt_symbol_make(&self->bulk, &self->symbol, error));
    self->ring = spt_operator_is_ring(brief->op);
    spt_periodic_measure(self);
    SPT_TRY(spt_periodic_eigenvalues(brief, self, error));
    if (brief->use != SPT_USE_CURVES || brief->eps.count == 0) {
        self->least_outer = 0;
    }
    return self->least_outer > self->banded.family.eps.least
               ? SPT_NOTE(
                     brief, error,
                     "the set falls into more pieces than can be found one by one, so no outer "
                     "level is below %.2g, at which they merge",
                     self->least_outer)
               : SPT_OK;
}

static spt_status build(const spt_brief *brief, spt_periodic_matrix *self, spt_error *error)
{
    const int64_t order = spt_operator_order(brief->op);
    const spt_method method = brief->options->method;
    const int64_t most_stored = method == SPT_SVD ? SPT_MAX_DENSE_ORDER : SPT_MAX_ORDER;
    if (method != SPT_AUTO && order > most_stored) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--method %s stores the whole matrix, and its limit is an order of %lld; "
                        "use --method auto, or a smaller size",
                        spt_method_names[method], (long long)most_stored);
    }
    int d = 0;
    spt_eta eta;
    spt_band band;
    spt_model *model = &self->banded.model;
    SPT_TRY(choose_d(brief, &d, error));
    SPT_TRY(spt_operator_eta(brief->op, d, SPT_CUT, &eta, error));
    SPT_TRY(spt_operator_cut_sized(brief->op, d, &band, error));
    const spt_status status = spt_model_make(&band, spt_brief_size(brief, eta.value), model, error);
    spt_band_free(&band);
    SPT_TRY(status);
    SPT_TRY(spt_model_set_windows(
        model, &(spt_windows){.b = 1, .blocks = 1, .offset = -1, .method = method}, error));
    const spt_units *units = &model->units;
    spt_heading heading = spt_exact_heading(brief, units, order, d);
    heading.eta = eta.value;
    heading.eta_kind = eta.kind;
    const spt_eps_range eps = spt_brief_eps(brief, units->norm / units->scale, units->shift);
    self->banded.family = spt_banded_family(&spt_family_periodic_matrix, model, eps, heading);
    if (brief->eps.count > 0 && eta.value > eps.least / 2) {
        SPT_TRY(SPT_NOTE(brief, error,
                         "a matrix this long is cut to bandwidth %d, and eta = %.3g leaves wide "
                         "bounds at eps = %g; up to a size of %d it is taken whole",
                         d, eta.value, eps.least, SPT_MAX_BANDWIDTH));
    }
    return brief->use >= SPT_USE_GRID ? survey(brief, d, self, error) : SPT_OK;
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    spt_periodic_matrix *self = spt_allocate(1, sizeof *self);
    return self == NULL
               ? SPT_OUT_OF_MEMORY(error)
               : spt_family_keep(build(brief, self, error), &self->banded.family, release, family);
}

/* An elimination for each doubling, each binary digit and each stored block. */
static double cost(const spt_family *family, double tau)
{
    const double unsquared_factor = 10;
    const spt_gram *gram = &self_of(family)->banded.model.gram;
    const double w = (double)gram->block;
    const double eliminations = 2 * gram->doublings + (double)gram->layout.slots / w;
    const double squared = eliminations * (0.05 + w * w * w / 1000);
    return tau * tau > spt_gram_margin(gram, 1) ? squared : unsquared_factor * squared;
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    const spt_periodic_matrix *self = self_of(family);
    const spt_points *seeds = &self->eigenvalues.seeds;
    if (self->eigenvalues.missing == 0) {
        return spt_landmarks_from(seeds, marks, error);
    }
    const bool endless = self->nu_on_curves <= tol / 2;
    if (endless) {
        SPT_TRY(spt_periodic_limit_landmarks(self, tol / 2, marks, error));
    }
    if (marks->complete && self->limit_distance <= tol) {
        return SPT_OK;
    }
    SPT_TRY(spt_landmarks_from(seeds, marks, error));
    marks->complete = false;
    const spt_curves *curves = &self->symbol.curves;
    for (size_t c = 0; c < curves->count && !endless; c++) {
        const spt_points *points = &curves->at[c].points;
        bool copied = spt_curves_add(&marks->curves, &(spt_curve){0});
        for (size_t i = 0; i < points->count && copied; i++) {
            copied = spt_points_add(&marks->curves.at[c].points, points->at[i]);
        }
        if (!copied) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

static spt_levels levels(const spt_family *family, double eps)
{
    spt_levels found = spt_exact_levels(family, eps);
    found.outer = fmax(found.outer, self_of(family)->least_outer);
    found.tests[SPT_F_L] = found.outer;
    return found;
}

/* Where the index is not 0, one of the two half-line operators has a null vector. */
static bool fills(const spt_family *family, const double complex corners[3])
{
    const spt_periodic_matrix *self = self_of(family);
    const double complex centre = (corners[0] + corners[1] + corners[2]) / 3;
    double radius = 0;
    for (int k = 0; k < 3; k++) {
        radius = fmax(radius, cabs(corners[k] - centre));
    }
    const double clear = radius + self->symbol.error + self->limit_distance;
    return self->symbol.gives_index && isfinite(clear) &&
           spt_symbol_distance(&self->symbol, centre, 2 * clear) > clear &&
           spt_symbol_fills(&self->symbol, corners);
}

static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    const spt_periodic_matrix *self = self_of(family);
    const spt_curves *curves = &self->symbol.curves;
    for (size_t c = 0; c < curves->count; c++) {
        if (!spt_curves_add(&result->symbol, &(spt_curve){0}) ||
            !spt_family_export(family, &curves->at[c].points, &result->symbol.at[c].points)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    const spt_eigenvalues *found = &self->eigenvalues;
    bool copied = spt_family_export(family, &found->values, &result->eigenvalues);
    for (size_t i = 0; i < found->errors.count && copied; i++) {
        copied =
            spt_doubles_add(&result->eigenvalue_errors, found->errors.at[i] / family->units.scale);
    }
    (void)brief;
    return copied ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status columns(const spt_brief *brief, spt_band_columns *found, spt_error *error)
{
    int d = brief->choice.d;
    if (d == 0) {
        SPT_TRY(choose_d(brief, &d, error));
    }
    return spt_sized_columns(brief, d, found, error);
}

const spt_family_type spt_family_periodic_matrix = {
    .name = "periodic matrix",
    .takes = takes,
    .make = make,
    .free = release,
    SPT_BANDED_QUESTIONS,
    .cost = cost,
    .landmarks = landmarks,
    .fills = fills,
    .levels = levels,
    .enclose_nu = spt_exact_enclosure,
    .decorate = decorate,
    .columns = columns,
};
