#include "family/choose.h"

#include "base/error.h"
#include "base/limits.h"
#include "bounds/region.h"
#include "window/workspace.h"

#include <inttypes.h>

/* The time of a point grows like d^3. These keep a trace to about a minute, or a few. */
enum { MOST_DEFAULT_D = 48, MOST_GAP_D = 64 };

/* Columns for -N inf: delta is then below rounding, and three windows still fit an index. */
#define ENDLESS_COLUMNS (INT64_C(1) << 57)

/* A window's length costs only its logarithm, so eta may take nearly all of a gap. */
#define ETA_SHARE 0.95

spt_status spt_least_d(const spt_brief *brief, double target, int most, int *d, spt_error *error)
{
    for (*d = 1; *d <= most; *d += 1 + *d / 128 * 8) {
        spt_eta eta;
        SPT_TRY(spt_operator_eta(brief->op, *d, brief->options->truncation, &eta, error));
        if (eta.value <= target) {
            return SPT_OK;
        }
    }
    *d = 0;
    return SPT_OK;
}

bool spt_screen_resolves(const spt_model *model, spt_eps_range eps, double level, double precision)
{
    const double tau = level * model->units.scale;
    const double reach = spt_family_reach(&model->units, model->box, eps.least);
    return spt_model_square_margin(model, reach + tau) <= precision * tau * tau;
}

/* Rounded up to two digits, so that the advice works as it is printed. */
static double with_room(double gap)
{
    const double unit = pow(10, floor(log10(gap)) - 1);
    return ceil(gap / unit * 1.001) * unit;
}

static int most_gap_d(const spt_brief *brief)
{
    const int64_t own = spt_operator_bandwidth(brief->op);
    return (int)(own <= SPT_MAX_BANDWIDTH ? spt_max(own, MOST_GAP_D) : MOST_GAP_D);
}

static spt_status choose_d_for_gap(const spt_brief *brief, int *d, spt_error *error)
{
    const double gap = brief->options->gap;
    *d = brief->choice.d;
    if (*d == 0) {
        SPT_TRY(spt_least_d(brief, ETA_SHARE * gap / 2, most_gap_d(brief), d, error));
        *d = *d > 0 ? *d : most_gap_d(brief);
    }
    spt_eta eta;
    SPT_TRY(spt_operator_eta(brief->op, *d, brief->options->truncation, &eta, error));
    if (2 * eta.value > ETA_SHARE * gap) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--gap %g is out of reach: at d = %d%s, eta is still %.3g; --gap %.2g is "
                        "within reach, or give a larger -d",
                        gap, *d, brief->choice.d > 0 ? "" : ", the largest that is affordable",
                        eta.value, with_room(2 * eta.value / ETA_SHARE));
    }
    return SPT_OK;
}

static spt_status choose_d(const spt_brief *brief, spt_eps_range eps, int *d, spt_error *error)
{
    if (brief->options->gap > 0) {
        return choose_d_for_gap(brief, d, error);
    }
    const spt_truncation truncation = brief->options->truncation;
    const int64_t own = spt_operator_bandwidth(brief->op);
    if (brief->choice.d > 0 || (own >= 0 && own <= SPT_MAX_BANDWIDTH && truncation == SPT_CUT)) {
        *d = brief->choice.d > 0 ? brief->choice.d : (int)spt_max(own, 1);
        return SPT_OK;
    }
    SPT_TRY(spt_least_d(brief, eps.least / 100, MOST_DEFAULT_D, d, error));
    if (*d > 0) {
        return SPT_OK;
    }
    *d = MOST_DEFAULT_D;
    spt_eta eta;
    SPT_TRY(spt_operator_eta(brief->op, *d, truncation, &eta, error));
    return SPT_NOTE(brief, error,
                    "d is capped at %d for speed, which leaves eta = %.3g; a larger -d narrows the "
                    "bounds, in a time that grows like d^3",
                    MOST_DEFAULT_D, eta.value);
}

/* All that is settled before N is. */
typedef struct candidate {
    const spt_brief *brief;
    spt_eps_range eps;
    const spt_model *model;
    spt_windows windows;
    double coupling, eta;
} candidate;

static spt_window_bounds bounds_at(const candidate *c, int64_t blocks)
{
    spt_windows windows = c->windows;
    windows.blocks = blocks;
    return spt_window_bounds_make(c->model, &windows, c->coupling, c->eta, c->brief->choice.bound);
}

/* The quadratic bound is loosest at one end of the levels. */
static double widest_gap(const spt_window_bounds *bounds, spt_eps_range eps)
{
    const spt_levels least = spt_window_levels(bounds, eps.least);
    const spt_levels most = spt_window_levels(bounds, eps.most);
    return fmax(least.outer - least.inner, most.outer - most.inner);
}

static bool is_long_enough(const candidate *c, int64_t blocks)
{
    const spt_window_bounds bounds = bounds_at(c, blocks);
    const double gap = c->brief->options->gap;
    return gap > 0 ? widest_gap(&bounds, c->eps) <= gap : bounds.delta <= c->eps.least / 2;
}

static int64_t least_blocks(const candidate *c)
{
    int64_t low = 0;
    int64_t high = 1;
    while (high < SPT_MAX_BLOCKS && !is_long_enough(c, high)) {
        low = high;
        high = spt_min(2 * high, SPT_MAX_BLOCKS);
    }
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        *(is_long_enough(c, middle) ? &high : &low) = middle;
    }
    return high;
}

/* The most blocks that keep a job to about a minute. */
static int64_t affordable_blocks(const candidate *c)
{
    const bool single = c->brief->use == SPT_USE_POINTS;
    if (c->windows.method != SPT_AUTO) {
        return spt_max((single ? 200 : 32) / c->windows.b, 1);
    }
    const double level = c->eps.least > c->eta ? c->eps.least - c->eta : c->eps.least;
    /* Values are wanted far below eps too, where only QR can find them. */
    const bool values = (single || c->brief->use == SPT_USE_GRID) && c->brief->options->gap == 0;
    const bool resolved = spt_screen_resolves(c->model, c->eps, level, 0.01);
    const double effort = single ? 5e7 : resolved ? 4e6 : 3e5;
    return resolved && !values ? INT64_MAX
                               : spt_model_orthogonal_blocks(c->model, c->windows.b, effort);
}

static spt_status check_blocks(const spt_windows *windows, int d, spt_error *error)
{
    if (windows->b < d) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "-b: a block of %d is narrower than the band; use -b %d or more",
                        windows->b, d);
    }
    if (windows->offset >= windows->b) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--offset: with b = %d the offsets are 0 to %d, not %d", windows->b,
                        windows->b - 1, windows->offset);
    }
    return SPT_OK;
}

static spt_status cut_at(const spt_brief *brief, spt_eps_range eps, int d, spt_cut *cut,
                         spt_error *error)
{
    const spt_options *options = brief->options;
    const int64_t given = brief->choice.blocks;
    /* A point of `eval` may take a second where one of thousands may not. */
    const double qr_budget = brief->use == SPT_USE_POINTS ? 1e9 : 2e7;
    spt_windows windows = {options->b > 0 ? options->b : d,
                           spt_min(spt_max(given, 1), SPT_MAX_BLOCKS),
                           options->has_offset ? options->offset : -1, options->method, qr_budget};
    SPT_TRY(check_blocks(&windows, d, error));
    spt_eta eta;
    SPT_TRY(spt_operator_eta(brief->op, d, options->truncation, &eta, error));
    spt_band band;
    SPT_TRY(spt_operator_cut(brief->op, d, options->truncation, &band, error));
    const double norm = spt_band_norm(&band, 0);
    /* The model of a wide band takes a while, so what is sure to be refused is refused first. */
    spt_status status = spt_windows_check(&windows, &band, error);
    if (status == SPT_OK) {
        status = spt_model_make(&band, spt_brief_size(brief, eta.value), &cut->model, error);
    }
    spt_band_free(&band);
    SPT_TRY(status);
    double coupling = 0;
    SPT_TRY(spt_block_coupling(&cut->model.bands[SPT_DIRECT], windows.b, windows.offset, &coupling,
                               error));
    const candidate c = {brief, eps, &cut->model, windows, coupling, eta.value};
    const int64_t wanted = given == SPT_INFINITE ? ENDLESS_COLUMNS / windows.b
                           : given > 0           ? given
                                                 : least_blocks(&c);
    windows.blocks = given > 0 ? wanted : spt_min(wanted, affordable_blocks(&c));
    SPT_TRY(spt_model_set_windows(&cut->model, &windows, error));
    cut->bounds = bounds_at(&c, windows.blocks);
    cut->heading = (spt_heading){.d = d,
                                 .b = windows.b,
                                 .blocks = windows.blocks,
                                 .endless = given == SPT_INFINITE,
                                 .offset = windows.offset,
                                 .bound = brief->choice.bound,
                                 .truncation = options->truncation,
                                 .method = options->method,
                                 .eta = eta.value,
                                 .eta_kind = eta.kind,
                                 .delta = cut->bounds.delta,
                                 .norm = norm};
    return windows.blocks == wanted || options->gap > 0
               ? SPT_OK
               : SPT_NOTE(brief, error,
                          "N is capped at %" PRId64 " for speed, which leaves delta = "
                          "%.3g; a larger -N narrows the bounds",
                          windows.blocks, cut->bounds.delta);
}

static double gap_reached(const spt_cut *cut, spt_eps_range eps)
{
    const spt_model *model = &cut->model;
    const double reach = spt_family_reach(&model->units, model->box, eps.least);
    const double slack = spt_level_slack(model, reach, eps.least * model->units.scale, 0);
    return fmax(widest_gap(&cut->bounds, eps), 2 * slack / model->units.scale);
}

static spt_status meet_gap(const spt_brief *brief, spt_eps_range eps, spt_cut *cut,
                           spt_error *error)
{
    const spt_options *options = brief->options;
    double best = gap_reached(cut, eps);
    const int most = brief->choice.d > 0 ? 0 : options->b > 0 ? options->b : most_gap_d(brief);
    /* Where N cannot grow, eta must leave the window more of the gap. */
    while (best > options->gap && cut->heading.d < most &&
           widest_gap(&cut->bounds, eps) > options->gap) {
        spt_model_free(&cut->model);
        SPT_TRY(cut_at(brief, eps, cut->heading.d + 1, cut, error));
        best = fmin(best, gap_reached(cut, eps));
    }
    return best <= options->gap
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT,
                          "--gap %g is out of reach %s; --gap %.2g is within reach", options->gap,
                          brief->choice.blocks > 0
                              ? "with this N"
                              : "of rounding, or of the N that is affordable here",
                          with_room(best < 1e-9 * cut->heading.norm ? 2 * best : best));
}

spt_status spt_choose_cut(const spt_brief *brief, spt_eps_range eps, spt_cut *cut, spt_error *error)
{
    *cut = (spt_cut){0};
    int d = 0;
    SPT_TRY(choose_d(brief, eps, &d, error));
    spt_status status = cut_at(brief, eps, d, cut, error);
    if (status == SPT_OK && brief->options->gap > 0) {
        status = meet_gap(brief, eps, cut, error);
    }
    if (status != SPT_OK) {
        spt_model_free(&cut->model);
    }
    return status;
}
