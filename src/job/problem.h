/* An operator as a family of windows, with the region settled: what every job starts from. */
#ifndef SPT_JOB_PROBLEM_H
#define SPT_JOB_PROBLEM_H

#include "family/family.h"

typedef struct spt_problem {
    spt_brief brief;
    spt_family *family;
    spt_heading heading; /* the family's, with the region, the step and tol */
    spt_box searched;    /* the heading's region, less any part far beyond the outer sets */
} spt_problem;

/* Checks the arguments of a job, and makes its empty result. */
spt_status spt_job_begin(spt_job job, const spt_operator *op, const spt_options *options,
                         spt_result **result, spt_error *error);

typedef spt_status (*spt_job_fn)(const spt_problem *problem, spt_result *result, spt_error *error);

/* The whole of a job on one d and N. `work` finds the heading and the levels filled in. */
spt_status spt_job_run(spt_job job, spt_use use, spt_job_fn work, const spt_operator *op,
                       const spt_options *options, spt_result **result, spt_error *error);

typedef spt_status (*spt_brief_fn)(const spt_brief *brief, spt_result *result, spt_error *error);

/* The whole of a job that needs no family of windows. `work` fills in the heading too. */
spt_status spt_job_run_on_brief(spt_job job, spt_use use, spt_brief_fn work, const spt_operator *op,
                                const spt_options *options, spt_result **result, spt_error *error);

/* Gives a whole problem or an empty one; spt_problem_free is safe either way. Its brief has the
 * levels that are in use: those that rounding allows or, for curves without any, a choice. */
spt_status spt_problem_make(const spt_brief *brief, spt_problem *problem, spt_error *error);
void spt_problem_free(spt_problem *problem);

/* The numbers of a level, with no curves. */
spt_level spt_problem_level(const spt_problem *problem, double eps);

/* Adds the symbol's curves, the eigenvalues and the section to a result. */
spt_status spt_problem_decorate(const spt_problem *problem, spt_result *result, spt_error *error);

/* Traces both sets of each level. Progress runs from `from` to `to`. */
spt_status spt_problem_trace(const spt_problem *problem, spt_level *levels, size_t count,
                             double from, double to, spt_counts *counts, spt_error *error);

#endif
