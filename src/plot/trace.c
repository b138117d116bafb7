/* The figure of a trace. */
#include "plot/figure.h"
#include "plot/figures.h"

void spt_scene_add_trace(spt_scene *scene, const spt_result *result, const spt_options *options)
{
    spt_scene_add_levels(scene, result, SPT_STRESS_SETS, options->style.grey);
    spt_scene_add_triangles(scene, result, options);
    spt_scene_add_spectra(scene, result, &options->style);
}

void spt_trace_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    spt_scene scene = {0};
    spt_scene_add_trace(&scene, result, options);
    spt_caption_add_eps(&scene.caption, result->level_count == 1 ? result->levels : NULL);
    spt_caption_add_windows(&scene.caption, &result->heading, "");
    spt_figure_draw(&scene, result, &options->style, page);
}
