/* Answers that admit doubt: on which side of a level a number lies, and between what bounds. */
#ifndef SPT_BASE_SIDE_H
#define SPT_BASE_SIDE_H

#include <math.h>

/* A computation that fails, or cannot tell, answers SPT_UNSURE. That counts for neither side. */
typedef enum spt_side { SPT_BELOW, SPT_ABOVE, SPT_UNSURE } spt_side;

typedef struct spt_interval {
    double low, high;
} spt_interval;

/* All that is known of a singular value whose computation failed. */
#define SPT_NO_BOUNDS ((spt_interval){0, INFINITY})

/* "Below" includes equality. */
static inline spt_side spt_interval_side(spt_interval value, double tau)
{
    if (value.low > tau) {
        return SPT_ABOVE;
    }
    return value.high <= tau ? SPT_BELOW : SPT_UNSURE;
}

#endif
