/* The sets of a result's levels: a few as filled shapes, many as contour lines with a colour bar.
 */
#include "plot/scene.h"

/* With more levels than this, neighbouring fills are too alike to tell apart. */
enum { MOST_FILLED = 3 };

/* In points. */
static const double EDGE_WIDTH = 0.35;
static const double CONTOUR_WIDTH = 0.7;
static const double THIN_WIDTH = 1; /* of a line that stands for a whole strip */
static const double THIN_DOT = 3.6; /* larger than an eigenvalue's, which may lie on it */

typedef struct shades {
    spt_pen inner, band, edge;
    spt_colour thin;
} shades;

static spt_pen fill_of(spt_colour colour, double paler)
{
    return (spt_pen){.kind = SPT_FILL, .colour = spt_colour_mix(colour, SPT_WHITE, paler)};
}

/* For the level that has `rank` smaller ones. */
static shades filled_shades(size_t rank, size_t count, spt_stress stress, bool grey)
{
    const double position = count > 1 ? 0.4 + 0.5 * (double)rank / (double)(count - 1) : 0.42;
    const spt_colour full = spt_palette(position, grey);
    const spt_pen edge = {SPT_LINE_PEN, spt_palette(0.3 * position, grey), EDGE_WIDTH, SPT_SOLID};
    if (stress == SPT_STRESS_BANDS) {
        return (shades){fill_of(full, 0.72), fill_of(full, 0), edge, edge.colour};
    }
    /* A lone set can be light enough for dots and crosses to stand out on it. */
    return (shades){fill_of(full, count > 1 ? 0 : 0.25), fill_of(full, count > 1 ? 0.5 : 0.72),
                    edge, full};
}

/* The inner set is left white, so that a level is one line where its two curves coincide, and
 * opens into a pale band where they do not. */
static shades contour_shades(size_t rank, size_t count, bool grey)
{
    const spt_colour full = spt_line_palette((double)rank / (double)(count - 1), grey);
    return (shades){fill_of(SPT_WHITE, 0), fill_of(full, 0.7),
                    (spt_pen){SPT_LINE_PEN, full, CONTOUR_WIDTH, SPT_SOLID}, full};
}

/* The levels by increasing eps. */
static void sort_levels(const spt_result *result, const spt_level **levels)
{
    for (size_t i = 0; i < result->level_count; i++) {
        size_t place = i;
        for (; place > 0 && levels[place - 1]->eps > result->levels[i].eps; place--) {
            levels[place] = levels[place - 1];
        }
        levels[place] = &result->levels[i];
    }
}

static void name_level(spt_scene *scene, const spt_level *level, const shades *pens, bool banded,
                       bool powers)
{
    spt_words words = {0};
    spt_words_printf(&words, "$E = $");
    (powers ? spt_words_power : spt_words_number)(&words, level->eps, 6);
    spt_legend_add(&scene->legend, &words, &pens->inner, banded ? &pens->band : NULL);
}

/* With several levels, greys stand for the two shades of each. */
static void name_shades(spt_scene *scene, const spt_result *result, spt_stress stress, shades pens)
{
    const bool bands = stress == SPT_STRESS_BANDS;
    const spt_set *inner = &result->levels[0].inner;
    const bool lone = result->level_count == 1;
    if (!lone) {
        scene->legend.line_break = scene->legend.count;
        pens.inner = fill_of(SPT_BLACK, bands ? 0.85 : 0.55);
        pens.band = fill_of(SPT_BLACK, bands ? 0.55 : 0.8);
    }
    const bool unfilled = lone && inner->curves.count == 0;
    if (!unfilled || inner->lines.count + inner->dots.count == 0) {
        spt_legend_say(&scene->legend, unfilled ? "inner set (empty)" : "inner set", &pens.inner);
    }
    if (!result->heading.no_outer_bound) {
        spt_legend_say(&scene->legend, "between the bounds", &pens.band);
    }
}

/* The smallest eps comes last, on top. */
static void add_thin_parts(spt_scene *scene, const spt_level *const *levels, const shades *pens,
                           size_t count)
{
    bool lines = false;
    bool dots = false;
    spt_pen line = {SPT_LINE_PEN, SPT_BLACK, THIN_WIDTH, SPT_SOLID};
    spt_pen dot = {SPT_POINT_PEN, SPT_BLACK, THIN_DOT, SPT_DISC};
    for (size_t i = count; i-- > 0;) {
        const spt_set *inner = &levels[i]->inner;
        line.colour = dot.colour = pens[i].thin;
        lines |= spt_scene_add(scene, (spt_layer){SPT_SHAPE_LINES, "thin strips of an inner set",
                                                  line, .curves = &inner->lines});
        dots |= spt_scene_add(scene, (spt_layer){SPT_SHAPE_POINTS, "tiny pieces of an inner set",
                                                 dot, .points = &inner->dots});
    }
    if (lines || dots) {
        spt_words words = {0};
        spt_words_printf(&words, "inner set, too %s to fill", lines ? "thin" : "small");
        spt_legend_add(&scene->legend, &words, lines ? &line : NULL, dots ? &dot : NULL);
    }
}

static void add_sets(spt_scene *scene, const spt_level *const *levels, const shades *pens,
                     size_t count)
{
    for (size_t i = count; i-- > 0;) {
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_SET, "an outer set", pens[i].band,
                                         .curves = &levels[i]->outer.curves});
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_SET, "an inner set", pens[i].inner,
                                         .curves = &levels[i]->inner.curves});
    }
    for (size_t i = count; i-- > 0;) {
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_OUTLINE, "an outer boundary", pens[i].edge,
                                         .curves = &levels[i]->outer.curves});
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_OUTLINE, "an inner boundary", pens[i].edge,
                                         .curves = &levels[i]->inner.curves});
    }
}

void spt_scene_add_levels(spt_scene *scene, const spt_result *result, spt_stress stress, bool grey)
{
    const size_t count = result->level_count;
    const bool contours = count > MOST_FILLED;
    const bool finite = result->heading.order > 0;
    const bool banded = !finite && !result->heading.no_outer_bound;
    const spt_level *levels[SPT_MAX_LIST] = {NULL};
    shades pens[SPT_MAX_LIST] = {0};
    sort_levels(result, levels);
    for (size_t i = 0; i < count; i++) {
        pens[i] = contours ? contour_shades(i, count, grey) : filled_shades(i, count, stress, grey);
        if (contours) {
            scene->bar.at[scene->bar.count++] = (spt_bar_step){levels[i]->eps, pens[i].edge.colour};
        } else if (count > 1 || finite) {
            name_level(scene, levels[i], &pens[i], banded, levels[0]->eps < 1e-3);
        }
    }
    /* An infinite operator's spectrum may have an area and holes, which lines cannot tell apart. */
    if (contours && !finite && levels[0]->inner.curves.count > 0) {
        pens[0].inner = fill_of(pens[0].edge.colour, 0.9);
        spt_legend_say(&scene->legend, "inner set of the least $E$", &pens[0].inner);
    }
    add_sets(scene, levels, pens, count);
    if (contours && banded) {
        const spt_pen band = fill_of(SPT_BLACK, 0.8);
        spt_legend_say(&scene->legend, "between the bounds", &band);
    } else if (!contours && count > 0 && !finite) {
        name_shades(scene, result, stress, pens[0]);
    }
    add_thin_parts(scene, levels, pens, count);
}
