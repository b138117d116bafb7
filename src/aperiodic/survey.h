/* Laying out the strips of an operator, and measuring how near they come to its windows. */
#ifndef SPT_APERIODIC_SURVEY_H
#define SPT_APERIODIC_SURVEY_H

#include "aperiodic/columns.h"
#include "aperiodic/phases.h"
#include "aperiodic/strip.h"

/* The strips so far. Everything is in the user's units. */
typedef struct spt_strip_survey {
    spt_column_source *source;
    spt_strips strips;
    spt_box *hull;       /* of every entry that was met or enclosed: diagonal k at d + k */
    spt_deviation outer; /* of B's windows from those of the cover */
    spt_deviation inner; /* of the samples from parts of B */
    int64_t furthest;    /* of the columns that were taken as they are */
} spt_strip_survey;

/* False if memory runs out. The caller frees the survey either way. */
bool spt_survey_start(spt_column_source *source, spt_strip_survey *survey);
void spt_survey_free(spt_strip_survey *survey);

/* The sizes of a cover. Any sizes give a valid one. */
typedef struct spt_cover_plan {
    int64_t window;    /* n, in columns */
    int64_t radius;    /* columns from here on count as far */
    spt_phases phases; /* for each residue, if there is a phase */
} spt_cover_plan;

/* About how many columns the cover stores. */
double spt_cover_columns(const spt_dependence *dependence, const spt_cover_plan *plan, int d);

/* Adds strips such that each window of B is within the outer deviation of a window in one of them,
 * whatever is drawn. They are samples too if `purposes` says so. */
spt_status spt_survey_cover(spt_strip_survey *survey, const spt_cover_plan *plan, unsigned purposes,
                            spt_error *error);

/* Adds as samples the operator's own columns in the range, and those within `margin` of each
 * impurity. */
spt_status spt_survey_sample(spt_strip_survey *survey, spt_range columns, int64_t margin,
                             spt_error *error);

/* Adds as samples the far columns in which the draws repeat with a short period. Each such word
 * occurs almost surely, however long. They take about as long to test as `columns` columns. Values
 * of a uniform sequence are taken `spacing` apart, if that allows. */
spt_status spt_survey_periodic_draws(spt_strip_survey *survey, int64_t columns, double spacing,
                                     spt_error *error);

/* How near the phases of the operator's columns of one residue come to every phase, in turns. */
double spt_phase_density(const spt_dependence *dependence);

/* How far rounding may have moved the phase of a column, in turns. */
double spt_phase_rounding(const spt_dependence *dependence, int64_t column);

#endif
