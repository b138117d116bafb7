#include "family/choose.h"

#include "base/error.h"
#include "base/limits.h"
#include "bounds/region.h"
#include "window/workspace.h"

#include <inttypes.h>

/* These choose how tight the bounds are; none is needed for them to hold. */

/* With no option, the two levels are at most this share of the least eps apart. With only some of
 * them, eta is at most that share. */
#define USUAL_SHARE 0.01

/* With no option, `eval` keeps eta below this share of the norm, if it can afford to. */
#define EVAL_SHARE 1e-6

/* Processor time, in microseconds, that a job with no option may take: to get somewhat nearer to
 * its gap, and to reach it. */
#define USUAL_BUDGET 6e6
#define AMPLE_BUDGET 4e7

enum {
    CURVE_PROBES = 6000, /* that reach the screen, in a usual trace */
    GRID_PROBES = 30000,
    POINT_PROBES = 1500, /* at ten digits, where many tests are unsquared */
    CHEAP_D = 12,        /* is allowed whatever the estimate says */
    /* The time of a point grows like d^3. These keep a trace to about a minute, or a few. */
    MOST_DEFAULT_D = 48,
    MOST_GAP_D = 64,
    MOST_FREE_D = 128, /* past this, setting up takes seconds and hundreds of megabytes */
    MOST_ADVISED_D = 256,
    /* Methods that visit every window take a time like n^2, so their default n is short. */
    SWEPT_COLUMNS = 32,
    SWEPT_POINT_COLUMNS = 200
};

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

/* Its symbol answers for such an operator, with no elimination. */
static bool is_laurent(const spt_layout *layout)
{
    return layout->count == 1 && layout->spans[0].period == 1 && layout->domain.lo == -SPT_FAR;
}

/* An elimination at w = 32 takes about 10, and smaller blocks run further from the peak. A test
 * takes about 16 for the tails' doublings, and a lesser one for each block that is stored. */
double spt_probe_cost(ptrdiff_t width, const spt_layout *layout)
{
    const double overhead = 2;
    const double w = (double)spt_gram_block_size(width);
    if (is_laurent(layout)) {
        return overhead + w / 8;
    }
    const double elimination = 10 * (w / 32) * (w / 32) * (w + 16) / 48;
    double blocks = (double)layout->slots / w;
    for (size_t s = 0; s < layout->count; s++) {
        const spt_span *span = &layout->spans[s];
        blocks += span->period > 1 ? (double)spt_span_unit(span, (ptrdiff_t)w) : 0;
    }
    return overhead + elimination * (16 + blocks);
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

/* Whether the user has left d, N and the bound alone. */
static bool is_free(const spt_brief *brief)
{
    const spt_options *options = brief->options;
    return brief->choice.d == 0 && brief->choice.blocks == 0 && options->bounds.count == 0 &&
           options->gap == 0;
}

/* The operator's own d, if cutting there leaves it whole; else 0. */
static int own_d(const spt_brief *brief)
{
    const int64_t own = spt_operator_bandwidth(brief->op);
    const bool whole =
        own >= 0 && own <= SPT_MAX_BANDWIDTH && brief->options->truncation == SPT_CUT;
    return whole ? (int)spt_max(own, 1) : 0;
}

static spt_status eta_at(const spt_brief *brief, int d, double *value, spt_error *error)
{
    spt_eta eta;
    SPT_TRY(spt_operator_eta(brief->op, d, brief->options->truncation, &eta, error));
    *value = eta.value;
    return SPT_OK;
}

/* What a job can afford. */
typedef struct means {
    int usual_d, ample_d;
    double norm;
} means;

/* The shape of the band at a small d stands for that at every d. */
static spt_status find_means(const spt_brief *brief, means *found, spt_error *error)
{
    const spt_options *options = brief->options;
    const double probes = brief->use == SPT_USE_POINTS
                              ? POINT_PROBES * fmax((double)options->at.count, 1)
                          : brief->use == SPT_USE_GRID ? GRID_PROBES
                                                       : CURVE_PROBES;
    spt_band band;
    SPT_TRY(spt_operator_cut(brief->op, CHEAP_D, options->truncation, &band, error));
    const int sides = (int)spt_max((band.lower > 0) + (band.upper > 0), 1);
    const int most = options->b > 0 ? (int)spt_min(options->b, MOST_FREE_D) : MOST_FREE_D;
    *found = (means){0, 0, spt_band_norm(&band, spt_band_centre(&band))};
    for (int d = 1; d <= most; d++) {
        const double time = probes * spt_probe_cost((ptrdiff_t)sides * d, &band.layout);
        found->usual_d = d <= CHEAP_D || time <= USUAL_BUDGET ? d : found->usual_d;
        found->ample_d = d <= CHEAP_D || time <= AMPLE_BUDGET ? d : found->ample_d;
    }
    spt_band_free(&band);
    return SPT_OK;
}

/* Says what the gap is at d, and what a better one would cost. */
static spt_status note_gap(const spt_brief *brief, int d, double target, spt_error *error)
{
    int more = 0;
    SPT_TRY(spt_least_d(brief, target, MOST_ADVISED_D, &more, error));
    more = more > 0 ? more : (int)spt_min(2 * (int64_t)d, SPT_MAX_BANDWIDTH);
    double eta = 0;
    double better = 0;
    SPT_TRY(eta_at(brief, d, &eta, error));
    SPT_TRY(eta_at(brief, more, &better, error));
    return SPT_NOTE(brief, error,
                    "d is capped at %d for speed, which leaves the levels %.2g apart; -d %d -N inf "
                    "would leave %.2g, and take about %.2g times as long",
                    d, 2 * eta, more, 2 * better, pow((double)more / d, 3));
}

/* Where the gap is out of reach, the ample budget is spent only if eta falls faster than the time
 * grows, and a band operator is taken whole if cutting it would leave no inner set. */
static spt_status choose_capped_d(const spt_brief *brief, spt_eps_range eps, means m, int *d,
                                  spt_error *error)
{
    double usual = 0;
    double ample = 0;
    SPT_TRY(eta_at(brief, m.usual_d, &usual, error));
    SPT_TRY(eta_at(brief, m.ample_d, &ample, error));
    const bool pays = ample * pow((double)m.ample_d / m.usual_d, 3) < usual;
    const bool whole = own_d(brief) > 0 && (pays ? ample : usual) > eps.least / 2 &&
                       (brief->options->b == 0 || brief->options->b >= own_d(brief));
    *d = whole ? own_d(brief) : pays ? m.ample_d : m.usual_d;
    return SPT_OK;
}

/* Windows can be endless, so the gap is 2 eta. */
static spt_status choose_free_d(const spt_brief *brief, spt_eps_range eps, int *d, spt_error *error)
{
    *d = own_d(brief);
    if (*d > 0 && *d <= CHEAP_D) {
        return SPT_OK;
    }
    means m;
    SPT_TRY(find_means(brief, &m, error));
    if (*d > 0 && *d <= m.usual_d) {
        return SPT_OK;
    }
    const double target = ETA_SHARE * USUAL_SHARE * eps.least / 2;
    *d = 0;
    if (brief->use == SPT_USE_POINTS) {
        const int most = (int)spt_min(m.usual_d, MOST_DEFAULT_D);
        SPT_TRY(spt_least_d(brief, fmin(target, EVAL_SHARE * m.norm), most, d, error));
        double eta = 0;
        SPT_TRY(eta_at(brief, most, &eta, error));
        *d = *d == 0 && eta <= target ? most : *d;
    }
    if (*d == 0) {
        SPT_TRY(spt_least_d(brief, target, m.ample_d, d, error));
    }
    if (*d > 0) {
        return SPT_OK;
    }
    SPT_TRY(choose_capped_d(brief, eps, m, d, error));
    return *d == own_d(brief) ? SPT_OK : note_gap(brief, *d, target, error);
}

static spt_status choose_d(const spt_brief *brief, spt_eps_range eps, int *d, spt_error *error)
{
    if (brief->options->gap > 0) {
        return choose_d_for_gap(brief, d, error);
    }
    if (is_free(brief) && brief->options->method == SPT_AUTO) {
        return choose_free_d(brief, eps, d, error);
    }
    *d = brief->choice.d > 0 ? brief->choice.d : own_d(brief);
    if (*d == 0) {
        SPT_TRY(spt_least_d(brief, USUAL_SHARE * eps.least, MOST_DEFAULT_D, d, error));
    }
    if (*d > 0) {
        return SPT_OK;
    }
    *d = MOST_DEFAULT_D;
    double eta = 0;
    SPT_TRY(eta_at(brief, *d, &eta, error));
    return SPT_NOTE(brief, error,
                    "d is capped at %d for speed, which leaves eta = %.3g; a larger -d narrows the "
                    "bounds, in a time that grows like d^3",
                    MOST_DEFAULT_D, eta);
}

static spt_bound bound_of(const spt_brief *brief)
{
    return is_free(brief) ? SPT_QUADRATIC : brief->choice.bound;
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
    return spt_window_bounds_make(c->model, &windows, c->coupling, c->eta, bound_of(c->brief));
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
    const double gap = is_free(c->brief) ? 2 * c->eta + (1 - ETA_SHARE) * USUAL_SHARE * c->eps.least
                                         : c->brief->options->gap;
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

/* SPT_INFINITE for endless windows. They cost little more than long ones, since doubling ends by
 * itself, and they need no search among the windows. */
static int64_t wanted_blocks(const candidate *c)
{
    const spt_brief *brief = c->brief;
    if (brief->choice.blocks != 0) {
        return brief->choice.blocks;
    }
    const spt_windows endless = {c->windows.b, ENDLESS_COLUMNS / c->windows.b, -1,
                                 c->windows.method};
    spt_error refusal;
    const bool fit = spt_windows_check(&endless, &c->model->bands[SPT_DIRECT], &refusal) == SPT_OK;
    return fit && (is_free(brief) || !is_long_enough(c, SPT_MAX_BLOCKS)) ? SPT_INFINITE
                                                                         : least_blocks(c);
}

static int64_t affordable_blocks(const candidate *c)
{
    const int columns = c->brief->use == SPT_USE_POINTS ? SWEPT_POINT_COLUMNS : SWEPT_COLUMNS;
    return c->windows.method == SPT_AUTO || c->brief->choice.blocks != 0
               ? SPT_INFINITE
               : spt_max(columns / c->windows.b, 1);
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
    spt_windows windows = {options->b > 0 ? options->b : d,
                           spt_min(spt_max(given, 1), SPT_MAX_BLOCKS),
                           options->has_offset ? options->offset : -1, options->method};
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
    const int64_t wanted = wanted_blocks(&c);
    const int64_t blocks = spt_min(wanted, affordable_blocks(&c));
    windows.blocks = blocks == SPT_INFINITE ? ENDLESS_COLUMNS / windows.b : blocks;
    SPT_TRY(spt_model_set_windows(&cut->model, &windows, error));
    cut->bounds = bounds_at(&c, windows.blocks);
    cut->heading = (spt_heading){.d = d,
                                 .b = windows.b,
                                 .blocks = windows.blocks,
                                 .endless = blocks == SPT_INFINITE,
                                 .offset = windows.offset,
                                 .bound = bound_of(brief),
                                 .truncation = options->truncation,
                                 .method = options->method,
                                 .eta = eta.value,
                                 .eta_kind = eta.kind,
                                 .delta = cut->bounds.delta,
                                 .norm = norm};
    return blocks == wanted || options->gap > 0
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
                          brief->choice.blocks > 0      ? "with this N"
                          : options->method == SPT_AUTO ? "of rounding"
                                                        : "of the N that this method affords",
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
