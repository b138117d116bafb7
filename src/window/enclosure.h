/* From the windows of a band B to the operator A: the levels for an eps, and the converse. */
#ifndef SPT_WINDOW_ENCLOSURE_H
#define SPT_WINDOW_ENCLOSURE_H

#include "base/query.h"
#include "window/model.h"

/* What separates F_l and F_u from nu, for windows of one shape. */
typedef struct spt_window_bounds {
    spt_bound bound;
    double eta, delta;          /* in the user's units */
    double scale;               /* the model's, in whose units the next two are */
    spt_quadratic quadratic;    /* for the least over the offsets in use */
    spt_quadratic every_offset; /* for each offset alone */
    bool one_offset;            /* so that F_l = F_u */
} spt_window_bounds;

/* `coupling` is that of spt_block_coupling, for the model's band and these windows. */
spt_window_bounds spt_window_bounds_make(const spt_model *model, const spt_windows *windows,
                                         double coupling, double eta, spt_bound bound);

spt_levels spt_window_levels(const spt_window_bounds *bounds, double eps);

/* Encloses nu, in the user's units. The values are in the model's. */
spt_interval spt_window_enclosure(const spt_window_bounds *bounds, const spt_values *values);

#endif
