#include "aperiodic/plan.h"

/* A gap that costs too many columns is widened by this factor, again and again. */
#define WIDENING 1.1

/* Columns are worth most when the phases take this share of the gap: theirs falls like 1 / columns,
 * and the window's like its square. A decaying part takes the other share, if there is one. */
#define PHASE_SHARE 0.8
#define DECAY_SHARE 0.5

/* If N is given, the distance should be this share of what N leaves, so that N decides the gap. */
#define GIVEN_SHARE 0.25

/* Copies of a run of phases are only near the operator's. They are used if that costs the inner
 * level at most this share of eps. Each also costs as much as this many columns. */
#define COPY_SHARE 0.01
enum { COPY_COLUMNS = 64 };

double spt_phase_slope(const spt_dependence *dependence)
{
    const double drift = 1e-5;
    if (dependence->ordering != SPT_BY_PHASE) {
        return 0;
    }
    const spt_column_site site = {.from = SPT_REMOTE, .drift = drift};
    return fmax(spt_dependence_spread(dependence, site).radius - dependence->noise, 0) / drift;
}

static double window_gap(const spt_cover_goal *goal, int64_t blocks)
{
    const spt_cover_bound cover = spt_cover_bound_make(goal->suprema, blocks * goal->b, goal->b, 0);
    const spt_bound bound = goal->bound == SPT_NO_BOUND ? SPT_QUADRATIC : goal->bound;
    return spt_cover_level(&cover, bound, goal->eps) - goal->eps;
}

static int64_t least_blocks(const spt_cover_goal *goal, double gap)
{
    int64_t low = 0;
    int64_t high = goal->most_blocks;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        *(window_gap(goal, middle) <= gap ? &high : &low) = middle;
    }
    return high;
}

static spt_cover_plan plan_for(const spt_cover_goal *goal, double slope, bool may_copy, double gap)
{
    const spt_dependence *dependence = goal->dependence;
    const int64_t most = (int64_t)goal->columns;
    spt_cover_plan plan = {0};
    if (dependence->has_slow) {
        plan.radius = spt_settling_radius(dependence, DECAY_SHARE * gap, spt_max(2 * most / 5, 1));
        gap *= 1 - DECAY_SHARE;
    }
    const double phase_gap = dependence->ordering == SPT_BY_PHASE ? PHASE_SHARE * gap : 0;
    plan.window = goal->b * (goal->blocks > 0 ? goal->blocks : least_blocks(goal, gap - phase_gap));
    if (dependence->ordering == SPT_BY_PHASE) {
        /* An entry with a jump may show no slope, so there are about as many phases as a window
         * has. */
        const double turns = fmin(2 * phase_gap / slope, 2 / (double)plan.window);
        const double period = (double)dependence->period;
        const double alpha = dependence->frequency * period;
        const double overhead = ((double)plan.window + COPY_COLUMNS) / period;
        plan.phases = may_copy
                          ? spt_phases_in_copies(alpha, turns, most / dependence->period, overhead)
                          : spt_phases_in_one_run(alpha, turns, most / dependence->period);
    }
    return plan;
}

spt_cover_plan spt_plan_cover(const spt_cover_goal *goal)
{
    const spt_dependence *dependence = goal->dependence;
    const double slope = spt_phase_slope(dependence);
    const bool may_copy =
        slope > 0 && slope * spt_phase_density(dependence) <= COPY_SHARE * goal->eps;
    /* Past this, a bound says nothing. */
    const double widest = 16 * (dependence->size + goal->suprema->coupling + goal->eps);
    double gap = fmax(goal->blocks > 0 ? GIVEN_SHARE * window_gap(goal, goal->blocks) : goal->gap,
                      SPT_ROUNDOFF * widest);
    spt_cover_plan plan = plan_for(goal, slope, may_copy, gap);
    while (spt_cover_columns(dependence, &plan, goal->d) > goal->columns && gap < widest) {
        /* Far from the end, longer strides save time. */
        gap *= spt_cover_columns(dependence, &plan, goal->d) > 4 * goal->columns ? 2 : WIDENING;
        plan = plan_for(goal, slope, may_copy, gap);
    }
    return plan;
}
