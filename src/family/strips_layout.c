/* Choosing the strips of an operator for a job, and saying what the choice leaves open. */
#include "family/strips.h"

#include "aperiodic/plan.h"
#include "aperiodic/strip_tester.h"
#include "base/limits.h"
#include "base/memory.h"
#include "family/choose.h"

#include <inttypes.h>

/* No bound depends on the constants of this file. */

/* By default the outer level should exceed eps by this share; a point aims at the second. Beside
 * noise that no strip removes, the third share of that noise is enough. */
#define CURVE_GAP 0.02
#define POINT_GAP 1e-4
#define NOISE_GAP 0.02

/* Noise up to this share of eps is simply added to both levels. */
#define SMALL_NOISE 0.01

/* Beyond a distance of this share of eps, the numerical range may say more than the cover. */
#define LARGE_DISTANCE 0.5

/* What one test may take, by use: microseconds for the strips, and for one row of the Riccati
 * inequality; the rows that this is given; and the share of a level that it may give up. */
static const struct {
    double strip_time, row_time;
    int64_t rows;
    double precision;
} budgets[] = {[SPT_USE_NUMBERS] = {200, 1.3, 200, 0.02},
               [SPT_USE_POINTS] = {2000, 80, 4000, 5e-4},
               [SPT_USE_GRID] = {60, 0.33, 200, 0.02},
               [SPT_USE_CURVES] = {200, 1.3, 200, 0.02}};

/* A point gets this many times as long if the entries settle slowly, since a decay like 1 / sqrt(n)
 * repays it. */
enum { SLOW_FACTOR = 3 };

/* A method that factors each window gets short ones, in strips this many times shorter. */
enum { FACTORED_WINDOW = 32, FACTORED_SLOWDOWN = 16 };

/* The columns that --gap or -N may ask for, at d = 1. */
enum { MOST_COLUMNS = 1 << 20 };

/* The first look is at so many columns round 0. A sample of an unbounded operator ends where its
 * entries have grown this many times from there, or from the points that are asked about. */
enum { FIRST_LOOK = 16, MOST_GROWTH = 8 };

enum { MOST_DEFAULT_D = 16 };

double spt_strip_column_cost(int d)
{
    return d <= 2 ? 0.025 * d * d : 0.1 + 0.004 * d * d;
}

/* Curves of several levels share the time, though not in full. */
static double levels_factor(const spt_brief *brief)
{
    return brief->use == SPT_USE_CURVES || brief->use == SPT_USE_NUMBERS
               ? sqrt(fmax((double)brief->eps.count, 1))
               : 1;
}

typedef struct layout {
    const spt_brief *brief;
    const spt_dependence *dependence;
    spt_strip_family *self;
    spt_column_source source;
    spt_strip_survey survey;
    spt_suprema suprema;
    spt_cover_plan plan;
    double columns; /* that the strips may have */
} layout;

/* ---- The band ---- */

static spt_status choose_d(const spt_brief *brief, const spt_dependence *dependence, double eps,
                           int *d, spt_error *error)
{
    const spt_options *options = brief->options;
    const int64_t own = spt_operator_bandwidth(brief->op);
    *d = brief->choice.d;
    if (*d > 0) {
        return *d >= dependence->reach
                   ? SPT_OK
                   : SPT_FAIL(error, SPT_BAD_INPUT,
                              "-d %d would drop a diagonal that depends on n; give %d or more", *d,
                              dependence->reach);
    }
    if (own >= 0 && own <= SPT_MAX_BANDWIDTH && options->truncation == SPT_CUT) {
        *d = (int)own;
    } else {
        const double target = options->gap > 0 ? options->gap / 8 : CURVE_GAP * eps / 4;
        SPT_TRY(spt_least_d(brief, target, MOST_DEFAULT_D, d, error));
        *d = *d > 0 ? *d : MOST_DEFAULT_D;
    }
    *d = (int)spt_max(spt_max(*d, dependence->reach), 1);
    return SPT_OK;
}

static spt_status settle_band(layout *job, spt_error *error)
{
    const spt_brief *brief = job->brief;
    const spt_options *options = brief->options;
    spt_family *family = &job->self->family;
    int d = 0;
    spt_eta eta;
    SPT_TRY(choose_d(brief, job->dependence, family->eps.least, &d, error));
    SPT_TRY(spt_operator_eta(brief->op, d, options->truncation, &eta, error));
    if (options->b > 0 && options->b < d) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "-b %d is less than d = %d; give %d or more",
                        options->b, d, d);
    }
    if (options->has_offset) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--offset needs an operator that is periodic far out; a strip holds the "
                        "windows of all offsets, so leave it out");
    }
    /* Unless N is given, the linear bound would need strips several times as long. */
    const bool chosen = options->bounds.count > 0 || brief->choice.blocks > 0;
    family->heading = (spt_heading){.d = d,
                                    .b = options->b > 0 ? options->b : d,
                                    .offset = -1,
                                    .bound = chosen ? brief->choice.bound : SPT_QUADRATIC,
                                    .truncation = options->truncation,
                                    .method = options->method,
                                    .eta_kind = eta.kind};
    job->self->eta = eta.value;
    job->columns = fmax(budgets[brief->use].strip_time / spt_strip_column_cost(d), 64.0 * d) /
                   (options->method == SPT_AUTO ? 1 : FACTORED_SLOWDOWN);
    job->columns *= brief->use == SPT_USE_POINTS && job->dependence->has_slow ? SLOW_FACTOR : 1;
    return spt_column_source_make(job->dependence, d, options->truncation, &job->source, error);
}

/* ---- The strips ---- */

static spt_status restart_survey(layout *job, spt_error *error)
{
    spt_survey_free(&job->survey);
    return spt_survey_start(&job->source, &job->survey) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status update_suprema(layout *job, spt_error *error)
{
    spt_band_free(&job->suprema.band);
    return spt_suprema_make(job->survey.hull, job->source.d, &job->suprema, error);
}

static double hull_norm(const spt_strip_survey *survey)
{
    const int d = survey->source->d;
    double norm = 0;
    for (int k = -d; k <= d; k++) {
        const spt_box box = survey->hull[d + k];
        norm += spt_box_radius(box, k == 0 ? spt_box_middle(box) : 0);
    }
    return norm;
}

static spt_range columns_round_zero(const layout *job, int64_t count)
{
    return job->brief->op->domain == SPT_LINE ? (spt_range){-count / 2, count - count / 2}
                                              : (spt_range){0, count};
}

/* Around each impurity too. Each part holds a window. */
static spt_status sample_own_columns(layout *job, int64_t count, spt_error *error)
{
    const int64_t parts = (int64_t)job->brief->op->impurity_count + 1;
    const int64_t least = job->brief->options->method == SPT_AUTO ? 1 : job->plan.window;
    return spt_survey_sample(&job->survey, columns_round_zero(job, spt_max(count, least)),
                             spt_max(count / (2 * parts), least), error);
}

static spt_status check_length(const layout *job, spt_error *error)
{
    const spt_heading *heading = &job->self->family.heading;
    const double most = MOST_COLUMNS * spt_strip_column_cost(1) / spt_strip_column_cost(heading->d);
    const double columns = spt_cover_columns(job->dependence, &job->plan, heading->d);
    if (columns > fmax(most, job->columns)) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "the strips for N = %" PRId64
                        " would have %.3g columns, above the limit of "
                        "%.0f at d = %d; give a smaller -N, or fewer or smaller impurities",
                        job->plan.window / heading->b, columns, most, heading->d);
    }
    if (heading->method != SPT_AUTO && job->plan.window > SPT_MAX_DENSE_ORDER) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--method %s factors each window of a strip, and its limit is %d columns; "
                        "use -N %d or less, or --method auto",
                        spt_method_names[heading->method], SPT_MAX_DENSE_ORDER,
                        SPT_MAX_DENSE_ORDER / heading->b);
    }
    return SPT_OK;
}

static spt_status plan_cover(layout *job, spt_error *error)
{
    const spt_brief *brief = job->brief;
    const spt_family *family = &job->self->family;
    const spt_heading *heading = &family->heading;
    const double asked = brief->options->gap;
    const double usual = (brief->use == SPT_USE_POINTS ? POINT_GAP : CURVE_GAP) * family->eps.least;
    const int64_t blocks = spt_min(brief->choice.blocks, SPT_MAX_BLOCKS);
    /* What is asked for may take longer. The plan's estimates leave some of the gap unspent. */
    const double most = MOST_COLUMNS * spt_strip_column_cost(1) / spt_strip_column_cost(heading->d);
    const double spent = 0.9;
    /* A quarter of what lanes gain goes into longer strips. */
    const bool in_lanes = brief->use != SPT_USE_POINTS && brief->use != SPT_USE_GRID &&
                          heading->method == SPT_AUTO &&
                          job->suprema.band.lower + job->suprema.band.upper <= SPT_WIDEST_LANE_BAND;
    const double gain = in_lanes ? SPT_LANE_GAIN / 4.0 : 1;
    const bool periodic = job->dependence->ordering == SPT_BY_RESIDUE && !job->dependence->has_slow;
    const spt_cover_goal goal = {
        .dependence = job->dependence,
        .suprema = &job->suprema,
        .d = heading->d,
        .b = heading->b,
        .bound = heading->bound,
        .eps = family->eps.least,
        .gap = asked > 0 ? spent * (asked - 2 * job->self->eta - 2 * job->dependence->noise)
                         : fmax(usual, periodic ? 0 : NOISE_GAP * job->dependence->noise),
        .columns =
            asked > 0 ? most : fmin(gain * job->columns + 8.0 * (double)blocks * heading->b, most),
        .blocks = blocks,
        .most_blocks = heading->method == SPT_AUTO ? SPT_MAX_BLOCKS
                                                   : spt_max(FACTORED_WINDOW / heading->b, 1)};
    job->plan = spt_plan_cover(&goal);
    return check_length(job, error);
}

static spt_status survey_bounded(layout *job, spt_error *error)
{
    const spt_dependence *dependence = job->dependence;
    spt_strip_family *self = job->self;
    const double small = SMALL_NOISE * self->family.eps.least;
    self->encloses = dependence->is_random || dependence->noise > small;
    SPT_TRY(update_suprema(job, error));
    SPT_TRY(plan_cover(job, error));
    SPT_TRY(restart_survey(job, error));
    self->cover_is_sample = !self->encloses;
    if (self->cover_is_sample) {
        return spt_survey_cover(&job->survey, &job->plan, SPT_COVER | SPT_SAMPLE, error);
    }
    /* Periodic samples come first, since they are the likeliest to end a test early. */
    const int64_t half = (int64_t)(job->columns / levels_factor(job->brief)) / 2;
    if (dependence->is_random && dependence->unknown <= small) {
        SPT_TRY(spt_survey_periodic_draws(&job->survey, half, self->family.eps.least / 2, error));
    }
    SPT_TRY(spt_survey_cover(&job->survey, &job->plan, SPT_COVER, error));
    return sample_own_columns(job, half / 2, error);
}

static double furthest_asked(const spt_options *options)
{
    spt_box box = options->has_region ? options->region : (spt_box){0, 0, 0, 0};
    spt_box_include(&box, options->at.at, options->at.count);
    return spt_box_reach(box);
}

/* Doubles the sample while its entries stay finite and moderate. */
static spt_status survey_unbounded(layout *job, double first_norm, spt_error *error)
{
    const spt_options *options = job->brief->options;
    const int b = job->self->family.heading.b;
    const double largest = MOST_GROWTH * fmax(first_norm, furthest_asked(options));
    const int64_t blocks = spt_min(job->brief->choice.blocks, MOST_COLUMNS / b);
    const bool factored = options->method != SPT_AUTO;
    int64_t count = blocks > 0 ? blocks * b : FIRST_LOOK;
    job->plan = (spt_cover_plan){.window = count};
    while (blocks == 0 && 2.0 * (double)count <= job->columns) {
        SPT_TRY(restart_survey(job, error));
        const spt_status status = sample_own_columns(job, 2 * count, error);
        if (status == SPT_NO_MEMORY) {
            return status;
        }
        if (status != SPT_OK || hull_norm(&job->survey) > largest) {
            break;
        }
        count *= 2;
        job->plan.window = factored ? spt_min(count, FACTORED_WINDOW) : count;
    }
    if (factored && job->plan.window > SPT_MAX_DENSE_ORDER) {
        return check_length(job, error);
    }
    SPT_TRY(restart_survey(job, error));
    return sample_own_columns(job, count, error);
}

static spt_status survey(layout *job, spt_error *error)
{
    spt_heading *heading = &job->self->family.heading;
    SPT_TRY(restart_survey(job, error));
    SPT_TRY(sample_own_columns(job, FIRST_LOOK, error));
    const double first_norm = hull_norm(&job->survey);
    heading->no_outer_bound = !isfinite(job->dependence->noise);
    if (!heading->no_outer_bound) {
        SPT_TRY(survey_bounded(job, error));
        heading->no_outer_bound = !isfinite(spt_deviation_norm(&job->survey.outer));
    }
    return heading->no_outer_bound ? survey_unbounded(job, first_norm, error) : SPT_OK;
}

/* ---- The family ---- */

static spt_status set_units(layout *job, spt_error *error)
{
    const int d = job->source.d;
    spt_family *family = &job->self->family;
    const double complex centre = spt_box_middle(job->survey.hull[d]);
    const double rounding = 1 + (4 * d + 16) * SPT_ROUNDOFF;
    family->units = spt_units_make(centre, hull_norm(&job->survey) * rounding,
                                   spt_brief_size(job->brief, job->self->eta));
    spt_box *scaled = job->source.boxes;
    for (int k = -d; k <= d; k++) {
        const spt_box moved =
            spt_box_add(job->survey.hull[d + k], spt_box_point(k == 0 ? -centre : 0));
        scaled[d + k] = spt_box_scale(moved, family->units.scale);
    }
    spt_numerical_range_make(scaled, d, &job->self->range);
    family->box = job->self->range.box;
    family->noise = spt_orthogonal_noise(
        &family->units, 2 * d, spt_family_reach(&family->units, family->box, family->eps.least));
    family->lanes = job->brief->use == SPT_USE_CURVES ? SPT_STRIP_QUESTIONS : 1;
    family->heading.norm = family->units.norm / family->units.scale + cabs(centre);
    job->self->strips = job->survey.strips;
    job->survey.strips = (spt_strips){0};
    SPT_TRY(spt_strips_prepare(&job->self->strips, &family->units, family->lanes > 1, error));
    for (size_t s = 0; s < job->self->strips.count; s++) {
        family->least_norm = fmax(family->least_norm, job->self->strips.at[s].gram.column_norm);
    }
    return SPT_OK;
}

static spt_status set_bounds(layout *job, spt_error *error)
{
    spt_strip_family *self = job->self;
    spt_heading *heading = &self->family.heading;
    /* An entry is rounded in its formula, and in its phase. */
    const double slope = heading->no_outer_bound ? 0 : spt_phase_slope(job->dependence);
    const double rounding = 8 * SPT_ROUNDOFF * job->dependence->size +
                            slope * spt_phase_rounding(job->dependence, job->survey.furthest);
    const double distance = spt_deviation_norm(&job->survey.outer) + rounding;
    SPT_TRY(update_suprema(job, error));
    self->window = job->plan.window;
    self->sample_distance = spt_deviation_norm(&job->survey.inner) + rounding;
    self->cover = spt_cover_bound_make(&job->suprema, self->window, heading->b, distance);

    heading->blocks = spt_max(self->window / heading->b, 1);
    heading->endless = job->brief->choice.blocks == SPT_INFINITE;
    heading->delta = heading->no_outer_bound ? 0 : self->cover.delta;

    self->encloses = !heading->no_outer_bound &&
                     (self->encloses || distance > LARGE_DISTANCE * self->family.eps.least);
    heading->eta = self->eta + (heading->no_outer_bound || self->encloses ? 0 : distance);
    if (!self->encloses || !job->dependence->is_random) {
        return SPT_OK;
    }
    const spt_brief *brief = job->brief;
    const double effort =
        (brief->options->effort > 0 ? brief->options->effort : 1) / levels_factor(brief);
    const spt_riccati_budget budget = {effort * budgets[brief->use].row_time,
                                       budgets[brief->use].rows,
                                       budgets[brief->use].precision * self->family.eps.least};
    self->precision = budgets[brief->use].precision;
    SPT_TRY(spt_riccati_make(&job->source, job->survey.hull, &self->family.units, budget,
                             &self->riccati, error));
    self->riccati.distance += rounding;
    return SPT_OK;
}

static spt_status lay_out(layout *job, spt_error *error)
{
    SPT_TRY(settle_band(job, error));
    SPT_TRY(survey(job, error));
    SPT_TRY(set_units(job, error));
    return set_bounds(job, error);
}

spt_status spt_strip_family_lay_out(const spt_brief *brief, const spt_dependence *dependence,
                                    spt_strip_family *self, spt_error *error)
{
    layout job = {.brief = brief, .dependence = dependence, .self = self};
    const spt_status status = lay_out(&job, error);
    spt_survey_free(&job.survey);
    spt_band_free(&job.suprema.band);
    spt_column_source_free(&job.source);
    return status;
}
