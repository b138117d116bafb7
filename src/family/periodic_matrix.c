/* The family of a finite matrix that is periodic but for its ends and its impurities, and too long
 * to store. It is its own single window, and doubling crosses it in O(w^3 log order). */
#include "family/banded.h"
#include "family/choose.h"
#include "family/periodic_spectrum.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/region.h"
#include "bounds/symbol.h"
#include "finite/eigenvalues.h"

typedef struct periodic_matrix {
    spt_banded banded;
    /* The rest is made for the jobs that draw. */
    spt_band bulk; /* the pattern on the whole line */
    spt_symbol symbol;
    spt_eigenvalues eigenvalues; /* unless none is missing, the seeds are guesses */
} periodic_matrix;

static const periodic_matrix *self_of(const spt_family *family)
{
    return (const periodic_matrix *)family;
}

static bool takes(const spt_brief *brief)
{
    return spt_operator_order(brief->op) > 0 && spt_operator_matrix(brief->op) == NULL;
}

static void release(spt_family *family)
{
    periodic_matrix *self = (periodic_matrix *)family;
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

static double least_level(const periodic_matrix *self)
{
    return self->banded.family.eps.least * self->banded.family.units.scale;
}

/* An estimate of the largest gap between the eigenvalues of the ring of this order. */
static double spacing_of(const periodic_matrix *self)
{
    const double unevenness = 2; /* the largest gap, over the mean */
    const spt_curves *curves = &self->symbol.curves;
    double longest = 0;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        double length = 0;
        for (size_t i = 1; i < points->count; i++) {
            length += cabs(points->at[i] - points->at[i - 1]);
        }
        longest = fmax(longest, length);
    }
    const double period = (double)self->bulk.layout.spans->period;
    return unevenness * longest * period / (double)self->banded.family.heading.order;
}

/* Whether the set seems to fall apart into a piece for each eigenvalue, which guesses would miss.
 * It does not if the eigenvalues are dense, or so sensitive that nearly all guesses are inside. */
static spt_status is_scattered(const periodic_matrix *self, bool *scattered, spt_error *error)
{
    const size_t outliers = 10; /* one guess in this many may be outside */
    const spt_points *guesses = &self->eigenvalues.seeds;
    *scattered = false;
    if (spacing_of(self) <= least_level(self) && self->symbol.curves.count > 0) {
        return SPT_OK;
    }
    spt_workspace *workspace = spt_banded_new_workspace(&self->banded.family);
    if (workspace == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    size_t outside = 0;
    for (size_t i = 0; i < guesses->count && !*scattered; i++) {
        const spt_query query = {.z = guesses->at[i],
                                 .tau = least_level(self),
                                 .sought = SPT_BELOW,
                                 .precision = 0.1,
                                 .expect_below = true};
        spt_answer answer;
        spt_banded_compare(workspace, &query, 1, &answer);
        outside += answer.side != SPT_BELOW;
        *scattered = outside * outliers > guesses->count;
    }
    const bool failed = workspace->out_of_memory;
    spt_banded_free_workspace(workspace);
    return failed ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

/* For eigenvalues that were found as seeds, by a backward stable method. */
static spt_status keep_seeds(periodic_matrix *self, double uncertainty, spt_error *error)
{
    spt_eigenvalues *found = &self->eigenvalues;
    for (size_t i = 0; i < found->seeds.count; i++) {
        if (!spt_points_add(&found->values, found->seeds.at[i]) ||
            (!isnan(uncertainty) && !spt_doubles_add(&found->errors, uncertainty))) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

/* Finds them all where that is quick, or where it takes seconds and the set needs them. No bound
 * depends on these orders. */
static spt_status find_eigenvalues(const spt_operator *op, periodic_matrix *self, spt_error *error)
{
    enum { QUICK_HERMITIAN = 2000, MOST_DENSE = 1500, MOST_LISTED = 1 << 15 };
    const int64_t most_floquet_work = 1 << 27; /* order * period^2 */
    const spt_band *band = &self->banded.model.bands[SPT_DIRECT];
    const int64_t order = spt_operator_order(op);
    const int64_t period = self->bulk.layout.spans->period;
    spt_eigenvalues *found = &self->eigenvalues;
    if (band->lower == 0 || band->upper == 0) {
        SPT_TRY(spt_triangular_spectrum(band, &found->seeds, error));
        return keep_seeds(self, 0, error);
    }
    if (spt_operator_is_circulant(op) && order <= MOST_LISTED &&
        order * period * period <= most_floquet_work) {
        SPT_TRY(spt_circulant_spectrum(&self->bulk, order, &found->seeds, error));
        return keep_seeds(self, period == 1 ? self->banded.family.noise : NAN, error);
    }
    found->missing = 1;
    SPT_TRY(spt_shortened_spectrum(band, &found->seeds, error));
    bool scattered = false;
    if (order <= MOST_LISTED) {
        SPT_TRY(is_scattered(self, &scattered, error));
    }
    if (!scattered && order > QUICK_HERMITIAN) {
        return SPT_OK;
    }
    spt_eigenvalues all = {0};
    const spt_status status = spt_eigenvalues_of_band(
        band, (spt_range){0, order}, least_level(self), scattered ? MOST_DENSE : 1, &all, error);
    const bool whole = status == SPT_OK && all.missing == 0;
    spt_eigenvalues_free(whole ? found : &all);
    if (whole) {
        *found = all;
    }
    return status;
}

static spt_status survey(const spt_operator *op, int d, periodic_matrix *self, spt_error *error)
{
    const spt_units *units = &self->banded.family.units;
    spt_band bulk;
    SPT_TRY(spt_operator_cut_bulk(op, d, &bulk, error));
    const spt_status status =
        spt_band_transform(&bulk, units->shift, units->scale, false, &self->bulk, error);
    spt_band_free(&bulk);
    SPT_TRY(status);
    SPT_TRY(spt_symbol_make(&self->bulk, &self->symbol, error));
    return find_eigenvalues(op, self, error);
}

static spt_status build(const spt_brief *brief, periodic_matrix *self, spt_error *error)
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
    return brief->use >= SPT_USE_GRID ? survey(brief->op, d, self, error) : SPT_OK;
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    periodic_matrix *self = spt_allocate(1, sizeof *self);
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

/* With open ends, nu falls to eps within log(1 / eps) / (2 pi) spacings of the symbol's curves, on
 * a side where the winding number is not 0. */
static bool curves_follow_set(const periodic_matrix *self, double tol)
{
    const double eps = least_level(self);
    const double spacing = spacing_of(self);
    return spacing <= eps || spacing * fmax(-log(eps) / (2 * M_PI), 1) <= tol;
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    const periodic_matrix *self = self_of(family);
    const spt_curves *curves = &self->symbol.curves;
    const bool known = self->eigenvalues.missing == 0;
    SPT_TRY(spt_landmarks_from(&self->eigenvalues.seeds, marks, error));
    marks->complete = known;
    const size_t followed = !known && curves_follow_set(self, tol) ? curves->count : 0;
    for (size_t c = 0; c < followed; c++) {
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

static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    const periodic_matrix *self = self_of(family);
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

const spt_family_type spt_family_periodic_matrix = {
    .name = "periodic matrix",
    .takes = takes,
    .make = make,
    .free = release,
    SPT_BANDED_QUESTIONS,
    .cost = cost,
    .landmarks = landmarks,
    .levels = spt_exact_levels,
    .enclose_nu = spt_exact_enclosure,
    .decorate = decorate,
};
