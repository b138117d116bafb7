/* Lays out a figure from the top down: title, plane, legend, panel and caption. */
#include "plot/figure.h"

#include "plot/polygon.h"

enum { MOST_TITLE_LINES = 4 };

static const double NARROWEST = 20;    /* the least width of a page, in ems */
static const double LEAST_SHARE = 0.4; /* of a fixed height, that the plane keeps */
static const double TALLEST = 0.9;     /* the plane's height over the page's width */
static const double TALLEST_OVER_PANEL = 0.675;
static const double WIDE = 1.5; /* a factor on NARROWEST, with a colour bar or a panel */

/* Text that crowds out the plane shrinks by this factor, at most so often. */
static const double SHRINK = 0.9;
enum { MOST_SHRINKS = 12 };

typedef struct figure {
    const spt_result *result;
    const spt_style *style;
    spt_scene *scene;
} figure;

void spt_figure_set_font(const spt_style *style, double least_ems, spt_page *page)
{
    page->width = style->width;
    page->em = fmin(style->font_size * SPT_CM_PER_POINT, page->width / least_ems);
}

/* The title stands over the middle of the axes if it fits there. */
double spt_figure_title(const spt_result *result, const spt_style *style, const spt_box *axes,
                        spt_page *page)
{
    const char *title = style->title != NULL ? style->title : result->name;
    const double line_height = SPT_LINE_HEIGHT * page->em;
    double height = 0.3 * page->em;
    for (int line = 1; line <= MOST_TITLE_LINES && *title != '\0'; line++) {
        spt_words words = {0};
        title = spt_words_literal(&words, title, page->width / page->em - 2);
        if (line == MOST_TITLE_LINES && *title != '\0') {
            (void)spt_words_literal(&words, "...", INFINITY);
        }
        if (axes != NULL) {
            const double middle = (axes->x0 + axes->x1) / 2;
            const bool fits =
                line == 1 && *title == '\0' && words.width * page->em < axes->x1 - axes->x0;
            spt_page_label(page, &words, fits ? middle : page->width / 2, height + line_height / 2,
                           SPT_CENTRED);
        }
        spt_words_free(&words);
        height += line_height;
    }
    return height + 0.5 * page->em;
}

static double text_width(const spt_page *page)
{
    return page->width - page->em;
}

static double legend_height(const figure *parts, const spt_page *page)
{
    return parts->style->legend
               ? spt_legend_height(&parts->scene->legend, text_width(page), page->em)
               : 0;
}

static double caption_height(const figure *parts, const spt_page *page)
{
    return spt_legend_height(&parts->scene->caption, text_width(page), page->em) + 0.4 * page->em;
}

static double panel_height(const figure *parts, const spt_page *page)
{
    const spt_panel *panel = parts->scene->panel;
    return panel != NULL ? panel->height(parts->result, parts->style, page) : 0;
}

static double height_below(const figure *parts, const spt_page *page)
{
    return legend_height(parts, page) + caption_height(parts, page) + panel_height(parts, page);
}

static spt_box content_of(const figure *parts, bool *exact)
{
    const spt_style *style = parts->style;
    const spt_heading *heading = &parts->result->heading;
    *exact = style->has_zoom || heading->clipped || parts->scene->whole_region;
    if (*exact) {
        const spt_box wanted = style->has_zoom ? style->zoom : heading->region;
        return parts->scene->map ? spt_map_view(parts->result, wanted) : wanted;
    }
    spt_box box = spt_scene_extent(parts->scene);
    box = box.x0 <= box.x1 ? box : heading->region;
    for (size_t i = 0; i < style->mark_count; i++) {
        spt_box_include(&box, &style->marks[i].z, 1);
    }
    return box;
}

/* In ems. A colour bar is the legend of the levels, and goes with it. */
static double width_beside(const figure *parts)
{
    if (parts->scene->map) {
        return SPT_BESIDE_MAP;
    }
    return parts->style->legend ? spt_bar_width(&parts->scene->bar) : 0;
}

/* Settles the font and the page's height. The font shrinks if the text would crowd out the plane.
 */
static spt_frame lay_out(const figure *parts, spt_page *page)
{
    const spt_style *style = parts->style;
    const bool fixed = style->height > 0;
    const bool wide = width_beside(parts) > 0 || parts->scene->panel != NULL;
    spt_figure_set_font(style, wide ? WIDE * NARROWEST : NARROWEST, page);
    for (int tries = 0; fixed && tries < MOST_SHRINKS; tries++) {
        const double text = spt_figure_title(parts->result, parts->style, NULL, page) +
                            SPT_BELOW_AXES * page->em + legend_height(parts, page) +
                            caption_height(parts, page);
        page->em *= text > (1 - LEAST_SHARE) * style->height ? SHRINK : 1;
    }
    const double top = spt_figure_title(parts->result, parts->style, NULL, page);
    const double below = height_below(parts, page);
    const double tallest =
        (parts->scene->panel != NULL ? TALLEST_OVER_PANEL : TALLEST) * page->width;
    const double least = SPT_BELOW_AXES * page->em + 0.25 * style->height;
    const spt_box room = {0, page->width - width_beside(parts) * page->em, top,
                          top + (fixed ? fmax(style->height - top - below, least) : tallest)};
    bool exact = false;
    const spt_box content = content_of(parts, &exact);
    const spt_frame frame = spt_frame_fit(content, exact, &room, fixed, page->em);
    page->height = fmax(style->height, frame.axes.y1 + SPT_BELOW_AXES * page->em + below);
    return frame;
}

void spt_figure_marks(const spt_style *style, const spt_frame *frame, spt_page *page)
{
    const spt_pen pen = {SPT_POINT_PEN, SPT_BLACK, 5, SPT_PLUS};
    for (size_t i = 0; i < style->mark_count; i++) {
        if (!spt_box_contains(&frame->view, style->marks[i].z)) {
            continue;
        }
        const double complex at = spt_frame_place(frame, style->marks[i].z);
        spt_page_point(page, &pen, creal(at), cimag(at));
        if (style->marks[i].label[0] != '\0') {
            spt_words words = {0};
            (void)spt_words_literal(&words, style->marks[i].label, INFINITY);
            const double right = frame->axes.x1 - creal(at);
            const bool fits =
                right > (words.width + 0.6) * page->em || right > creal(at) - frame->axes.x0;
            const double rise = cimag(at) - frame->axes.y0 > 1.3 * page->em ? 0.6 : -0.8;
            spt_page_label(page, &words, creal(at) + (fits ? 0.4 : -0.4) * page->em,
                           cimag(at) - rise * page->em, fits ? SPT_FROM : SPT_UP_TO);
        }
    }
}

static void draw(const figure *parts, const spt_frame *frame, spt_page *page)
{
    const spt_style *style = parts->style;
    const double left = (page->width - text_width(page)) / 2;
    const double below_axes = frame->axes.y1 + SPT_BELOW_AXES * page->em;
    const double below_legend = below_axes + legend_height(parts, page);
    const double panel = panel_height(parts, page);
    spt_page_begin(page, style->dpi);
    (void)spt_figure_title(parts->result, parts->style, &frame->axes, page);
    spt_frame_draw_axes(frame, true, true, page);
    spt_frame_name_axes(frame, page);
    if (style->legend) {
        spt_bar_draw(&parts->scene->bar, &frame->axes, page);
        spt_legend_draw(&parts->scene->legend, page, left, page->width - left, below_axes);
    }
    spt_legend_draw(&parts->scene->caption, page, left, page->width - left,
                    below_legend + panel + 0.1 * page->em);
    spt_figure_marks(style, frame, page);
    if (parts->scene->map) {
        spt_map_draw(parts->result, frame, style->grey, page);
    }
    for (size_t i = 0; i < parts->scene->count; i++) {
        spt_layer_draw(&parts->scene->layers[i], frame, page);
    }
    spt_page_plot(page);
    if (parts->scene->panel != NULL) {
        parts->scene->panel->draw(parts->result, style, below_legend, page);
    }
    spt_page_end(page);
}

void spt_figure_draw(spt_scene *scene, const spt_result *result, const spt_style *style,
                     spt_page *page)
{
    if (!style->caption) {
        spt_legend_free(&scene->caption);
    }
    const figure parts = {result, style, scene};
    const spt_frame frame = lay_out(&parts, page);
    draw(&parts, &frame, page);
    page->script.failed = page->script.failed || scene->failed;
    spt_scene_free(scene);
}
