/* How far a pseudospectrum reaches: its abscissa, the largest Re z, and its radius, the largest
 * |z|. */
#ifndef SPT_JOB_REACH_H
#define SPT_JOB_REACH_H

#include "job/problem.h"

/* Encloses both for each level of the result, whose sets must have been traced. */
spt_status spt_problem_reach(const spt_problem *problem, spt_result *result, spt_error *error);

#endif
