/* A stretch of an operator that does not repeat. Random sequences take the seed's sample. */
#include "family/columns.h"

#include "aperiodic/columns.h"
#include "base/error.h"
#include "base/limits.h"
#include "family/choose.h"

/* Without --sites, the windows start from this many columns round 0. */
enum { USUAL_STARTS = 1000 };

/* The varying diagonals are all kept, and the others as far as they matter to a figure. */
static spt_status choose_d(const spt_brief *brief, const spt_dependence *dependence, int *d,
                           spt_error *error)
{
    enum { WIDEST_CUT = 48 };
    const double share = 1e-4; /* of the varying diagonals' size, for eta */
    const int64_t own = spt_operator_bandwidth(brief->op);
    *d = brief->choice.d > 0 ? brief->choice.d : own <= SPT_MAX_BANDWIDTH ? (int)own : -1;
    if (*d < 0) {
        const double size = isfinite(dependence->size) ? dependence->size : 1;
        SPT_TRY(spt_least_d(brief, share * size, WIDEST_CUT, d, error));
        *d = *d > 0 ? *d : WIDEST_CUT;
    }
    *d = (int)spt_max(spt_max(*d, dependence->reach), 1);
    return SPT_OK;
}

/* The columns that the windows will take, or a few more. */
static spt_range wanted_columns(const spt_options *options, spt_range domain, int d)
{
    const int64_t b = options->b > 0 ? options->b : d;
    const int64_t n = options->blocks.count > 0
                          ? spt_min(options->blocks.at[0], SPT_MAX_BAND_ENTRIES) * b
                          : spt_max(SPT_USUAL_WINDOW, SPT_FEWEST_BLOCKS * b);
    const int64_t lo =
        spt_max(options->has_sites ? options->sites[0] : -(USUAL_STARTS + n) / 2, domain.lo);
    return (spt_range){
        lo, (options->has_sites ? spt_max(options->sites[1], lo) : lo + USUAL_STARTS) + n};
}

static spt_status sample(const spt_brief *brief, spt_column_source *source,
                         spt_band_columns *columns, spt_error *error)
{
    const int d = source->d;
    const spt_truncation truncation = brief->options->truncation;
    const spt_range domain = source->rest.layout.domain;
    const spt_range known = wanted_columns(brief->options, domain, d);
    spt_eta eta;
    SPT_TRY(spt_operator_eta(brief->op, d, truncation, &eta, error));
    spt_band band;
    SPT_TRY(spt_own_band(source, (spt_range){spt_max(known.lo - d, domain.lo), known.hi + d}, &band,
                         error));
    *columns = (spt_band_columns){
        .band = band,
        .known = known,
        .is_sample = true,
        .heading = {.d = d, .truncation = truncation, .eta = eta.value, .eta_kind = eta.kind}};
    return SPT_OK;
}

spt_status spt_sample_columns(const spt_brief *brief, spt_band_columns *columns, spt_error *error)
{
    spt_dependence dependence;
    spt_column_source source = {0};
    int d = 0;
    spt_status status = spt_dependence_make(brief->op, &dependence, error);
    if (status == SPT_OK) {
        status = choose_d(brief, &dependence, &d, error);
    }
    if (status == SPT_OK) {
        status = spt_column_source_make(&dependence, d, brief->options->truncation, &source, error);
    }
    if (status == SPT_OK) {
        status = sample(brief, &source, columns, error);
    }
    if (status == SPT_OK && (dependence.is_random || dependence.seeded)) {
        status = spt_result_set_proviso(
            brief->notes, "this is for the sample that the operator's seed gives", error);
    }
    spt_column_source_free(&source);
    spt_dependence_free(&dependence);
    return status;
}
