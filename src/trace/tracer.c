/* The order of the stages. Each set shows the other where to look. */
#include "trace/guide.h"

#include "base/box.h"
#include "base/error.h"
#include "base/memory.h"

typedef struct tracer {
    const spt_plan *plan;
    spt_guide guide;
    spt_mesh inner, outer;
} tracer;

static bool is_full(const tracer *t)
{
    return spt_mesh_full(&t->inner) || spt_mesh_full(&t->outer);
}

/* Seeds a mesh with the other's vertices of one side, where it may have them on the other.
 * Those within the levels' difference of the other's curves are of no use, F being 1-Lipschitz. */
static spt_status seed_from(spt_mesh *mesh, const spt_mesh *other, bool inside, spt_error *error)
{
    const double gap = fabs(mesh->plan->levels[SPT_OUTER] - mesh->plan->levels[SPT_INNER]);
    spt_outline outline;
    if (!spt_mesh_outline(other, &outline)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    spt_seeds seeds = {0};
    for (size_t v = 0; v < other->lattice.count; v++) {
        const spt_vertex *vertex = &other->lattice.vertices[v];
        const double complex z = spt_lattice_point(&other->lattice, vertex->node);
        if (vertex->sign != (inside ? SPT_INSIDE : SPT_OUTSIDE) || vertex->in_tube) {
            continue;
        }
        const uint32_t cell = spt_mesh_find(mesh, 0, vertex->node);
        const double near = gap + (mesh->cells[cell].enter != 0 ? mesh->plan->tol : 0);
        if (!spt_cell_wholly(mesh, cell, inside) &&
            spt_outline_nearest(&outline, z, near) == NULL) {
            spt_seeds_add(&seeds, (spt_seed){z, inside, 0});
        }
    }
    spt_outline_free(&outline);
    const spt_status status = spt_mesh_seed(mesh, &seeds, NULL, NULL, error);
    free(seeds.at);
    return status;
}

/* Where the two sets differ much, the inner one may have a piece and the outer one a hole that no
 * landmark shows. Seeds for either go on a grid between them, of this many points across. */
static spt_status seed_between(const tracer *t, spt_mesh *mesh, bool inside, spt_error *error)
{
    enum { ACROSS = 32 };
    const bool bounded = t->plan->levels[SPT_OUTER] > 0;
    spt_box box = bounded ? SPT_NO_BOX : t->plan->box;
    for (uint32_t x = 1; x < t->outer.crossing_count; x++) {
        spt_box_include(&box, (const double complex[]){spt_crossing_point(&t->outer, x)}, 1);
    }
    spt_seeds seeds = {0};
    for (int k = 0; k < ACROSS * ACROSS && box.x0 < box.x1; k++) {
        const int row = k / ACROSS;
        const double complex z = CMPLX(box.x0 + (k % ACROSS + 0.5) / ACROSS * (box.x1 - box.x0),
                                       box.y0 + (row + 0.5) / ACROSS * (box.y1 - box.y0));
        const spt_node node = spt_lattice_nearest(&mesh->lattice, z, 0);
        if ((!bounded || spt_cell_wholly(&t->outer, spt_mesh_find(&t->outer, 0, node), true)) &&
            spt_cell_wholly(&t->inner, spt_mesh_find(&t->inner, 0, node), false)) {
            spt_seeds_add(&seeds, (spt_seed){z, inside, 0});
        }
    }
    const spt_status status = spt_mesh_seed(mesh, &seeds, NULL, NULL, error);
    free(seeds.at);
    return status;
}

/* The resolvent's norm is subharmonic off the spectrum, so every piece of the pseudospectrum holds
 * some of that. If all of it is inside the curves, no piece is missed. */
static spt_status trace_outer(tracer *t, spt_set *set, spt_outcome *outcome, spt_error *error)
{
    size_t left_out = 0;
    SPT_TRY(spt_guide_trace(&t->guide, &t->outer, &left_out, error));
    if (is_full(t)) {
        return SPT_OK;
    }
    if (!t->plan->landmarks->complete || left_out > 0) {
        return spt_mesh_clear(&t->outer, set, outcome, error);
    }
    set->certainty = SPT_PROVED;
    return t->plan->clipped ? spt_guide_trace_border(&t->guide, &t->outer, error) : SPT_OK;
}

static spt_status trace_inner(tracer *t, spt_set *set, spt_error *error)
{
    const spt_plan *plan = t->plan;
    size_t left_out = 0;
    const bool one_level =
        plan->levels[SPT_OUTER] - plan->levels[SPT_INNER] <= 1e-6 * plan->levels[SPT_INNER];
    t->inner.twin = one_level ? &t->outer : NULL;
    t->inner.lattice.done = t->outer.lattice.done;
    SPT_TRY(spt_guide_trace(&t->guide, &t->inner, &left_out, error));
    if (!is_full(t) && (plan->clipped || !plan->landmarks->complete || left_out > 0)) {
        SPT_TRY(seed_from(&t->inner, &t->outer, true, error));
    }
    if (!is_full(t)) {
        SPT_TRY(seed_between(t, &t->inner, true, error));
    }
    bool proved = false;
    if (!is_full(t)) {
        SPT_TRY(spt_mesh_cover(&t->inner, &t->guide.axes, &proved, error));
    }
    if (!is_full(t) && !proved) {
        SPT_TRY(spt_mesh_sample(&t->inner, error));
    }
    if (is_full(t)) {
        return SPT_OK;
    }
    set->certainty = proved ? SPT_PROVED : SPT_SAMPLED;
    SPT_TRY(spt_mesh_polylines(&t->inner, set, error));
    return spt_guide_thin_parts(&t->guide, &t->inner, set, error);
}

/* A hole that the outer set lacks only widens the enclosure. Each lies in a hole or a bay of the
 * inner set. */
static spt_status finish_outer(tracer *t, spt_set *set, spt_error *error)
{
    SPT_TRY(seed_from(&t->outer, &t->inner, false, error));
    if (!is_full(t)) {
        SPT_TRY(seed_between(t, &t->outer, false, error));
    }
    return is_full(t) ? SPT_OK : spt_mesh_polylines(&t->outer, set, error);
}

static spt_status trace(tracer *t, const spt_field *field, spt_set *inner, spt_set *outer,
                        spt_outcome *outcome, spt_error *error)
{
    const spt_plan *plan = t->plan;
    if (!spt_mesh_make(&t->inner, field, plan, SPT_INNER) ||
        !spt_mesh_make(&t->outer, field, plan, SPT_OUTER)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    SPT_TRY(spt_guide_make(field, plan, &t->guide, error));
    if (plan->levels[SPT_OUTER] > 0) {
        SPT_TRY(trace_outer(t, outer, outcome, error));
    }
    if (plan->levels[SPT_INNER] > 0 && !is_full(t)) {
        SPT_TRY(trace_inner(t, inner, error));
    } else {
        inner->certainty = SPT_PROVED;
    }
    return plan->levels[SPT_OUTER] > 0 && !is_full(t) ? finish_outer(t, outer, error) : SPT_OK;
}

spt_status spt_trace_level(const spt_field *field, const spt_plan *plan, spt_set *inner,
                           spt_set *outer, spt_outcome *outcome, spt_error *error)
{
    *outcome = (spt_outcome){0};
    tracer t = {.plan = plan, .inner.plan = plan, .outer.plan = plan};
    const spt_status status = trace(&t, field, inner, outer, outcome, error);
    outcome->exhausted = is_full(&t);
    outcome->triangles = (int64_t)(t.inner.crossing_count + t.outer.crossing_count) - 2;
    spt_mesh_free(&t.inner);
    spt_mesh_free(&t.outer);
    spt_guide_free(&t.guide);
    return status;
}
