/* Where the pieces of a pseudospectrum are to be expected. */
#ifndef SPT_BASE_LANDMARKS_H
#define SPT_BASE_LANDMARKS_H

#include "base/shapes.h"

typedef struct spt_landmarks {
    spt_curves curves; /* open polylines that follow the essential spectrum of the band B */
    spt_points points; /* eigenvalues of B, or guesses at where nu is small */
    /* Bounds rest on these two. */
    bool certain; /* the curves are no guess: they and the true ones are within tol of each other */
    bool complete; /* every piece holds one of the points or meets one of the curves */
} spt_landmarks;

static inline void spt_landmarks_free(spt_landmarks *landmarks)
{
    spt_curves_free(&landmarks->curves);
    spt_points_free(&landmarks->points);
}

#endif
