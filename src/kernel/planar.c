#include "kernel/planar.h"

#include "base/memory.h"

bool spt_planar_allocate(spt_planar *x, ptrdiff_t count)
{
    /* An odd number of cache lines between the planes keeps them out of each other's cache sets. */
    const ptrdiff_t plane = spt_round_up(count, (ptrdiff_t)2 * SPT_LANES) + SPT_LANES;
    x->re = spt_allocate_aligned((size_t)plane, 2 * sizeof *x->re);
    x->im = x->re != NULL ? x->re + plane : NULL;
    return x->re != NULL;
}

void spt_planar_free(spt_planar *x)
{
    free(x->re);
    *x = (spt_planar){0};
}

bool spt_block_allocate(spt_block *block, ptrdiff_t rows, ptrdiff_t columns)
{
    /* An odd number of cache lines in a row spreads a column over all cache sets. */
    const ptrdiff_t lines = (columns + SPT_LANES - 1) / SPT_LANES;
    block->stride = (lines % 2 == 0 ? lines + 1 : lines) * SPT_LANES;
    return spt_planar_allocate(&block->entries, rows * block->stride);
}

bool spt_triangle_allocate(spt_triangle *r, ptrdiff_t order, ptrdiff_t width)
{
    /* With this stride, a column's entries in successive rows have the same alignment. */
    const ptrdiff_t padded = spt_round_up(width - 1, SPT_LANES) + (ptrdiff_t)2 * SPT_LANES + 1;
    *r = (spt_triangle){order, width, width < SPT_LANES ? width + 1 : padded, {0}};
    return spt_planar_allocate(&r->entries, (order + SPT_LANES) * r->stride);
}

void spt_triangle_reset(spt_triangle *r, ptrdiff_t order)
{
    r->order = order;
    spt_planar_clear(r->entries, (order + SPT_LANES) * r->stride);
}
