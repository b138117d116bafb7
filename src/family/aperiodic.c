/* The family of an infinite operator with a diagonal that does not repeat. If the entries soon
 * settle to periodic ones, an infinite band stands in for it. Otherwise it is laid out in strips.
 */
#include "family/columns.h"
#include "family/strips.h"

#include "aperiodic/freeze.h"
#include "base/memory.h"
#include "family/band_spectrum.h"
#include "finite/eigenvalues.h"

/* What a stand-in aims for, by use: the microseconds that its core may take for one test, and its
 * distance as a share of eps. If the distance is still above the second share, the core may grow by
 * CORE_GROWTH; and if that is not enough, strips are used. No bound depends on these. */
static const struct {
    double time, usual, most;
} stand_ins[] = {[SPT_USE_NUMBERS] = {20, 2e-3, 0.1},
                 [SPT_USE_POINTS] = {500, 1e-5, 0.02},
                 [SPT_USE_GRID] = {10, 2e-3, 0.1},
                 [SPT_USE_CURVES] = {20, 2e-3, 0.1}};
enum { CORE_GROWTH = 8 };

static bool takes(const spt_brief *brief)
{
    return spt_operator_order(brief->op) == 0 && spt_operator_varies(brief->op);
}

static void release(spt_family *family)
{
    spt_strip_family *self = (spt_strip_family *)family;
    spt_strips_free(&self->strips);
    spt_riccati_free(&self->riccati);
    free(self);
}

/* The size of the operator, from its columns next to 0. */
static spt_status find_eps(const spt_brief *brief, const spt_dependence *dependence,
                           spt_eps_range *eps, spt_error *error)
{
    enum { MODERATE_D = 16, COLUMNS = 8 };
    const int d = (int)spt_max(dependence->reach, MODERATE_D);
    spt_column_source source;
    spt_status status = spt_column_source_make(dependence, d, SPT_CUT, &source, error);
    double norm = 0;
    spt_box middle = SPT_NO_BOX;
    for (int64_t j = 0; j < COLUMNS && status == SPT_OK; j++) {
        status = spt_column_enclose(&source, &(spt_column_site){.column = j}, error);
        double sum = 0;
        for (int k = 1; k <= d; k++) {
            sum += spt_box_radius(source.boxes[d + k], 0) + spt_box_radius(source.boxes[d - k], 0);
        }
        norm = fmax(norm, sum);
        middle = spt_box_hull(middle, source.boxes[d]);
    }
    spt_column_source_free(&source);
    const double complex centre = spt_box_middle(middle);
    *eps = spt_brief_eps(brief, norm + spt_box_radius(middle, centre), centre);
    return status;
}

/* Leaves *family NULL if no stand-in comes near enough. */
static spt_status make_stand_in(const spt_brief *brief, const spt_dependence *dependence,
                                double eps, spt_family **family, spt_error *error)
{
    const spt_options *options = brief->options;
    const bool asked = options->gap > 0;
    const double usual = asked ? options->gap / 8 : stand_ins[brief->use].usual * eps;
    const double most = asked ? options->gap / 4 : stand_ins[brief->use].most * eps;
    const int d = (int)spt_max(spt_min(spt_operator_bandwidth(brief->op), SPT_MAX_BANDWIDTH),
                               spt_max(dependence->reach, 1));
    const double time = stand_ins[asked ? SPT_USE_POINTS : brief->use].time;
    const int64_t affordable = (int64_t)(time / spt_strip_column_cost(d) / 2) + 4 * (int64_t)d;
    int64_t radius = spt_max(
        spt_settling_radius(dependence, usual, affordable),
        spt_settling_radius(dependence, (most - dependence->noise) / 2, CORE_GROWTH * affordable));
    /* A finite section is that of the operator itself. */
    radius = spt_max(radius, spt_max(options->section, 1));
    spt_frozen *frozen = NULL;
    spt_status status = spt_freeze(dependence, radius, &frozen, error);
    if (status == SPT_OK && frozen->op.distance <= most) {
        spt_brief changed = *brief;
        changed.op = &frozen->op;
        status = spt_family_infinite_band.make(&changed, family, error);
    }
    if (*family == NULL) {
        spt_frozen_free(frozen);
        return status;
    }
    (*family)->stand_in = frozen;
    return SPT_OK;
}

static spt_status make_either(const spt_brief *brief, const spt_dependence *dependence,
                              spt_family **family, spt_error *error)
{
    spt_eps_range eps;
    SPT_TRY(find_eps(brief, dependence, &eps, error));
    const bool settles = dependence->ordering == SPT_BY_RESIDUE && !dependence->is_random &&
                         dependence->noise <= stand_ins[brief->use].most * eps.least / 2;
    SPT_TRY(spt_tell_class(brief, dependence, settles, error));
    if (settles) {
        SPT_TRY(make_stand_in(brief, dependence, eps.least, family, error));
    }
    if (*family != NULL) {
        return SPT_OK;
    }
    spt_strip_family *self = spt_allocate(1, sizeof *self);
    if (self == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    self->family = (spt_family){.type = &spt_family_aperiodic, .eps = eps};
    spt_status status = spt_strip_family_lay_out(brief, dependence, self, error);
    if (status == SPT_OK) {
        status = spt_strips_review(brief, dependence, self, error);
    }
    return spt_family_keep(status, &self->family, release, family);
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    spt_dependence dependence;
    *family = NULL;
    spt_status status = spt_dependence_make(brief->op, &dependence, error);
    if (status == SPT_OK) {
        status = make_either(brief, &dependence, family, error);
    }
    spt_dependence_free(&dependence);
    return status;
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    (void)tol;
    return spt_strips_eigenvalues(&((const spt_strip_family *)family)->strips, &marks->points,
                                  error);
}

/* The section is that of A itself, as far as a band can hold it, and not of B. */
static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    const int order = brief->options->section;
    if (order == 0) {
        return SPT_OK;
    }
    const int64_t own = spt_operator_bandwidth(brief->op);
    const int64_t d = spt_min(spt_min(own < 0 ? order : own, order), SPT_MAX_BANDWIDTH);
    spt_dependence dependence;
    spt_column_source source = {0};
    spt_band band = {0};
    spt_status status = spt_dependence_make(brief->op, &dependence, error);
    if (status == SPT_OK) {
        status = spt_column_source_make(&dependence, (int)spt_max(d, family->heading.d), SPT_CUT,
                                        &source, error);
    }
    const int64_t first = brief->op->domain == SPT_LINE ? -order / 2 : 0;
    const spt_range range = {first, first + order};
    if (status == SPT_OK) {
        status = spt_own_band(&source, range, &band, error);
    }
    if (status == SPT_OK) {
        status = spt_eigenvalues_of_section(&band, range, &result->section, &result->section_errors,
                                            error);
    }
    spt_band_free(&band);
    spt_column_source_free(&source);
    spt_dependence_free(&dependence);
    return status;
}

const spt_family_type spt_family_aperiodic = {
    .name = "aperiodic",
    .has_windows = true,
    .takes = takes,
    .make = make,
    .free = release,
    .new_workspace = spt_strips_new_workspace,
    .free_workspace = spt_strips_free_workspace,
    .compare = spt_strips_answer,
    .slack = spt_strips_slack,
    .cost = spt_strips_cost,
    .values = spt_strips_values,
    .landmarks = landmarks,
    .spectrum = spt_settling_spectrum,
    .levels = spt_strips_levels,
    .enclose_nu = spt_strips_enclose_nu,
    .decorate = decorate,
    .columns = spt_sample_columns,
};
