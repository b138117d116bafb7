/* Makes the mesh fine enough to see the set round each seed, down to pieces and holes of tol. */
#include "trace/mesh.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

#define UNASKED UINT32_MAX

typedef struct placed_seed {
    spt_seed seed;
    spt_node node;
    uint32_t cell;   /* that held it when it was last looked for */
    uint32_t vertex; /* once its sign has been asked for */
} placed_seed;

typedef struct seeding {
    spt_mesh *mesh;
    const spt_outline *axes;
    placed_seed *seeds;
    size_t count;
    spt_indices cells; /* to be split */
} seeding;

void spt_seeds_add(spt_seeds *seeds, spt_seed seed)
{
    if (SPT_RESERVE(seeds->at, seeds->capacity, seeds->count + 1)) {
        seeds->at[seeds->count++] = seed;
    } else {
        seeds->out_of_memory = true;
    }
}

/* How far the seed is on the wrong side of its cell's chord; negative on the right side. */
static double miss(const spt_mesh *mesh, const placed_seed *p)
{
    const spt_cell *c = &mesh->cells[p->cell];
    if (c->enter == 0) {
        return spt_cell_wholly(mesh, p->cell, p->seed.inside) ? -INFINITY : INFINITY;
    }
    const double complex from = spt_crossing_point(mesh, c->enter);
    const double complex to = spt_crossing_point(mesh, c->exit);
    const double distance = spt_segment_distance(from, to, p->seed.z);
    return (spt_cross(to - from, p->seed.z - from) > 0) == p->seed.inside ? -distance : distance;
}

/* The outer set must hold what its seeds stand for, which may be a little off them. Others only
 * need to be seen. */
static double allowed_miss(const spt_mesh *mesh, const placed_seed *p)
{
    const double tol = mesh->plan->tol;
    return mesh->lattice.which == SPT_OUTER && p->seed.inside
               ? -SPT_LANDMARK_ERROR * tol
               : fmin(tol / 2, spt_cell_side(mesh, p->cell) / 8);
}

static bool has_corner_beyond_strip(const seeding *s, const placed_seed *p)
{
    const spt_lattice *lattice = &s->mesh->lattice;
    for (int k = 0; k < 3; k++) {
        const spt_vertex *v = &lattice->vertices[s->mesh->cells[p->cell].corners[k]];
        if (v->sign == SPT_INSIDE && !v->in_tube &&
            spt_outline_nearest(s->axes, spt_lattice_point(lattice, v->node), p->seed.strip) ==
                NULL) {
            return true;
        }
    }
    return false;
}

/* Lists the seed's cell if the curves have it wrong, or asks for its sign if that is not known yet.
 * A strip is taken on trust until the cells are no wider than it, so that it shows all at once.
 * Chords count only once they are located. */
static void examine(seeding *s, placed_seed *p, bool chords)
{
    spt_mesh *mesh = s->mesh;
    p->cell = spt_mesh_find(mesh, p->cell, p->node);
    const spt_cell *c = &mesh->cells[p->cell];
    /* A piece of a thin inner set that cells as wide as the tube do not show is left to a dot. */
    const bool dot = mesh->lattice.which == SPT_INNER && p->seed.inside && c->enter == 0 &&
                     spt_cell_side(mesh, p->cell) <= 2 * mesh->lattice.tube_radius;
    if (dot || c->rank <= mesh->least_rank ||
        (s->cells.count > 0 && s->cells.at[s->cells.count - 1] == p->cell)) {
        return;
    }
    if (!chords && p->seed.strip > 0 && spt_cell_side(mesh, p->cell) > 2 * p->seed.strip &&
        !has_corner_beyond_strip(s, p)) {
        spt_mesh_note(mesh, &s->cells, p->cell);
    } else if ((chords || c->enter == 0) && miss(mesh, p) > allowed_miss(mesh, p)) {
        if (p->vertex == UNASKED) {
            p->vertex = spt_lattice_vertex(&mesh->lattice, p->node);
            spt_lattice_ask_sign(&mesh->lattice, p->vertex, false);
        }
        const spt_sign sign = mesh->lattice.vertices[p->vertex].sign;
        if (sign == (p->seed.inside ? SPT_INSIDE : SPT_OUTSIDE)) {
            spt_mesh_note(mesh, &s->cells, p->cell);
        }
    }
}

/* All seeds go down together before any curve is located. */
static spt_status take_in(seeding *s, spt_error *error)
{
    spt_mesh *mesh = s->mesh;
    for (bool chords = false; !spt_mesh_full(mesh);) {
        s->cells.count = 0;
        for (size_t i = 0; i < s->count; i++) {
            examine(s, &s->seeds[i], chords);
        }
        for (size_t i = 0; i < s->cells.count; i++) {
            spt_mesh_split(mesh, s->cells.at[i]);
        }
        const bool quiet = s->cells.count == 0 && mesh->lattice.waiting == 0;
        if (quiet && chords) {
            break;
        }
        SPT_TRY(spt_lattice_flush(&mesh->lattice, error));
        chords = chords || quiet;
        SPT_TRY(chords ? spt_mesh_refine(mesh, error) : spt_mesh_connect(mesh, error));
    }
    return SPT_OK;
}

/* Rounding may take a seed on the border of the box beyond it, where all counts as outside. So it
 * moves in, far enough to miss what only grazes the box. */
static double complex off_border(const spt_plan *plan, double complex z)
{
    const spt_box clear = spt_box_widen(plan->box, -plan->tol / 128);
    const spt_box within = spt_box_widen(plan->box, -plan->tol / 2);
    if (spt_box_contains(&clear, z) || spt_box_distance(plan->box, z) > plan->tol / 128) {
        return z;
    }
    return CMPLX(fmin(fmax(creal(z), within.x0), within.x1),
                 fmin(fmax(cimag(z), within.y0), within.y1));
}

spt_status spt_mesh_seed(spt_mesh *mesh, spt_seeds *seeds, const spt_outline *axes,
                         size_t *left_out, spt_error *error)
{
    seeding s = {.mesh = mesh, .axes = axes, .seeds = spt_allocate(seeds->count, sizeof *s.seeds)};
    if (s.seeds == NULL || seeds->out_of_memory) {
        free(s.seeds);
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < seeds->count; i++) {
        spt_seed seed = seeds->at[i];
        seed.z = off_border(mesh->plan, seed.z);
        if (spt_box_contains(&mesh->plan->box, seed.z)) {
            s.seeds[s.count++] =
                (placed_seed){seed, spt_lattice_nearest(&mesh->lattice, seed.z, 0), 0, UNASKED};
        }
    }
    seeds->count = 0;
    spt_status status = spt_mesh_connect(mesh, error);
    if (status == SPT_OK) {
        status = take_in(&s, error);
    }
    /* Near the border of the box the curves cut corners. */
    const spt_box within = spt_box_widen(mesh->plan->box, -mesh->plan->tol);
    for (size_t i = 0; i < s.count && left_out != NULL && status == SPT_OK; i++) {
        *left_out += spt_box_contains(&within, s.seeds[i].seed.z) &&
                     miss(mesh, &s.seeds[i]) > mesh->plan->tol / 2;
    }
    free(s.seeds);
    free(s.cells.at);
    return status;
}
