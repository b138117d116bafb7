#include "screen/screen.h"

#include "base/memory.h"

static bool allocate_stretch(const spt_screen *screen, spt_stretch *stretch)
{
    const ptrdiff_t w = screen->elimination.w;
    return spt_block_allocate(&stretch->entries, screen->form->stretch_rows * w,
                              screen->form->stretch_columns * w);
}

static bool allocate(spt_screen *screen, const spt_form *form, const spt_gram *gram,
                     const spt_kernels *kernels, ptrdiff_t w)
{
    *screen = (spt_screen){.form = form,
                           .elimination = {.gram = gram, .kernels = kernels, .w = w, .level = NAN}};
    spt_elimination *e = &screen->elimination;
    e->indices = spt_allocate((size_t)(SPT_PANEL_BLOCKS * w), sizeof *e->indices);
    return e->indices != NULL && spt_planar_allocate(&e->scratch, SPT_PANEL_BLOCKS * w) &&
           spt_block_allocate(&e->panel, form->panel_rows * w, 3 * w) &&
           spt_block_allocate(&e->carry.entries, form->stretch_rows * w, w) &&
           allocate_stretch(screen, &screen->links[0]) &&
           allocate_stretch(screen, &screen->links[1]);
}

bool spt_screen_allocate(spt_screen *screen, const spt_gram *gram, const spt_kernels *kernels)
{
    const spt_form *form = gram->block <= SPT_NARROW_BLOCK ? &spt_form_narrow : &spt_form_cholesky;
    return allocate(screen, form, gram, kernels, gram->block);
}

bool spt_screen_allocate_unsquared(spt_screen *screen, const spt_gram *gram,
                                   const spt_kernels *kernels)
{
    return allocate(screen, &spt_form_unsquared, gram, kernels, spt_max(gram->width, 1));
}

void spt_screen_free(spt_screen *screen)
{
    for (int i = 0; i < SPT_MAX_PATTERNS * SPT_KINDS; i++) {
        spt_doublings *doublings = &screen->doublings[i / SPT_KINDS][i % SPT_KINDS];
        for (int k = 0; k < SPT_MAX_DOUBLINGS; k++) {
            spt_planar_free(&doublings->stretches[k].entries.entries);
        }
    }
    spt_planar_free(&screen->links[0].entries.entries);
    spt_planar_free(&screen->links[1].entries.entries);
    spt_planar_free(&screen->elimination.carry.entries.entries);
    spt_planar_free(&screen->elimination.panel.entries);
    spt_planar_free(&screen->elimination.scratch);
    free(screen->elimination.indices);
    screen->elimination.indices = NULL;
}

void spt_screen_aim(spt_screen *screen, double complex z, double level)
{
    spt_elimination *e = &screen->elimination;
    if (z == e->z && level == e->level) {
        return;
    }
    e->z = z;
    e->level = level;
    for (int i = 0; i < SPT_MAX_PATTERNS * SPT_KINDS; i++) {
        spt_doublings *doublings = &screen->doublings[i / SPT_KINDS][i % SPT_KINDS];
        doublings->count = 0;
        doublings->indefinite = false;
        doublings->converged = false;
    }
}

/* A section test under way: the blocks before `at` are eliminated. */
typedef struct section_test {
    spt_screen *screen;
    spt_kind kind;
    spt_range columns;
    int64_t at, last;
    spt_failure *failure;
} section_test;

/* The stretch of one unit, joined link by link. */
static bool build_unit(const section_test *t, int64_t unit, spt_stretch *out)
{
    spt_screen *screen = t->screen;
    spt_elimination *e = &screen->elimination;
    spt_stretch *so_far = unit == 1 ? out : &screen->links[0];
    screen->form->link(e, t->kind, t->at, so_far);
    for (int64_t k = 1; k < unit; k++) {
        screen->form->link(e, t->kind, t->at + k, &screen->links[1]);
        screen->eliminations++;
        if (!screen->form->join(e, so_far, &screen->links[1], out)) {
            return false;
        }
        so_far = out;
    }
    return true;
}

static bool build_next(const section_test *t, spt_doublings *doublings, int64_t unit)
{
    spt_screen *screen = t->screen;
    spt_stretch *next = &doublings->stretches[doublings->count];
    if (next->entries.entries.re == NULL && !allocate_stretch(screen, next)) {
        screen->out_of_memory = true;
        return false;
    }
    if (doublings->count == 0) {
        return build_unit(t, unit, next);
    }
    screen->eliminations++;
    if (!screen->form->join(&screen->elimination, next - 1, next - 1, next)) {
        return false;
    }
    doublings->converged = screen->form->converged(&screen->elimination, next - 1, next);
    return true;
}

/* Builds what is missing of the stretches for up to `units` units. */
static bool build(const section_test *t, spt_doublings *doublings, int64_t unit, int64_t units)
{
    while (!doublings->converged && (units >> doublings->count) > 0) {
        doublings->indefinite = doublings->indefinite || !build_next(t, doublings, unit);
        if (doublings->indefinite) {
            const int64_t w = t->screen->elimination.w;
            const spt_range inside = {(t->at + 1) * w, (t->at + (unit << doublings->count)) * w};
            *t->failure = (spt_failure){inside, inside.lo + (inside.hi - inside.lo) / 2};
            return false;
        }
        doublings->count++;
    }
    return true;
}

/* Eliminates the block `at` and the `length` - 1 after it. */
static bool cross(section_test *t, const spt_stretch *stretch, int64_t length)
{
    spt_screen *screen = t->screen;
    const int64_t w = screen->elimination.w;
    const int64_t first = t->at * w;
    const spt_range taken = {spt_max(t->columns.lo - first, 0), spt_min(t->columns.hi - first, w)};
    screen->eliminations++;
    screen->crossings++;
    if (!screen->form->cross(&screen->elimination, stretch, taken, t->at == t->last)) {
        const int64_t end = spt_min((t->at + length) * w, t->columns.hi);
        *t->failure = (spt_failure){{t->columns.lo, end}, first};
        return false;
    }
    t->at += length;
    return true;
}

/* Crosses one stretch for each binary digit of `units`. */
static bool cross_units(section_test *t, const spt_span *span, int64_t unit, int64_t units)
{
    const spt_gram *gram = t->screen->elimination.gram;
    /* A Laurent operator is normal, so both kinds have the same Gram matrix. */
    const spt_kind kind = span->period == 1 && t->screen->form->squared ? SPT_DIRECT : t->kind;
    spt_doublings *doublings =
        &t->screen->doublings[gram->patterns[span - gram->layout.spans]][kind];
    if (!build(t, doublings, unit, units)) {
        return false;
    }
    const int top = doublings->count - 1;
    if (doublings->converged && (units >> top) > 0) {
        return cross(t, &doublings->stretches[top], unit * units);
    }
    for (int k = top; k >= 0; k--) {
        if (((units >> k) & 1) != 0 && !cross(t, &doublings->stretches[k], unit << k)) {
            return false;
        }
    }
    return true;
}

static bool advance(section_test *t)
{
    spt_screen *screen = t->screen;
    const int64_t w = screen->elimination.w;
    const spt_span *span = spt_layout_span(&screen->elimination.gram->layout, t->at * w);
    if (span->period > 0 && t->at < t->last) {
        const int64_t unit = spt_span_unit(span, w);
        const int64_t units = (spt_min(t->last, spt_floor_div(span->hi, w)) - t->at) / unit;
        if (units > 0 && spt_mod(t->at, unit) == 0) {
            return cross_units(t, span, unit, units);
        }
    }
    screen->form->link(&screen->elimination, t->kind, t->at, &screen->links[0]);
    return cross(t, &screen->links[0], 1);
}

bool spt_screen_section(spt_screen *screen, spt_kind kind, spt_range columns, spt_failure *failure)
{
    const int64_t w = screen->elimination.w;
    section_test t = {
        screen, kind, columns, spt_floor_div(columns.lo, w), spt_floor_div(columns.hi - 1, w),
        failure};
    screen->crossings = 0;
    screen->elimination.log_determinant = 0;
    screen->form->start(&screen->elimination, kind, t.at);
    while (t.at <= t.last) {
        if (!advance(&t)) {
            return false;
        }
    }
    return true;
}

bool spt_screen_whole(spt_screen *screen, const spt_spectral_factor *left,
                      const spt_spectral_factor *right)
{
    spt_elimination *e = &screen->elimination;
    const int64_t first = spt_floor_div(e->gram->middle.lo, e->w);
    const int64_t last = spt_max(spt_floor_div(e->gram->middle.hi - 1, e->w), first);
    spt_failure failure;
    section_test t = {screen, SPT_DIRECT, {first * e->w, (last + 1) * e->w}, first, last, &failure};
    screen->form->start(e, SPT_DIRECT, first);
    if (left != NULL) {
        spt_spectral_subtract(left, false, e->carry.entries, e->w);
    }
    while (t.at < last) {
        if (!advance(&t)) {
            return false;
        }
    }
    spt_spectral_subtract(right, true, e->carry.entries, e->w);
    return advance(&t);
}
