/* Bounds on F_l and F_u from the symbols of the infinite tails of period 1, with no elimination.
 *
 * - A wave fits into a tail's windows at every offset, so it bounds both from above.
 * - Where B - z has a nonzero Fredholm index, its lower norm is 0. By the quadratic bound, both are
 *   then at most gamma.
 * - A window within a tail is at least the distance from z to that tail's curve. */
#ifndef SPT_WINDOW_TAILS_H
#define SPT_WINDOW_TAILS_H

#include "base/query.h"
#include "screen/gram.h"
#include "screen/laurent.h"

typedef struct spt_tails {
    spt_laurent symbols[SPT_MAX_PATTERNS]; /* by the Gram matrix's patterns; some may be empty */
    /* The index is the sum of the winding numbers with these signs, if `all` is set. */
    int signs[SPT_MAX_PATTERNS];
    double gamma;
    bool all;   /* every infinite tail has period 1, and there is one */
    bool whole; /* the operator is one tail, and nothing else */
} spt_tails;

/* For windows of n columns, with the gamma that holds at every offset. False if memory runs out;
 * spt_tails_free is safe either way, and a zeroed struct stands for no such tails. */
bool spt_tails_make(const spt_band *band, const spt_gram *gram, int64_t n, double gamma,
                    spt_tails *tails);
void spt_tails_free(spt_tails *tails);

/* None of this allows for the rounding of z itself. */
typedef struct spt_tails_view {
    double low, high;                   /* enclose F_l and F_u */
    double distances[SPT_MAX_PATTERNS]; /* no window within such a tail is below this */
    /* If B - z is known to have index 0, about the distance to the nearest curve; else 0. */
    double clearance;
    /* The best wave, its error, and its bound at z; that is infinite if there is none. */
    spt_witness wave;
    double wave_error, wave_bound;
} spt_tails_view;

/* `level` is one that `low` should reach if it can, or 0. */
spt_tails_view spt_tails_look(const spt_tails *tails, double complex z, double level);

#endif
