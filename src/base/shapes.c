#include "base/shapes.h"

#include "base/geometry.h"
#include "base/memory.h"

bool spt_points_add(spt_points *points, double complex z)
{
    if (!SPT_RESERVE(points->at, points->capacity, points->count + 1)) {
        return false;
    }
    points->at[points->count++] = z;
    return true;
}

bool spt_doubles_add(spt_doubles *doubles, double value)
{
    if (!SPT_RESERVE(doubles->at, doubles->capacity, doubles->count + 1)) {
        return false;
    }
    doubles->at[doubles->count++] = value;
    return true;
}

bool spt_curves_add(spt_curves *curves, spt_curve *curve)
{
    const bool room = SPT_RESERVE(curves->at, curves->capacity, curves->count + 1);
    if (room) {
        curves->at[curves->count++] = *curve;
    } else {
        spt_points_free(&curve->points);
    }
    *curve = (spt_curve){0};
    return room;
}

double spt_curve_area(const spt_curve *curve)
{
    const double complex *at = curve->points.at;
    double twice = 0;
    /* Measured from the first point, so that a curve far from the origin loses no digits. */
    for (size_t i = 2; i < curve->points.count; i++) {
        twice += cimag(conj(at[i - 1] - at[0]) * (at[i] - at[0]));
    }
    return twice / 2;
}

static int by_size(const void *a, const void *b)
{
    const spt_curve *first = a;
    const spt_curve *second = b;
    const double keys[2][3] = {
        {-fabs(spt_curve_area(first)), creal(first->points.at[0]), cimag(first->points.at[0])},
        {-fabs(spt_curve_area(second)), creal(second->points.at[0]), cimag(second->points.at[0])}};
    int order = 0;
    for (int k = 0; k < 3 && order == 0; k++) {
        order = (keys[0][k] > keys[1][k]) - (keys[0][k] < keys[1][k]);
    }
    return order;
}

void spt_curves_sort(spt_curves *curves)
{
    if (curves->count > 1) {
        qsort(curves->at, curves->count, sizeof *curves->at, by_size);
    }
}

bool spt_curves_contain(const spt_curves *curves, double complex z)
{
    bool inside = false;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        for (size_t i = 0; i < points->count; i++) {
            const double complex next = points->at[(i + 1) % points->count];
            inside = inside != (spt_ray_crossing(points->at[i] - z, next - z) != 0);
        }
    }
    return inside;
}

void spt_points_free(spt_points *points)
{
    free(points->at);
    *points = (spt_points){0};
}

void spt_doubles_free(spt_doubles *doubles)
{
    free(doubles->at);
    *doubles = (spt_doubles){0};
}

void spt_curves_free(spt_curves *curves)
{
    for (size_t i = 0; i < curves->count; i++) {
        spt_points_free(&curves->at[i].points);
    }
    free(curves->at);
    *curves = (spt_curves){0};
}

void spt_set_free(spt_set *set)
{
    spt_curves_free(&set->curves);
    spt_points_free(&set->undecided);
    spt_points_free(&set->triangles);
    spt_curves_free(&set->lines);
    spt_points_free(&set->dots);
    *set = (spt_set){0};
}
