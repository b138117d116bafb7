/* Ways to factor A - z, or its Gram matrix, so that Lanczos can apply the H of lanczos.h. What does
 * not depend on z is done once, and shared by all threads.
 *
 * Each way is one file. Its struct starts with an spt_factoring. */
#ifndef SPT_FINITE_FACTORING_H
#define SPT_FINITE_FACTORING_H

#include "finite/lanczos.h"
#include "finite/sparse.h"

typedef struct spt_factoring spt_factoring;

typedef struct spt_factoring_type {
    void (*free)(spt_factoring *factoring);
    /* One thread's factors. NULL if memory runs out. */
    void *(*new_factors)(const spt_factoring *factoring);
    void (*free_factors)(void *factors);
    /* Factors at each task's z and shift; only Cholesky takes a shift. Where that leaves nothing
     * for Lanczos to do, it narrows the bracket and makes the lane idle. False if memory runs out.
     */
    bool (*factor)(void *factors, spt_lane_task *tasks);
    spt_lane_operator apply;
} spt_factoring_type;

struct spt_factoring {
    const spt_factoring_type *type;
    const spt_lane_kernels *kernels;
    spt_sparse matrix; /* A, or one unitarily similar to it; the factors' vectors belong to this */
};

/* Each gives NULL if memory runs out. An `order` is as for spt_sparse_permute. */

/* T is upper triangular already, and is taken over, even on failure. */
spt_factoring *spt_factoring_triangular(spt_sparse *t, const spt_lane_kernels *kernels);
spt_factoring *spt_factoring_givens(const spt_sparse *a, const int *order,
                                    const spt_lane_kernels *kernels);
/* If it is `seldom` needed, each thread makes its own plan, and only once it does need it. */
spt_factoring *spt_factoring_cholesky(const spt_sparse *a, const int *order,
                                      const spt_lane_kernels *kernels, bool seldom);
spt_factoring *spt_factoring_unpivoted(const spt_sparse *a, const int *order,
                                       const spt_lane_kernels *kernels);
spt_factoring *spt_factoring_lu(const spt_sparse *a);
spt_factoring *spt_factoring_svd(const spt_sparse *a);

/* Freeing NULL is safe. */
static inline void spt_factoring_free(spt_factoring *factoring)
{
    if (factoring != NULL) {
        spt_sparse_free(&factoring->matrix);
        factoring->type->free(factoring);
    }
}

/* Each lane's z. An idle lane gets a point far from the spectrum. */
static inline void spt_lane_points(const spt_lane_task *tasks, int lanes, double *x, double *y)
{
    for (int lane = 0; lane < lanes; lane++) {
        const double complex z = tasks[lane].bracket != NULL ? tasks[lane].bracket->z : 4;
        x[lane] = creal(z);
        y[lane] = cimag(z);
    }
}

#endif
