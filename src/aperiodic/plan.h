/* How long the strips are to be. No bound depends on these choices: the survey measures what they
 * achieve. Everything is in the user's units. */
#ifndef SPT_APERIODIC_PLAN_H
#define SPT_APERIODIC_PLAN_H

#include "aperiodic/cover_bound.h"
#include "aperiodic/survey.h"

typedef struct spt_cover_goal {
    const spt_dependence *dependence;
    const spt_suprema *suprema; /* near enough */
    int d, b;
    spt_bound bound;
    double eps;     /* the least level */
    double gap;     /* by which the outer level should exceed it, apart from the noise */
    double columns; /* the most that should be stored */
    int64_t blocks; /* N, or 0 to choose it */
    int64_t most_blocks;
} spt_cover_goal;

/* Meets the gap, or else the narrowest that the columns allow. */
spt_cover_plan spt_plan_cover(const spt_cover_goal *goal);

/* About how far the entries move, in all, as the phase moves by one turn. */
double spt_phase_slope(const spt_dependence *dependence);

#endif
