/* Small convex polygons: the parts of the plane that the two proofs work through. */
#ifndef SPT_TRACE_CONVEX_H
#define SPT_TRACE_CONVEX_H

#include "trace/mesh.h"

/* A cut adds at most one corner, and a cell takes five cuts. */
enum { SPT_MOST_CORNERS = 9 };

/* Empty if it has fewer than three corners. */
typedef struct spt_convex {
    double complex at[SPT_MOST_CORNERS];
    int count;
} spt_convex;

/* Cuts along the line through `point` that runs this way or, if there is no room for more corners,
 * along a diagonal. */
void spt_convex_split(const spt_convex *polygon, double complex point, double complex way,
                      spt_convex halves[2]);

double complex spt_convex_centre(const spt_convex *polygon);
double spt_convex_area(const spt_convex *polygon);
spt_box spt_convex_box(const spt_convex *polygon);

/* What an unsplit cell has on one side of the curves and within the box, less a strip of this width
 * along its own chord. */
spt_convex spt_cell_part(const spt_mesh *mesh, uint32_t cell, bool inside, double width);

#endif
