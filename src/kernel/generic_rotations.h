/* Applying and reordering Givens rotations; see generic.h. */
#ifndef SPT_KERNEL_GENERIC_ROTATIONS_H
#define SPT_KERNEL_GENERIC_ROTATIONS_H

#include "kernel/generic_complex.h"

typedef struct turn {
    cvec c, s;
} turn;

INLINE void rotate_lanes(turn g, spt_planar x, spt_planar y, ptrdiff_t i, ptrdiff_t count)
{
    const cvec upper = cload_some(x, i, count);
    const cvec lower = cload_some(y, i, count);
    cstore_some(x, i, cmadd(g.s, lower, cmul(g.c, upper)), count);
    cstore_some(y, i, cmadd_bar(g.c, lower, cmul(cneg(cbar(g.s)), upper)), count);
}

TARGET static void rotate(const spt_rotation *g, spt_planar x, spt_planar y, ptrdiff_t count)
{
    const turn wide = {csplat(g->cr, g->ci), csplat(g->sr, g->si)};
    ptrdiff_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        rotate_lanes(wide, x, y, i, LANES);
    }
    if (i < count) {
        rotate_lanes(wide, x, y, i, count - i);
    }
}

INLINE turn load_turn(spt_rotations from, ptrdiff_t i, ptrdiff_t count)
{
    const spt_planar parts = {from.at, from.at + from.plane};
    return (turn){cload_some(parts, i, count), cload_some(parts, i + 2 * from.plane, count)};
}

INLINE void store_turn(spt_rotations to, ptrdiff_t i, turn g, ptrdiff_t count)
{
    const spt_planar parts = {to.at, to.at + to.plane};
    cstore_some(parts, i, g.c, count);
    cstore_some(parts, i + 2 * to.plane, g.s, count);
}

/* g (3 - |g|^2) / 2, one Newton step to unit length, so that rounding does not build up in recycled
 * rotations. */
INLINE turn polished(turn g)
{
    const vec factor = msub(splat(0.5), pair_norm2(g.c, g.s), splat(1.5));
    return (turn){cscale(g.c, factor), cscale(g.s, factor)};
}

/* The first column of the 3 x 3 product fixes the new x and a, and its last column the new b. */
INLINE void shift_through_lanes(turn *a, turn *b, turn *x)
{
    const cvec middle = cneg(cmul(b->c, cbar(x->s)));
    const cvec first0 = cmadd(a->s, middle, cmul(a->c, x->c));
    cvec first1 = cmadd_bar(a->c, middle, cmul(cneg(cbar(a->s)), x->c));
    const cvec first2_bar = cmul(b->s, x->s);
    first1.re = nudge(first1.re);
    const vec length = root(pair_norm2(first1, first2_bar));
    const vec reciprocal = splat(1) / length;
    *x = (turn){cscale(first1, reciprocal), cscale(first2_bar, -reciprocal)};

    const cvec last0 = cmul(a->s, b->s);
    const cvec last1 = cmul(cbar(a->c), b->s);
    const cvec last2 = cbar(b->c);
    const cvec rest1 = cmadd_bar(x->c, last1, cmul(cneg(x->s), last2));
    const cvec rest2 = cmadd_bar(x->s, last1, cmul(x->c, last2));
    *a = polished((turn){first0, {-length, splat(0)}});
    *b = polished((turn){cbar(rest2), cmadd(first0, rest1, cscale(last0, -length))});
}

TARGET static void shift_through(spt_rotations a, spt_rotations b, spt_rotations x, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i += LANES) {
        turn left = load_turn(a, i, count - i);
        turn right = load_turn(b, i, count - i);
        turn carried = load_turn(x, i, count - i);
        shift_through_lanes(&left, &right, &carried);
        store_turn(a, i, left, count - i);
        store_turn(b, i, right, count - i);
        store_turn(x, i, carried, count - i);
    }
}

#endif
