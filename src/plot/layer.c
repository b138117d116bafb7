/* Writes a layer's data. We clip it ourselves, since gnuplot fills clipped polygons wrongly, and
 * thin it, since TeX runs out of memory on a curve of many thousand points. */
#include "plot/polygon.h"
#include "plot/raster.h"
#include "plot/scene.h"

#include <stdlib.h>

/* In cm on the page. */
static const double FINEST = 0.001; /* how far thinning may move a line */
static const double DOT_GAP = 0.11; /* along a dotted line */

typedef struct writer {
    const spt_frame *frame;
    spt_raster raster;
    spt_text shapes, dots;
} writer;

static void add_dot(writer *out, double complex z, int reach)
{
    if (spt_raster_claim(&out->raster, z, reach)) {
        spt_frame_write(out->frame, &out->dots, z, "\n");
    }
}

/* Writes a polyline and empties it. */
static void add_line(writer *out, spt_points *line)
{
    spt_polyline_thin(line, FINEST / out->frame->scale);
    spt_text_add(&out->shapes, line->count > 0 && out->shapes.length > 0 ? "\n" : "");
    for (size_t i = 0; i < line->count; i++) {
        spt_frame_write(out->frame, &out->shapes, line->at[i], "\n");
    }
    line->count = 0;
}

static bool is_speck(const writer *out, const double complex *points, size_t count)
{
    spt_box box = SPT_NO_BOX;
    spt_box_include(&box, points, count);
    return count > 0 && fmax(box.x1 - box.x0, box.y1 - box.y0) * out->frame->scale < SPT_SPECK;
}

static bool add_polygon(writer *out, spt_points *polygon)
{
    if (!spt_polygon_clip(polygon, &out->frame->view)) {
        return false;
    }
    if (polygon->count >= 3 && !is_speck(out, polygon->at, polygon->count)) {
        if (!spt_points_add(polygon, polygon->at[0])) {
            return false;
        }
        add_line(out, polygon);
    }
    return true;
}

static bool add_set(writer *out, const spt_curves *curves)
{
    spt_curves polygons = {0};
    bool good = spt_polygons_of_set(curves, &polygons);
    for (size_t i = 0; good && i < polygons.count; i++) {
        good = add_polygon(out, &polygons.at[i].points);
    }
    spt_curves_free(&polygons);
    return good;
}

static bool add_outline(writer *out, const double complex *points, size_t count, bool closed)
{
    if (is_speck(out, points, count)) {
        add_dot(out, points[0], 0);
        return true;
    }
    spt_points line = {0};
    bool good = true;
    for (size_t i = 0; good && i + !closed < count; i++) {
        double complex a = points[i];
        double complex b = points[(i + 1) % count];
        if (spt_segment_clip(&a, &b, &out->frame->view)) {
            if (line.count > 0 && line.at[line.count - 1] != a) {
                add_line(out, &line);
            }
            good = (line.count > 0 || spt_points_add(&line, a)) && spt_points_add(&line, b);
        }
    }
    add_line(out, &line);
    spt_points_free(&line);
    return good;
}

/* Our own dots, because each terminal spaces a dotted line differently. */
static void add_dotted(writer *out, const spt_points *line)
{
    const double gap = DOT_GAP / out->frame->scale;
    const double longest =
        2.0 * (out->raster.columns + out->raster.rows) * SPT_SPECK / out->frame->scale;
    double ahead = 0;
    if (line->count > 0) {
        add_dot(out, line->at[0], 2);
    }
    for (size_t i = 0; i + 1 < line->count; i++) {
        double complex a = line->at[i];
        double complex b = line->at[i + 1];
        if (spt_segment_clip(&a, &b, &out->frame->view) && cabs(b - a) <= longest) {
            const double length = cabs(b - a);
            while (ahead < length) {
                add_dot(out, a + (b - a) * (ahead / length), 2);
                ahead += gap;
            }
            ahead -= length;
        }
    }
}

static bool add_curves(writer *out, spt_layer_shape shape, const spt_curves *curves)
{
    if (shape == SPT_SHAPE_SET) {
        return add_set(out, curves);
    }
    bool good = true;
    for (size_t i = 0; good && i < curves->count; i++) {
        const spt_points *points = &curves->at[i].points;
        if (shape == SPT_SHAPE_DOTTED) {
            add_dotted(out, points);
        } else {
            good = add_outline(out, points->at, points->count, shape == SPT_SHAPE_OUTLINE);
        }
    }
    return good;
}

static bool add_points(writer *out, spt_layer_shape shape, const spt_points *points)
{
    const size_t stride = shape == SPT_SHAPE_POINTS ? 1 : 3;
    bool good = true;
    for (size_t i = 0; good && i + stride <= points->count; i += stride) {
        if (shape == SPT_SHAPE_POINTS) {
            add_dot(out, points->at[i], 0);
        } else if (shape == SPT_SHAPE_MESH) {
            good = add_outline(out, &points->at[i], 3, true);
        } else {
            spt_raster_cover(&out->raster, &points->at[i]);
        }
    }
    if (shape == SPT_SHAPE_HATCHED) {
        spt_raster_hatch(&out->raster, &out->shapes, &out->dots);
    }
    return good;
}

void spt_layer_draw(const spt_layer *layer, const spt_frame *frame, spt_page *page)
{
    writer out = {frame, .raster = spt_raster_new(frame)};
    const bool good = out.raster.cells != NULL &&
                      (layer->curves != NULL ? add_curves(&out, layer->shape, layer->curves)
                                             : add_points(&out, layer->shape, layer->points));
    free(out.raster.cells);
    out.shapes.failed = out.shapes.failed || !good;
    const bool own_dots = layer->shape == SPT_SHAPE_POINTS || layer->shape == SPT_SHAPE_DOTTED;
    const spt_pen speck = {SPT_POINT_PEN, layer->pen.colour,
                           layer->shape == SPT_SHAPE_MESH ? 0.5 : 1.2, SPT_DISC};
    spt_page_draw(page, layer->name, &out.shapes, &layer->pen);
    spt_page_draw(page, layer->name, &out.dots, own_dots ? &layer->pen : &speck);
}
