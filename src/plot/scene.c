#include "plot/scene.h"

#include "base/memory.h"
#include "plot/polygon.h"

/* More eigenvalues than this get smaller marks, so that they do not run together. */
enum { CROWD = 200 };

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

static double least_doubtful_error(const spt_scene *scene, const spt_result *result,
                                   const spt_style *style)
{
    spt_box box = spt_scene_extent(scene);
    spt_box_include(&box, result->eigenvalues.at, result->eigenvalues.count);
    spt_box_include(&box, result->section.at, result->section.count);
    if (style->has_zoom || result->heading.clipped || scene->whole_region) {
        box = style->has_zoom ? style->zoom : result->heading.region;
    }
    return SPT_DOUBTFUL_SHARE * fmax(box.x1 - box.x0, box.y1 - box.y0);
}

/* Points without an estimate are not called doubtful. */
static void split(spt_scene *scene, const spt_points *points, const spt_doubles *errors,
                  double least_error, spt_split_points *parts)
{
    for (size_t i = 0; i < points->count; i++) {
        const bool doubtful = i < errors->count && !(errors->at[i] <= least_error);
        scene->failed |= !spt_points_add(doubtful ? &parts->doubtful : &parts->sure, points->at[i]);
    }
}

static void add_eigenvalues(spt_scene *scene, bool crowded, bool grey)
{
    const spt_pen disc = {SPT_POINT_PEN, SPT_BLACK,
                          (crowded ? 1.2 : 2) * (scene->bold_eigenvalues ? 1.8 : 1), SPT_DISC};
    const spt_pen ring = {SPT_POINT_PEN, grey ? 0x505050 : SPT_VERMILION, crowded ? 2.2 : 3,
                          SPT_RING};
    add_named(scene, (spt_layer){SPT_SHAPE_POINTS, "eigenvalues", disc,
                                 .points = &scene->eigenvalues.sure});
    add_named(scene, (spt_layer){SPT_SHAPE_POINTS, "eigenvalues in doubt from rounding", ring,
                                 .points = &scene->eigenvalues.doubtful});
}

static void add_section(spt_scene *scene, size_t order, bool grey)
{
    const spt_pen cross = {SPT_POINT_PEN, grey ? SPT_BLACK : 0x8C1C00, 2.8, SPT_CROSS};
    const spt_pen square = {SPT_POINT_PEN, grey ? 0x505050 : SPT_VERMILION, 2.4, SPT_OPEN_SQUARE};
    spt_words words = {0};
    if (spt_scene_add(scene, (spt_layer){SPT_SHAPE_POINTS, "the finite section's eigenvalues",
                                         cross, .points = &scene->section.sure})) {
        spt_words_printf(&words, "eigenvalues of the $%zu*%zu$ section", order, order);
        spt_legend_add(&scene->legend, &words, &cross, NULL);
    }
    if (spt_scene_add(scene, (spt_layer){SPT_SHAPE_POINTS, "the section's doubtful eigenvalues",
                                         square, .points = &scene->section.doubtful})) {
        spt_words_printf(&words, "$%zu*%zu$ section: in doubt from rounding", order, order);
        spt_legend_add(&scene->legend, &words, &square, NULL);
    }
}

/* An inner set that is all lines follows the symbol's curves, which dots would only roughen. */
static bool lines_show_symbol(const spt_result *result)
{
    for (size_t i = 0; result->heading.order == 0 && i < result->level_count; i++) {
        if (result->levels[i].inner.lines.count > 0 && result->levels[i].inner.curves.count == 0) {
            return true;
        }
    }
    return false;
}

void spt_scene_add_spectra(spt_scene *scene, const spt_result *result, const spt_style *style)
{
    if (style->symbol && !lines_show_symbol(result)) {
        const spt_pen pen = {SPT_DOTTED_PEN, SPT_BLACK, 0.9, SPT_DISC};
        add_named(scene, (spt_layer){SPT_SHAPE_DOTTED, "symbol", pen, .curves = &result->symbol});
    }
    const double least_error = least_doubtful_error(scene, result, style);
    split(scene, &result->eigenvalues, &result->eigenvalue_errors, least_error,
          &scene->eigenvalues);
    split(scene, &result->section, &result->section_errors, least_error, &scene->section);
    add_eigenvalues(scene, result->eigenvalues.count > CROWD, style->grey);
    add_section(scene, result->section.count, style->grey);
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
    spt_points_free(&scene->eigenvalues.sure);
    spt_points_free(&scene->eigenvalues.doubtful);
    spt_points_free(&scene->section.sure);
    spt_points_free(&scene->section.doubtful);
    spt_legend_free(&scene->legend);
    spt_legend_free(&scene->caption);
    *scene = (spt_scene){0};
}
