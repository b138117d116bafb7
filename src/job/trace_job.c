/* The row of `trace`, which follows the boundaries of an inner and an outer set for each eps. */
#include "plot/figures.h"
#include "result/summary.h"
#include "sweep/sweep.h"

static const spt_sweep_column COLUMNS[] = {
    {"eps", "levels", "eps"},
    {"inner_area", "levels", "inner/area"},
    {"outer_area", "levels", "outer/area"},
    {"pieces", "levels", "outer/pieces"},
    {"holes", "levels", "outer/holes"},
    {"abscissa_lower", "levels", "abscissa/0"},
    {"abscissa_upper", "levels", "abscissa/1"},
    {"radius_lower", "levels", "radius/0"},
    {"radius_upper", "levels", "radius/1"},
    {0},
};
static const spt_sweep_type SWEEP = {COLUMNS, spt_sets_sweep_figure};

const spt_job_type spt_trace_job = {
    .info = {.name = "trace",
             .usage = "FILE [--eps E[,E...]] [-o DIR]",
             .help = "trace the inner and outer curves, and draw them",
             .has_figure = true},
    .options = SPT_WINDOW_OPTIONS " eps gap step tol region effort section triangles",
    .run = spt_trace,
    .has_curves = true,
    .answer = spt_summarise_levels,
    .guarantee = spt_guarantee_curves,
    .figure = spt_trace_figure,
    .sweep = &SWEEP,
};
