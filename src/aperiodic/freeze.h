/* An operator whose entries tend to periodic ones, as one that is periodic outside a core. */
#ifndef SPT_APERIODIC_FREEZE_H
#define SPT_APERIODIC_FREEZE_H

#include "aperiodic/dependence.h"

typedef struct spt_frozen {
    spt_operator op; /* its eta includes its distance from the original, which may be infinite */
    const spt_operator *original; /* from which it borrows all that is unchanged */
} spt_frozen;

/* Keeps the columns nearer to 0 than `radius`, and puts the limits in the others. The ordering must
 * be by residue. The caller frees the result, even on failure. Freeing NULL is safe. */
spt_status spt_freeze(const spt_dependence *dependence, int64_t radius, spt_frozen **frozen,
                      spt_error *error);
void spt_frozen_free(spt_frozen *frozen);

#endif
