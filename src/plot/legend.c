#include "plot/legend.h"

#include "base/memory.h"

/* In ems. */
static const double SAMPLE = 1.6;
static const double AFTER_SAMPLE = 0.5;
static const double BETWEEN_ITEMS = 1.1;

void spt_legend_add(spt_legend *legend, spt_words *words, const spt_pen *first,
                    const spt_pen *second)
{
    if (!SPT_RESERVE(legend->items, legend->capacity, legend->count + 1)) {
        legend->failed = true;
        spt_words_free(words);
        return;
    }
    spt_item item = {.words = *words};
    if (first != NULL) {
        item.pens[item.pen_count++] = *first;
    }
    if (second != NULL) {
        item.pens[item.pen_count++] = *second;
    }
    legend->items[legend->count++] = item;
    *words = (spt_words){0};
}

void spt_legend_say(spt_legend *legend, const char *text, const spt_pen *pen)
{
    spt_words words = {0};
    spt_words_printf(&words, "%s", text);
    spt_legend_add(legend, &words, pen, NULL);
}

static double item_width(const spt_item *item)
{
    return item->words.width + (item->pen_count > 0 ? SAMPLE + AFTER_SAMPLE : 0);
}

/* The end of the line that starts at `first`, and its width in ems. */
static size_t line_end(const spt_legend *legend, size_t first, double room, double *width)
{
    *width = item_width(&legend->items[first]);
    size_t end = first + 1;
    while (end < legend->count && end != legend->line_break &&
           *width + BETWEEN_ITEMS + item_width(&legend->items[end]) <= room) {
        *width += BETWEEN_ITEMS + item_width(&legend->items[end++]);
    }
    return end;
}

static size_t line_count(const spt_legend *legend, double room)
{
    size_t lines = 0;
    double width = 0;
    for (size_t first = 0; first < legend->count; first = line_end(legend, first, room, &width)) {
        lines++;
    }
    return lines;
}

double spt_legend_height(const spt_legend *legend, double width, double em)
{
    return (double)line_count(legend, width / em) * SPT_LINE_HEIGHT * em;
}

/* The least room that needs no more lines, so that no item is left alone on the last. */
static double balanced_room(const spt_legend *legend, double room)
{
    const size_t lines = line_count(legend, room);
    while (room > 1 && line_count(legend, room - 1) == lines) {
        room -= 1;
    }
    return room;
}

static void draw_sample(spt_page *page, const spt_pen *pen, double x0, double x1, double y)
{
    const double half = pen->kind == SPT_LINE_PEN ? 0 : 0.4 * page->em;
    const int parts = pen->kind == SPT_DOTTED_PEN ? 4 : pen->kind == SPT_HATCH_PEN ? 3 : 1;
    for (int i = 0; i < parts; i++) {
        const double x = x0 + (x1 - x0) * (i + 0.5) / parts;
        if (pen->kind == SPT_POINT_PEN || pen->kind == SPT_DOTTED_PEN) {
            spt_page_point(page, pen, x, y);
        } else {
            const double reach = pen->kind == SPT_HATCH_PEN ? half : (x1 - x0) / 2;
            spt_page_shape(page, pen, (spt_box){x - reach, x + reach, y - half, y + half});
        }
    }
}

static void draw_item(spt_page *page, spt_item *item, double x, double y)
{
    const double sample = SAMPLE * page->em;
    for (size_t i = 0; i < item->pen_count; i++) {
        const bool beside = i > 0 && item->pens[i].kind == SPT_FILL;
        draw_sample(page, &item->pens[i], beside ? x + sample / 2 : x, x + sample, y);
    }
    spt_page_label(page, &item->words, x + sample + AFTER_SAMPLE * page->em, y, SPT_FROM);
}

/* As one label, so that it is centred and evenly spaced in any font. */
static void draw_caption(spt_page *page, spt_item *items, size_t count, double x, double y)
{
    spt_words line = {0};
    for (size_t i = 0; i < count; i++) {
        spt_words_printf(&line, "%s", i > 0 ? ",  " : "");
        spt_words_join(&line, &items[i].words);
    }
    spt_page_label(page, &line, x, y, SPT_CENTRED);
}

void spt_legend_draw(spt_legend *legend, spt_page *page, double x0, double x1, double top)
{
    page->script.failed = page->script.failed || legend->failed;
    const double room = balanced_room(legend, (x1 - x0) / page->em);
    double y = top + SPT_LINE_HEIGHT * page->em / 2;
    for (size_t first = 0; first < legend->count;) {
        double width = 0;
        const size_t end = line_end(legend, first, room, &width);
        if (legend->items[first].pen_count == 0) {
            draw_caption(page, &legend->items[first], end - first, (x0 + x1) / 2, y);
            first = end;
        }
        for (double x = (x0 + x1 - width * page->em) / 2; first < end; first++) {
            const double advance = (item_width(&legend->items[first]) + BETWEEN_ITEMS) * page->em;
            draw_item(page, &legend->items[first], x, y);
            x += advance;
        }
        y += SPT_LINE_HEIGHT * page->em;
    }
}

void spt_legend_free(spt_legend *legend)
{
    for (size_t i = 0; i < legend->count; i++) {
        spt_words_free(&legend->items[i].words);
    }
    free(legend->items);
    *legend = (spt_legend){0};
}
