/* Storage for the kernels' arguments. */
#ifndef SPT_KERNEL_PLANAR_H
#define SPT_KERNEL_PLANAR_H

#include "kernel/kernel.h"

#include <string.h>

/* Zeroed and aligned. False if memory runs out. */
bool spt_planar_allocate(spt_planar *x, ptrdiff_t count);
void spt_planar_free(spt_planar *x);

static inline void spt_planar_clear(spt_planar x, ptrdiff_t count)
{
    memset(x.re, 0, (size_t)count * sizeof *x.re);
    memset(x.im, 0, (size_t)count * sizeof *x.im);
}

/* The two may overlap. */
static inline void spt_planar_copy(spt_planar to, spt_planar from, ptrdiff_t count)
{
    memmove(to.re, from.re, (size_t)count * sizeof *to.re);
    memmove(to.im, from.im, (size_t)count * sizeof *to.im);
}

/* A zero matrix. False if memory runs out. */
bool spt_block_allocate(spt_block *block, ptrdiff_t rows, ptrdiff_t columns);

static inline spt_planar spt_block_row(spt_block block, ptrdiff_t i)
{
    return spt_planar_at(block.entries, i * block.stride);
}

static inline spt_block spt_block_from_column(spt_block block, ptrdiff_t column)
{
    return (spt_block){spt_planar_at(block.entries, column), block.stride};
}

/* A zero triangle with room for `order` rows. Its order may be lowered afterwards. */
bool spt_triangle_allocate(spt_triangle *r, ptrdiff_t order, ptrdiff_t width);

/* Sets the order, and zeroes the rows that the kernels will read. */
void spt_triangle_reset(spt_triangle *r, ptrdiff_t order);

static inline spt_planar spt_triangle_row(const spt_triangle *r, ptrdiff_t i)
{
    return spt_planar_at(r->entries, i * r->stride);
}

#endif
