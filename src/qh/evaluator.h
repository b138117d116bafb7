/* Ways to the smallest singular values of windows, behind one interface. */
#ifndef SPT_QH_EVALUATOR_H
#define SPT_QH_EVALUATOR_H

#include "base/side.h"
#include "operator/operator.h"
#include "qh/pencil.h"

/* The relative width at which a value's interval is narrow enough. No bound depends on it. */
#define SPT_VALUE_PRECISION 1e-12

/* What an evaluator must make room for. */
typedef struct spt_evaluator_size {
    const spt_kernels *kernels;
    ptrdiff_t n;     /* columns: exactly for QH-shift, at most for the others */
    ptrdiff_t width; /* spt_pencil_width */
} spt_evaluator_size;

typedef struct spt_evaluator_type {
    bool recycles; /* works by QH-shift */
    /* NULL if memory runs out. */
    void *(*allocate)(const spt_evaluator_size *size);
    /* Goes to these columns. With `same_pencil`, the last call had this pencil too, and the
     * evaluator may recycle its work. */
    void (*visit)(void *state, const spt_pencil *pencil, spt_range columns, bool same_pencil);
    /* The smallest singular value there: its side of tau, and an interval round it that is no wider
     * than `noise` or a relative SPT_VALUE_PRECISION. Neither includes the rounding of the
     * factorization, which the caller allows for. A failure gives SPT_UNSURE or SPT_NO_BOUNDS. */
    spt_side (*compare)(void *state, double tau);
    spt_interval (*value)(void *state, double noise);
    void (*free)(void *state);
    /* May be NULL: an upper bound on it in O(n width), which is the closer, the more windows have
     * been bounded or valued since the pencil changed. */
    double (*bound)(void *state);
    /* May be NULL: its right singular vector, an entry for each column. False on failure. */
    bool (*vector)(void *state, double noise, double complex *x);
} spt_evaluator_type;

extern const spt_evaluator_type spt_evaluator_qh;
extern const spt_evaluator_type spt_evaluator_qh_timed;    /* restarts by the clock */
extern const spt_evaluator_type spt_evaluator_qh_modelled; /* restarts by a cost model */
extern const spt_evaluator_type spt_evaluator_qr;
extern const spt_evaluator_type spt_evaluator_svd;

/* The evaluator that --method names. That of `auto` restarts by the model. */
const spt_evaluator_type *spt_evaluator_for(spt_method method);

#endif
