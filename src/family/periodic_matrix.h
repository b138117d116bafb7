/* The family of long periodic matrices, for its two files. */
#ifndef SPT_FAMILY_PERIODIC_MATRIX_H
#define SPT_FAMILY_PERIODIC_MATRIX_H

#include "bounds/symbol.h"
#include "family/banded.h"
#include "finite/eigenvalues.h"

typedef struct spt_periodic_matrix {
    spt_banded banded;
    /* The rest is made for the jobs that draw. */
    spt_band bulk; /* the bare pattern */
    spt_symbol symbol;
    double filled_distance;
    spt_eigenvalues eigenvalues; /* unless none is missing, the seeds are guesses */
} spt_periodic_matrix;

static inline int64_t spt_periodic_period(const spt_periodic_matrix *self)
{
    return self->bulk.layout.spans[self->bulk.layout.count - 1].period;
}

/* Fills `eigenvalues`, once the symbol is made. */
spt_status spt_periodic_eigenvalues(const spt_brief *brief, spt_periodic_matrix *self,
                                    spt_error *error);

/* Whether the symbol's curves are within tol of the set, as an estimate. */
bool spt_periodic_follows_symbol(const spt_periodic_matrix *self, double tol);

#endif
