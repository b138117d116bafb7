/* How densely the phases i alpha mod 1, for i = 0 .. count - 1, fill the circle. */
#ifndef SPT_APERIODIC_PHASES_H
#define SPT_APERIODIC_PHASES_H

#include <stdint.h>

typedef struct spt_phases {
    int64_t count;
    double gap; /* the widest between neighbours, in turns */
} spt_phases;

/* The fewest phases that leave no gap wider than `gap`; or, if that takes more than `most`, the
 * fewest that do as well as `most`. */
spt_phases spt_phases_choose(double alpha, double gap, int64_t most);

#endif
