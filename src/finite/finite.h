/* A finite matrix, made ready for a job: its solver, and its eigenvalues if they are wanted. */
#ifndef SPT_FINITE_FINITE_H
#define SPT_FINITE_FINITE_H

#include "finite/eigenvalues.h"
#include "finite/solver.h"

/* In the user's units. */
typedef struct spt_finite_needs {
    spt_method method;
    double points;              /* about how many will be asked about */
    double least_eps, most_eps; /* 0 if no level is given */
    double precision;           /* of the values, relative */
    bool eigenvalues;
    bool tight_box;
} spt_finite_needs;

typedef struct spt_finite {
    spt_solver solver;
    double least_norm; /* in the solver's units */
    /* In the user's units. Those of a rectangular matrix belong to its leading square. */
    spt_eigenvalues eigenvalues;
} spt_finite;

/* Freeing is safe even after a failure. */
spt_status spt_finite_make(const spt_matrix *matrix, const spt_finite_needs *needs,
                           spt_finite *finite, spt_error *error);
void spt_finite_free(spt_finite *finite);

#endif
