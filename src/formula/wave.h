/* Waves in a formula: exponentials, sines and cosines of a x + c, for a real variable x. */
#ifndef SPT_FORMULA_WAVE_H
#define SPT_FORMULA_WAVE_H

#include "formula/formula.h"

/* slope x + intercept */
typedef struct spt_affine {
    bool known; /* whether the syntax shows the subexpression to have this form */
    double complex slope, intercept;
} spt_affine;

/* One for the subexpression of each step, where variable v is slopes[v] x. Variables from `count`
 * on, and those of slope 0, are unknown. NULL if memory runs out; the caller frees it. */
spt_affine *spt_formula_affine(const spt_formula *formula, const double *slopes, int count);

/* The variables of a symbol: t = exp(i theta) = exp(-i k). */
enum { SPT_SYMBOL_T, SPT_SYMBOL_THETA, SPT_SYMBOL_K, SPT_SYMBOL_VARIABLES };

/* Rewrites a symbol in t alone. Waves of a whole frequency become powers of t, and so stay exact.
 * Elsewhere theta is arg t, from -pi to pi, and then *by_argument is set. */
spt_status spt_formula_on_circle(spt_formula *formula, bool *by_argument, spt_error *error);

/* A period in the integer variable 0, up to SPT_MAX_PERIOD, that the syntax shows, or else 0.
 * A frequency within rounding of 2 pi p / q is taken to be that. */
spt_status spt_formula_period(const spt_formula *formula, int64_t *period, spt_error *error);

#endif
