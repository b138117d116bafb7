/* Block elimination along a section, in three forms behind one table.
 *
 * With T = B - z, the columns of a section are above tau exactly when
 *
 *     q(x) = ||T x||^2 - tau^2 ||x||^2
 *
 * is positive definite on them. In blocks of w columns, q is a sum of terms that each involve two
 * neighbouring blocks. A stretch from block j to block k is the least, over the blocks in between,
 * of the terms j .. k - 1: a Hermitian form in (x_j, x_k), which is a Schur complement. A link is
 * the stretch between neighbours. The carry is the like form in x_k of all that precedes block k.
 * docs/sections.md has the details. */
#ifndef SPT_SCREEN_STRETCH_H
#define SPT_SCREEN_STRETCH_H

#include "screen/gram.h"

typedef struct spt_stretch {
    spt_block entries; /* laid out as the form says */
    bool link;
    /* For the unsquared form: the rows in use of P and of M, and a bound on the norm of the block
     * that couples the two ends. */
    ptrdiff_t rows[2];
    double coupling;
} spt_stretch;

/* What the steps of a test share. */
typedef struct spt_elimination {
    const spt_gram *gram;
    const spt_kernels *kernels;
    ptrdiff_t w;
    double complex z;
    double level; /* tau^2 */
    /* While `measuring`, each crossing adds the logarithm of its pivot block's determinant. */
    bool measuring;
    double log_determinant;
    spt_stretch carry;
    spt_block panel; /* where a block is eliminated */
    /* Room for the form's own use: SPT_PANEL_BLOCKS w numbers and indices. */
    spt_planar scratch;
    ptrdiff_t *indices;
} spt_elimination;

/* No panel has more than this many times w rows. All have 3w columns. */
enum { SPT_PANEL_BLOCKS = 6 };

typedef struct spt_form {
    /* Heights and widths, in blocks. */
    ptrdiff_t stretch_rows, stretch_columns, panel_rows;
    /* The Gram matrix is all that it reads. */
    bool squared;

    /* Sets the carry for a section whose first block is k. */
    void (*start)(spt_elimination *e, spt_kind kind, int64_t k);

    /* The link from block k to block k + 1. `out` must never have held anything but links. */
    void (*link)(const spt_elimination *e, spt_kind kind, int64_t k, spt_stretch *out);

    /* Eliminates the block between two stretches. False if its pivot is not positive definite;
     * then neither is q on the blocks between the outer ends. `joined` may be `first`. */
    bool (*join)(spt_elimination *e, const spt_stretch *first, const spt_stretch *second,
                 spt_stretch *joined);

    /* Called right after `half` was joined to itself: whether the ends of `joined` feel each other
     * so little that it can stand for every longer stretch. */
    bool (*converged)(spt_elimination *e, const spt_stretch *half, spt_stretch *joined);

    /* Eliminates the block at the left end of a stretch, of which only `columns` take part, and
     * moves the carry to the right end, unless this block is the `last`. False as for `join`. */
    bool (*cross)(spt_elimination *e, const spt_stretch *stretch, spt_range columns, bool last);
} spt_form;

/* Cholesky on the Gram matrix, for w a multiple of the kernels' granule, and for w <=
 * SPT_NARROW_BLOCK. */
extern const spt_form spt_form_cholesky;
extern const spt_form spt_form_narrow;
/* Orthogonal and hyperbolic transformations on T itself, for any w. */
extern const spt_form spt_form_unsquared;

/* The steps that the two Cholesky forms share. Their stretch is [left, coupling, right], for
 *
 *     x_j* left x_j + 2 Re(x_j* coupling x_k) + x_k* right x_k,
 *
 * and their carry is one block. Of Hermitian blocks, only the upper triangle counts. */
void spt_cholesky_start(spt_elimination *e, spt_kind kind, int64_t k);
void spt_cholesky_link(const spt_elimination *e, spt_kind kind, int64_t k, spt_stretch *out);
bool spt_cholesky_converged(spt_elimination *e, const spt_stretch *half, spt_stretch *joined);

#endif
