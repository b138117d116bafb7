/* The figure of a sweep of sets: a small picture of the plane for each value, all on the same axes,
 * with one legend. */
#include "base/box.h"
#include "plot/figure.h"
#include "plot/figures.h"
#include "result/summary.h"
#include "sweep/sweep.h"

#include <string.h>

/* A longer sweep is shown by so many values, evenly chosen. */
enum { MOST_PANELS = 16, MOST_COLUMNS = 4 };

enum { LEAST_DIGITS = 4 }; /* of a panel's value */

/* In ems: the least width of a column, and of all that stands beside the columns; the gap between
 * two columns; and the room above a panel for its value. */
static const double NARROWEST = 8;
static const double BESIDE = 7;
static const double GAP = 1;
static const double HEADING = 1.9;

static const double TALLEST = 1.2;     /* a panel's height over its width */
static const double FLAT = 0.45;       /* content flatter than this gets fewer, wider columns */
static const double LEAST_SHARE = 0.4; /* of a fixed height, that the panels keep */

typedef struct sheet {
    const spt_result *result;
    const spt_style *style;
    size_t count, columns, rows;
    const spt_sweep_entry *entries[MOST_PANELS];
    spt_scene scenes[MOST_PANELS];
    spt_legend legend, caption;
    const spt_bar *bar;
} sheet;

static void choose_entries(sheet *s)
{
    const spt_sweep_results *sweep = spt_sweep_of(s->result);
    size_t results = 0;
    for (size_t i = 0; i < sweep->count; i++) {
        results += sweep->entries[i].result != NULL;
    }
    const size_t shown = results < MOST_PANELS ? results : MOST_PANELS;
    for (size_t i = 0, rank = 0; i < sweep->count && s->count < shown; i++) {
        const size_t due = spt_evenly_chosen(s->count, shown, results);
        if (sweep->entries[i].result != NULL && rank++ == due) {
            s->entries[s->count++] = &sweep->entries[i];
        }
    }
    if (shown < sweep->count && s->style->caption) {
        spt_words words = {0};
        spt_words_printf(&words, "$%zu$ of $%zu$ values", shown, sweep->count);
        spt_legend_add(&s->caption, &words, NULL, NULL);
    }
}

static bool is_listed(const spt_legend *legend, const spt_words *words)
{
    for (size_t i = 0; words->plain.data != NULL && i < legend->count; i++) {
        const char *listed = legend->items[i].words.plain.data;
        if (listed != NULL && strcmp(listed, words->plain.data) == 0) {
            return true;
        }
    }
    return false;
}

/* Takes the items that the common legend lacks. */
static void merge_legend(spt_legend *common, spt_legend *own)
{
    common->line_break = common->count == 0 ? own->line_break : common->line_break;
    common->failed = common->failed || own->failed;
    for (size_t i = 0; i < own->count; i++) {
        spt_item *item = &own->items[i];
        if (!is_listed(common, &item->words)) {
            spt_legend_add(common, &item->words, item->pen_count > 0 ? &item->pens[0] : NULL,
                           item->pen_count > 1 ? &item->pens[1] : NULL);
        }
    }
}

static void add_caption(sheet *s)
{
    const spt_result *first = s->entries[0]->result;
    const spt_heading *loosest = &s->result->heading;
    bool alike = true;
    for (size_t i = 0; i < s->count; i++) {
        const spt_heading *own = &s->entries[i]->result->heading;
        const bool same_windows =
            own->endless ? loosest->endless
                         : own->blocks == loosest->blocks && own->delta == loosest->delta;
        alike = alike && same_windows && own->d == loosest->d && own->eta == loosest->eta &&
                own->order == loosest->order;
    }
    spt_caption_add_eps(&s->caption, first->level_count == 1 ? first->levels : NULL);
    if (alike || loosest->order == 0) {
        spt_caption_add_windows(&s->caption, loosest, alike ? "" : "loosest: ");
    }
}

static spt_box content_of(const sheet *s, bool *exact)
{
    *exact = s->style->has_zoom || s->result->heading.clipped;
    if (*exact) {
        return s->style->has_zoom ? s->style->zoom : s->result->heading.region;
    }
    spt_box box = SPT_NO_BOX;
    for (size_t i = 0; i < s->count; i++) {
        const spt_box own = spt_scene_extent(&s->scenes[i]);
        box = (spt_box){fmin(box.x0, own.x0), fmax(box.x1, own.x1), fmin(box.y0, own.y0),
                        fmax(box.y1, own.y1)};
    }
    for (size_t i = 0; i < s->style->mark_count; i++) {
        spt_box_include(&box, &s->style->marks[i].z, 1);
    }
    return box;
}

/* About as many rows as columns, and twice as many for flat pictures. */
static size_t usual_columns(const sheet *s, spt_box content)
{
    const bool flat = content.y1 - content.y0 < FLAT * (content.x1 - content.x0);
    const double count = (double)s->count;
    const double wanted = flat ? round(sqrt(count / 2)) : count <= 3 ? count : ceil(sqrt(count));
    return (size_t)fmin(fmax(wanted, 1), MOST_COLUMNS);
}

static double height_below(const sheet *s, const spt_page *page)
{
    const double width = page->width - page->em;
    return (SPT_BELOW_AXES + 0.4) * page->em + spt_legend_height(&s->legend, width, page->em) +
           spt_legend_height(&s->caption, width, page->em);
}

/* Settles the font and the page's height, and returns the frame of the top left panel. */
static spt_frame lay_out_in(sheet *s, size_t across, spt_page *page)
{
    bool exact = false;
    const spt_box content = content_of(s, &exact);
    s->columns = across;
    s->rows = (s->count + across - 1) / across;
    const double columns = (double)s->columns;
    const double rows = (double)s->rows;
    const double bar = s->bar != NULL ? spt_bar_width(s->bar) : 0;
    const double fixed = s->style->height;
    spt_figure_set_font(s->style, fmax(columns, 2) * NARROWEST + BESIDE + bar, page);
    if (fixed > 0) {
        const double text = spt_figure_title(s->result, s->style, NULL, page) +
                            rows * HEADING * page->em + height_below(s, page);
        page->em *= fmin(1, (1 - LEAST_SHARE) * fixed / text);
    }
    const double em = page->em;
    const double top = spt_figure_title(s->result, s->style, NULL, page) - 0.5 * em;
    const double beside = (SPT_RIGHT_OF_AXES + bar + (columns - 1) * GAP) * em;
    spt_frame frame = {.labels = 5 * em};
    /* The ticks' labels and the panels' width depend on each other. */
    for (int pass = 0; pass < 3; pass++) {
        const double width = (page->width - frame.labels - beside) / columns;
        const double height = fixed > 0
                                  ? (fixed - top - height_below(s, page)) / rows - HEADING * em
                                  : fmin(TALLEST * width, page->width / 1.5);
        const spt_box room = {0, frame.labels + width + SPT_RIGHT_OF_AXES * em, 0,
                              height + SPT_BELOW_AXES * em};
        frame = spt_frame_fit(content, exact, &room, fixed > 0, em);
    }
    const double width = frame.axes.x1 - frame.axes.x0;
    const double height = frame.axes.y1 - frame.axes.y0;
    const double x0 = (page->width + frame.labels - beside - columns * width) / 2;
    frame.axes = (spt_box){x0, x0 + width, top + HEADING * em, top + HEADING * em + height};
    page->height = fmax(fixed, top + rows * (HEADING * em + height) + height_below(s, page));
    return frame;
}

/* A page of a fixed height gets the grid that makes the panels largest. */
static spt_frame lay_out(sheet *s, spt_page *page)
{
    bool exact = false;
    size_t best = usual_columns(s, content_of(s, &exact));
    double largest = 0;
    for (size_t across = 1; s->style->height > 0 && across <= s->count; across++) {
        const double scale = lay_out_in(s, across, page).scale;
        best = scale > largest ? across : best;
        largest = fmax(largest, scale);
    }
    return lay_out_in(s, best, page);
}

/* Enough to tell each panel's value from the next. */
static int digits_of_values(const sheet *s)
{
    int digits = LEAST_DIGITS;
    for (size_t i = 0; i + 1 < s->count; i++) {
        const double a = s->entries[i]->value;
        const double b = s->entries[i + 1]->value;
        digits = a != b ? spt_digits_between(fmin(a, b), fmax(a, b), digits) : digits;
    }
    return digits;
}

static spt_frame frame_at(spt_frame frame, size_t column, size_t row, double em)
{
    const spt_box *axes = &frame.axes;
    const double x = (double)column * (axes->x1 - axes->x0 + GAP * em);
    const double y = (double)row * (axes->y1 - axes->y0 + HEADING * em);
    frame.axes = (spt_box){axes->x0 + x, axes->x1 + x, axes->y0 + y, axes->y1 + y};
    return frame;
}

static void draw_panel(const sheet *s, size_t index, const spt_frame *first, spt_page *page)
{
    const size_t column = index % s->columns;
    const spt_frame frame = frame_at(*first, column, index / s->columns, page->em);
    spt_frame_draw_axes(&frame, index + s->columns >= s->count, column == 0, page);
    char value[32];
    (void)spt_format(value, sizeof value, " = %.*g", digits_of_values(s), s->entries[index]->value);
    spt_words words = {0};
    (void)spt_words_literal(&words, spt_sweep_of(s->result)->parameter, INFINITY);
    (void)spt_words_literal(&words, value, INFINITY);
    spt_page_label(page, &words, (frame.axes.x0 + frame.axes.x1) / 2,
                   frame.axes.y0 - 0.7 * page->em, SPT_CENTRED);
    spt_figure_marks(s->style, &frame, page);
    for (size_t i = 0; i < s->scenes[index].count; i++) {
        spt_layer_draw(&s->scenes[index].layers[i], &frame, page);
    }
    spt_page_plot(page);
}

static void draw(sheet *s, const spt_frame *first, spt_page *page)
{
    const spt_box last = frame_at(*first, s->columns - 1, s->rows - 1, page->em).axes;
    spt_frame whole = *first;
    whole.axes.x1 = last.x1;
    whole.axes.y1 = last.y1;
    const double left = page->em / 2;
    const double below = last.y1 + SPT_BELOW_AXES * page->em;
    const double legend = spt_legend_height(&s->legend, page->width - page->em, page->em);
    spt_page_begin(page, s->style->dpi);
    (void)spt_figure_title(s->result, s->style, &whole.axes, page);
    spt_frame_name_axes(&whole, page);
    if (s->bar != NULL) {
        spt_bar_draw(s->bar, &whole.axes, page);
    }
    spt_legend_draw(&s->legend, page, left, page->width - left, below);
    spt_legend_draw(&s->caption, page, left, page->width - left, below + legend + 0.1 * page->em);
    for (size_t i = 0; i < s->count; i++) {
        draw_panel(s, i, first, page);
    }
    spt_page_end(page);
}

void spt_sets_sweep_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    sheet s = {.result = result, .style = &options->style};
    choose_entries(&s);
    if (s.count == 0) {
        return;
    }
    for (size_t i = 0; i < s.count; i++) {
        spt_scene_add_trace(&s.scenes[i], s.entries[i]->result, options);
        if (s.style->legend) {
            merge_legend(&s.legend, &s.scenes[i].legend);
            s.bar = &s.scenes[0].bar;
        }
    }
    if (s.style->caption) {
        add_caption(&s);
    }
    const spt_frame first = lay_out(&s, page);
    draw(&s, &first, page);
    for (size_t i = 0; i < s.count; i++) {
        page->script.failed = page->script.failed || s.scenes[i].failed;
        spt_scene_free(&s.scenes[i]);
    }
    spt_legend_free(&s.legend);
    spt_legend_free(&s.caption);
}
