/* The family of long periodic matrices, for its files. */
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
    bool ring;
    const spt_span *longest; /* of the band's periodic stretches; NULL if it has none */
    double nu_on_curves;     /* bounds nu on the symbol's curves */
    double
        limit_distance; /* this far from them, nu is that of the limit operators, up to rounding */
    double least_outer; /* no outer level is lower, in the user's units */
    spt_eigenvalues eigenvalues; /* unless none is missing, the seeds are guesses */
} spt_periodic_matrix;

static inline int64_t spt_periodic_period(const spt_periodic_matrix *self)
{
    return self->bulk.layout.spans[self->bulk.layout.count - 1].period;
}

/* Fills `longest` and the two numbers after it, once the symbol is made. */
void spt_periodic_measure(spt_periodic_matrix *self);

/* Fills `eigenvalues` and `least_outer`, once the symbol is made. */
spt_status spt_periodic_eigenvalues(const spt_brief *brief, spt_periodic_matrix *self,
                                    spt_error *error);

/* The landmarks of the limit operators, together. There must be a longest stretch. */
spt_status spt_periodic_limit_landmarks(const spt_periodic_matrix *self, double tol,
                                        spt_landmarks *marks, spt_error *error);

#endif
