/* The row of `trace`, which follows the boundaries of an inner and an outer set for each eps. */
#include "plot/figures.h"
#include "result/summary.h"

const spt_job_type spt_trace_job = {
    .info = {.name = "trace",
             .usage = "FILE --eps E[,E...] [-o DIR]",
             .help = "trace the inner and outer curves, and draw them",
             .has_figure = true},
    .options = SPT_WINDOW_OPTIONS " eps gap step tol region effort section triangles",
    .run = spt_trace,
    .has_curves = true,
    .answer = spt_summarise_levels,
    .guarantee = spt_guarantee_curves,
    .figure = spt_trace_figure,
};
