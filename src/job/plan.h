/* How finely, and with what budgets, each level is traced. It follows the sets, and not the norm.
 * All is in the family's units. */
#ifndef SPT_JOB_PLAN_H
#define SPT_JOB_PLAN_H

#include "job/field.h"
#include "job/problem.h"

/* What a first look at the operator shows. */
typedef struct spt_survey {
    spt_box box; /* where the sets are looked for */
    spt_landmarks landmarks;
    double error;   /* of the landmarks' curves */
    spt_box around; /* holds the landmarks that are in the box; may be empty */
    double length;  /* of their curves there */
} spt_survey;

/* With curves to this error or, if that is 0, to one that suits the whole box. The survey starts
 * zeroed or as an earlier one; the caller frees its landmarks. */
spt_status spt_survey_make(const spt_problem *problem, double error, spt_survey *survey,
                           spt_error *why);

/* A probe's microseconds, raised where many eigenvalues are likely to make the curves long. */
double spt_survey_cost(const spt_survey *survey, const spt_family *family, double level);

/* Roughly, the box round the outer set of an eps, from a few dozen probes. */
spt_status spt_survey_extent(const spt_survey *survey, spt_inquiry *inquiry, double eps,
                             spt_box *extent, spt_error *error);

/* A plan for each level, which refers to the survey. That is made again if it is too coarse. */
spt_status spt_plans_make(const spt_problem *problem, spt_survey *survey, spt_inquiry *inquiry,
                          const spt_level *levels, size_t count, spt_plan *plans, spt_error *error);

/* Positions in the box, and the values that decide them, are rounded on a finer scale than this. */
double spt_least_tol(const spt_family *family, spt_box box);

/* The relative precision that the level tests need. */
double spt_plan_precision(const spt_plan *plan, double level);

#endif
