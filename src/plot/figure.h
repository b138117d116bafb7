/* The layout of a figure, for the jobs' files in this folder. */
#ifndef SPT_PLOT_FIGURE_H
#define SPT_PLOT_FIGURE_H

#include "plot/scene.h"

/* Draws a whole figure of the plane on the page, and frees the scene. */
void spt_figure_draw(spt_scene *scene, const spt_result *result, const spt_style *style,
                     spt_page *page);

/* For a figure with other axes. The first sets the page's width and font, for a layout at least so
 * many ems wide. The second returns the title's height and, given the axes, draws it. */
void spt_figure_set_font(const spt_style *style, double least_ems, spt_page *page);
double spt_figure_title(const spt_result *result, const spt_style *style, const spt_box *axes,
                        spt_page *page);

/* Draws the points of --mark that are in view. */
void spt_figure_marks(const spt_style *style, const spt_frame *frame, spt_page *page);

/* Items of a caption: a name and its value; a level's eps, unless it is NULL; and d, N, eta and
 * delta, after the words `lead`, or the size of a finite matrix. */
void spt_caption_add(spt_legend *caption, const char *name, double value, int digits);
void spt_caption_add_eps(spt_legend *caption, const spt_level *level);
void spt_caption_add_windows(spt_legend *caption, const spt_heading *heading, const char *lead);

#endif
