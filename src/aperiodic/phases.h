/* Filling the circle with runs of the phases i alpha mod 1, for i = 0 .. count - 1.
 *
 * For the golden mean one run does best. If alpha is very near a fraction, as 1 / (2 pi) is near
 * 113 / 710, a longer run adds little for a long time, and shifted copies of a short one do better.
 */
#ifndef SPT_APERIODIC_PHASES_H
#define SPT_APERIODIC_PHASES_H

#include <stdint.h>

typedef struct spt_phases {
    int64_t count;
    int64_t copies; /* each is shifted by `gap` from the one before */
    double gap;     /* no phase is further than half of this from one of theirs; in turns */
} spt_phases;

/* The fewest phases in one run that leave no gap wider than `gap`; or, if that takes more than
 * `most`, the fewest that do as well as `most`. */
spt_phases spt_phases_in_one_run(double alpha, double gap, int64_t most);

/* The cheapest runs that leave no gap wider than `gap`, if a run costs its phases and `overhead`.
 * None is longer than `most`. */
spt_phases spt_phases_in_copies(double alpha, double gap, int64_t most, double overhead);

#endif
