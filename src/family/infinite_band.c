/* The family of an infinite operator that is periodic outside finite cores: the windows of a band B
 * that is cut from it. */
#include "family/band_spectrum.h"
#include "family/banded.h"
#include "family/choose.h"
#include "family/columns.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/dense.h"
#include "bounds/region.h"
#include "bounds/symbol.h"
#include "finite/eigenvalues.h"

typedef struct infinite_band {
    spt_banded banded;
    spt_window_bounds bounds;
    spt_symbol symbol; /* made for the jobs that draw */
} infinite_band;

static const infinite_band *self_of(const spt_family *family)
{
    return (const infinite_band *)family;
}

static bool takes(const spt_brief *brief)
{
    return spt_operator_matrix(brief->op) == NULL;
}

/* Without levels, the operator's size comes from its own band, or from a moderate one. */
static spt_status find_eps(const spt_brief *brief, spt_eps_range *eps, spt_error *error)
{
    enum { WIDEST_OWN = 64, MODERATE = 16 };
    if (brief->eps.count > 0) {
        *eps = spt_brief_eps(brief, 0, 0);
        return SPT_OK;
    }
    const int64_t own = spt_operator_bandwidth(brief->op);
    const int d = own < 0 || own > WIDEST_OWN ? MODERATE : (int)spt_max(own, 1);
    spt_band band;
    SPT_TRY(spt_operator_cut(brief->op, d, SPT_CUT, &band, error));
    const double complex centre = spt_band_centre(&band);
    *eps = spt_brief_eps(brief, spt_band_norm(&band, centre), centre);
    spt_band_free(&band);
    return SPT_OK;
}

static spt_status note_empty_inner(const spt_brief *brief, double eps, double eta, spt_error *error)
{
    int d = 0;
    SPT_TRY(spt_least_d(brief, eps / 2, SPT_MAX_BANDWIDTH, &d, error));
    if (d == 0) {
        return SPT_NOTE(brief, error,
                        "the inner set at eps = %g is empty, since eta = %.3g uses it up, and no d "
                        "up to %d brings eta to eps/2",
                        eps, eta, SPT_MAX_BANDWIDTH);
    }
    return SPT_NOTE(brief, error,
                    "the inner set at eps = %g is empty, since eta = %.3g uses it up; -d %d brings "
                    "eta to eps/2",
                    eps, eta, d);
}

static spt_status check_level(const spt_brief *brief, const infinite_band *self, double eps,
                              spt_error *error)
{
    const double floor = spt_family_floor(&self->banded.family);
    return eps >= floor && spt_window_levels(&self->bounds, eps).inner < floor
               ? note_empty_inner(brief, eps, self->bounds.eta, error)
               : SPT_OK;
}

static void release(spt_family *family)
{
    infinite_band *self = (infinite_band *)family;
    spt_model_free(&self->banded.model);
    spt_symbol_free(&self->symbol);
    free(self);
}

static spt_status build(const spt_brief *brief, infinite_band *self, spt_error *error)
{
    spt_eps_range eps;
    spt_cut cut;
    SPT_TRY(find_eps(brief, &eps, error));
    SPT_TRY(spt_choose_cut(brief, eps, &cut, error));
    self->banded = (spt_banded){
        spt_banded_family(&spt_family_infinite_band, &cut.model, eps, cut.heading), cut.model};
    self->bounds = cut.bounds;
    if (brief->use == SPT_USE_CURVES) {
        SPT_TRY(spt_model_add_narrower(&self->banded.model, error));
    }
    for (size_t i = 0; i < brief->eps.count && brief->use != SPT_USE_POINTS; i++) {
        SPT_TRY(check_level(brief, self, brief->eps.at[i], error));
    }
    return brief->use >= SPT_USE_GRID
               ? spt_symbol_make(&self->banded.model.bands[SPT_DIRECT], &self->symbol, error)
               : SPT_OK;
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    infinite_band *self = spt_allocate(1, sizeof *self);
    return self == NULL
               ? SPT_OUT_OF_MEMORY(error)
               : spt_family_keep(build(brief, self, error), &self->banded.family, release, family);
}

static double cost(const spt_family *family, double tau)
{
    const double without_doubling = 0.3; /* the share that is left where the tails are factored */
    const spt_model *full = &self_of(family)->banded.model;
    const spt_gram *gram =
        spt_narrower_serves(full->narrower, tau) ? &full->narrower->model->gram : &full->gram;
    const bool factored = gram->width > SPT_NARROW_BLOCK && full->tails.all && !full->tails.whole;
    return (factored ? without_doubling : 1) * spt_probe_cost(gram->width, &gram->layout);
}

/* A value takes a few questions, which are unsquared where the screen leaves under four digits. */
static double value_cost(const spt_family *family, double value)
{
    const double questions = 4;
    const double unsquared = 10;
    const double digits = 1e-4;
    const spt_model *model = &self_of(family)->banded.model;
    const bool blind = !model->tails.whole &&
                       spt_gram_margin(&model->gram, model->units.norm) > digits * value * value;
    return questions * (blind ? unsquared : 1) *
           spt_probe_cost(model->gram.width, &model->gram.layout);
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    return spt_band_landmarks(family, &self_of(family)->banded.model.bands[SPT_DIRECT], tol, marks,
                              error);
}

static bool fills(const spt_family *family, const double complex corners[3])
{
    return spt_symbol_fills(&self_of(family)->symbol, corners);
}

static spt_status fredholm_index(const spt_family *family, double complex z,
                                 spt_fredholm_index *index, spt_error *error)
{
    return spt_band_fredholm(family, &self_of(family)->banded.model.bands[SPT_DIRECT], z, index,
                             error);
}

static spt_levels levels(const spt_family *family, double eps)
{
    return spt_window_levels(&self_of(family)->bounds, eps);
}

static spt_interval enclose_nu(const spt_family *family, const spt_values *values)
{
    return spt_window_enclosure(&self_of(family)->bounds, values);
}

/* The section is that of A itself, as far as a band can hold it, and not of B. */
static spt_status add_section(const spt_brief *brief, spt_result *result, spt_error *error)
{
    const int order = brief->options->section;
    const int64_t own = spt_operator_bandwidth(brief->op);
    const int64_t d = spt_min(spt_min(own < 0 ? order : own, order), SPT_MAX_BANDWIDTH);
    spt_band band;
    SPT_TRY(spt_operator_cut(brief->op, (int)spt_max(d, 1), SPT_CUT, &band, error));
    const int64_t first = spt_max(-order / 2, band.layout.domain.lo);
    const spt_status status = spt_eigenvalues_of_section(
        &band, (spt_range){first, first + order}, &result->section, &result->section_errors, error);
    spt_band_free(&band);
    return status;
}

static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    const spt_curves *curves = &self_of(family)->symbol.curves;
    for (size_t c = 0; c < curves->count; c++) {
        if (!spt_curves_add(&result->symbol, &(spt_curve){0}) ||
            !spt_family_export(family, &curves->at[c].points, &result->symbol.at[c].points)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return brief->options->section > 0 ? add_section(brief, result, error) : SPT_OK;
}

const spt_family_type spt_family_infinite_band = {
    .name = "infinite band",
    .has_windows = true,
    .takes = takes,
    .make = make,
    .free = release,
    SPT_BANDED_QUESTIONS,
    .cost = cost,
    .value_cost = value_cost,
    .landmarks = landmarks,
    .fills = fills,
    .index = fredholm_index,
    .spectrum = spt_band_spectrum,
    .levels = levels,
    .enclose_nu = enclose_nu,
    .decorate = decorate,
    .columns = spt_cut_columns,
};
