/* The Gram matrices of B - z and of its adjoint, in parts that do not depend on z:
 * (B - z)* (B - z) = B* B - conj(z) B - z B* + |z|^2, and the same with B B* for the adjoint. */
#ifndef SPT_SCREEN_GRAM_H
#define SPT_SCREEN_GRAM_H

#include "kernel/planar.h"
#include "operator/band.h"

typedef enum spt_kind { SPT_DIRECT, SPT_ADJOINT, SPT_KINDS } spt_kind;

/* Periodic spans have the left tail's pattern or the right one's. */
enum { SPT_MAX_PATTERNS = 2 };

/* Blocks up to this size have code of their own. Wider ones are padded to whole vectors. */
enum { SPT_NARROW_BLOCK = 4 };

typedef struct spt_gram {
    spt_layout layout;
    ptrdiff_t width;            /* superdiagonals */
    ptrdiff_t reach;            /* those of B or of its adjoint */
    ptrdiff_t lower[SPT_KINDS]; /* the subdiagonals of B and of its adjoint */
    ptrdiff_t block;            /* w: in blocks of this size the matrices are block tridiagonal */
    spt_planar parts;
    int *patterns; /* for each span, 0 or 1; periodic spans with the same entries agree */
    /* For infinite tails of period 1: the direct Gram matrix is the left one's in the rows before
     * this range, and the right one's in the columns after it, from the diagonal up. */
    spt_range middle;
    double column_norm;     /* the largest of B and of its adjoint */
    int64_t longest_period; /* of a span */
    int doublings;          /* the most that a section can need */
} spt_gram;

/* Its blocks suit spt_kernels_best, and so all narrower kernels too. */
spt_status spt_gram_make(const spt_band *band, const spt_band *adjoint, spt_gram *gram,
                         spt_error *error);
void spt_gram_free(spt_gram *gram);

/* The largest block size that any processor takes for a band with this many diagonals beside the
 * main one. Margins and costs use this, so that they are the same on all. */
ptrdiff_t spt_gram_block_size(ptrdiff_t width);

/* A slot's row of the Gram matrix less `level` I, from the diagonal on: width + 1 entries. */
void spt_gram_row(const spt_gram *gram, const spt_kernels *kernels, spt_kind kind, double complex z,
                  double level, size_t slot, spt_planar out);

/* Block row k of the Gram matrix less `level` I: the upper triangle of its diagonal block, and its
 * coupling to block k + 1, into the first 2w columns of `out`. What lies off the band there is not
 * written, and must be zero. */
void spt_gram_block_row(const spt_gram *gram, const spt_kernels *kernels, spt_kind kind,
                        double complex z, double level, int64_t k, spt_block out);

/* These rows and columns of B - z or of its adjoint, with zeros outside the band and the domain. */
void spt_gram_entries(const spt_gram *gram, spt_kind kind, double complex z, spt_range rows,
                      spt_range columns, spt_block out);

/* How many blocks of w columns make a whole number of the span's periods. */
static inline int64_t spt_span_unit(const spt_span *span, ptrdiff_t w)
{
    return span->period == 1 ? 1 : spt_lcm(span->period, w) / w;
}

/* g = (column_norm + |z|)^2, which bounds the diagonal of either Gram matrix. */
static inline double spt_gram_diagonal(const spt_gram *gram, double complex z)
{
    const double norm = gram->column_norm + sqrt(spt_abs2(z));
    return norm * norm;
}

/* Promises that no section will be longer than this, which lowers the margin. */
void spt_gram_limit(spt_gram *gram, int64_t columns);

/* The rounding of a section test at |z| = modulus. The Cholesky form is exact for a Gram matrix
 * within the margin of the true one, in the spectral norm. The unsquared form is right about a
 * singular value that is not within the allowance of tau. See docs/sections.md. */
double spt_gram_margin(const spt_gram *gram, double modulus);
double spt_gram_allowance(const spt_gram *gram, double modulus);

/* What the Cholesky form's error in a squared singular value stays below in practice. No bound
 * rests on it; the last digits of a grid's values do. */
double spt_gram_usual_error(const spt_gram *gram, double modulus);

#endif
