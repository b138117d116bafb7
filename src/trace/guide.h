/* What the tracer makes of the landmarks: seeds, the tube of a thin outer set, and the lines and
 * dots of a thin inner one. */
#ifndef SPT_TRACE_GUIDE_H
#define SPT_TRACE_GUIDE_H

#include "trace/mesh.h"

typedef struct spt_guide {
    const spt_plan *plan;
    spt_outline axes;  /* the landmarks' curves, if they are certain */
    spt_points points; /* the landmarks' points, less those that are known to be no use */
    spt_outline all;   /* both */
} spt_guide;

/* Guesses are tried on the field. spt_guide_free is safe even if this fails. */
spt_status spt_guide_make(const spt_field *field, const spt_plan *plan, spt_guide *guide,
                          spt_error *error);
void spt_guide_free(spt_guide *guide);

/* Traces the pieces that hold a landmark, in a new mesh. `left_out` gets the number of landmarks
 * that are outside the curves even so. */
spt_status spt_guide_trace(const spt_guide *guide, spt_mesh *mesh, size_t *left_out,
                           spt_error *error);

/* Traces the pieces that reach into the box from landmarks beyond it. */
spt_status spt_guide_trace_border(const spt_guide *guide, spt_mesh *mesh, spt_error *error);

/* Adds to the inner set, which has its curves, the parts that are too thin for them. */
spt_status spt_guide_thin_parts(const spt_guide *guide, spt_mesh *mesh, spt_set *set,
                                spt_error *error);

/* Whether a strip round the essential spectrum is too thin to enter. The inner one must stay clear
 * of the tube's edge. */
static inline bool spt_plan_is_thin(const spt_plan *plan, spt_which which)
{
    const double room = which == SPT_INNER ? 1.25 * SPT_LANDMARK_ERROR : 0;
    return plan->levels[which] < (SPT_TUBE_RADIUS - room) * plan->tol;
}

#endif
