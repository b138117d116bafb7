/* What the jobs that look along an operator find at each point, in the user's units. */
#ifndef SPT_RESULT_ALONG_H
#define SPT_RESULT_ALONG_H

#include "base/shapes.h"

/* A unit vector x, which is zero outside these entries. Its largest entry is positive. */
typedef struct spt_pseudomode {
    double complex z;
    int64_t first;
    spt_points vector;
    bool adjoint;
    double residual; /* ||(B - z) x||, or ||(B - z)* x||, computed from x */
    double rounding; /* at least the error of that */
} spt_pseudomode;

typedef struct spt_modes {
    spt_pseudomode *at;
    size_t count;
    bool whole; /* the vectors range over all of a finite matrix, not over windows */
} spt_modes;

/* The least singular values of the windows that start at first, first + 1, ... */
typedef struct spt_profile_line {
    double complex z;
    int64_t first;
    spt_doubles sigma[2]; /* by spt_kind */
    double rounding;      /* each is right to within this and a relative SPT_PROFILE_PRECISION */
} spt_profile_line;

#define SPT_PROFILE_PRECISION 1e-8

typedef struct spt_profile_lines {
    spt_profile_line *at;
    size_t count;
} spt_profile_lines;

#endif
