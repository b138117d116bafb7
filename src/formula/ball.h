/* How far a formula can move while its variables stay in discs. */
#ifndef SPT_FORMULA_BALL_H
#define SPT_FORMULA_BALL_H

#include "formula/formula.h"

typedef struct spt_ball {
    double complex centre;
    double radius; /* may be infinite */
} spt_ball;

/* For the subexpression that ends with step `last`, with variable v in x[v]. Powers and functions
 * are only tried on the rim of their argument's disc, so this says where to look closer, and proves
 * nothing. */
spt_ball spt_formula_ball(const spt_formula *formula, size_t last, const spt_ball *x);

#endif
