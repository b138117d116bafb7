#include "plot/page.h"

#include <string.h>

static const double CM_PER_INCH = 2.54;
static const double SVG_DPI = 96;

/* Each terminal has its own idea of a point. These scales make lw 1 a line of one point, ps 1*dot
 * a disc of one point, and the font as large as asked. */
static void add_terminal(spt_page *page, spt_format_kind format, int dpi)
{
    spt_text *script = &page->script;
    const double font = page->em / SPT_CM_PER_POINT;
    const double resolution = format == SPT_PNG ? dpi : SVG_DPI;
    const double pixels = resolution / 72; /* in a point */
    const double across = round(page->width / CM_PER_INCH * resolution);
    const double down = round(page->height / CM_PER_INCH * resolution);
    switch (format) {
    case SPT_PNG:
        spt_text_printf(script,
                        "dot = %.4g; set terminal pngcairo size %.0f,%.0f font 'sans,%.3g' "
                        "fontscale %.4g lw %.4g rounded",
                        pixels / 6, across, down, font, 0.75 * pixels, pixels);
        break;
    case SPT_PDF:
        spt_text_printf(script,
                        "dot = 0.1667; set terminal pdfcairo size %.4gcm,%.4gcm font 'sans,%.3g' "
                        "fontscale 0.75 lw 2 rounded",
                        page->width, page->height, font);
        break;
    case SPT_SVG:
        spt_text_printf(script,
                        "dot = %.4g; set terminal svg size %.0f,%.0f font 'sans-serif,%.3g' "
                        "lw %.4g dl 2.5 rounded background 'white'",
                        pixels / 9, across, down, font * pixels, pixels);
        break;
    default:
        spt_text_printf(script,
                        "dot = 0.3; set terminal tikz size %.4gcm,%.4gcm font ',%.3g' "
                        "charsize %.3gcm,%.3gcm tightboundingbox; set termoption lw 2.5",
                        page->width, page->height, font, 0.55 * page->em, 1.2 * page->em);
    }
}

spt_page spt_page_new(const bool formats[SPT_FORMATS])
{
    spt_page page = {0};
    memcpy(page.formats, formats, sizeof page.formats);
    if (memchr(page.formats, true, sizeof page.formats) == NULL) {
        page.formats[SPT_PNG] = true;
    }
    spt_text_add(&page.data, "# What " SPT_SCRIPT_FILE " draws: clipped, thinned, and in the units "
                             "of its axes.\n");
    return page;
}

void spt_page_begin(spt_page *page, int dpi)
{
    spt_text *script = &page->script;
    spt_text_add(script, "# Written by spectrace. To draw the figure again, run this here:\n"
                         "#   gnuplot -d " SPT_SCRIPT_FILE "\n"
                         "set encoding utf8; unset decimalsign\n"
                         "data = '" SPT_DATA_FILE "'\n"
                         "do for [format in '");
    const char *space = "";
    for (int format = 0; format < SPT_FORMATS; format++) {
        if (page->formats[format]) {
            spt_text_printf(script, "%s%s", space, spt_format_names[format]);
            space = " ";
        }
    }
    spt_text_add(script, "'] {\n");
    for (int format = 0; format < SPT_FORMATS; format++) {
        if (page->formats[format]) {
            spt_text_printf(script, "  if (format eq '%s') { ", spt_format_names[format]);
            add_terminal(page, (spt_format_kind)format, dpi);
            spt_text_add(script, " }\n");
        }
    }
    spt_page_command(page, "reset; tex = format eq 'tikz'; set output 'figure.'.format");
    spt_page_command(page, "set multiplot; unset key; set minussign");
    spt_page_command(page, "set border front lw 0.5; set tics front out nomirror scale 0.5, 0.25");
    spt_page_command(page, "set xtics offset 0, 0.25; set ytics offset 0.3, 0");
}

void spt_page_end(spt_page *page)
{
    spt_page_command(page, "unset multiplot; unset output");
    spt_text_add(&page->script, "}\n");
}

void spt_page_command(spt_page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    spt_text_add(&page->script, "  ");
    spt_text_vprintf(&page->script, format, arguments);
    spt_text_add(&page->script, "\n");
    va_end(arguments);
}

void spt_page_string(spt_page *page, spt_words *words)
{
    spt_text *script = &page->script;
    const char *plain = words->plain.data != NULL ? words->plain.data : "";
    const char *tex = words->tex.data != NULL ? words->tex.data : "";
    const bool both = page->formats[SPT_TIKZ] && strcmp(plain, tex) != 0;
    if (both) {
        /* The empty string tells gnuplot that a string follows, and not a label's number. */
        spt_text_add(script, "''.(tex ? ");
        spt_gnuplot_quote(script, tex);
        spt_text_add(script, " : ");
    }
    spt_gnuplot_quote(script, plain);
    spt_text_add(script, both ? ")" : "");
    script->failed = script->failed || words->plain.failed || words->tex.failed;
    spt_words_free(words);
}

void spt_page_position(spt_page *page, double x, double y)
{
    spt_text_printf(&page->script, " screen %.4f, %.4f", x / page->width, 1 - y / page->height);
}

void spt_page_label(spt_page *page, spt_words *words, double x, double y, spt_anchor anchor)
{
    static const char *const anchors[] = {"left", "center", "right", "center rotate by 90"};
    const bool literal = words->literal;
    spt_text_add(&page->script, "  set label ");
    spt_page_string(page, words);
    spt_text_add(&page->script, " at");
    spt_page_position(page, x, y);
    spt_text_printf(&page->script, " %s front%s\n", anchors[anchor], literal ? " noenhanced" : "");
}

void spt_page_point(spt_page *page, const spt_pen *pen, double x, double y)
{
    spt_text_add(&page->script, "  set label at");
    spt_page_position(page, x, y);
    spt_text_add(&page->script, " front point ");
    spt_pen_properties(&page->script, pen);
    spt_text_add(&page->script, "\n");
}

void spt_page_shape(spt_page *page, const spt_pen *pen, spt_box box)
{
    const bool fill = pen->kind == SPT_FILL;
    spt_text_add(&page->script, fill ? "  set object rectangle from" : "  set arrow from");
    spt_page_position(page, box.x0, box.y1);
    spt_text_add(&page->script, " to");
    spt_page_position(page, box.x1, box.y0);
    spt_text_add(&page->script, fill ? " noclip " : " nohead ");
    spt_pen_properties(&page->script, pen);
    spt_text_add(&page->script, "\n");
}

void spt_page_axes(spt_page *page, const spt_box *box)
{
    spt_page_command(page, "set margins screen %.5f, screen %.5f, screen %.5f, screen %.5f",
                     box->x0 / page->width, box->x1 / page->width, 1 - box->y1 / page->height,
                     1 - box->y0 / page->height);
}

void spt_page_draw(spt_page *page, const char *name, spt_text *block, const spt_pen *pen)
{
    page->data.failed = page->data.failed || block->failed;
    if (block->length > 0) {
        spt_text_printf(&page->data, "# index %zu: %s\n", page->blocks, name);
        spt_text_append(&page->data, block->data, block->length);
        spt_text_add(&page->data, "\n\n");
        spt_text_printf(&page->script, "%s data index %zu ",
                        page->clauses++ == 0 ? "  plot" : ", \\\n      ", page->blocks++);
        if (pen != NULL) {
            spt_pen_clause(&page->script, pen);
        } else {
            spt_text_add(&page->script, "with image");
        }
    }
    spt_text_free(block);
}

void spt_page_plot(spt_page *page)
{
    spt_text_add(&page->script, page->clauses == 0 ? "  plot NaN\n" : "\n");
    spt_page_command(page, "unset label; unset object; unset arrow");
    page->clauses = 0;
}
