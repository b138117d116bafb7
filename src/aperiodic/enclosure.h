/* The range of a formula in n over all columns from some point on, by interval arithmetic.
 *
 * Each n in the formula has a role. In cos(2 pi alpha n) / (1 + n^2) the first is a phase, which
 * can be held fixed while the second goes to infinity. */
#ifndef SPT_APERIODIC_ENCLOSURE_H
#define SPT_APERIODIC_ENCLOSURE_H

#include "aperiodic/interval.h"
#include "formula/formula.h"

typedef enum spt_role {
    SPT_ROLE_SLOW,     /* takes all the values from some point on */
    SPT_ROLE_PERIODIC, /* matters only mod a period */
    SPT_ROLE_PHASE     /* matters only through alpha n mod 1 */
} spt_role;

/* What the variables of a formula may be. Variable 0 is n, and variable 1 + i is sequence i. */
typedef struct spt_site {
    /* A slow n is any number from here away from 0, with |from| >= 1. If it is 0, then every n
     * counts as a phase. */
    double from;
    double residue; /* the value of a periodic n */
    spt_box phase;  /* the range of an n that is a phase */
    const spt_box *sequences;
} spt_site;

/* `roles` has an item for each step, which counts only where that step is n. */
spt_box spt_formula_enclose(const spt_formula *formula, const spt_role *roles,
                            const spt_site *site);

/* The logarithm of the base of a power, with a base such as exp(2i) put exactly on the circle. */
double complex spt_base_logarithm(double complex base);

#endif
