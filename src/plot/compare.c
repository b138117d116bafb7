/* The figure of a comparison: the best inner set, and the outer curves as N grows at the
 * largest d or, if there is only one N, as d grows. */
#include "plot/figure.h"
#include "plot/figures.h"
#include "plot/orders.h"
#include "result/files.h"

typedef struct series {
    const spt_comparison *comparison;
    const spt_row *best; /* has the largest inner set */
    bool against_d;
} series;

static bool is_member(const series *rows, const spt_row *row)
{
    return row->traced && (rows->against_d || row->d == rows->best->d);
}

static int64_t varied(const series *rows, const spt_row *row)
{
    return rows->against_d ? row->d : row->blocks;
}

static series find_series(const spt_comparison *comparison)
{
    series rows = {comparison, NULL, true};
    for (size_t i = 0; i < comparison->row_count; i++) {
        const spt_row *row = &comparison->rows[i];
        if (row->traced && (rows.best == NULL || row->d > rows.best->d ||
                            (row->d == rows.best->d && row->blocks > rows.best->blocks))) {
            rows.best = row;
        }
    }
    for (size_t i = 0; rows.best != NULL && i < comparison->row_count; i++) {
        const spt_row *row = &comparison->rows[i];
        if (row->traced && row->d == rows.best->d && row->blocks != rows.best->blocks) {
            rows.against_d = false;
        }
    }
    return rows;
}

/* From 0 for the loosest of the rows with this bound, to 1 for the tightest. */
static double tightness(const series *rows, const spt_row *row)
{
    int looser = 0;
    int tighter = 0;
    for (size_t i = 0; i < rows->comparison->row_count; i++) {
        const spt_row *other = &rows->comparison->rows[i];
        if (is_member(rows, other) && other->bound == row->bound) {
            looser += varied(rows, other) < varied(rows, row);
            tighter += varied(rows, other) > varied(rows, row);
        }
    }
    return tighter == 0 ? 1 : (double)looser / (looser + tighter);
}

/* Whether a member before `row` has the same bound, or else the same d or N. */
static bool is_repeat(const series *rows, const spt_row *row, bool of_bound)
{
    for (const spt_row *other = rows->comparison->rows; other < row; other++) {
        if (is_member(rows, other) &&
            (of_bound ? other->bound == row->bound : varied(rows, other) == varied(rows, row))) {
            return true;
        }
    }
    return false;
}

static void add_nested(spt_scene *scene, const spt_comparison *comparison, bool grey)
{
    static const int dashes[] = {SPT_SOLID, SPT_DASHED, SPT_DASH_DOT};
    static const char *const bounds[] = {"linear bound", "quadratic bound", "no bound"};
    const series rows = find_series(comparison);
    if (rows.best == NULL) {
        return;
    }
    const bool several = spt_comparison_has_several_bounds(comparison);
    const spt_pen fill = {.kind = SPT_FILL, .colour = spt_colour_for(0xC9DAEC, grey)};
    if (spt_scene_add(scene, (spt_layer){SPT_SHAPE_SET, "the best inner set", fill,
                                         .curves = &rows.best->level.inner.curves})) {
        spt_legend_say(&scene->legend, "inner set", &fill);
    }
    for (size_t i = 0; i < comparison->row_count; i++) {
        const spt_row *row = &comparison->rows[i];
        if (!is_member(&rows, row)) {
            continue;
        }
        spt_pen pen = {SPT_LINE_PEN, spt_palette(0.72 * (1 - tightness(&rows, row)), grey), 0.6,
                       several ? dashes[row->bound] : SPT_SOLID};
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_OUTLINE, "an outer boundary", pen,
                                         .curves = &row->level.outer.curves});
        if (!is_repeat(&rows, row, false)) {
            spt_words words = {0};
            spt_words_printf(&words, "outer, ");
            spt_words_parameter(&words, row, rows.against_d);
            pen = (spt_pen){SPT_LINE_PEN, pen.colour, 1.2, SPT_SOLID};
            spt_legend_add(&scene->legend, &words, &pen, NULL);
        }
    }
    for (size_t i = 0; several && i < comparison->row_count; i++) {
        const spt_row *row = &comparison->rows[i];
        if (is_member(&rows, row) && !is_repeat(&rows, row, true)) {
            const spt_pen pen = {SPT_LINE_PEN, SPT_BLACK, 0.6, dashes[row->bound]};
            spt_legend_say(&scene->legend, bounds[row->bound], &pen);
        }
    }
}

static double orders_height(const spt_result *result, const spt_style *style, const spt_page *page)
{
    return spt_orders_height(&result->comparison, page, style->legend);
}

static void draw_orders(const spt_result *result, const spt_style *style, double top,
                        spt_page *page)
{
    spt_orders_draw(&result->comparison, style, top, page);
}

void spt_compare_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    static const spt_panel orders = {orders_height, draw_orders};
    spt_scene scene = {.panel = &orders};
    add_nested(&scene, &result->comparison, options->style.grey);
    spt_scene_add_triangles(&scene, result, options);
    spt_caption_add_eps(&scene.caption, spt_result_level(result, 0));
    spt_caption_add_windows(&scene.caption, &result->heading, "tightest: ");
    spt_figure_draw(&scene, result, &options->style, page);
}
