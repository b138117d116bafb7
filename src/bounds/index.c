/* The Fredholm index of B - z: the winding number round z of the left tail's curves, less that of
 * the right one's. It is that of the polylines wherever z is further from them than their error. */
#include "bounds/symbol.h"

#include "base/geometry.h"

int spt_symbol_index(const spt_symbol *symbol, double complex z)
{
    int sum = 0;
    for (size_t a = 0; a < symbol->arc_count && symbol->gives_index; a++) {
        const spt_symbol_arc *arc = &symbol->arcs[a];
        const bool level = arc->box.y0 <= cimag(z) && cimag(z) <= arc->box.y1;
        for (size_t i = 0; level && creal(z) <= arc->box.x1 && i < arc->chords; i++) {
            const int crossing = spt_ray_crossing(arc->points[i] - z, arc->points[i + 1] - z);
            sum += arc->left ? crossing : -crossing;
        }
    }
    return sum;
}

static bool may_reach(const spt_symbol_arc *arc, double complex z, double radius)
{
    return arc->box.x0 - radius <= creal(z) && creal(z) <= arc->box.x1 + radius &&
           arc->box.y0 - radius <= cimag(z) && cimag(z) <= arc->box.y1 + radius;
}

double spt_symbol_distance(const spt_symbol *symbol, double complex z, double limit)
{
    for (size_t a = 0; a < symbol->arc_count; a++) {
        const spt_symbol_arc *arc = &symbol->arcs[a];
        const size_t chords = may_reach(arc, z, limit) ? arc->chords : 0;
        for (size_t i = 0; i < chords; i++) {
            limit = fmin(limit, spt_segment_distance(arc->points[i], arc->points[i + 1], z));
        }
    }
    return limit;
}

/* The passages of the curves within `radius` of z. One counts again each time that it has turned by
 * 60 degrees, so a single one is a graph over its first chord and makes no loop. */
static int count_passages(const spt_symbol *symbol, double complex z, double radius)
{
    int passages = 0;
    double complex heading = 0;
    for (size_t a = 0; a < symbol->arc_count; a++) {
        const spt_symbol_arc *arc = &symbol->arcs[a];
        const size_t chords = may_reach(arc, z, radius) ? arc->chords : 0;
        const bool continues = a > 0 && arc[-1].points + arc[-1].chords == arc->points;
        heading = continues && chords > 0 ? heading : 0;
        for (size_t i = 0; i < chords; i++) {
            const double complex chord = arc->points[i + 1] - arc->points[i];
            if (spt_segment_distance(arc->points[i], arc->points[i + 1], z) > radius) {
                heading = 0;
            } else if (!(2 * spt_dot(heading, chord) > spt_length(heading) * spt_length(chord))) {
                heading = chord;
                passages++;
            }
        }
    }
    return passages;
}

/* Each passage changes the index by at most one, and across a single one only two values occur. */
bool spt_symbol_fills(const spt_symbol *symbol, const double complex corners[3])
{
    const int first = spt_symbol_index(symbol, corners[0]);
    if (first == 0) {
        return false;
    }
    const double complex centre = (corners[0] + corners[1] + corners[2]) / 3;
    double radius = 0;
    for (int k = 0; k < 3; k++) {
        radius = fmax(radius, spt_length(corners[k] - centre));
    }
    const int passages = count_passages(symbol, centre, radius + symbol->error);
    if (passages < (first < 0 ? -first : first)) {
        return passages == 0 || count_passages(symbol, corners[0], symbol->error) == 0;
    }
    for (int k = 0; k < 6 && passages == 1; k++) {
        const double complex rim = centre + radius * cexp(I * M_PI * k / 3);
        if (spt_symbol_index(symbol, rim) == 2 * first &&
            count_passages(symbol, rim, symbol->error) == 0) {
            return true;
        }
    }
    return false;
}
