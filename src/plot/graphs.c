#include "plot/graphs.h"

#include "plot/figure.h"

#include <stdlib.h>

/* In ems: the least width of the page; the room left of the axes, and from them to their name; the
 * gap between two graphs; and the least distances between ticks, across and up. */
static const double NARROWEST = 26;
static const double LEFT = 6.2;
static const double TO_NAME = 5.2;
static const double GAP = 1.2;
static const double TICKS_ACROSS = 4.5;
static const double TICKS_UP = 2.2;

/* Shares of the page's width: the height of a graph that stands alone, and of one among others. */
static const double LONE_HEIGHT = 0.52;
static const double HEIGHT = 0.33;

static const double MARGIN = 0.05; /* of a vertical range, on each side */

/* The shortest range over its distance from 0 whose ticks still have short labels. */
static const double FINEST_ACROSS = 1e-6;
static const double FINEST_UP = 1e-2;

static int by_value(const void *a, const void *b)
{
    const spt_sweep_entry *one = *(const spt_sweep_entry *const *)a;
    const spt_sweep_entry *other = *(const spt_sweep_entry *const *)b;
    return one->value != other->value ? (one->value > other->value ? 1 : -1)
                                      : (one > other) - (one < other);
}

/* Makes a range long enough to draw; an empty one becomes -1 to 1. */
static void widen(double *low, double *high, double finest)
{
    if (!(*low <= *high)) {
        *low = *high = 0;
    }
    const double size = fmax(fabs(*low), fabs(*high));
    const double least = size < 1 / SPT_MAX_MAGNITUDE ? 2 : *low == *high ? size : finest * size;
    const double extra = fmax(least - (*high - *low), 0) / 2;
    *low -= extra;
    *high += extra;
}

void spt_graphs_start(spt_graphs *graphs, const spt_result *result, const spt_style *style)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    *graphs = (spt_graphs){
        .result = result, .style = style, .count = sweep->count, .across = sweep->parameter};
    for (size_t i = 0; i < sweep->count; i++) {
        graphs->entries[i] = &sweep->entries[i];
    }
    qsort(graphs->entries, sweep->count, sizeof(const spt_sweep_entry *), by_value);
    graphs->x0 = graphs->entries[0]->value;
    graphs->x1 = graphs->entries[sweep->count - 1]->value;
    widen(&graphs->x0, &graphs->x1, FINEST_ACROSS);
    const double margin = (graphs->x1 - graphs->x0) * fmax(0.5 / (double)sweep->count, 0.01);
    graphs->x0 -= margin;
    graphs->x1 += margin;
}

void spt_graphs_begin(spt_graphs *graphs, size_t rows, spt_legend *legend, spt_page *page)
{
    const spt_style *style = graphs->style;
    if (!style->legend) {
        spt_legend_free(legend);
    }
    spt_figure_set_font(style, NARROWEST, page);
    const double em = page->em;
    const double count = (double)rows;
    const double top = spt_figure_title(graphs->result, style, NULL, page);
    const double below =
        (SPT_BELOW_AXES + 0.4) * em + spt_legend_height(legend, page->width - em, em);
    const double text = top + (count - 1) * GAP * em + below;
    const double height = style->height > 0
                              ? fmax((style->height - text) / count, 2 * TICKS_UP * em)
                              : page->width * (rows == 1 ? LONE_HEIGHT : HEIGHT);
    page->height = text + count * height;
    graphs->rows = rows;
    graphs->first = (spt_box){LEFT * em, page->width - SPT_RIGHT_OF_AXES * em, top, top + height};
    const double bottom = page->height - below;
    spt_page_begin(page, style->dpi);
    (void)spt_figure_title(graphs->result, style, &graphs->first, page);
    spt_words name = {0};
    (void)spt_words_literal(&name, graphs->across, INFINITY);
    spt_page_label(page, &name, (graphs->first.x0 + graphs->first.x1) / 2,
                   bottom + SPT_TO_AXIS_NAME * em, SPT_CENTRED);
    spt_legend_draw(legend, page, em / 2, page->width - em / 2, bottom + SPT_BELOW_AXES * em);
    spt_legend_free(legend);
}

spt_ordinate spt_graphs_axes(const spt_graphs *graphs, size_t row, spt_ordinate y, spt_page *page)
{
    const double em = page->em;
    spt_box axes = graphs->first;
    const double height = axes.y1 - axes.y0;
    axes.y0 += (double)row * (height + GAP * em);
    axes.y1 = axes.y0 + height;
    widen(&y.low, &y.high, FINEST_UP);
    const double margin = MARGIN * (y.high - y.low);
    y.low -= margin;
    y.high += margin;
    const double across =
        spt_round_step((graphs->x1 - graphs->x0) * TICKS_ACROSS * em / (axes.x1 - axes.x0));
    const double up = spt_round_step((y.high - y.low) * TICKS_UP * em / height);
    spt_page_axes(page, &axes);
    spt_page_command(page, "set xrange [%.14e:%.14e]; set yrange [%.9e:%.9e]", graphs->x0,
                     graphs->x1, y.low, y.high);
    spt_page_command(page, "set xtics %.1e; set ytics %.1e",
                     graphs->whole ? fmax(across, 1) : across, y.decades ? fmax(up, 1) : up);
    spt_page_command(page, "set format x %s; set format y %s",
                     row + 1 == graphs->rows ? "(tex ? '$%.8g$' : '%.8g')" : "''",
                     y.decades ? "(tex ? '$10^{%.0f}$' : '10^{%.0f}')" : "(tex ? '$%g$' : '%g')");
    spt_words name = {0};
    spt_words_printf(&name, "%s", y.name);
    spt_page_label(page, &name, axes.x0 - TO_NAME * em, (axes.y0 + axes.y1) / 2, SPT_UPRIGHT);
    return y;
}

void spt_graphs_write(spt_text *block, double x, double y)
{
    spt_text_printf(block, "%.12g %.7g\n", x, y);
}
