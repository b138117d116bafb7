/* All roots of a polynomial, by the Ehrlich-Aberth iteration. */
#ifndef SPT_SPECTRUM_ROOTS_H
#define SPT_SPECTRUM_ROOTS_H

#include "base/number.h"

#include <stdbool.h>

/* The polynomial is sum c[k] t^k for k = 0 .. degree, and neither end may be zero. */
typedef struct spt_root_finder {
    int degree;
    double complex *c;
    double *moduli; /* scratch, like `settled` */
    bool *settled;
    double work; /* complex multiplications so far */
} spt_root_finder;

/* False if memory runs out. Free it either way. */
bool spt_root_finder_make(int degree, spt_root_finder *finder);
void spt_root_finder_free(spt_root_finder *finder);

/* With `warm`, the roots arrive as guesses and keep their order. Without, they come in an order in
 * which their linear factors can be multiplied with little cancellation. False if the iteration did
 * not converge. */
bool spt_find_roots(spt_root_finder *finder, bool warm, double complex *roots);

#endif
