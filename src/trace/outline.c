#include "trace/outline.h"

#include "base/box.h"
#include "base/geometry.h"
#include "base/memory.h"

#include <string.h>

bool spt_segments_add(spt_segments *list, spt_segment segment)
{
    if (!SPT_RESERVE(list->at, list->capacity, list->count + 1)) {
        return false;
    }
    list->at[list->count++] = segment;
    return true;
}

bool spt_segments_add_lines(spt_segments *list, const spt_curves *lines, double radius)
{
    bool added = true;
    for (size_t c = 0; c < lines->count && added; c++) {
        const spt_points *points = &lines->at[c].points;
        for (size_t i = points->count > 1; i < points->count && added; i++) {
            added = spt_segments_add(list,
                                     (spt_segment){points->at[i - (i > 0)], points->at[i], radius});
        }
    }
    return added;
}

double complex spt_segment_foot(const spt_segment *segment, double complex z)
{
    const double complex chord = segment->to - segment->from;
    const double along = spt_dot(z - segment->from, chord);
    const double square = spt_abs2(chord);
    return along <= 0        ? segment->from
           : along >= square ? segment->to
                             : segment->from + chord * (along / square);
}

double spt_segment_power(const spt_segment *segment, double complex z)
{
    return spt_abs2(z - spt_segment_foot(segment, z)) - segment->radius * segment->radius;
}

static spt_box join(spt_box a, spt_box b)
{
    return (spt_box){a.x0 < b.x0 ? a.x0 : b.x0, a.x1 > b.x1 ? a.x1 : b.x1,
                     a.y0 < b.y0 ? a.y0 : b.y0, a.y1 > b.y1 ? a.y1 : b.y1};
}

static spt_box point_box(double complex z)
{
    return (spt_box){creal(z), creal(z), cimag(z), cimag(z)};
}

static bool allocate(size_t count, spt_outline *outline)
{
    *outline = (spt_outline){.count = count, .leaves = 1};
    while (outline->leaves < count) {
        outline->leaves *= 2;
    }
    outline->segments = spt_allocate(count, sizeof *outline->segments);
    outline->boxes = spt_allocate(2 * outline->leaves, sizeof *outline->boxes);
    outline->radii = spt_allocate(2 * outline->leaves, sizeof *outline->radii);
    if (outline->segments == NULL || outline->boxes == NULL || outline->radii == NULL) {
        spt_outline_free(outline);
        return false;
    }
    return true;
}

static void fill_boxes(spt_outline *outline)
{
    for (size_t k = 2 * outline->leaves - 1; k > 0; k--) {
        spt_box box = SPT_NO_BOX;
        if (k < outline->leaves) {
            box = join(outline->boxes[2 * k], outline->boxes[2 * k + 1]);
            outline->radii[k] = fmax(outline->radii[2 * k], outline->radii[2 * k + 1]);
        } else if (k - outline->leaves < outline->count) {
            const spt_segment *segment = &outline->segments[k - outline->leaves];
            box = join(point_box(segment->from), point_box(segment->to));
            outline->radii[k] = segment->radius;
        }
        outline->boxes[k] = box;
    }
}

bool spt_outline_make(const spt_curves *curves, spt_outline *outline)
{
    size_t total = 0;
    for (size_t c = 0; c < curves->count; c++) {
        total += curves->at[c].points.count;
    }
    if (!allocate(total, outline)) {
        return false;
    }
    spt_segment *next = outline->segments;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        for (size_t i = 0; i < points->count; i++) {
            *next++ = (spt_segment){points->at[i], points->at[(i + 1) % points->count], 0};
        }
    }
    fill_boxes(outline);
    return true;
}

static double position(const spt_segment *segment, bool upright)
{
    return upright ? cimag(segment->from) : creal(segment->from);
}

/* Hoare's selection: afterwards none of the first k lies beyond any of the rest. */
static void select_first(spt_segment *at, ptrdiff_t count, ptrdiff_t k, bool upright)
{
    for (ptrdiff_t lo = 0, hi = count - 1; lo < hi;) {
        const double pivot = position(&at[k], upright);
        ptrdiff_t i = lo;
        ptrdiff_t j = hi;
        while (i <= j) {
            while (position(&at[i], upright) < pivot) {
                i++;
            }
            while (pivot < position(&at[j], upright)) {
                j--;
            }
            if (i <= j) {
                const spt_segment kept = at[i];
                at[i++] = at[j];
                at[j--] = kept;
            }
        }
        lo = j < k ? i : lo;
        hi = k < i ? j : hi;
    }
}

/* Orders the segments of a node with room for `leaves` as a k-d tree. */
static void arrange(spt_segment *at, size_t count, size_t leaves)
{
    const size_t half = leaves / 2;
    if (count <= 2) {
        return;
    }
    if (count > half) {
        spt_box box = SPT_NO_BOX;
        for (size_t i = 0; i < count; i++) {
            box = join(box, point_box(at[i].from));
        }
        select_first(at, (ptrdiff_t)count, (ptrdiff_t)half, box.y1 - box.y0 > box.x1 - box.x0);
        arrange(at + half, count - half, half);
    }
    arrange(at, count < half ? count : half, half);
}

bool spt_outline_gather(const spt_segments *list, spt_outline *outline)
{
    if (!allocate(list->count, outline)) {
        return false;
    }
    if (list->count > 0) {
        memcpy(outline->segments, list->at, list->count * sizeof *list->at);
    }
    arrange(outline->segments, outline->count, outline->leaves);
    fill_boxes(outline);
    return true;
}

void spt_outline_free(spt_outline *outline)
{
    free(outline->segments);
    free(outline->boxes);
    free(outline->radii);
    *outline = (spt_outline){0};
}

typedef struct nearest_search {
    const spt_outline *outline;
    double complex z;
    double power;
    const spt_segment *segment;
} nearest_search;

static double excess(double low, double high, double x)
{
    return x < low ? low - x : x > high ? x - high : 0;
}

/* No segment of the node has a smaller power. */
static double least_power(const nearest_search *s, size_t node)
{
    const spt_box *box = &s->outline->boxes[node];
    const double dx = excess(box->x0, box->x1, creal(s->z));
    const double dy = excess(box->y0, box->y1, cimag(s->z));
    return dx * dx + dy * dy - s->outline->radii[node] * s->outline->radii[node];
}

static void descend(nearest_search *s, size_t node)
{
    const spt_outline *outline = s->outline;
    if (node >= outline->leaves) {
        const spt_segment *segment = &outline->segments[node - outline->leaves];
        const double power = spt_segment_power(segment, s->z);
        if (power < s->power) {
            s->segment = segment;
            s->power = power;
        }
        return;
    }
    const double bounds[2] = {least_power(s, 2 * node), least_power(s, 2 * node + 1)};
    const size_t nearer = bounds[1] < bounds[0];
    for (size_t k = 0; k < 2; k++) {
        if (bounds[nearer ^ k] < s->power) {
            descend(s, 2 * node + (nearer ^ k));
        }
    }
}

const spt_segment *spt_outline_nearest(const spt_outline *outline, double complex z, double limit)
{
    nearest_search s = {outline, z, limit * limit, NULL};
    if (outline->count > 0) {
        descend(&s, 1);
    }
    return s.segment;
}

double spt_outline_distance(const spt_outline *outline, double complex z, spt_segment *nearest)
{
    const spt_segment *segment = spt_outline_nearest(outline, z, INFINITY);
    if (nearest != NULL) {
        *nearest = segment != NULL ? *segment : (spt_segment){0};
    }
    return segment != NULL ? spt_segment_distance(segment->from, segment->to, z) : INFINITY;
}

typedef struct box_search {
    const spt_outline *outline;
    spt_box box;
    bool (*accept)(const spt_segment *, const void *);
    const void *context;
} box_search;

static const spt_segment *find_below(const box_search *s, size_t node)
{
    const spt_box *own = &s->outline->boxes[node];
    if (own->x0 > s->box.x1 || own->x1 < s->box.x0 || own->y0 > s->box.y1 || own->y1 < s->box.y0) {
        return NULL;
    }
    if (node >= s->outline->leaves) {
        const spt_segment *segment = &s->outline->segments[node - s->outline->leaves];
        return s->accept(segment, s->context) ? segment : NULL;
    }
    const spt_segment *first = find_below(s, 2 * node);
    return first != NULL ? first : find_below(s, 2 * node + 1);
}

const spt_segment *spt_outline_find(const spt_outline *outline, spt_box box,
                                    bool (*accept)(const spt_segment *, const void *),
                                    const void *context)
{
    return outline->count > 0 ? find_below(&(box_search){outline, box, accept, context}, 1) : NULL;
}

/* Whether the ray from z to the right crosses an odd number of the node's segments. */
static bool odd_crossings(const spt_outline *outline, size_t node, double complex z)
{
    const spt_box box = outline->boxes[node];
    if (cimag(z) < box.y0 || cimag(z) > box.y1 || creal(z) > box.x1) {
        return false;
    }
    if (node < outline->leaves) {
        return odd_crossings(outline, 2 * node, z) != odd_crossings(outline, 2 * node + 1, z);
    }
    const spt_segment segment = outline->segments[node - outline->leaves];
    return spt_ray_crossing(segment.from - z, segment.to - z) != 0;
}

bool spt_outline_contains(const spt_outline *outline, double complex z)
{
    return outline->count > 0 && odd_crossings(outline, 1, z);
}
