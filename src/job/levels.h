/* The levels of a picture for which the user gave none. */
#ifndef SPT_JOB_LEVELS_H
#define SPT_JOB_LEVELS_H

#include "job/problem.h"

/* Several round levels, from the highest down, whose sets differ visibly. */
spt_status spt_choose_levels(const spt_problem *problem, spt_reals *eps, spt_error *error);

/* Roughly, the box round the set of the highest level, given or chosen, in the user's units. */
spt_status spt_highest_extent(const spt_problem *problem, spt_box *extent, spt_error *error);

#endif
