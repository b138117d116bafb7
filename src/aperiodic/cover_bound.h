/* From a list of windows that comes near every window of B, to B's lower norm. With v the least
 * singular value on the list, and q the level of the linear or the quadratic bound,
 *
 *     the lower norm is below e   =>   some window is below q(e)   =>   v < q(e) + distance. */
#ifndef SPT_APERIODIC_COVER_BOUND_H
#define SPT_APERIODIC_COVER_BOUND_H

#include "base/choices.h"
#include "base/shapes.h"
#include "bounds/window_error.h"

/* All that the two bounds need to know of B. */
typedef struct spt_suprema {
    spt_band band;   /* each diagonal is constant, and at least the modulus of B's */
    double coupling; /* for blocks of any size from d on */
} spt_suprema;

/* B's diagonal k lies in hull[d + k]. The caller frees the band, even on failure. */
spt_status spt_suprema_make(const spt_box *hull, int d, spt_suprema *suprema, spt_error *error);

typedef struct spt_cover_bound {
    spt_quadratic quadratic;
    double delta;
    double distance; /* infinite if there is no such list */
} spt_cover_bound;

/* For windows of this many columns, in blocks of b. */
spt_cover_bound spt_cover_bound_make(const spt_suprema *suprema, int64_t columns, int b,
                                     double distance);

/* q(e) + distance */
double spt_cover_level(const spt_cover_bound *cover, spt_bound bound, double e);

/* The converse: the least lower norm that goes with this v. */
double spt_cover_floor(const spt_cover_bound *cover, spt_bound bound, double v);

#endif
