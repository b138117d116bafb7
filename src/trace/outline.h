/* Segments in a tree of boxes, for distances and for inside tests. */
#ifndef SPT_TRACE_OUTLINE_H
#define SPT_TRACE_OUTLINE_H

#include "base/shapes.h"

/* With a radius it stands for all within that distance of it; a disc has from = to. */
typedef struct spt_segment {
    double complex from, to;
    double radius;
} spt_segment;

typedef struct spt_segments {
    spt_segment *at;
    size_t count, capacity;
} spt_segments;

/* These return false if memory runs out. The second takes each curve as an open polyline. */
bool spt_segments_add(spt_segments *list, spt_segment segment);
bool spt_segments_add_lines(spt_segments *list, const spt_curves *lines, double radius);

double complex spt_segment_foot(const spt_segment *segment, double complex z);

/* distance^2 - radius^2, which is negative inside. */
double spt_segment_power(const spt_segment *segment, double complex z);

typedef struct spt_outline {
    spt_segment *segments;
    size_t count;
    spt_box *boxes; /* node k has the children 2k and 2k + 1; segment s is node leaves + s */
    double *radii;  /* the largest in each node */
    size_t leaves;
} spt_outline;

/* Of closed curves, and of segments in any order. False, with nothing to free, if memory runs out.
 * A zeroed outline is empty. */
bool spt_outline_make(const spt_curves *curves, spt_outline *outline);
bool spt_outline_gather(const spt_segments *list, spt_outline *outline);
void spt_outline_free(spt_outline *outline);

/* The segment whose power at z is least, if that is below limit^2; else NULL. Without radii it is
 * the nearest. */
const spt_segment *spt_outline_nearest(const spt_outline *outline, double complex z, double limit);

/* INFINITY if there are no segments. `nearest` may be NULL. */
double spt_outline_distance(const spt_outline *outline, double complex z, spt_segment *nearest);

/* The first segment that comes into the box and is accepted, or NULL. */
const spt_segment *spt_outline_find(const spt_outline *outline, spt_box box,
                                    bool (*accept)(const spt_segment *, const void *),
                                    const void *context);

/* For closed curves. */
bool spt_outline_contains(const spt_outline *outline, double complex z);

#endif
