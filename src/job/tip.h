/* The tip of a sublevel set {F < tau}: a local maximum of Re z, or of |z|, on its boundary. All is
 * in the family's units. */
#ifndef SPT_JOB_TIP_H
#define SPT_JOB_TIP_H

#include "family/family.h"

/* Coordinates (r, s) of the plane, in which r is to be maximised and s runs along its level lines:
 *
 *     z = origin + r + i s        or, if `polar`,        z = origin + r exp(i s / radius). */
typedef struct spt_tip_search {
    spt_workspace *workspace;
    bool polar;
    double complex origin;
    double radius;
    double accuracy;  /* wanted in r */
    double precision; /* relative, of the values; it follows from the last tip that was sought */
    int values_left;  /* once it is negative, values are refused */
} spt_tip_search;

typedef struct spt_tip_level {
    spt_function function;
    double tau;
} spt_tip_level;

typedef struct spt_tip {
    double r, s;
    double slope; /* dF / dr */
    double width; /* a step in s over which F changes appreciably */
} spt_tip;

/* Once the values have run out, it is NAN between 0 and INFINITY. */
spt_value spt_tip_value(spt_tip_search *search, spt_tip_level set, double r, double s);

/* Moves from a point a little beyond a tip onto it. `step` is about their distance. False if the
 * iteration did not converge. */
bool spt_tip_find(spt_tip_search *search, spt_tip_level set, double step, spt_tip *tip);

/* Whether the dip in F near this point, on its line, stays outside the set and comes from behind
 * the line. Its slope is a guess. */
bool spt_tip_falls_short(spt_tip_search *search, spt_tip_level set, double value, spt_tip dip);

/* An r just short of the tip's at which a point is proved to be in the set, or -INFINITY. */
double spt_tip_lower(spt_tip_search *search, spt_tip_level set, const spt_tip *tip, double step);

/* An r just beyond the tip's at which the tip's own s is proved to be outside it, or INFINITY. */
double spt_tip_upper(spt_tip_search *search, spt_tip_level set, const spt_tip *tip, double step);

#endif
