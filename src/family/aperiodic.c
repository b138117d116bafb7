/* The family of an infinite operator with a diagonal that does not repeat. If the entries soon
 * settle to periodic ones, an infinite band stands in for it. Otherwise it is laid out in strips.
 */
#include "family/columns.h"
#include "family/strips.h"

#include "aperiodic/freeze.h"
#include "base/memory.h"
#include "base/text.h"
#include "bounds/dense.h"
#include "family/band_spectrum.h"

#include <string.h>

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

/* An outer set that follows a lower bound on nu is drawn this share of eps further out, which gives
 * concavity room to prove the strip beside it. */
#define ROOM 0.005

/* A gap above this share of eps gets a note. */
#define WIDE_GAP 0.1

static const spt_strip_family *self_of(const spt_family *family)
{
    return (const spt_strip_family *)family;
}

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

/* ---- Levels ---- */

/* Where the second form's F_l is below e, the windows that it tested are within their distance of
 * true ones, so nu is below the level that is reported. */
static double reported_level(const spt_strip_family *self, spt_bound bound, double e)
{
    return spt_cover_level(&self->cover, bound, e) +
           (self->cover_is_sample ? 0 : self->cover.distance);
}

static spt_levels levels(const spt_family *family, double eps)
{
    const spt_strip_family *self = self_of(family);
    const double e = eps + self->eta;
    spt_levels found = spt_exact_levels(family, eps);
    found.inner = eps - self->eta - self->sample_distance;
    if (family->heading.no_outer_bound) {
        return found;
    }
    const double tested = self->encloses ? e + ROOM * eps : e;
    found.outer = reported_level(self, family->heading.bound, tested);
    found.linear = reported_level(self, SPT_LINEAR, tested);
    found.quadratic = reported_level(self, SPT_QUADRATIC, tested);
    found.tests[SPT_F_L] = self->encloses ? tested : found.outer;
    found.clearing = self->encloses ? e : fmin(found.quadratic, found.outer);
    found.inner_of = self->encloses ? SPT_F_U : SPT_F_L;
    return found;
}

static spt_interval enclose_nu(const spt_family *family, const spt_values *values)
{
    const spt_strip_family *self = self_of(family);
    const spt_heading *heading = &family->heading;
    const double lower = values->of[SPT_F_L].low / family->units.scale;
    const double least = heading->no_outer_bound || heading->bound == SPT_NO_BOUND ? 0
                         : self->encloses                                          ? lower
                                          : spt_cover_floor(&self->cover, heading->bound, lower);
    return (spt_interval){fmax(least - self->eta, 0),
                          values->of[SPT_F_U].high / family->units.scale + self->sample_distance +
                              self->eta};
}

/* ---- What the user is told ---- */

static spt_status describe(const spt_brief *brief, const spt_dependence *dependence,
                           const char *otherwise, spt_error *error)
{
    if (brief->notes == NULL || brief->notes->description == NULL) {
        return SPT_OK;
    }
    spt_text words = {0};
    const double turns = dependence->frequency - floor(dependence->frequency);
    if (dependence->ordering == SPT_BY_PHASE) {
        spt_text_printf(&words, "; quasi-periodic with frequency %.6g", turns);
    }
    spt_text_add(&words, dependence->ordering == SPT_BY_LETTER ? "; follows a substitution" : "");
    spt_text_add(&words, dependence->is_random ? "; random" : "");
    spt_text_add(&words, words.length == 0 ? otherwise : "");
    spt_text line = {0};
    spt_status status = SPT_OK;
    /* A comparison makes a family for each row. */
    if (!words.failed && words.length > 0 &&
        strstr(brief->notes->description, words.data) == NULL) {
        spt_text_printf(&line, "%s%s", brief->notes->description, words.data);
        status = line.failed ? SPT_OK : spt_result_set_description(brief->notes, line.data, error);
    }
    status = words.failed || line.failed ? SPT_OUT_OF_MEMORY(error) : status;
    spt_text_free(&words);
    spt_text_free(&line);
    return status;
}

static spt_status state_proviso(const spt_brief *brief, const spt_dependence *dependence,
                                spt_error *error)
{
    if (brief->notes == NULL || (!dependence->is_random && !dependence->seeded)) {
        return SPT_OK;
    }
    const spt_operator *op = brief->op;
    const bool alike =
        op->domain == SPT_LINE && !op->split && op->impurity_count == 0 && !dependence->has_slow;
    char line[200];
    (void)spt_format(line, sizeof line,
                     !dependence->is_random ? "the bounds are for the sample of seed %llu"
                     : alike                ? "the bounds hold almost surely"
                                            : "the bounds hold almost surely, the inner ones given "
                                              "the draws that seed %llu makes near column 0 and "
                                              "near impurities",
                     (unsigned long long)op->sequences.seed);
    return spt_result_set_proviso(brief->notes, line, error);
}

static spt_status note_outer_bound(const spt_brief *brief, const spt_dependence *dependence,
                                   const spt_strip_family *self, spt_error *error)
{
    const spt_family *family = &self->family;
    const double eps = family->eps.least;
    const double gap = levels(family, eps).outer - eps;
    if (family->heading.no_outer_bound) {
        return SPT_NOTE(brief, error, "%s",
                        "there is no outer bound, since the diagonals grow with n or cannot be "
                        "shown not to; the inner bound comes from the columns near 0");
    }
    if (self->encloses && dependence->unknown > WIDE_GAP * eps) {
        return SPT_NOTE(
            brief, error,
            "a part of the diagonals, of size %.3g, is of no known class or does not go "
            "with the rest; the outer bound allows for any sequence of that size",
            dependence->unknown);
    }
    if (dependence->is_random || gap <= WIDE_GAP * eps || brief->choice.blocks > 0 ||
        brief->options->gap > 0 || (brief->eps.count == 0 && !self->encloses)) {
        return SPT_OK;
    }
    return SPT_NOTE(brief, error,
                    "the strips are kept short for speed, so the outer bound may be up to %.2g too "
                    "wide in nu; --gap narrows it, unless the diagonals settle slowly or jump with "
                    "the phase",
                    gap);
}

static spt_status check_gap(const spt_brief *brief, const spt_family *family, spt_error *error)
{
    const double asked = brief->options->gap;
    const spt_levels least = levels(family, family->eps.least);
    const spt_levels most = levels(family, family->eps.most);
    const double gap = fmax(least.outer - least.inner, most.outer - most.inner);
    if (asked > 0 && family->heading.no_outer_bound) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--gap %g is out of reach, since the diagonals cannot be shown to be "
                        "bounded; leave it out for the inner bound alone",
                        asked);
    }
    /* The advice has two digits, and leaves the plan its reserve. */
    const double room = 1.25;
    return asked == 0 || gap <= asked
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT,
                          "--gap %g is out of reach of the strips; --gap %.2g is within reach",
                          asked, room * gap);
}

static spt_status note_empty_inner_sets(const spt_brief *brief, const spt_family *family,
                                        spt_error *error)
{
    for (size_t i = 0; i < brief->eps.count && brief->use != SPT_USE_POINTS; i++) {
        const double eps = brief->eps.at[i];
        const double inner = levels(family, eps).inner;
        if (inner < spt_family_floor(family) && eps >= spt_family_floor(family)) {
            SPT_TRY(SPT_NOTE(brief, error,
                             "the inner set at eps = %g is empty, since the entries are known only "
                             "to %.3g; a larger -d helps if diagonals were dropped",
                             eps, eps - inner));
        }
    }
    return SPT_OK;
}

/* ---- Making it ---- */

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
    const double complex centre = spt_box_centre(middle);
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

static spt_status build(const spt_brief *brief, const spt_dependence *dependence,
                        spt_strip_family *self, spt_error *error)
{
    SPT_TRY(spt_strip_family_lay_out(brief, dependence, self, error));
    SPT_TRY(check_gap(brief, &self->family, error));
    SPT_TRY(note_empty_inner_sets(brief, &self->family, error));
    return note_outer_bound(brief, dependence, self, error);
}

static spt_status make_either(const spt_brief *brief, const spt_dependence *dependence,
                              spt_family **family, spt_error *error)
{
    spt_eps_range eps;
    SPT_TRY(find_eps(brief, dependence, &eps, error));
    const bool settles = dependence->ordering == SPT_BY_RESIDUE && !dependence->is_random &&
                         dependence->noise <= stand_ins[brief->use].most * eps.least / 2;
    SPT_TRY(describe(brief, dependence, settles ? "; tends to periodic limits" : "", error));
    SPT_TRY(state_proviso(brief, dependence, error));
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
    return spt_family_keep(build(brief, dependence, self, error), &self->family, release, family);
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

/* ---- The other rows ---- */

static double cost(const spt_family *family, double tau)
{
    /* A periodic strip is doubled, which takes about as long as this many columns. */
    const double doubling = 60;
    const spt_strip_family *self = self_of(family);
    double columns = 0;

    for (size_t s = 0; s < self->strips.count; s++) {
        const spt_strip *strip = &self->strips.at[s];
        columns += strip->kinds * (strip->period > 0
                                       ? doubling + (double)strip->period
                                       : (double)(strip->columns.hi - strip->columns.lo) /
                                             (strip->rows->entries != NULL ? SPT_LANE_GAIN : 1));
    }
    return columns * spt_strip_column_cost(family->heading.d) +
           spt_riccati_cost(&self->riccati, tau, self->precision) + 1;
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    (void)tol;
    return spt_strips_eigenvalues(&self_of(family)->strips, &marks->points, error);
}

static spt_status fill_section(spt_column_source *source, int64_t first, int order,
                               double complex *section, spt_error *error)
{
    const int d = source->d;
    for (int j = 0; j < order; j++) {
        SPT_TRY(spt_column_enclose(source, &(spt_column_site){.column = first + j}, error));
        for (int64_t i = spt_max(j - d, 0); i <= spt_min(j + d, order - 1); i++) {
            section[(int64_t)j * order + i] = spt_box_centre(source->boxes[d + i - j]);
        }
    }
    return SPT_OK;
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
    double complex *section = NULL;
    spt_status status = spt_dependence_make(brief->op, &dependence, error);
    if (status == SPT_OK) {
        status = spt_column_source_make(&dependence, (int)spt_max(d, family->heading.d), SPT_CUT,
                                        &source, error);
    }
    if (status == SPT_OK) {
        section = spt_dense_allocate(order);
        const int64_t first = brief->op->domain == SPT_LINE ? -order / 2 : 0;
        status = section != NULL ? fill_section(&source, first, order, section, error)
                                 : SPT_OUT_OF_MEMORY(error);
    }
    if (status == SPT_OK) {
        status = spt_dense_eigenvalues(section, order, false, &result->section, error);
    }
    free(section);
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
    .cost = cost,
    .values = spt_strips_values,
    .landmarks = landmarks,
    .spectrum = spt_settling_spectrum,
    .levels = levels,
    .enclose_nu = enclose_nu,
    .decorate = decorate,
    .columns = spt_sample_columns,
};
