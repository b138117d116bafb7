/* The two sets of one level as a field for the tracer, in the family's units. */
#ifndef SPT_JOB_FIELD_H
#define SPT_JOB_FIELD_H

#include "job/inquiry.h"
#include "trace/tracer.h"

typedef struct spt_sublevel_sets {
    spt_inquiry *inquiry;
    spt_levels levels;
    double precision; /* of the level tests */
    double from, to;  /* its part of the progress */
} spt_sublevel_sets;

/* For an eps in the user's units, with a rough precision and no share of the progress. */
spt_sublevel_sets spt_sublevel_sets_make(spt_inquiry *inquiry, double eps);

/* The least level of a set's tests. */
double spt_sublevel_of(const spt_sublevel_sets *sets, spt_which which);

/* The field refers to `sets`. */
spt_field spt_sublevel_field(spt_sublevel_sets *sets);

#endif
