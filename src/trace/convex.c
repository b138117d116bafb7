#include "trace/convex.h"

#include "base/box.h"
#include "base/geometry.h"

/* The part to the left of a line. The polygon must have room for one more corner. */
static spt_convex left_part(const spt_convex *polygon, double complex point, double complex way)
{
    spt_convex part = {.count = 0};
    for (int k = 0; k < polygon->count && part.count < SPT_MOST_CORNERS; k++) {
        const double complex a = polygon->at[k];
        const double complex b = polygon->at[k + 1 < polygon->count ? k + 1 : 0];
        const double from = spt_cross(way, a - point);
        const double to = spt_cross(way, b - point);
        if (from >= 0) {
            part.at[part.count++] = a;
        }
        if (((from < 0 && to > 0) || (from > 0 && to < 0)) && part.count < SPT_MOST_CORNERS) {
            part.at[part.count++] = a + (b - a) * (from / (from - to));
        }
    }
    return part;
}

void spt_convex_split(const spt_convex *polygon, double complex point, double complex way,
                      spt_convex halves[2])
{
    const int count = polygon->count;
    if (count < SPT_MOST_CORNERS - 1) {
        halves[0] = left_part(polygon, point, way);
        halves[1] = left_part(polygon, point, -way);
        return;
    }
    halves[0] = *polygon;
    halves[0].count = count / 2 + 1;
    halves[1] = (spt_convex){.count = 0};
    for (int k = count / 2; k <= count; k++) {
        halves[1].at[halves[1].count++] = polygon->at[k % count];
    }
}

double complex spt_convex_centre(const spt_convex *polygon)
{
    double complex sum = 0;
    for (int k = 0; k < polygon->count; k++) {
        sum += polygon->at[k];
    }
    return sum / polygon->count;
}

double spt_convex_area(const spt_convex *polygon)
{
    double twice = 0;
    for (int k = 2; k < polygon->count; k++) {
        twice += spt_cross(polygon->at[k - 1] - polygon->at[0], polygon->at[k] - polygon->at[0]);
    }
    return fabs(twice) / 2;
}

spt_box spt_convex_box(const spt_convex *polygon)
{
    spt_box box = SPT_NO_BOX;
    spt_box_include(&box, polygon->at, (size_t)polygon->count);
    return box;
}

spt_convex spt_cell_part(const spt_mesh *mesh, uint32_t cell, bool inside, double width)
{
    const spt_cell *c = &mesh->cells[cell];
    spt_convex part = {.count = 0};
    if (c->children != 0 || spt_cell_wholly(mesh, cell, !inside)) {
        return part;
    }
    part.count = 3;
    spt_mesh_corners(mesh, cell, part.at);
    if (c->enter != 0) {
        const double complex from = spt_crossing_point(mesh, c->enter);
        const double complex chord = spt_crossing_point(mesh, c->exit) - from;
        if (chord != 0) {
            const double complex way = chord / (inside ? spt_length(chord) : -spt_length(chord));
            part = left_part(&part, from + I * way * width, way);
        }
    }
    const spt_box box = mesh->plan->box;
    part = left_part(&part, CMPLX(box.x0, box.y0), 1);
    part = left_part(&part, CMPLX(box.x1, box.y1), I);
    part = left_part(&part, CMPLX(box.x1, box.y1), -1);
    return left_part(&part, CMPLX(box.x0, box.y0), -I);
}
