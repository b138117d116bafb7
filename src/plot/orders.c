#include "plot/orders.h"

#include "plot/frame.h"
#include "plot/legend.h"
#include "plot/polygon.h"

#include <inttypes.h>

enum { BOUNDS = 3, MOST_DECADE_TICKS = 6 };

/* Shares of the page's width: the axes' height, and the width of a plot that stands alone. */
static const double HEIGHT = 0.3;
static const double LONE_WIDTH = 0.7;

/* Room round the points, so that no mark is cut: a share of the range across, and decades up. */
static const double SIDE_MARGIN = 0.08;
static const double END_MARGIN = 0.05;

/* In ems: from the axes to their left edge and to their names. */
static const double LEFT = 5.4;
static const double TO_GAP_NAME = 4.5;

/* A stored order past this is no fit of ours, and its line would overflow. */
static const double STEEPEST = 1000;

/* The rows that share `held`'s N, if d varies, or its d. */
typedef struct slice {
    const spt_comparison *comparison;
    bool against_d;
    const spt_row *held;
} slice;

void spt_words_parameter(spt_words *words, const spt_row *row, bool d)
{
    spt_words_printf(words, "$%s = $", d ? "d" : "N");
    spt_words_number(words, d ? row->d : row->endless ? INFINITY : (double)row->blocks, 13);
}

static double held_value(const spt_row *row, bool against_d)
{
    return !against_d ? row->d : row->endless ? INFINITY : (double)row->blocks;
}

static bool has_point(const spt_row *row, bool against_d)
{
    return spt_level_gap(&row->level) > 0 && isfinite(spt_level_gap(&row->level)) && row->d > 0 &&
           row->blocks > 0 && (against_d || !row->endless);
}

static bool belongs(const slice *rows, const spt_row *row)
{
    return has_point(row, rows->against_d) &&
           held_value(row, rows->against_d) == held_value(rows->held, rows->against_d);
}

static double complex point_of(const slice *rows, const spt_row *row)
{
    return CMPLX(rows->against_d ? row->d : (double)row->blocks, spt_level_gap(&row->level));
}

static spt_box extent(const slice *rows)
{
    spt_box box = SPT_NO_BOX;
    for (size_t i = 0; rows->held != NULL && i < rows->comparison->row_count; i++) {
        if (belongs(rows, &rows->comparison->rows[i])) {
            const double complex point = point_of(rows, &rows->comparison->rows[i]);
            spt_box_include(&box, &point, 1);
        }
    }
    return box;
}

/* The slices that have two points or more, at the largest value of the other parameter. */
static size_t find_slices(const spt_comparison *comparison, slice slices[2])
{
    size_t count = 0;
    for (int against_d = 0; against_d < 2; against_d++) {
        slice rows = {comparison, against_d, NULL};
        for (size_t i = 0; i < comparison->row_count; i++) {
            const spt_row *row = &comparison->rows[i];
            if (has_point(row, against_d) &&
                (rows.held == NULL ||
                 held_value(row, against_d) > held_value(rows.held, against_d))) {
                rows.held = row;
            }
        }
        const spt_box box = extent(&rows);
        if (rows.held != NULL && box.x0 < box.x1) {
            slices[count++] = rows;
        }
    }
    return count;
}

static double axes_height(const spt_page *page)
{
    return HEIGHT * page->width;
}

double spt_orders_height(const spt_comparison *comparison, const spt_page *page, bool legend)
{
    slice slices[2];
    bool used[BOUNDS] = {false};
    for (size_t i = 0; i < comparison->row_count; i++) {
        used[comparison->rows[i].bound] = true;
    }
    const int lines = legend ? used[0] + used[1] + used[2] : 0;
    return find_slices(comparison, slices) == 0
               ? 0
               : axes_height(page) + (1 + SPT_BELOW_AXES + lines * SPT_LINE_HEIGHT) * page->em;
}

static const spt_fit *fit_of(const slice *rows, spt_bound bound)
{
    for (size_t i = 0; i < rows->comparison->fit_count; i++) {
        const spt_fit *fit = &rows->comparison->fits[i];
        if (fit->bound == bound && fit->against_d == rows->against_d && fit->from > 0 &&
            fit->to > fit->from && fit->scale > 0 && fabs(fit->order) < STEEPEST) {
            return fit;
        }
    }
    return NULL;
}

static spt_pen pen_of(spt_bound bound, spt_pen_kind kind, bool grey)
{
    static const spt_colour colours[BOUNDS] = {0x2F5597, SPT_VERMILION, 0x505050};
    static const int points[BOUNDS] = {SPT_DISC, SPT_SQUARE, SPT_TRIANGLE};
    const spt_colour colour = spt_colour_for(colours[bound], grey);
    return kind == SPT_LINE_PEN ? (spt_pen){kind, colour, 0.7, SPT_SOLID}
                                : (spt_pen){kind, colour, 3.4, points[bound]};
}

static bool has_series(const slice *rows, spt_bound bound)
{
    for (size_t i = 0; i < rows->comparison->row_count; i++) {
        if (rows->comparison->rows[i].bound == bound && belongs(rows, &rows->comparison->rows[i])) {
            return true;
        }
    }
    return false;
}

static void draw_legend(const slice *rows, bool grey, const spt_box *axes, spt_page *page)
{
    double top = axes->y1 + SPT_BELOW_AXES * page->em;
    for (spt_bound bound = SPT_LINEAR; bound <= SPT_NO_BOUND; bound++) {
        if (!has_series(rows, bound)) {
            continue;
        }
        const spt_fit *fit = fit_of(rows, bound);
        const spt_pen point = pen_of(bound, SPT_POINT_PEN, grey);
        const spt_pen line = pen_of(bound, SPT_LINE_PEN, grey);
        spt_words words = {0};
        spt_words_printf(&words, "%s", bound == SPT_NO_BOUND ? "no bound" : spt_bound_names[bound]);
        if (fit != NULL) {
            spt_words_printf(&words, ", order $%.2f$", fit->order);
        }
        /* A legend as wide as its one item is set flush left. */
        const double left = axes->x0 - 1.5 * page->em;
        const double right = left + (words.width + 2.1) * page->em;
        spt_legend legend = {0};
        spt_legend_add(&legend, &words, &point, fit != NULL ? &line : NULL);
        spt_legend_draw(&legend, page, left, right, top);
        spt_legend_free(&legend);
        top += SPT_LINE_HEIGHT * page->em;
    }
}

/* Ticks at the values that were computed, as far as their labels have room. */
static void draw_ticks(const slice *rows, const spt_box *range, double width, spt_page *page)
{
    const double ems_per_log = width / page->em / log(range->x1 / range->x0);
    double last = 0;
    double last_width = 0;
    spt_text_add(&page->script, "  unset mxtics; set xtics (");
    for (double x = 0; isfinite(x);) {
        double next = INFINITY;
        for (size_t i = 0; i < rows->comparison->row_count; i++) {
            const spt_row *row = &rows->comparison->rows[i];
            if (belongs(rows, row) && creal(point_of(rows, row)) > x) {
                next = fmin(next, creal(point_of(rows, row)));
            }
        }
        x = next;
        spt_words words = {0};
        spt_words_number(&words, x, 6);
        if (isfinite(x) &&
            (last == 0 || log(x / last) * ems_per_log > (words.width + last_width) / 2 + 0.4)) {
            spt_text_add(&page->script, last > 0 ? ", " : "");
            last = x;
            last_width = words.width;
            spt_page_string(page, &words);
            spt_text_printf(&page->script, " %.9e", x);
        }
        spt_words_free(&words);
    }
    spt_text_add(&page->script, ")\n");
}

static void draw_axes(const slice *rows, const spt_box *axes, spt_page *page)
{
    const spt_box box = extent(rows);
    const double margin = pow(box.x1 / box.x0, SIDE_MARGIN);
    const spt_box range = {box.x0 / margin, box.x1 * margin, floor(log10(box.y0) - END_MARGIN),
                           ceil(log10(box.y1) + END_MARGIN)};
    spt_page_axes(page, axes);
    spt_page_command(page, "set logscale xy; set xrange [%.6e:%.6e]; set yrange [1e%.0f:1e%.0f]",
                     range.x0, range.x1, range.y0, range.y1);
    spt_page_command(page, "set ytics 1e%.0f; set format y (tex ? '$10^{%%T}$' : '10^{%%T}')",
                     ceil((range.y1 - range.y0) / MOST_DECADE_TICKS));
    draw_ticks(rows, &range, axes->x1 - axes->x0, page);
    spt_words name = {0};
    spt_words_printf(&name, "$%s$, at ", rows->against_d ? "d" : "N");
    spt_words_parameter(&name, rows->held, !rows->against_d);
    spt_page_label(page, &name, (axes->x0 + axes->x1) / 2, axes->y1 + SPT_TO_AXIS_NAME * page->em,
                   SPT_CENTRED);
    spt_words_printf(&name, "gap between levels");
    spt_page_label(page, &name, axes->x0 - TO_GAP_NAME * page->em, (axes->y0 + axes->y1) / 2,
                   SPT_UPRIGHT);
}

static void draw_series(const slice *rows, spt_bound bound, bool grey, spt_page *page)
{
    spt_text block = {0};
    const spt_fit *fit = fit_of(rows, bound);
    for (int end = 0; fit != NULL && end < 2; end++) {
        const double x = end == 0 ? fit->from : fit->to;
        spt_text_printf(&block, "%.9g %.9g\n", x, fit->scale * pow(x, -fit->order));
    }
    spt_pen pen = pen_of(bound, SPT_LINE_PEN, grey);
    spt_page_draw(page, "a fitted order", &block, &pen);
    for (size_t i = 0; i < rows->comparison->row_count; i++) {
        const spt_row *row = &rows->comparison->rows[i];
        if (row->bound == bound && belongs(rows, row)) {
            spt_text_printf(&block, "%.9g %.9g\n", creal(point_of(rows, row)),
                            spt_level_gap(&row->level));
        }
    }
    pen = pen_of(bound, SPT_POINT_PEN, grey);
    spt_page_draw(page, rows->against_d ? "d and the gap" : "N and the gap", &block, &pen);
}

void spt_orders_draw(const spt_comparison *comparison, const spt_style *style, double top,
                     spt_page *page)
{
    slice slices[2];
    const size_t count = find_slices(comparison, slices);
    for (size_t i = 0; i < count; i++) {
        const double width = page->width * (count == 1 ? LONE_WIDTH : 0.5);
        const double left = (page->width - (double)count * width) / 2 + (double)i * width;
        const spt_box axes = {left + LEFT * page->em, left + width - SPT_RIGHT_OF_AXES * page->em,
                              top + page->em, top + page->em + axes_height(page)};
        draw_axes(&slices[i], &axes, page);
        if (style->legend) {
            draw_legend(&slices[i], style->grey, &axes, page);
        }
        for (spt_bound bound = SPT_LINEAR; bound <= SPT_NO_BOUND; bound++) {
            draw_series(&slices[i], bound, style->grey, page);
        }
        spt_page_plot(page);
    }
}
