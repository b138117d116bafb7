/* One form of the section test: is ||(B - z) x||^2 - tau^2 ||x||^2 positive definite on some
 * consecutive columns? Periodic spans are crossed by doubling, in O(w^3 log n) and with no memory
 * in n. section.h chooses between the forms. */
#ifndef SPT_SCREEN_SCREEN_H
#define SPT_SCREEN_SCREEN_H

#include "screen/spectral.h"
#include "screen/stretch.h"

/* No range of indices is longer than 2^62. */
enum { SPT_MAX_DOUBLINGS = 63 };

/* The stretches of 1, 2, 4, ... units of one periodic pattern, built as they are needed. A unit is
 * the fewest blocks that make a whole number of periods. */
typedef struct spt_doublings {
    spt_stretch stretches[SPT_MAX_DOUBLINGS];
    int count;       /* of those that are built */
    bool indefinite; /* the next one is not positive definite */
    bool converged;  /* the last one stands for all longer ones */
} spt_doublings;

/* One thread's workspace. Tests at the same z and level share their doublings. */
typedef struct spt_screen {
    const spt_form *form;
    spt_elimination elimination;
    spt_stretch links[2];
    spt_doublings doublings[SPT_MAX_PATTERNS][SPT_KINDS];
    int64_t eliminations; /* of a block, so far */
    int64_t crossings;    /* in the last test */
    bool out_of_memory;   /* once set, answers mean nothing */
} spt_screen;

/* Where a test failed. */
typedef struct spt_failure {
    spt_range columns; /* these alone are not positive definite */
    int64_t focus;     /* the column near which the elimination broke down */
} spt_failure;

/* For the Cholesky form, and for the unsquared one. False if memory runs out; spt_screen_free is
 * safe either way, and on a zeroed struct. */
bool spt_screen_allocate(spt_screen *screen, const spt_gram *gram, const spt_kernels *kernels);
bool spt_screen_allocate_unsquared(spt_screen *screen, const spt_gram *gram,
                                   const spt_kernels *kernels);
void spt_screen_free(spt_screen *screen);

/* `level` is tau^2, and must be positive for the unsquared form. */
void spt_screen_aim(spt_screen *screen, double complex z, double level);

/* Whether the smallest singular value of the columns, which must lie in the domain, exceeds tau.
 * Either answer may come if its square is within spt_gram_margin of tau^2 or, for the unsquared
 * form, if it is within spt_gram_allowance of tau. */
bool spt_screen_section(spt_screen *screen, spt_kind kind, spt_range columns, spt_failure *failure);

/* For the Cholesky form: whether all the columns of B - z are above tau, with the infinite tails
 * replaced by their factors. A left one may be NULL, on the half-line. Beside the margin, the
 * answer is off by the factors' residuals and rounding, and "no" needs them to be outer. */
bool spt_screen_whole(spt_screen *screen, const spt_spectral_factor *left,
                      const spt_spectral_factor *right);

#endif
