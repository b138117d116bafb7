/* The figures of the jobs, for their rows. */
#ifndef SPT_PLOT_FIGURES_H
#define SPT_PLOT_FIGURES_H

#include "plot/page.h"
#include "result/result.h"

typedef void spt_figure_fn(const spt_result *result, const spt_options *options, spt_page *page);

spt_figure_fn spt_trace_figure;
spt_figure_fn spt_grid_figure;
spt_figure_fn spt_spectrum_figure;
spt_figure_fn spt_compare_figure;
spt_figure_fn spt_mode_figure;
spt_figure_fn spt_profile_figure;

/* Those of sweeps. */
spt_figure_fn spt_sets_sweep_figure;
spt_figure_fn spt_norms_sweep_figure;
spt_figure_fn spt_spectra_sweep_figure;

#endif
