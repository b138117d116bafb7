/* How finely, and with what budgets, each level is traced. It follows the sets, and not the norm.
 * All is in the family's units. */
#ifndef SPT_JOB_PLAN_H
#define SPT_JOB_PLAN_H

#include "job/survey.h"

/* Makes the survey, which starts zeroed, and a plan for each level that refers to it. */
spt_status spt_plans_make(const spt_problem *problem, spt_survey *survey, spt_inquiry *inquiry,
                          const spt_level *levels, size_t count, spt_plan *plans, spt_error *error);

/* x, in the family's units, rounded down to two digits in the user's. */
double spt_two_digits(double x, double scale);

/* Positions in the box, and the values that decide them, are rounded on a finer scale than this. */
double spt_least_tol(const spt_family *family, spt_box box);

/* The relative precision that the level tests need. */
double spt_plan_precision(const spt_plan *plan, double level);

#endif
