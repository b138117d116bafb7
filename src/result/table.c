/* The summary of a comparison. */
#include "base/unicode.h"
#include "result/files.h"
#include "result/summary.h"

#include <inttypes.h>

static void add_cell(spt_text *text, int width, int digits, double value, bool known)
{
    if (known && isfinite(value)) {
        spt_text_printf(text, " %*.*g", width, digits, value);
    } else {
        spt_text_printf(text, " %*s", width, "-");
    }
}

static void add_row(spt_text *text, const spt_row *row)
{
    const spt_level *level = &row->level;
    const bool levels = row->traced || level->outer.level > 0;
    if (row->endless) {
        spt_text_printf(text, "%4d %7s", row->d, "inf");
    } else {
        spt_text_printf(text, "%4d %7" PRId64, row->d, row->blocks);
    }
    spt_text_printf(text, " %-9s", spt_bound_names[row->bound]);
    add_cell(text, 9, 3, row->eta, levels);
    add_cell(text, 9, 3, row->delta, levels);
    add_cell(text, 11, 6, level->inner.level, levels);
    add_cell(text, 11, 6, level->outer.level, levels);
    add_cell(text, 10, 5, level->inner.area, row->traced);
    add_cell(text, 10, 5, level->outer.area, row->traced);
    add_cell(text, 9, 3, row->hausdorff, row->traced);
    spt_text_printf(text, " %7.2f", row->seconds);
    if (spt_row_remark(row) != NULL) {
        spt_text_add(text, "  ");
        spt_text_add_line(text, spt_row_remark(row));
    }
    spt_text_add(text, "\n");
}

static void add_fit(spt_text *text, const spt_fit *fit)
{
    const char *varied = fit->against_d ? "d" : "N";
    spt_text_printf(text, "Order in %s, %s bound: %.2f (fitted for %s from %g to %g at %s = %g)\n",
                    varied, spt_bound_names[fit->bound], fit->order, varied, fit->from, fit->to,
                    fit->against_d ? "N" : "d", fit->fixed);
}

void spt_summarise_comparison(spt_text *text, const spt_result *result)
{
    const spt_comparison *comparison = &result->comparison;
    const spt_heading *heading = &result->heading;
    if (comparison->row_count > 0) {
        spt_text_printf(text, "  eps = %.15g, step = %.4g, tol = %.4g, eta is %s\n",
                        comparison->rows[0].level.eps, heading->step, heading->tol,
                        spt_eta_kind_names[heading->eta_kind]);
    }
    spt_text_printf(text, "%4s %7s %-9s %9s %9s %11s %11s %10s %10s %9s %7s\n", "d", "N", "bound",
                    "eta", "delta", "inner level", "outer level", "inner area", "outer area",
                    "Hausdorff", "seconds");
    for (size_t i = 0; i < comparison->row_count; i++) {
        add_row(text, &comparison->rows[i]);
    }
    for (size_t i = 0; i < comparison->fit_count; i++) {
        add_fit(text, &comparison->fits[i]);
    }
    if (!comparison->complete) {
        spt_text_add(text, "The comparison is unfinished; run the same command to go on.\n");
    } else if (result->heading.endless && result->heading.eta == 0) {
        spt_text_add(text, "Neither d nor N is a limit: only tol and rounding are left.\n");
    } else if (comparison->d_is_limit) {
        spt_text_add(text, "d is the limit: eta makes up most of the tightest gap, so raise d.\n");
    } else {
        spt_text_add(text,
                     "N is the limit: the window makes up most of the tightest gap, so raise N.\n");
    }
}
