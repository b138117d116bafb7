/* Making Givens rotations. Matrices here are scaled to a norm near 1. */
#ifndef SPT_QH_GIVENS_H
#define SPT_QH_GIVENS_H

#include "kernel/planar.h"

/* The rotation that takes (x[0], y[0]) to (r, 0), which it stores there:
 *
 *     r = sqrt(|x|^2 + |y|^2),    c = conj(x) / r,    s = conj(y) / r.
 *
 * Below SPT_TINY it is the identity. */
static inline spt_rotation spt_givens(spt_planar x, spt_planar y)
{
    const double square = (*x.re * *x.re + *x.im * *x.im) + (*y.re * *y.re + *y.im * *y.im);
    spt_rotation g = {1, 0, 0, 0};
    const double r = sqrt(square);
    if (square > SPT_TINY * SPT_TINY) {
        const double scale = 1 / r;
        g = (spt_rotation){*x.re * scale, -*x.im * scale, *y.re * scale, -*y.im * scale};
    }
    spt_planar_set(x, 0, r);
    spt_planar_set(y, 0, 0);
    return g;
}

/* Zeroes y[0] against x[0], and rotates the `rest` entries that follow in both rows. */
static inline spt_rotation spt_annihilate(const spt_kernels *kernels, spt_planar x, spt_planar y,
                                          ptrdiff_t rest)
{
    const spt_rotation g = spt_givens(x, y);
    kernels->rotate(&g, spt_planar_at(x, 1), spt_planar_at(y, 1), rest);
    return g;
}

static inline spt_rotation spt_rotation_inverse(spt_rotation g)
{
    return (spt_rotation){g.cr, -g.ci, -g.sr, -g.si};
}

/* Rotates the entries x[0] and x[1]. */
static inline void spt_rotate_pair(spt_rotation g, spt_planar x)
{
    const double ar = x.re[0];
    const double ai = x.im[0];
    const double br = x.re[1];
    const double bi = x.im[1];
    x.re[0] = (g.cr * ar - g.ci * ai) + (g.sr * br - g.si * bi);
    x.im[0] = (g.cr * ai + g.ci * ar) + (g.sr * bi + g.si * br);
    x.re[1] = (g.cr * br + g.ci * bi) - (g.sr * ar + g.si * ai);
    x.im[1] = (g.cr * bi - g.ci * br) - (g.sr * ai - g.si * ar);
}

#endif
