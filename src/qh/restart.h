/* When to factor afresh. A shift grows dearer with age, as more sequences reach the first row, so
 * it pays to restart once the next shift would cost more than the mean of the steps since the last
 * restart, that restart included. */
#ifndef SPT_QH_RESTART_H
#define SPT_QH_RESTART_H

#include "qh/shift.h"

typedef enum spt_restart_rule {
    SPT_NEVER_RESTART,
    SPT_RESTART_BY_CLOCK, /* costs are measured as the slide runs */
    SPT_RESTART_BY_MODEL  /* costs are modelled, so that results repeat to the last bit */
} spt_restart_rule;

typedef struct spt_restarter {
    spt_restart_rule rule;
    double *costs; /* by age, 0 .. w - 1, after which they stay level; 0 if not yet known */
} spt_restarter;

bool spt_restarter_allocate(spt_restarter *restarter, spt_restart_rule rule, ptrdiff_t w);
void spt_restarter_free(spt_restarter *restarter);

/* spt_qh_start, with its cost noted. */
void spt_restarter_start(spt_restarter *restarter, spt_qh *qh, const spt_pencil *pencil,
                         int64_t start);

/* Moves on by one column, by a shift or by a restart. */
void spt_restarter_next(spt_restarter *restarter, spt_qh *qh);

#endif
