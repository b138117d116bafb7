#include "qh/slide.h"

#include "qh/shift.h"

void spt_slide_free(spt_slide *slide)
{
    if (slide->state != NULL) {
        slide->type->free(slide->state);
    }
    spt_union_free(&slide->section);
    *slide = (spt_slide){0};
}

void spt_slide_aim(spt_slide *slide, const spt_pencil *pencil, double tau)
{
    slide->pencil = *pencil;
    slide->tau = tau;
    slide->same_pencil = false;
    slide->growing = false;
}

bool spt_slide_visit(spt_slide *slide, int64_t start)
{
    if (slide->state == NULL && !slide->out_of_memory) {
        slide->state = slide->type->allocate(&slide->size);
        slide->out_of_memory = slide->state == NULL;
    }
    if (slide->out_of_memory) {
        return false;
    }
    slide->type->visit(slide->state, &slide->pencil, (spt_range){start, start + slide->size.n},
                       slide->same_pencil);
    slide->same_pencil = true;
    slide->recycled += slide->type->recycles;
    return true;
}

double spt_slide_bound(spt_slide *slide)
{
    const double drift = slide->type->recycles ? spt_qh_drift(&slide->pencil, slide->size.n) : 0;
    return slide->type->bound != NULL ? slide->type->bound(slide->state) + drift : INFINITY;
}

static spt_side begin_union(spt_slide *slide, spt_range columns)
{
    spt_union *section = &slide->section;
    if (section->row.re == NULL && !slide->out_of_memory) {
        slide->out_of_memory = !spt_union_allocate(section, slide->size.kernels, slide->size.width);
    }
    if (slide->out_of_memory) {
        return SPT_UNSURE;
    }
    spt_union_begin(section, &slide->pencil, slide->tau, columns.lo);
    slide->growing = true;
    slide->unions++;
    slide->last_start = columns.lo;
    slide->last_side = SPT_UNSURE;
    return spt_union_grow(section, columns.hi);
}

/* What the last answer and the present union tell of a window. */
static spt_side infer(spt_slide *slide, int64_t start)
{
    spt_union *section = &slide->section;
    const int64_t end = start + slide->size.n;
    if (!slide->growing) {
        return SPT_UNSURE;
    }
    if (slide->last_side != SPT_UNSURE && start > slide->last_start &&
        start - slide->last_start == spt_pencil_repeats(&slide->pencil, (spt_range){start, end})) {
        return slide->last_side;
    }
    if (start <= section->first && section->side == SPT_BELOW && section->next < end) {
        return SPT_BELOW;
    }
    const bool held = start >= section->first && start <= section->next;
    return held && spt_union_grow(section, end) == SPT_ABOVE ? SPT_ABOVE : SPT_UNSURE;
}

static spt_side remember(spt_slide *slide, int64_t start, spt_side side)
{
    slide->last_start = start;
    slide->last_side = side;
    return side;
}

spt_side spt_slide_test(spt_slide *slide, int64_t start)
{
    const spt_side side = infer(slide, start);
    const spt_range window = {start, start + slide->size.n};
    return remember(slide, start, side == SPT_UNSURE ? begin_union(slide, window) : side);
}

spt_side spt_slide_compare(spt_slide *slide, int64_t start)
{
    if (!spt_slide_visit(slide, start)) {
        return SPT_UNSURE;
    }
    if (slide->type->bound == NULL) {
        return slide->type->compare(slide->state, slide->tau);
    }
    return spt_slide_bound(slide) < slide->tau ? remember(slide, start, SPT_BELOW)
                                               : spt_slide_test(slide, start);
}

bool spt_slide_passes(spt_slide *slide, spt_range starts)
{
    const spt_range all = {starts.lo, starts.hi - 1 + slide->size.n};
    return slide->type->bound != NULL && begin_union(slide, all) == SPT_ABOVE;
}
