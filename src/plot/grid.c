/* The figure of a grid: its levels or, if it has none, a colour map. */
#include "plot/figure.h"
#include "plot/figures.h"

void spt_grid_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    spt_scene scene = {.map = result->level_count == 0, .whole_region = true};
    spt_scene_add_levels(&scene, result,
                         result->heading.order > 0 ? SPT_STRESS_SETS : SPT_STRESS_BANDS,
                         options->style.grey);
    spt_scene_add_spectra(&scene, result, &options->style);
    spt_caption_add_eps(&scene.caption, result->level_count == 1 ? result->levels : NULL);
    spt_caption_add_windows(&scene.caption, &result->heading, "");
    spt_figure_draw(&scene, result, &options->style, page);
}
