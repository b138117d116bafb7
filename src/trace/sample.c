/* Looks for holes in a set that cannot be covered. Signs are taken on a coarse lattice. A small
 * hole is the top of a hill of log F, so where the field guesses at its values, the lattice is made
 * finer wherever they bend enough to hide one. No bound rests on this. */
#include "trace/convex.h"

#include "base/error.h"
#include "base/memory.h"

/* The coarse lattice has at least this many cells across the picture, and this many squares of
 * their side fit into the set. */
enum { COARSE_CELLS = 32, COARSE_SQUARES = 200 };

/* Within a cell, log F is taken to rise above its corners by at most this many times the error of
 * linear interpolation on its parent. That holds even next to a peak like 1 / |z|. */
#define HIDDEN_RISE 4

/* A cell on a curve counts if its part inside is larger than a coarse cell. */
static bool is_too_large(const spt_mesh *mesh, uint32_t cell, int rank)
{
    const double side = spt_lattice_side(&mesh->lattice, rank);
    if (mesh->cells[cell].rank <= rank || mesh->cells[cell].enter == 0) {
        return mesh->cells[cell].rank > rank && spt_cell_wholly(mesh, cell, true);
    }
    const spt_convex part = spt_cell_part(mesh, cell, true, 0);
    return spt_convex_area(&part) > side * side / 2;
}

static spt_status split_coarse(spt_mesh *mesh, int rank, spt_error *error)
{
    for (uint32_t cell = 0; cell < mesh->cell_count && !spt_mesh_full(mesh);) {
        for (const size_t end = mesh->cell_count; cell < end; cell++) {
            if (is_too_large(mesh, cell, rank)) {
                spt_mesh_split(mesh, cell);
            }
        }
        SPT_TRY(spt_mesh_refine(mesh, error));
    }
    return SPT_OK;
}

static double rise_at(const spt_mesh *mesh, uint32_t cell, uint32_t corner)
{
    return mesh->lattice.vertices[mesh->cells[cell].corners[corner % 3]].rise;
}

/* Lists the children of a cell that are inside and may hide a hole. NaN lists none. */
static void note_hills(spt_mesh *mesh, uint32_t parent, spt_indices *cells)
{
    const uint32_t first = mesh->cells[parent].children;
    double bend = 0;
    for (uint32_t k = 0; k < 3; k++) {
        const double mean = (rise_at(mesh, parent, k) + rise_at(mesh, parent, k + 1)) / 2;
        bend = fmax(bend, fabs(rise_at(mesh, first + 3, k + 2) - mean));
    }
    for (uint32_t cell = first; cell < first + 4; cell++) {
        const double top =
            fmax(fmax(rise_at(mesh, cell, 0), rise_at(mesh, cell, 1)), rise_at(mesh, cell, 2));
        if (top + HIDDEN_RISE * bend > 0 && spt_cell_wholly(mesh, cell, true)) {
            spt_mesh_note(mesh, cells, cell);
        }
    }
}

spt_status spt_mesh_sample(spt_mesh *mesh, spt_error *error)
{
    double area = 0;
    for (uint32_t cell = 0; cell < mesh->cell_count; cell++) {
        const spt_convex part = spt_cell_part(mesh, cell, true, 0);
        area += spt_convex_area(&part);
    }
    const double side = fmin(mesh->plan->extent / COARSE_CELLS, sqrt(area / COARSE_SQUARES));
    const int coarse = (int)spt_max(spt_mesh_rank(mesh, side), mesh->least_rank);
    SPT_TRY(split_coarse(mesh, coarse, error));
    size_t budget = mesh->plan->proof_budget / 4 + mesh->crossing_count / 2;
    spt_indices cells = {0};
    spt_status status = SPT_OK;
    for (int rank = coarse; rank > mesh->least_rank && status == SPT_OK && !spt_mesh_full(mesh);
         rank--) {
        cells.count = 0;
        for (uint32_t parent = 0; parent < mesh->cell_count; parent++) {
            if (mesh->cells[parent].rank == rank + 1 && mesh->cells[parent].children != 0) {
                note_hills(mesh, parent, &cells);
            }
        }
        if (cells.count > budget) {
            break;
        }
        budget -= cells.count;
        for (size_t i = 0; i < cells.count; i++) {
            spt_mesh_split(mesh, cells.at[i]);
        }
        status = spt_mesh_refine(mesh, error);
    }
    free(cells.at);
    return status;
}
