/* The section test: is the smallest singular value of some consecutive columns of B - z, or of its
 * adjoint, above tau? The Cholesky screen answers where its margin lets it, and the unsquared form
 * elsewhere. On a finite domain, all the columns are the square matrix itself. */
#ifndef SPT_SCREEN_SECTION_H
#define SPT_SCREEN_SECTION_H

#include "base/side.h"
#include "screen/screen.h"

typedef struct spt_threshold {
    double complex z;
    double tau;
    /* Either answer may come for a singular value this near to tau, or within spt_gram_allowance
     * if that is more. The more room, the less a test costs. */
    double tolerance;
    bool expect_below; /* only orders the work */
    /* The tolerance need only hold in practice: the screen's usual error stands in for its margin.
     * What is proved is then wider by that margin. */
    bool unproved;
    bool measured; /* a test that passes leaves its determinant */
} spt_threshold;

/* Of the Schur complement of T* T - level I on the blocks that a test crossed. Two are values of
 * one function of the level if they are of one section, and have the same form and crossings. */
typedef struct spt_determinant {
    double level, logarithm;
    const spt_form *form;
    int64_t crossings;
} spt_determinant;

/* One thread's workspace. Tests at one threshold share their doublings. */
typedef struct spt_sections {
    spt_screen screens[2]; /* at a higher level and at a lower one */
    spt_screen unsquared;  /* allocated when it is first needed */
    spt_spectral_factor factors[SPT_MAX_PATTERNS];
    spt_determinant determinant; /* of the last test that passed, if that was measured */
    int64_t tests;
    bool out_of_memory; /* once set, answers mean nothing */
} spt_sections;

/* False if memory runs out; spt_sections_free is safe either way, and on a zeroed struct. */
bool spt_sections_allocate(spt_sections *sections, const spt_gram *gram,
                           const spt_kernels *kernels);
void spt_sections_free(spt_sections *sections);

/* The columns must lie in the domain. Unless they are above, `failure` says which of them suffice.
 */
bool spt_section_above(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                       spt_range columns, spt_failure *failure);

/* The side of all the columns of B - z, with no doubling: for an infinite B with a core or an end,
 * whose tails have period 1. It is unsure unless the tails are above tau, and within two margins of
 * it if the tolerance is less. "Below" is only sought if it is wanted. */
spt_side spt_section_whole(spt_sections *sections, const spt_threshold *threshold,
                           bool wants_below);

/* spt_section_above without the screen. */
bool spt_section_unsquared(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                           spt_range columns, spt_failure *failure);

#endif
