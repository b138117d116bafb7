/* The least singular value sigma of A - z, at one z in each lane, by Lanczos's method on
 *
 *     H = ((A - z)* (A - z) - shift)^-1,   whose largest eigenvalue is 1 / (sigma^2 - shift).
 *
 * A Ritz value bounds sigma from above. The bound from below is that of ritz.h. */
#ifndef SPT_FINITE_LANCZOS_H
#define SPT_FINITE_LANCZOS_H

#include "finite/bracket.h"
#include "kernel/kernel.h"

/* What H stands for in one lane. It is exact for a sigma that is off by at most `noise`, and whose
 * square is then off by at most `margin`. */
typedef struct spt_lane_task {
    spt_bracket *bracket; /* NULL if the lane is idle */
    double shift, margin, noise;
    double size;     /* ||A|| + |z| */
    int ample_after; /* so many steps, a value needs only SPT_AMPLE_PRECISION */
    /* After so many steps, a shift is the cheaper way on, if sigma is above `least_shifted`. */
    int handover;
    double least_shifted;
    /* What a run leaves: */
    double estimate, doubt; /* sigma is likely to be within `doubt` below the estimate */
} spt_lane_task;

enum { SPT_MOST_LANCZOS_STEPS = 2000 };

typedef struct spt_lane_lanczos {
    const spt_lane_kernels *kernels;
    int order;
    ptrdiff_t length; /* of a vector, in bundles: the order, made even */
    int kept;         /* how many of the first Lanczos vectors are kept */
    double *basis, *work;
    double *tridiagonals;
    int steps[SPT_LANES];
} spt_lane_lanczos;

/* False if memory runs out; freeing is safe either way. */
bool spt_lane_lanczos_allocate(spt_lane_lanczos *lanczos, const spt_lane_kernels *kernels,
                               int order);
void spt_lane_lanczos_free(spt_lane_lanczos *lanczos);

/* v <- H v. It may raise the tasks' noise. */
typedef void (*spt_lane_operator)(void *context, spt_lane_task *tasks, double *v);

/* Narrows each task's bracket until that is sharp, or H can tell no more, or the handover is due.
 * There is a task for each lane. */
void spt_lane_lanczos_run(spt_lane_lanczos *lanczos, spt_lane_operator apply, void *context,
                          spt_lane_task *tasks);

/* After a run: leaves in `work` each busy lane's approximation to the leading eigenvector of H. */
void spt_lane_lanczos_vectors(spt_lane_lanczos *lanczos, spt_lane_operator apply, void *context,
                              spt_lane_task *tasks);

#endif
