#include "qh/union.h"

#include "qh/givens.h"

bool spt_union_allocate(spt_union *section, const spt_kernels *kernels, ptrdiff_t width)
{
    *section = (spt_union){0};
    return spt_downdate_allocate(&section->downdate, kernels, width) &&
           spt_triangle_allocate(&section->front, width + 1, width) &&
           spt_planar_allocate(&section->row, width + 1);
}

void spt_union_free(spt_union *section)
{
    spt_downdate_free(&section->downdate);
    spt_planar_free(&section->front.entries);
    spt_planar_free(&section->row);
}

void spt_union_begin(spt_union *section, const spt_pencil *pencil, double tau, int64_t first)
{
    section->pencil = *pencil;
    section->first = section->next = first;
    section->unread = first - pencil->band->upper;
    section->side = SPT_ABOVE;
    spt_downdate_begin(&section->downdate, tau);
    spt_triangle_reset(&section->front, section->front.order);
}

/* Rotates into P the next row of B - z, which is zero from column `next` + count on. The two rings
 * turn together. */
static void read_row(spt_union *section)
{
    const spt_triangle *front = &section->front;
    const ptrdiff_t count = section->unread + section->pencil.band->upper + 1 - section->next;
    spt_pencil_row(&section->pencil, section->unread++, section->next, section->next + count,
                   section->row);
    for (ptrdiff_t k = 0, i = section->downdate.first; k < count; k++) {
        const spt_planar rest = spt_planar_at(section->row, k);
        if (*rest.re != 0 || *rest.im != 0) {
            spt_annihilate(section->downdate.kernels, spt_triangle_row(front, i), rest,
                           count - k - 1);
        }
        i = i + 1 < front->order ? i + 1 : 0;
    }
}

spt_side spt_union_grow(spt_union *section, int64_t end)
{
    const ptrdiff_t w = section->front.width;
    while (section->next < end && section->side == SPT_ABOVE) {
        while (section->unread <= section->next + section->pencil.band->lower) {
            read_row(section);
        }
        const spt_planar top = spt_triangle_row(&section->front, section->downdate.first);
        section->side = spt_downdate_row(&section->downdate, top, w, top);
        spt_planar_clear(top, w + 1);
        section->next += section->side == SPT_ABOVE;
    }
    return section->next >= end ? SPT_ABOVE : section->side;
}
