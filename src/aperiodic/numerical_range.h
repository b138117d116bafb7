/* A polygon round the numerical range of every band matrix whose entries lie in given boxes, one
 * for each diagonal. The distance from z to it is a lower bound on nu(z), and on the least singular
 * value of any section. */
#ifndef SPT_APERIODIC_NUMERICAL_RANGE_H
#define SPT_APERIODIC_NUMERICAL_RANGE_H

#include "base/box.h"

enum { SPT_POLYGON_SIDES = 256 };

/* The points z with Re(conj(normals[i]) z) <= supports[i] for all i. */
typedef struct spt_numerical_range {
    double complex normals[SPT_POLYGON_SIDES];
    double supports[SPT_POLYGON_SIDES];
    spt_box box;
    double norm; /* at least that of the matrices */
} spt_numerical_range;

/* Diagonal k lies in diagonals[d + k], for |k| <= d. */
void spt_numerical_range_make(const spt_box *diagonals, int d, spt_numerical_range *range);

/* At most the true distance, and 0 inside. */
double spt_numerical_range_distance(const spt_numerical_range *range, double complex z);

#endif
