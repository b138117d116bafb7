/* Small dense Cholesky factors and products, all from one register tile; see generic.h. */
#ifndef SPT_KERNEL_GENERIC_CHOLESKY_H
#define SPT_KERNEL_GENERIC_CHOLESKY_H

#include "kernel/generic_complex.h"

enum { TILE_ROWS = SPT_TILE_ROWS };

typedef struct product {
    spt_block out, in, a, b;
    ptrdiff_t depth; /* the rows of a and b */
    ptrdiff_t edge;  /* column edge + k of b is zero above row k */
} product;

/* The sum starts from zero and meets `in` once. The screen's rounding margin relies on that. */
INLINE void subtract_tile(const product *p, ptrdiff_t row, ptrdiff_t column, ptrdiff_t vectors)
{
    cvec sums[TILE_ROWS][TILE];
    UNROLL
    for (ptrdiff_t i = 0; i < TILE_ROWS; i++) {
        UNROLL
        for (ptrdiff_t v = 0; v < vectors; v++) {
            sums[i][v] = csplat(0, 0);
        }
    }
    for (ptrdiff_t k = spt_max(column - p->edge, 0); k < p->depth; k++) {
        const spt_planar a = spt_planar_at(p->a.entries, k * p->a.stride + row);
        const spt_planar b = spt_planar_at(p->b.entries, k * p->b.stride + column);
        UNROLL
        for (ptrdiff_t i = 0; i < TILE_ROWS; i++) {
            const cvec factor = csplat(a.re[i], a.im[i]);
            UNROLL
            for (ptrdiff_t v = 0; v < vectors; v++) {
                sums[i][v] = cmadd_bar(factor, cload(b, v * LANES), sums[i][v]);
            }
        }
    }
    UNROLL
    for (ptrdiff_t i = 0; i < TILE_ROWS; i++) {
        UNROLL
        for (ptrdiff_t v = 0; v < vectors; v++) {
            const ptrdiff_t j = column + v * LANES;
            const cvec old = cload(p->in.entries, (row + i) * p->in.stride + j);
            cstore(p->out.entries, (row + i) * p->out.stride + j, cminus(old, sums[i][v]));
        }
    }
}

TARGET static void subtract_rows(const product *shared, ptrdiff_t row, ptrdiff_t from, ptrdiff_t to)
{
    const product p = *shared;
    const ptrdiff_t span = (ptrdiff_t)TILE * LANES;
    ptrdiff_t column = from;
    for (; column + span <= to; column += span) {
        subtract_tile(&p, row, column, TILE);
    }
    for (; column < to; column += LANES) {
        subtract_tile(&p, row, column, 1);
    }
}

TARGET static void subtract_product(spt_block out, spt_block in, spt_block a, spt_block b,
                                    ptrdiff_t w, bool lower)
{
    const product p = {out, in, a, b, w, lower ? 0 : w};
    const bool hermitian = a.entries.re == b.entries.re;
    for (ptrdiff_t row = 0; row < w; row += TILE_ROWS) {
        subtract_rows(&p, row, hermitian ? row - row % LANES : 0, w);
    }
}

/* The Cholesky factor of a tile on the diagonal, with reciprocals in place of its diagonal. */
typedef struct corner {
    double re[TILE_ROWS][TILE_ROWS], im[TILE_ROWS][TILE_ROWS];
} corner;

INLINE bool factor_corner(spt_planar at, ptrdiff_t stride, corner *u)
{
    UNROLL
    for (ptrdiff_t i = 0; i < TILE_ROWS; i++) {
        UNROLL
        for (ptrdiff_t j = i; j < TILE_ROWS; j++) {
            double re = at.re[i * stride + j];
            double im = at.im[i * stride + j];
            UNROLL
            for (ptrdiff_t k = 0; k < i; k++) {
                re -= u->re[k][i] * u->re[k][j] + u->im[k][i] * u->im[k][j];
                im -= u->re[k][i] * u->im[k][j] - u->im[k][i] * u->re[k][j];
            }
            if (j == i && !(re > 0)) {
                return false;
            }
            u->re[i][j] = j == i ? 1 / sqrt(re) : re * u->re[i][i];
            u->im[i][j] = j == i ? 0 : im * u->re[i][i];
        }
    }
    return true;
}

TARGET static bool eliminate(spt_block panel, ptrdiff_t w, ptrdiff_t all, bool lower)
{
    for (ptrdiff_t row = 0; row < w; row += TILE_ROWS) {
        const ptrdiff_t columns = lower ? w + spt_round_up(row + TILE_ROWS, LANES) : all;
        const ptrdiff_t from = row - row % LANES;
        const spt_planar rows = spt_planar_at(panel.entries, row * panel.stride);
        if (row > 0) {
            subtract_rows(&(product){panel, panel, panel, panel, row, lower ? w : all}, row, from,
                          columns);
        }
        corner u = {{{0}}, {{0}}};
        if (!factor_corner(spt_planar_at(rows, row), panel.stride, &u)) {
            return false;
        }
        for (ptrdiff_t j = from; j < columns; j += LANES) {
            cvec solved[TILE_ROWS];
            UNROLL
            for (ptrdiff_t i = 0; i < TILE_ROWS; i++) {
                cvec rest = cload(rows, i * panel.stride + j);
                UNROLL
                for (ptrdiff_t k = 0; k < i; k++) {
                    rest = cmadd_bar(csplat(-u.re[k][i], -u.im[k][i]), solved[k], rest);
                }
                solved[i] = cscale(rest, splat(u.re[i][i]));
                cstore(rows, i * panel.stride + j, solved[i]);
            }
        }
    }
    return true;
}

#endif
