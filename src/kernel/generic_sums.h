/* The sums and copies that assemble blocks; see generic.h. */
#ifndef SPT_KERNEL_GENERIC_SUMS_H
#define SPT_KERNEL_GENERIC_SUMS_H

#include "kernel/generic_complex.h"

TARGET static void add_blocks(spt_block out, spt_block a, spt_block b, ptrdiff_t w)
{
    for (ptrdiff_t i = 0; i < w; i++) {
        for (ptrdiff_t j = i - i % LANES; j < w; j += LANES) {
            const cvec x = cload(a.entries, i * a.stride + j);
            const cvec y = cload(b.entries, i * b.stride + j);
            cstore(out.entries, i * out.stride + j, (cvec){x.re + y.re, x.im + y.im});
        }
    }
}

TARGET static void copy_block(spt_block out, spt_block in, ptrdiff_t rows, ptrdiff_t columns)
{
    for (ptrdiff_t j = 0; j < columns; j += LANES) {
        for (ptrdiff_t i = 0; i < rows; i++) {
            cstore_some(out.entries, i * out.stride + j,
                        cload_some(in.entries, i * in.stride + j, columns - j), columns - j);
        }
    }
}

TARGET static void combine(spt_planar out, spt_planar p, spt_planar parts, double complex z,
                           ptrdiff_t reach, ptrdiff_t count)
{
    const cvec minus_z = csplat(-creal(z), -cimag(z));
    for (ptrdiff_t k = 0; k < count; k += LANES) {
        cvec sum = cload_some(p, k, count - k);
        if (k < reach) {
            sum = cmadd_bar(minus_z, cload_some(parts, k, reach - k), sum);
            sum = cmadd(minus_z, cload_some(parts, reach + k, reach - k), sum);
        }
        cstore_some(out, k, sum, count - k);
    }
}

#endif
