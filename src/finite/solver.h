/* The least singular value sigma of A - z, for a finite matrix and many z. */
#ifndef SPT_FINITE_SOLVER_H
#define SPT_FINITE_SOLVER_H

#include "base/units.h"
#include "finite/factoring.h"
#include "finite/route.h"
#include "finite/small_parts.h"

/* The ways of a route. */
enum { SPT_UNPIVOTED, SPT_SQUARED, SPT_STABLE, SPT_STAGES };

/* What all threads share. Its matrices and points are in its units. */
typedef struct spt_solver {
    spt_units units;
    spt_box box; /* round the numerical range of the top square */
    spt_route route;
    double dropped;                        /* the norm of the entries taken out of a Schur factor */
    spt_small_parts small;                 /* of a Schur factor */
    spt_factoring *factorings[SPT_STAGES]; /* any may be NULL */
} spt_solver;

/* Makes the factorings, once the units, the box and the route are set. A is in the solver's units.
 * `schur` is its Schur factor if the route takes one, and is spoilt. False if memory runs out;
 * freeing is safe either way. */
bool spt_solver_prepare(spt_solver *solver, const spt_sparse *a, spt_sparse *schur);
void spt_solver_free(spt_solver *solver);

/* By how much rounding may move a value at |z| = modulus. */
double spt_solver_noise(const spt_solver *solver, double modulus);

enum { SPT_MOST_BRACKETS = 32 };

/* How many brackets to bring at once, so that the lanes are kept full. */
int spt_solver_batch(const spt_solver *solver);

/* One thread's factors and vectors for one stage. They are allocated when first needed. */
typedef struct spt_stage_work {
    void *factors;
    spt_lane_lanczos lanczos;
    double complex *vectors; /* a witness and its residual */
} spt_stage_work;

/* Starts zeroed. */
typedef struct spt_solver_work {
    spt_stage_work stages[SPT_STAGES];
    double *norms; /* for the small parts */
    int64_t factorizations;
} spt_solver_work;

void spt_solver_work_free(const spt_solver *solver, spt_solver_work *work);

/* Fills in the answers of at most SPT_MOST_BRACKETS brackets. None depends on the others, or on
 * earlier ones. False if memory runs out. */
bool spt_solver_answer(const spt_solver *solver, spt_solver_work *work, spt_bracket *brackets,
                       int count);

#endif
