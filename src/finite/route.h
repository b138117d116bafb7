/* The choice of how to factor A - z, by a model of the time. The model's constants are measured,
 * but the choice does not depend on the processor that runs it, and no bound rests on it. */
#ifndef SPT_FINITE_ROUTE_H
#define SPT_FINITE_ROUTE_H

#include "base/choices.h"
#include "finite/ordering.h"
#include "finite/symbolic.h"

/* What is going to be asked of the matrix. */
typedef struct spt_demand {
    spt_method method;
    double points;
    /* The least value that matters times the root of its relative precision, over ||A|| + |z|. */
    double resolution;
    bool eigenvalues; /* they are found anyway, which pays for most of a Schur form */
} spt_demand;

typedef enum spt_way { SPT_BY_SCHUR, SPT_BY_GIVENS, SPT_BY_LU, SPT_BY_SVD } spt_way;

/* In microseconds for one point. */
typedef struct spt_way_times {
    double factor, step; /* a step of Lanczos */
} spt_way_times;

/* One stable way that does not square, and perhaps two cheaper ones that are tried before it. */
typedef struct spt_route {
    spt_way way;
    spt_way_times times;
    double entries; /* of the factors */
    double width;   /* for spt_orthogonal_noise */
    int *order;     /* for Givens */

    int *gram_order; /* NULL if Cholesky is of no use */
    spt_way_times gram_times;
    double gram_entries;
    /* Cholesky and its solves are exact for a Gram matrix that is off by this many times
     * (||A|| + |z|)^2. Bounds rest on it. */
    double gram_margin;

    int *unpivoted_order; /* NULL if LU without pivoting is of no use */
    spt_way_times unpivoted_times;
    double unpivoted_entries;

    bool few_points; /* so that memory and setting up count for more than lanes */
} spt_route;

/* `form` is that of A if A is square. Refuses a matrix whose factors would be past the limits.
 * Freeing is safe even after a failure. */
spt_status spt_route_choose(const spt_sparse *a, const spt_block_form *form,
                            const spt_demand *demand, spt_route *route, spt_error *error);
void spt_route_free(spt_route *route);

/* Whether a tall matrix is better reduced as in tall.h than taken by this route. */
bool spt_route_gains_by_reducing(const spt_route *route, const spt_sparse *a,
                                 const spt_demand *demand);

/* Whether it can afford factors of so many entries in every lane. */
bool spt_route_in_lanes(const spt_route *route, double entries, int columns);

/* Whether a point starts with Cholesky, at a resolution as in spt_demand. */
bool spt_route_starts_squared(const spt_route *route, double resolution);

/* The usual time for a point, in microseconds. */
double spt_route_time(const spt_route *route, double resolution);

#endif
