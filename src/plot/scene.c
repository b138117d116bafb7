#include "plot/scene.h"

#include "base/memory.h"
#include "plot/polygon.h"

typedef struct shades {
    spt_pen inner, band, edge;
} shades;

bool spt_scene_add(spt_scene *scene, spt_layer layer)
{
    if ((layer.curves == NULL || layer.curves->count == 0) &&
        (layer.points == NULL || layer.points->count == 0)) {
        return false;
    }
    if (SPT_RESERVE(scene->layers, scene->capacity, scene->count + 1)) {
        scene->layers[scene->count++] = layer;
    } else {
        scene->failed = true;
    }
    return true;
}

static spt_pen fill_of(spt_colour colour, double paler)
{
    return (spt_pen){.kind = SPT_FILL, .colour = spt_colour_mix(colour, SPT_WHITE, paler)};
}

/* For the level that has `rank` smaller ones. */
static shades shades_of(const spt_result *result, size_t rank, spt_stress stress, bool grey)
{
    const double count = (double)result->level_count;
    const double position = count > 1 ? 0.4 + 0.5 * (double)rank / (count - 1) : 0.42;
    const spt_colour full = spt_palette(position, grey);
    const spt_pen edge = {SPT_LINE_PEN, spt_palette(0.3 * position, grey), 0.35, SPT_SOLID};
    if (stress == SPT_STRESS_BANDS) {
        return (shades){fill_of(full, 0.72), fill_of(full, 0), edge};
    }
    /* A lone set can be light enough for dots and crosses to stand out on it. */
    return (shades){fill_of(full, count > 1 ? 0 : 0.25), fill_of(full, count > 1 ? 0.5 : 0.72),
                    edge};
}

static size_t rank_of(const spt_result *result, size_t index)
{
    size_t rank = 0;
    for (size_t i = 0; i < result->level_count; i++) {
        const double eps = result->levels[index].eps;
        rank += result->levels[i].eps < eps || (result->levels[i].eps == eps && i < index);
    }
    return rank;
}

static void name_level(spt_scene *scene, const spt_result *result, const spt_level *level,
                       const shades *pens, bool powers)
{
    const bool finite = result->heading.order > 0;
    if (result->level_count > 1 || finite) {
        spt_words words = {0};
        spt_words_printf(&words, "$E = $");
        (powers ? spt_words_power : spt_words_number)(&words, level->eps, 6);
        spt_legend_add(&scene->legend, &words, &pens->inner, finite ? NULL : &pens->band);
    }
}

/* With several levels, greys stand for the two shades of each. */
static void name_shades(spt_scene *scene, const spt_result *result, spt_stress stress, shades pens)
{
    const bool bands = stress == SPT_STRESS_BANDS;
    if (result->level_count > 1) {
        scene->legend.line_break = scene->legend.count;
        pens.inner = fill_of(SPT_BLACK, bands ? 0.85 : 0.55);
        pens.band = fill_of(SPT_BLACK, bands ? 0.55 : 0.8);
    }
    const bool empty = result->level_count == 1 && result->levels[0].inner.curves.count == 0;
    spt_legend_say(&scene->legend, empty ? "inner set (empty)" : "inner set", &pens.inner);
    spt_legend_say(&scene->legend, "between the bounds", &pens.band);
}

void spt_scene_add_levels(spt_scene *scene, const spt_result *result, spt_stress stress, bool grey)
{
    const spt_level *levels[SPT_MAX_LIST] = {NULL};
    shades pens[SPT_MAX_LIST] = {0};
    const size_t count = result->level_count;
    for (size_t i = 0; i < count; i++) {
        levels[rank_of(result, i)] = &result->levels[i];
        pens[i] = shades_of(result, i, stress, grey);
    }
    for (size_t i = count; i-- > 0 && levels[i] != NULL;) {
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_SET, "an outer set", pens[i].band,
                                         .curves = &levels[i]->outer.curves});
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_SET, "an inner set", pens[i].inner,
                                         .curves = &levels[i]->inner.curves});
    }
    for (size_t i = 0; i < count && levels[i] != NULL; i++) {
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_OUTLINE, "an outer boundary", pens[i].edge,
                                         .curves = &levels[i]->outer.curves});
        spt_scene_add(scene, (spt_layer){SPT_SHAPE_OUTLINE, "an inner boundary", pens[i].edge,
                                         .curves = &levels[i]->inner.curves});
        name_level(scene, result, levels[i], &pens[i], levels[0]->eps < 1e-3);
    }
    if (count > 0 && result->heading.order == 0) {
        name_shades(scene, result, stress, pens[0]);
    }
}

/* The walked or the undecided triangles of every set. */
static void add_triangles(spt_scene *scene, const spt_result *result, spt_layer layer)
{
    bool any = false;
    const spt_level *level = NULL;
    for (size_t i = 0; (level = spt_result_level(result, i / 2)) != NULL; i++) {
        const spt_set *set = i % 2 == 0 ? &level->inner : &level->outer;
        layer.points = layer.shape == SPT_SHAPE_MESH ? &set->triangles : &set->undecided;
        any = spt_scene_add(scene, layer) || any;
    }
    if (any) {
        spt_legend_say(&scene->legend, layer.name, &layer.pen);
    }
}

static void add_named(spt_scene *scene, spt_layer layer)
{
    if (spt_scene_add(scene, layer)) {
        spt_legend_say(&scene->legend, layer.name, &layer.pen);
    }
}

void spt_scene_add_triangles(spt_scene *scene, const spt_result *result, const spt_options *options)
{
    const spt_style *style = &options->style;
    if (options->triangles) {
        const spt_pen pen = {SPT_LINE_PEN, style->grey ? 0x404040 : 0x8A3A00, 0.2, SPT_SOLID};
        add_triangles(scene, result, (spt_layer){SPT_SHAPE_MESH, "walked triangles", .pen = pen});
    }
    if (style->undecided) {
        const spt_pen pen = {SPT_HATCH_PEN, style->grey ? 0x282828 : 0xA01858, 0.3, SPT_SOLID};
        add_triangles(scene, result, (spt_layer){SPT_SHAPE_HATCHED, "undecided", .pen = pen});
    }
}

void spt_scene_add_spectra(spt_scene *scene, const spt_result *result, const spt_style *style)
{
    const spt_colour accent = style->grey ? SPT_BLACK : 0x8C1C00;
    if (style->symbol) {
        const spt_pen pen = {SPT_DOTTED_PEN, SPT_BLACK, 0.9, SPT_DISC};
        add_named(scene, (spt_layer){SPT_SHAPE_DOTTED, "symbol", pen, .curves = &result->symbol});
    }
    const spt_pen disc = {SPT_POINT_PEN, SPT_BLACK, result->eigenvalues.count > 200 ? 1.2 : 2,
                          SPT_DISC};
    add_named(scene,
              (spt_layer){SPT_SHAPE_POINTS, "eigenvalues", disc, .points = &result->eigenvalues});
    const spt_pen cross = {SPT_POINT_PEN, accent, 2.8, SPT_CROSS};
    if (spt_scene_add(scene, (spt_layer){SPT_SHAPE_POINTS, "the finite section's eigenvalues",
                                         cross, .points = &result->section})) {
        spt_words words = {0};
        spt_words_printf(&words, "eigenvalues of the $%zu*%zu$ section", result->section.count,
                         result->section.count);
        spt_legend_add(&scene->legend, &words, &cross, NULL);
    }
}

spt_box spt_scene_extent(const spt_scene *scene)
{
    spt_box box = SPT_NO_BOX;
    for (size_t i = 0; i < scene->count; i++) {
        const spt_layer *layer = &scene->layers[i];
        if (layer->curves == NULL) {
            spt_box_include(&box, layer->points->at, layer->points->count);
        }
        for (size_t c = 0; layer->curves != NULL && c < layer->curves->count; c++) {
            spt_box_include(&box, layer->curves->at[c].points.at,
                            layer->curves->at[c].points.count);
        }
    }
    return box;
}

void spt_scene_free(spt_scene *scene)
{
    free(scene->layers);
    spt_legend_free(&scene->legend);
    spt_legend_free(&scene->caption);
    *scene = (spt_scene){0};
}
