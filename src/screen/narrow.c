/* The eliminations of cholesky.c for blocks narrower than a vector. They are written once, for a w
 * that the compiler knows, and so unroll whole. They use S = U* D U, with U unit upper triangular,
 * since a square root would take as long as all else in a pivot's step. */
#include "screen/stretch.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 12")

/* [S, X, Y], and the reciprocals of D. */
typedef struct narrow_panel {
    double re[SPT_NARROW_BLOCK][3 * SPT_NARROW_BLOCK], im[SPT_NARROW_BLOCK][3 * SPT_NARROW_BLOCK];
    double inverse[SPT_NARROW_BLOCK];
} narrow_panel;

/* The sum over k < depth of conj(p[k, a]) p[k, b] / D[k]. The margin relies on its starting from
 * zero. */
INLINE double complex weighted_product(const narrow_panel *p, int depth, int a, int b)
{
    double re = 0;
    double im = 0;
    UNROLL
    for (int k = 0; k < depth; k++) {
        const double xr = p->re[k][a] * p->inverse[k];
        const double xi = p->im[k][a] * p->inverse[k];
        const double term_re = xr * p->re[k][b] + xi * p->im[k][b];
        const double term_im = a == b ? 0 : xr * p->im[k][b] - xi * p->re[k][b];
        re = k == 0 ? term_re : re + term_re;
        im = k == 0 ? term_im : im + term_im;
    }
    return CMPLX(re, im);
}

INLINE void put(narrow_panel *p, int i, int j, double complex value)
{
    p->re[i][j] = creal(value);
    p->im[i][j] = cimag(value);
}

INLINE double complex get(spt_block block, int i, int j)
{
    return spt_planar_get(block.entries, i * block.stride + j);
}

INLINE void set(spt_block block, int i, int j, double complex value)
{
    spt_planar_set(block.entries, i * block.stride + j, value);
}

/* [S, C] <- [D U, U^-* C] */
INLINE bool eliminate(narrow_panel *p, int w, int columns)
{
    UNROLL
    for (int i = 0; i < w; i++) {
        UNROLL
        for (int j = i; j < columns; j++) {
            put(p, i, j, CMPLX(p->re[i][j], p->im[i][j]) - weighted_product(p, i, i, j));
        }
        if (!(p->re[i][i] > SPT_TINY)) {
            return false;
        }
        p->inverse[i] = 1 / p->re[i][i];
    }
    return true;
}

INLINE bool join_blocks(int w, spt_block first, spt_block second, spt_block joined)
{
    narrow_panel p;
    UNROLL
    for (int i = 0; i < w; i++) {
        UNROLL
        for (int j = 0; j < w; j++) {
            put(&p, i, j, j < i ? 0 : get(first, i, 2 * w + j) + get(second, i, j));
            put(&p, i, w + j, conj(get(first, j, w + i)));
            put(&p, i, 2 * w + j, get(second, i, w + j));
        }
    }
    if (!eliminate(&p, w, 3 * w)) {
        return false;
    }
    UNROLL
    for (int i = 0; i < w; i++) {
        UNROLL
        for (int j = 0; j < w; j++) {
            set(joined, i, w + j, -weighted_product(&p, w, w + i, 2 * w + j));
            if (j >= i) {
                set(joined, i, j, get(first, i, j) - weighted_product(&p, w, w + i, w + j));
                set(joined, i, 2 * w + j,
                    get(second, i, 2 * w + j) - weighted_product(&p, w, 2 * w + i, 2 * w + j));
            }
        }
    }
    return true;
}

INLINE bool cross_block(int w, spt_elimination *e, spt_block stretch, spt_range columns)
{
    const spt_block carry = e->carry.entries;
    narrow_panel p;
    UNROLL
    for (int i = 0; i < w; i++) {
        /* A column that takes no part gets the row and the column of the identity. */
        const bool taken = i >= columns.lo && i < columns.hi;
        UNROLL
        for (int j = 0; j < w; j++) {
            const bool both = taken && j >= i && j < columns.hi;
            put(&p, i, j, both ? get(carry, i, j) + get(stretch, i, j) : i == j);
            put(&p, i, w + j, taken ? get(stretch, i, w + j) : 0);
        }
    }
    if (!eliminate(&p, w, 2 * w)) {
        return false;
    }
    if (e->measuring) {
        double product = 1;
        UNROLL
        for (int i = 0; i < w; i++) {
            product *= p.re[i][i];
        }
        e->log_determinant += log(product);
    }
    UNROLL
    for (int i = 0; i < w; i++) {
        UNROLL
        for (int j = i; j < w; j++) {
            set(carry, i, j, get(stretch, i, 2 * w + j) - weighted_product(&p, w, w + i, w + j));
        }
    }
    return true;
}

_Static_assert(SPT_NARROW_BLOCK == 4, "the switches below list every narrow block size");

static bool join(spt_elimination *e, const spt_stretch *first, const spt_stretch *second,
                 spt_stretch *joined)
{
    joined->link = false;
    switch (e->w) {
    case 1:
        return join_blocks(1, first->entries, second->entries, joined->entries);
    case 2:
        return join_blocks(2, first->entries, second->entries, joined->entries);
    case 3:
        return join_blocks(3, first->entries, second->entries, joined->entries);
    default:
        return join_blocks(4, first->entries, second->entries, joined->entries);
    }
}

static bool cross(spt_elimination *e, const spt_stretch *stretch, spt_range columns, bool last)
{
    (void)last;
    switch (e->w) {
    case 1:
        return cross_block(1, e, stretch->entries, columns);
    case 2:
        return cross_block(2, e, stretch->entries, columns);
    case 3:
        return cross_block(3, e, stretch->entries, columns);
    default:
        return cross_block(4, e, stretch->entries, columns);
    }
}

const spt_form spt_form_narrow = {.stretch_rows = 1,
                                  .stretch_columns = 3,
                                  .panel_rows = 0,
                                  .squared = true,
                                  .start = spt_cholesky_start,
                                  .link = spt_cholesky_link,
                                  .join = join,
                                  .converged = spt_cholesky_converged,
                                  .cross = cross};
