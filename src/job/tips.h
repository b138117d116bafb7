/* The search for every tip of a traced set that could be its furthest point. tip.h follows one. */
#ifndef SPT_JOB_TIPS_H
#define SPT_JOB_TIPS_H

#include "job/tip.h"

/* Sets whose reaches are this many tol apart leave nothing to gain. */
#define SPT_WIDEST_REACH 16

enum { SPT_MOST_TIPS = 64 };

/* One quantity of one level, in the family's units but with the user's origin. */
typedef struct spt_reach_task {
    spt_tip_search search;
    double scale, tol;
    spt_tip_level inner, outer;
    double lower, upper;
    double start;                       /* an r beyond every tip */
    double complex tips[SPT_MOST_TIPS]; /* those that were found, as directions or as heights */
    int tip_count;
    double slope;     /* at the last of them */
    int spare_values; /* for clearing lines */
} spt_reach_task;

double spt_furthest_point(const spt_reach_task *task, const spt_points *points);

double spt_furthest_thin(const spt_reach_task *task, const spt_set *set);

double spt_furthest(const spt_reach_task *task, const spt_curves *curves);

/* The furthest one, if its piece may reach as far as the inner set does. */
bool spt_climb_furthest_eigenvalue(spt_reach_task *task, const spt_points *points);

/* From beyond the furthest vertex, or point of a thin part. False if the set has neither. */
bool spt_climb_furthest(spt_reach_task *task, const spt_set *set);

/* Those near the line r = upper, unless it passes beyond their pieces. */
void spt_climb_other_eigenvalues(spt_reach_task *task, const spt_points *points);

/* A piece that is smaller than tol can have several tips, and its curve shows none of them. So the
 * line is scanned on the piece's own scale, which is an eigenvalue's distance from it, wherever F
 * there is near the level. Eigenvalues that are seen under a small angle share a scan. */
void spt_scan_beside_eigenvalues(spt_reach_task *task, const spt_points *points);

/* Scans each run of vertices that is within tol of the upper end, with the vertex on either side.
 */
bool spt_scan_curve(spt_reach_task *task, const spt_points *points, spt_doubles *run);

#endif
