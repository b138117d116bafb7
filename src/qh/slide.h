/* Sliding a window along the operator, at O(n w) a step in the usual case.
 *
 * A window is above a level if a union that holds it has passed. It is below if it holds a union
 * that has failed, or if inverse iteration on its triangular factor says so. Only otherwise does it
 * take a downdate, in O(n w^2), and that goes on as the next union.
 *
 * An evaluator without `bound` is simply asked about each window, and so is an independent check.
 */
#ifndef SPT_QH_SLIDE_H
#define SPT_QH_SLIDE_H

#include "qh/evaluator.h"
#include "qh/union.h"

/* The windows of one pencil that start at these columns. */
typedef struct spt_window_run {
    spt_pencil pencil;
    spt_range starts;
} spt_window_run;

/* Set the first two and zero the rest; memory is taken when it is first needed. */
typedef struct spt_slide {
    const spt_evaluator_type *type;
    spt_evaluator_size size;

    void *state;
    spt_pencil pencil;
    double tau;
    bool same_pencil;   /* as at the evaluator's last visit */
    spt_union section;  /* meaningful if `growing` */
    bool growing;       /* at this pencil and level */
    int64_t last_start; /* of the last window that was compared, if `growing` */
    spt_side last_side;
    int64_t recycled;   /* windows factored by QH-shift */
    int64_t unions;     /* begun */
    bool out_of_memory; /* once set, all answers are unsure */
} spt_slide;

void spt_slide_free(spt_slide *slide);

/* Turns to a pencil and a level. */
void spt_slide_aim(spt_slide *slide, const spt_pencil *pencil, double tau);

/* Takes the evaluator to the window at this column. False if memory runs out. */
bool spt_slide_visit(spt_slide *slide, int64_t start);

/* An upper bound on that window's value, in O(n w); infinity if the evaluator gives none. */
double spt_slide_bound(spt_slide *slide);

/* A window's side of the level, up to the rounding of a fresh QR factorization. Ask in increasing
 * order. The second factors each window on its way, as the paper does; the first only uses unions.
 */
spt_side spt_slide_test(spt_slide *slide, int64_t start);
spt_side spt_slide_compare(spt_slide *slide, int64_t start);

/* Whether all the windows with these starts are above the level because their union is. */
bool spt_slide_passes(spt_slide *slide, spt_range starts);

/* Encloses F_l in values[0] and F_u in values[1]. Of the least singular values at each offset mod
 * b, over the windows of these runs, they are the least and the largest. An `offset` of 0 or more
 * is the only one that counts. Unless an evaluator fails, the widths are at most three times the
 * larger of `noise` and a relative SPT_VALUE_PRECISION. */
void spt_slide_values(spt_slide *slide, const spt_window_run *runs, size_t run_count, int b,
                      int offset, double noise, spt_interval values[2]);

/* The window with the least value, to the same precision: returns its run, and sets its start. Of
 * windows that tie, it prefers the middle of the earliest run. It factors only a few. NULL if there
 * are none, or memory runs out. */
const spt_window_run *spt_slide_lowest(spt_slide *slide, const spt_window_run *runs,
                                       size_t run_count, double noise, int64_t *start);

#endif
