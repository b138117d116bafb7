/* How a result was reached: the windows, the region, and the two levels of each eps. */
#include "result/summary.h"

#include <inttypes.h>

/* The quadratic bound is worth a mention if it narrows the gap by more than this factor. */
static const double WORTHWHILE_GAIN = 1.05;

static void add_parameters(spt_text *text, const spt_heading *heading)
{
    if (heading->order > 0) {
        spt_text_printf(text, "  a finite %" PRId64 " x %" PRId64 " matrix, bandwidth %d\n",
                        heading->rows > 0 ? heading->rows : heading->order, heading->order,
                        heading->d);
    } else {
        spt_text_printf(text, "  d = %d, b = %d, N = %" PRId64 "%s", heading->d, heading->b,
                        heading->blocks, heading->endless ? " (for inf)" : "");
        if (heading->offset >= 0) {
            spt_text_printf(text, ", offset %d only", heading->offset);
        }
        spt_text_printf(text, ", truncation %s, bound %s\n",
                        spt_truncation_names[heading->truncation], spt_bound_names[heading->bound]);
    }
    spt_text_printf(text, "  eta = %.7g (%s), delta = %.7g\n", heading->eta,
                    spt_eta_kind_names[heading->eta_kind], heading->delta);
}

static void add_region(spt_text *text, const spt_result *result)
{
    const spt_heading *heading = &result->heading;
    if (!spt_job_takes(result->job, "region") || !(heading->region.x0 < heading->region.x1)) {
        return;
    }
    spt_text_add(text, heading->clipped ? "  region: " : "  search region: ");
    spt_text_box(text, heading->region);
    if (spt_job_takes(result->job, "step") && heading->step > 0) {
        spt_text_printf(text, "; step = %.4g, tol = %.4g", heading->step, heading->tol);
    }
    spt_text_add(text, "\n");
}

static void add_gap(spt_text *text, const spt_heading *heading, const spt_level *level)
{
    const double gap = spt_level_gap(level);
    const double narrower = level->quadratic_level - level->inner.level;
    spt_text_printf(text, "    the levels differ by %.3g", gap);
    if (heading->bound == SPT_LINEAR && level->quadratic_level > 0 &&
        level->outer.level <= level->linear_level) {
        if (narrower > 0 && gap > WORTHWHILE_GAIN * narrower) {
            spt_text_printf(text, "; --bound quadratic would make that %.3g, %.1f times narrower",
                            narrower, gap / narrower);
        } else {
            spt_text_add(text, "; --bound quadratic would gain little here");
        }
    }
    spt_text_add(text, "\n");
}

static void add_level(spt_text *text, const spt_heading *heading, const spt_level *level)
{
    const int digits =
        spt_digits_between(level->inner.level, level->outer.level, SPT_SUMMARY_DIGITS);
    spt_text_printf(text, "  eps = %.15g: inner level %.*g", level->eps, digits,
                    level->inner.level);
    if (!heading->no_outer_bound) {
        spt_text_printf(text, ", outer level %.*g", digits, level->outer.level);
    }
    if (level->step > 0) {
        spt_text_printf(text, "; step = %.4g, tol = %.4g", level->step, level->tol);
    }
    spt_text_add(text, "\n");
    if (level->inner.undecided_area + level->outer.undecided_area > 0) {
        spt_text_printf(text, "    undecided area: %.3g for the inner set, %.3g for the outer\n",
                        level->inner.undecided_area, level->outer.undecided_area);
    }
    if (heading->order == 0 && !heading->no_outer_bound) {
        add_gap(text, heading, level);
    }
}

void spt_summarise_method(spt_text *text, const spt_result *result)
{
    add_parameters(text, &result->heading);
    add_region(text, result);
    for (size_t i = 0; i < result->level_count; i++) {
        add_level(text, &result->heading, &result->levels[i]);
    }
}
