/* The figure of a spectrum. */
#include "plot/figure.h"
#include "plot/figures.h"

#include "base/box.h"
#include "base/memory.h"
#include "result/spectrum.h"

/* Blue for a negative index and orange for a positive one, darker as it grows. In grey, each index
 * up to 3 still has a shade of its own. */
static spt_pen pen_of(int index, bool grey)
{
    const spt_colour full = index < 0 ? 0x0072B2 : index > 0 ? 0xE69F00 : 0x707070;
    const double depth = 1 - pow(0.7, fmax(fabs((double)index), 1));
    const spt_colour colour = spt_colour_mix(SPT_WHITE, full, depth);
    return (spt_pen){SPT_FILL, spt_colour_for(colour, grey), 0, SPT_SOLID};
}

/* The least index above `after`, or `after` itself if there is none. */
static int next_index(const spt_spectrum_fields *fields, int after)
{
    int next = after;
    for (size_t i = 0; i < fields->region_count; i++) {
        const int index = fields->regions[i].index;
        next = index > after && (next == after || index < next) ? index : next;
    }
    return next;
}

static void add_regions(spt_scene *scene, const spt_spectrum_fields *fields, bool grey)
{
    for (int index = INT32_MIN; next_index(fields, index) != index;) {
        index = next_index(fields, index);
        const spt_pen pen = pen_of(index, grey);
        for (size_t i = 0; i < fields->region_count; i++) {
            if (fields->regions[i].index == index) {
                spt_scene_add(scene, (spt_layer){SPT_SHAPE_SET, "a region of the spectrum", pen,
                                                 .curves = &fields->regions[i].border});
            }
        }
        spt_words words = {0};
        spt_words_printf(&words, index != 0 ? "index $%d$" : "spectrum of index $%d$", index);
        spt_legend_add(&scene->legend, &words, &pen, NULL);
    }
}

/* A flat band is a curve with no length, which a line would not show. */
static void add_essential(spt_scene *scene, const spt_result *result, spt_points *flat)
{
    const spt_pen line = {SPT_LINE_PEN, SPT_BLACK, 1.1, SPT_SOLID};
    const spt_pen square = {SPT_POINT_PEN, SPT_BLACK, 3, SPT_OPEN_SQUARE};
    for (size_t c = 0; c < result->symbol.count; c++) {
        const spt_points *points = &result->symbol.at[c].points;
        spt_box box = SPT_NO_BOX;
        spt_box_include(&box, points->at, points->count);
        if (points->count > 0 && spt_box_size(box) < 1e-3 * spt_box_size(result->heading.region)) {
            scene->failed |= !spt_points_add(flat, points->at[0]);
        }
    }
    if (flat->count < result->symbol.count) {
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_LINES, "essential spectrum", line,
                                         .curves = &result->symbol});
        spt_legend_say(&scene->legend, "essential spectrum", &line);
    }
    if (spt_scene_add(scene, (spt_layer){SPT_SHAPE_POINTS, "flat bands", square, .points = flat})) {
        spt_legend_say(&scene->legend, "flat or narrow bands", &square);
    }
}

void spt_spectrum_figure(const spt_result *result, const spt_options *options, spt_page *page)
{
    spt_scene scene = {.bold_eigenvalues = true};
    spt_points flat = {0};
    spt_style style = options->style;
    style.symbol = false;
    add_regions(&scene, result->own, style.grey);
    add_essential(&scene, result, &flat);
    spt_scene_add_spectra(&scene, result, &style);
    if (result->heading.order > 0) {
        spt_caption_add_windows(&scene.caption, &result->heading, "");
    } else if (result->heading.eta > 0) {
        spt_caption_add(&scene.caption, "$d = $", result->heading.d, 4);
        spt_caption_add(&scene.caption, "$H = $", result->heading.eta, 3);
    }
    spt_figure_draw(&scene, result, &style, page);
    spt_points_free(&flat);
}
