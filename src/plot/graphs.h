/* Graphs one above the other, on a common axis: the parameter of a sweep, or sites. */
#ifndef SPT_PLOT_GRAPHS_H
#define SPT_PLOT_GRAPHS_H

#include "base/limits.h"
#include "plot/legend.h"
#include "sweep/sweep.h"

typedef struct spt_graphs {
    const spt_result *result;
    const spt_style *style;
    const spt_sweep_entry *entries[SPT_MAX_SWEEP]; /* by increasing value */
    size_t count;
    const char *across; /* the name of the common axis, as plain text */
    double x0, x1;      /* its range */
    bool whole;         /* its ticks are whole numbers */
    size_t rows;        /* the number of graphs */
    spt_box first;      /* the axes of the top one on the page */
} spt_graphs;

/* A graph's vertical axis. If `decades`, its numbers are log10 of what it shows. */
typedef struct spt_ordinate {
    const char *name; /* in the notation of spt_words_printf */
    double low, high;
    bool decades;
} spt_ordinate;

/* For a sweep. Other figures set the result, the style and the common axis themselves. */
void spt_graphs_start(spt_graphs *graphs, const spt_result *result, const spt_style *style);

/* Lays out the page and opens its script, with the title and the legend, which it frees. */
void spt_graphs_begin(spt_graphs *graphs, size_t rows, spt_legend *legend, spt_page *page);

/* Sets the axes of one graph, which spt_page_plot then ends. Returns the range that it shows: the
 * given one with a margin. */
spt_ordinate spt_graphs_axes(const spt_graphs *graphs, size_t row, spt_ordinate y, spt_page *page);

/* Appends a line of data. */
void spt_graphs_write(spt_text *block, double x, double y);

#endif
