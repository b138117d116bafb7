/* Householder reflections and hyperbolic rotations on the rows of a panel; see generic.h. */
#ifndef SPT_KERNEL_GENERIC_REFLECTIONS_H
#define SPT_KERNEL_GENERIC_REFLECTIONS_H

#include "kernel/generic_complex.h"

/* Vectors across a strip: as many sums as the narrowest register file holds. */
enum { STRIP = 4 };

/*     s = beta v* A,     A <- A - v s     */
INLINE void reflect_strip(const spt_reflection *h, spt_planar strip, ptrdiff_t vectors)
{
    const spt_reflection r = *h;
    cvec sums[STRIP];
    UNROLL
    for (ptrdiff_t j = 0; j < vectors; j++) {
        sums[j] = csplat(0, 0);
    }
    for (ptrdiff_t i = 0; i < r.count; i++) {
        const cvec v = csplat(r.v.re[i], r.v.im[i]);
        UNROLL
        for (ptrdiff_t j = 0; j < vectors; j++) {
            sums[j] = cmadd_bar(v, cload(strip, r.rows[i] + j * LANES), sums[j]);
        }
    }
    UNROLL
    for (ptrdiff_t j = 0; j < vectors; j++) {
        sums[j] = cscale(sums[j], splat(-r.beta));
    }
    for (ptrdiff_t i = 0; i < r.count; i++) {
        const cvec v = csplat(r.v.re[i], r.v.im[i]);
        const spt_planar row = spt_planar_at(strip, r.rows[i]);
        UNROLL
        for (ptrdiff_t j = 0; j < vectors; j++) {
            cstore(row, j * LANES, cmadd(v, sums[j], cload(row, j * LANES)));
        }
    }
}

TARGET static void reflect(const spt_reflection *h, spt_planar panel, ptrdiff_t k,
                           ptrdiff_t columns)
{
    for (ptrdiff_t j = k + 1 - (k + 1) % LANES; j < columns && k + 1 < columns;
         j += (ptrdiff_t)STRIP * LANES) {
        const spt_planar strip = spt_planar_at(panel, j);
        switch ((columns - j - 1) / LANES) {
        case 0:
            reflect_strip(h, strip, 1);
            break;
        case 1:
            reflect_strip(h, strip, 2);
            break;
        case 2:
            reflect_strip(h, strip, 3);
            break;
        default:
            reflect_strip(h, strip, STRIP);
        }
    }
    for (ptrdiff_t i = 0; i < h->count; i++) {
        spt_planar_set(panel, h->rows[i] + k, i == 0 ? h->image : 0);
    }
}

TARGET static void rotate_hyperbolic(double complex rho, spt_planar p, spt_planar m, ptrdiff_t k,
                                     ptrdiff_t columns)
{
    const double c = sqrt(1 - spt_abs2(rho));
    const cvec minus_rho = csplat(-creal(rho), -cimag(rho));
    for (ptrdiff_t j = k - k % LANES; j < columns; j += LANES) {
        const cvec old = cload(m, j);
        const cvec turned = cscale(cmadd_bar(minus_rho, old, cload(p, j)), splat(1 / c));
        cstore(p, j, turned);
        cstore(m, j, cmadd(minus_rho, turned, cscale(old, splat(c))));
    }
    spt_planar_set(m, k, 0);
}

#endif
