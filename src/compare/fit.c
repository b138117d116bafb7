/* The gap between the levels is 2 eta, which falls with d, plus a part that falls with N. */
#include "compare/compare.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fit.h>

/* A row enters a fit if the part that falls is this share of its gap; rows where the other part has
 * taken over would only flatten the line. No bound depends on it. */
static const double LEAST_SHARE = 0.8;

typedef struct series {
    double x[SPT_MAX_LIST], y[SPT_MAX_LIST];
    size_t count;
} series;

/* The logarithms of the rows along one axis in which the part that falls makes up `share`. */
static series gather(const spt_comparison *comparison, const spt_fit *fit, double share)
{
    series s = {0};
    for (size_t r = 0; r < comparison->row_count && s.count < SPT_MAX_LIST; r++) {
        const spt_row *row = &comparison->rows[r];
        const double held = fit->against_d ? (double)row->blocks : row->d;
        const double falling =
            fit->against_d ? 2 * row->eta : spt_level_gap(&row->level) - 2 * row->eta;
        if (row->traced && row->bound == fit->bound && held == fit->fixed &&
            spt_level_gap(&row->level) > 0 && falling >= share * spt_level_gap(&row->level) &&
            (fit->against_d || !row->endless)) {
            s.x[s.count] = log(fit->against_d ? row->d : (double)row->blocks);
            s.y[s.count++] = log(spt_level_gap(&row->level));
        }
    }
    return s;
}

static bool fit_axis(const spt_comparison *comparison, spt_fit *fit)
{
    for (size_t r = 0; r < comparison->row_count; r++) {
        const spt_row *row = &comparison->rows[r];
        if (row->traced && row->bound == fit->bound) {
            fit->fixed = fmax(fit->fixed, fit->against_d ? (double)row->blocks : row->d);
        }
    }
    series s = gather(comparison, fit, LEAST_SHARE);
    s = s.count >= 2 ? s : gather(comparison, fit, 0);
    if (s.count < 2) {
        return false;
    }
    double intercept = 0;
    double slope = 0;
    double unused[4];
    const int status = gsl_fit_linear(s.x, 1, s.y, 1, s.count, &intercept, &slope, &unused[0],
                                      &unused[1], &unused[2], &unused[3]);
    fit->order = -slope;
    fit->scale = exp(intercept);
    fit->from = INFINITY;
    for (size_t i = 0; i < s.count; i++) {
        fit->from = fmin(fit->from, round(exp(s.x[i])));
        fit->to = fmax(fit->to, round(exp(s.x[i])));
    }
    return status == GSL_SUCCESS && isfinite(fit->order) && isfinite(fit->scale);
}

void spt_comparison_fit(spt_comparison *comparison)
{
    comparison->fit_count = 0;
    for (int k = 0; k < SPT_MAX_FITS; k++) {
        spt_fit fit = {.bound = (spt_bound)(k / 2), .against_d = k % 2 == 1};
        if (fit_axis(comparison, &fit)) {
            comparison->fits[comparison->fit_count++] = fit;
        }
    }
    const spt_row *best = NULL;
    for (size_t r = 0; r < comparison->row_count; r++) {
        const spt_row *row = &comparison->rows[r];
        const bool enclosure = row->bound != SPT_NO_BOUND;
        if (row->traced &&
            (best == NULL || (enclosure && best->bound == SPT_NO_BOUND) ||
             (enclosure && spt_level_gap(&row->level) < spt_level_gap(&best->level)))) {
            best = row;
        }
    }
    comparison->d_is_limit = best == NULL || 2 * best->eta > spt_level_gap(&best->level) / 2;
}
