/* The colour bar of a figure with many levels: a block for each, named by eps or its log10. */
#ifndef SPT_PLOT_BAR_H
#define SPT_PLOT_BAR_H

#include "plot/page.h"

typedef struct spt_bar_step {
    double eps;
    spt_colour colour;
} spt_bar_step;

/* By increasing eps. With no steps there is no bar. */
typedef struct spt_bar {
    spt_bar_step at[SPT_MAX_LIST];
    size_t count;
} spt_bar;

/* The room that it takes on the right of the axes, in ems. */
double spt_bar_width(const spt_bar *bar);

void spt_bar_draw(const spt_bar *bar, const spt_box *axes, spt_page *page);

#endif
