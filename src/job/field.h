/* The inner or the outer set as a field for the tracer, in the model's units. */
#ifndef SPT_JOB_FIELD_H
#define SPT_JOB_FIELD_H

#include "family/pool.h"
#include "job/problem.h"
#include "trace/tracer.h"

/* The set where F_l and F_u are below their levels. A level of INFINITY is no condition. */
typedef struct spt_sublevel {
    spt_which which;
    double levels[2]; /* by spt_function */
    double precision; /* of the level tests */
    const spt_family *family;
    spt_pool *pool;
    double from, to; /* its part of the progress */
} spt_sublevel;

/* The levels of the outer set, raised to `least` if they are lower. */
void spt_outer_levels(const spt_problem *problem, double eps, double least, double levels[2]);

/* The field refers to `set`. */
spt_field spt_sublevel_field(spt_sublevel *set);

typedef struct spt_seeds {
    spt_seed *at;
    size_t count, capacity;
} spt_seeds;

/* Adds the middle of a curve, unless it is a hole. False if memory runs out. */
bool spt_seeds_add_centre(spt_seeds *seeds, const spt_curve *curve);

/* Points where pieces are to be expected: on the tails' spectra, about `spacing` apart, and at the
 * eigenvalues of sections round the cores, or of a finite matrix. The caller frees them. */
spt_status spt_problem_seeds(const spt_problem *problem, double spacing, spt_seeds *seeds,
                             bool *complete, spt_error *error);

#endif
