/* Block Cholesky elimination of G - tau^2 I, where G = T* T is block tridiagonal. */
#include "screen/stretch.h"

typedef enum stretch_part { LEFT, COUPLING, RIGHT } stretch_part;

static spt_block part_of(const spt_elimination *e, const spt_stretch *stretch, stretch_part which)
{
    return spt_block_from_column(stretch->entries, which * e->w);
}

/* With a stride of 0, one row of zeros serves as a whole block. This form never writes there. */
static spt_block zero_block(const spt_elimination *e)
{
    return (spt_block){e->scratch, 0};
}

void spt_cholesky_start(spt_elimination *e, spt_kind kind, int64_t k)
{
    (void)kind;
    (void)k;
    spt_planar_clear(e->carry.entries.entries, e->w * e->carry.entries.stride);
}

/* left = G[k, k] - tau^2 I,  coupling = G[k, k + 1], which is lower triangular,  right = 0 */
void spt_cholesky_link(const spt_elimination *e, spt_kind kind, int64_t k, spt_stretch *out)
{
    spt_gram_block_row(e->gram, e->kernels, kind, e->z, e->level, k, out->entries);
    out->link = true;
}

/* Once a coupling is below rounding, and two such stretches have been joined, every longer one has
 * the same ends, and pivots that are no smaller. The margin allows for the coupling that is
 * dropped, whose norm is at most the sum of the moduli of its parts. */
bool spt_cholesky_converged(spt_elimination *e, const spt_stretch *half, spt_stretch *joined)
{
    (void)joined;
    const double negligible = (double)e->w * SPT_ROUNDOFF * spt_gram_diagonal(e->gram, e->z);
    const spt_block coupling = part_of(e, half, COUPLING);
    double sum = 0;
    for (ptrdiff_t i = e->w - 1; i >= 0 && sum <= negligible; i--) {
        const spt_planar row = spt_block_row(coupling, i);
#pragma omp simd reduction(+ : sum)
        for (ptrdiff_t j = 0; j < e->w; j++) {
            sum += fabs(row.re[j]) + fabs(row.im[j]);
        }
    }
    return sum <= negligible;
}

static void copy_adjoint(spt_block to, spt_block from, ptrdiff_t w)
{
    for (ptrdiff_t i = 0; i < w; i++) {
        const spt_planar row = spt_block_row(to, i);
        for (ptrdiff_t j = 0; j < w; j++) {
            row.re[j] = from.entries.re[j * from.stride + i];
            row.im[j] = -from.entries.im[j * from.stride + i];
        }
    }
}

/*     S        = first.right + second.left = R* R
 *     X        = R^-* first.coupling*,    Y = R^-* second.coupling
 *     left     = first.left - X* X
 *     right    = second.right - Y* Y
 *     coupling = -X* Y                                                 */
static bool join(spt_elimination *e, const spt_stretch *first, const spt_stretch *second,
                 spt_stretch *joined)
{
    const spt_kernels *kernels = e->kernels;
    const ptrdiff_t w = e->w;
    const spt_block x = spt_block_from_column(e->panel, w);
    const spt_block y = spt_block_from_column(e->panel, 2 * w);
    kernels->add_blocks(e->panel, part_of(e, first, RIGHT), part_of(e, second, LEFT), w);
    copy_adjoint(x, part_of(e, first, COUPLING), w);
    kernels->copy_block(y, part_of(e, second, COUPLING), w, w);
    if (!kernels->eliminate(e->panel, w, 3 * w, false)) {
        return false;
    }
    kernels->subtract_product(part_of(e, joined, LEFT), part_of(e, first, LEFT), x, x, w, false);
    kernels->subtract_product(part_of(e, joined, RIGHT), part_of(e, second, RIGHT), y, y, w, false);
    kernels->subtract_product(part_of(e, joined, COUPLING), zero_block(e), x, y, w, false);
    joined->link = false;
    return true;
}

/* Makes row and column i of the panel those of the identity. */
static void leave_out(const spt_elimination *e, ptrdiff_t i, ptrdiff_t columns)
{
    for (ptrdiff_t k = 0; k < i; k++) {
        spt_planar_set(spt_block_row(e->panel, k), i, 0);
    }
    spt_planar_clear(spt_block_row(e->panel, i), columns);
    spt_planar_set(spt_block_row(e->panel, i), i, 1);
}

/*     S = carry + left = R* R,    Y = R^-* coupling,    carry <- right - Y* Y     */
static bool cross(spt_elimination *e, const spt_stretch *stretch, spt_range columns, bool last)
{
    const spt_kernels *kernels = e->kernels;
    const ptrdiff_t w = e->w;
    const ptrdiff_t width = last ? w : 2 * w;
    const spt_block y = spt_block_from_column(e->panel, w);
    kernels->add_blocks(e->panel, e->carry.entries, part_of(e, stretch, LEFT), w);
    if (!last) {
        kernels->copy_block(y, part_of(e, stretch, COUPLING), w, w);
    }
    for (ptrdiff_t i = 0; i < w; i++) {
        if (i < columns.lo || i >= columns.hi) {
            leave_out(e, i, width);
        }
    }
    if (!kernels->eliminate(e->panel, w, width, !last && stretch->link)) {
        return false;
    }
    for (ptrdiff_t i = 0; i < w && e->measuring; i += SPT_TILE_ROWS) {
        double product = 1;
        for (ptrdiff_t j = i; j < i + SPT_TILE_ROWS; j++) {
            product *= spt_block_row(e->panel, j).re[j];
        }
        e->log_determinant += 2 * log(product);
    }
    if (!last) {
        kernels->subtract_product(e->carry.entries, part_of(e, stretch, RIGHT), y, y, w,
                                  stretch->link);
    }
    return true;
}

const spt_form spt_form_cholesky = {.stretch_rows = 1,
                                    .stretch_columns = 3,
                                    .panel_rows = 1,
                                    .squared = true,
                                    .start = spt_cholesky_start,
                                    .link = spt_cholesky_link,
                                    .join = join,
                                    .converged = spt_cholesky_converged,
                                    .cross = cross};
