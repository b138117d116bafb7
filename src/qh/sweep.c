#include "qh/sweep.h"

#include "qh/shift.h"

void spt_sweep_free(spt_sweep *sweep)
{
    if (sweep->state != NULL) {
        sweep->type->free(sweep->state);
    }
    spt_union_free(&sweep->section);
    *sweep = (spt_sweep){0};
}

void spt_sweep_aim(spt_sweep *sweep, const spt_pencil *pencil, double tau)
{
    sweep->pencil = *pencil;
    sweep->tau = tau;
    sweep->same_pencil = false;
    sweep->growing = false;
}

bool spt_sweep_visit(spt_sweep *sweep, int64_t start)
{
    if (sweep->state == NULL && !sweep->out_of_memory) {
        sweep->state = sweep->type->allocate(&sweep->size);
        sweep->out_of_memory = sweep->state == NULL;
    }
    if (sweep->out_of_memory) {
        return false;
    }
    sweep->type->visit(sweep->state, &sweep->pencil, (spt_range){start, start + sweep->size.n},
                       sweep->same_pencil);
    sweep->same_pencil = true;
    sweep->recycled += sweep->type->recycles;
    return true;
}

double spt_sweep_bound(spt_sweep *sweep)
{
    const double drift = sweep->type->recycles ? spt_qh_drift(&sweep->pencil, sweep->size.n) : 0;
    return sweep->type->bound != NULL ? sweep->type->bound(sweep->state) + drift : INFINITY;
}

static spt_side begin_union(spt_sweep *sweep, spt_range columns)
{
    spt_union *section = &sweep->section;
    if (section->row.re == NULL && !sweep->out_of_memory) {
        sweep->out_of_memory = !spt_union_allocate(section, sweep->size.kernels, sweep->size.width);
    }
    if (sweep->out_of_memory) {
        return SPT_UNSURE;
    }
    spt_union_begin(section, &sweep->pencil, sweep->tau, columns.lo);
    sweep->growing = true;
    sweep->unions++;
    sweep->last_start = columns.lo;
    sweep->last_side = SPT_UNSURE;
    return spt_union_grow(section, columns.hi);
}

/* What the last answer and the present union tell of a window. */
static spt_side infer(spt_sweep *sweep, int64_t start)
{
    spt_union *section = &sweep->section;
    const int64_t end = start + sweep->size.n;
    if (!sweep->growing) {
        return SPT_UNSURE;
    }
    if (sweep->last_side != SPT_UNSURE && start > sweep->last_start &&
        start - sweep->last_start == spt_pencil_repeats(&sweep->pencil, (spt_range){start, end})) {
        return sweep->last_side;
    }
    if (start <= section->first && section->side == SPT_BELOW && section->next < end) {
        return SPT_BELOW;
    }
    const bool held = start >= section->first && start <= section->next;
    return held && spt_union_grow(section, end) == SPT_ABOVE ? SPT_ABOVE : SPT_UNSURE;
}

static spt_side remember(spt_sweep *sweep, int64_t start, spt_side side)
{
    sweep->last_start = start;
    sweep->last_side = side;
    return side;
}

spt_side spt_sweep_test(spt_sweep *sweep, int64_t start)
{
    const spt_side side = infer(sweep, start);
    const spt_range window = {start, start + sweep->size.n};
    return remember(sweep, start, side == SPT_UNSURE ? begin_union(sweep, window) : side);
}

spt_side spt_sweep_compare(spt_sweep *sweep, int64_t start)
{
    if (!spt_sweep_visit(sweep, start)) {
        return SPT_UNSURE;
    }
    if (sweep->type->bound == NULL) {
        return sweep->type->compare(sweep->state, sweep->tau);
    }
    return spt_sweep_bound(sweep) < sweep->tau ? remember(sweep, start, SPT_BELOW)
                                               : spt_sweep_test(sweep, start);
}

bool spt_sweep_passes(spt_sweep *sweep, spt_range starts)
{
    const spt_range all = {starts.lo, starts.hi - 1 + sweep->size.n};
    return sweep->type->bound != NULL && begin_union(sweep, all) == SPT_ABOVE;
}
