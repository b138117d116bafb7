/* Makes the mesh fine enough to see the set round each seed, however small it is there. */
#include "trace/mesh.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

/* For a length of one side, in a strip so thin that cells of this side miss it. Measured on annuli.
 */
enum { CELLS_IN_A_STRIP = 100 };

typedef struct sown {
    spt_node node;
    uint32_t vertex;
    double length;
} sown;

/* Whether the curves leave the seed outside. Chords count only once they are located. */
static bool strays(const spt_mesh *mesh, const sown *seed, uint32_t cell, bool chords)
{
    const spt_cell *c = &mesh->cells[cell];
    if (c->rank <= mesh->thin_rank) {
        return false;
    }
    if (c->enter == 0 || !chords) {
        return c->enter == 0 && !spt_lattice_inside(&mesh->lattice, c->corners[0]);
    }
    const double complex start = spt_crossing_middle(mesh, c->enter);
    const double complex chord = spt_crossing_middle(mesh, c->exit) - start;
    const double complex z = spt_lattice_point(&mesh->lattice, seed->node);
    const double allowed = fmin(mesh->plan->tol, spt_lattice_side(&mesh->lattice, c->rank) / 8);
    return spt_cross(chord, z - start) < 0 &&
           spt_segment_distance(start, start + chord, z) > allowed;
}

/* Splits the cell of each stray seed. Returns how many cells their strips would take. */
static double dig(spt_mesh *mesh, const sown *seeds, size_t count, bool chords, double *thinnest)
{
    spt_indices cells = {0};
    double needed = 0;
    for (size_t s = 0; s < count; s++) {
        const uint32_t cell = spt_mesh_find(mesh, seeds[s].node);
        if (spt_lattice_inside(&mesh->lattice, seeds[s].vertex) &&
            strays(mesh, &seeds[s], cell, chords)) {
            const double side = spt_lattice_side(&mesh->lattice, mesh->cells[cell].rank);
            needed += CELLS_IN_A_STRIP * seeds[s].length / side;
            *thinnest = side;
            spt_mesh_note(mesh, &cells, cell);
        }
    }
    for (size_t i = 0; i < cells.count; i++) {
        spt_mesh_split(mesh, cells.at[i]);
    }
    free(cells.at);
    return needed;
}

static spt_status take_in(spt_mesh *mesh, const sown *seeds, size_t count, spt_outcome *outcome,
                          spt_error *error)
{
    /* All seeds go down together before any strip is followed, so that a hopeless one shows early.
     */
    for (bool chords = false; !spt_mesh_full(mesh);) {
        double thinnest = 0;
        if (dig(mesh, seeds, count, chords, &thinnest) > (double)mesh->plan->cell_budget) {
            outcome->exhausted = true;
            outcome->thinness = thinnest;
            break;
        }
        if (mesh->splits.count == 0 && chords) {
            break;
        }
        chords = mesh->splits.count == 0;
        SPT_TRY(chords ? spt_mesh_refine(mesh, error) : spt_mesh_connect(mesh, error));
    }
    return SPT_OK;
}

spt_status spt_mesh_sow(spt_mesh *mesh, spt_outcome *outcome, spt_error *error)
{
    const spt_plan *plan = mesh->plan;
    sown *seeds = spt_allocate(plan->seed_count, sizeof *seeds);
    if (seeds == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    for (size_t s = 0; s < plan->seed_count; s++) {
        const spt_seed *seed = &plan->seeds[s];
        if (spt_box_distance(plan->box, seed->z) == 0) {
            const spt_node node = spt_lattice_nearest(&mesh->lattice, seed->z, 0);
            seeds[count] = (sown){node, spt_lattice_vertex(&mesh->lattice, node), seed->length};
            spt_lattice_ask_sign(&mesh->lattice, seeds[count++].vertex, false);
        }
    }
    spt_status status = spt_lattice_flush(&mesh->lattice, error);
    if (status == SPT_OK) {
        status = take_in(mesh, seeds, count, outcome, error);
    }
    free(seeds);
    return status;
}
