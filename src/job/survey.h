/* A first look at an operator: its landmarks, and how far its sets reach from them. All is in the
 * family's units. */
#ifndef SPT_JOB_SURVEY_H
#define SPT_JOB_SURVEY_H

#include "job/field.h"
#include "job/problem.h"

/* Finer curves would take more than 1e5 points. */
#define SPT_LEAST_LANDMARK_ERROR 0x1p-30

typedef struct spt_survey {
    spt_box box; /* where the sets are looked for */
    spt_landmarks landmarks;
    double error;   /* of the landmarks' curves */
    spt_box around; /* holds the landmarks that are in the box; may be empty */
    double length;  /* of their curves there */
} spt_survey;

/* With curves to this error. The survey starts
 * zeroed or as an earlier one; the caller frees its landmarks. */
spt_status spt_survey_make(const spt_problem *problem, double error, spt_survey *survey,
                           spt_error *why);

/* A probe's microseconds, raised where many eigenvalues are likely to make the curves long. */
double spt_survey_cost(const spt_survey *survey, const spt_family *family, double level);

/* Roughly, the box round the outer set of an eps, from a few dozen probes. */
spt_status spt_survey_extent(const spt_survey *survey, spt_inquiry *inquiry, double eps,
                             spt_box *extent, spt_error *error);

/* The share of the landmarks' curves that has the outside this near on both hands, from a sample.
 */
spt_status spt_survey_strip_share(const spt_survey *survey, spt_sublevel_sets *sets, double near,
                                  double *share, spt_error *error);

#endif
