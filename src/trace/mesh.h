/* Equilateral triangles, each split into four where more detail is needed.
 *
 * A triangle whose corners disagree has two disagreeing edges: the curve enters by one and leaves
 * by the other. An edge whose ends agree while its midpoint differs is split on both sides. That
 * rule walks along a curve from wherever it is first seen, and leaves every edge of an unsplit
 * triangle with at most one change of sign, so the crossings link up into closed curves. */
#ifndef SPT_TRACE_MESH_H
#define SPT_TRACE_MESH_H

#include "trace/lattice.h"

typedef struct spt_indices {
    uint32_t *at;
    size_t count, capacity;
} spt_indices;

typedef struct spt_cell {
    uint32_t corners[3];  /* vertices, counterclockwise */
    uint32_t children;    /* the first of four; 0 if it is not split */
    uint32_t enter, exit; /* crossings; 0 if its corners agree */
    int8_t rank;
    bool queued; /* in the mesh's list of chords to test */
} spt_cell;

/* Where a curve crosses an edge. Distances are in lattice units from the inside end. */
typedef struct spt_crossing {
    uint32_t inside, outside; /* the ends of the shortest edge that holds it */
    uint32_t from, to;        /* cells */
    int8_t rank;              /* of that edge */
    bool fresh;               /* not located since it was found, or since it moved */
    bool queued;              /* in the mesh's list of those to locate */
    bool chosen;              /* being located just now */
    int64_t low, high;        /* inside at the one, outside at the other */
} spt_crossing;

typedef struct spt_mesh {
    const spt_plan *plan;
    spt_lattice lattice;
    const struct spt_mesh *twin;  /* NULL, or that of the other set, if it has the same level */
    const spt_outline *landmarks; /* may be NULL */
    int step_rank, finest_rank;
    int least_rank; /* a chord in a cell this small is within tol of the curve */

    spt_cell *cells;
    size_t cell_count, cell_capacity;
    spt_crossing *crossings; /* from index 1 */
    size_t crossing_count, crossing_capacity;

    /* Work that waits. A listed cell may have been split since. */
    spt_indices splits;    /* cells whose children have no signs yet */
    spt_indices unlocated; /* crossings */
    spt_indices unchecked; /* cells with a curve */
} spt_mesh;

/* False if memory runs out; spt_mesh_free is safe either way. */
bool spt_mesh_make(spt_mesh *mesh, const spt_field *field, const spt_plan *plan, spt_which which);
void spt_mesh_free(spt_mesh *mesh);

/* Failures to allocate in these two show at the next flush of the lattice. */
void spt_mesh_note(spt_mesh *mesh, spt_indices *list, uint32_t index);
void spt_mesh_split(spt_mesh *mesh, uint32_t cell);

/* Finishes the splits, and follows the curves until they are closed and no cell on them is larger
 * than the step. It stops short once the mesh is full. */
spt_status spt_mesh_connect(spt_mesh *mesh, spt_error *error);

static inline bool spt_mesh_full(const spt_mesh *mesh)
{
    return mesh->cell_count > mesh->plan->cell_budget;
}

/* The unsplit cell that holds a point of the box, looking from a cell that holds it; 0 does. */
uint32_t spt_mesh_find(const spt_mesh *mesh, uint32_t cell, spt_node node);

static inline double spt_cell_side(const spt_mesh *mesh, uint32_t cell)
{
    return spt_lattice_side(&mesh->lattice, mesh->cells[cell].rank);
}

/* Whether the cell is unsplit, has no curve, and lies on this side. */
static inline bool spt_cell_wholly(const spt_mesh *mesh, uint32_t cell, bool inside)
{
    const spt_cell *c = &mesh->cells[cell];
    return c->children == 0 && c->enter == 0 &&
           spt_lattice_inside(&mesh->lattice, c->corners[0]) == inside;
}

/* The highest rank whose side is at most this long, within the ranks in use. */
int spt_mesh_rank(const spt_mesh *mesh, double side);

void spt_mesh_corners(const spt_mesh *mesh, uint32_t cell, double complex corners[3]);

/* Appends the cell's three corners; false if memory runs out. */
bool spt_mesh_add_triangle(const spt_mesh *mesh, uint32_t cell, spt_points *points);

/* The vertex this far along a crossing's edge, and the middle of its bracket. */
spt_node spt_crossing_node(const spt_mesh *mesh, const spt_crossing *crossing, int64_t distance);
double complex spt_crossing_middle(const spt_mesh *mesh, uint32_t crossing);

/* The end of its bracket that is safe for the mesh's set. */
double complex spt_crossing_point(const spt_mesh *mesh, uint32_t crossing);

/* The next crossing along the curve, or the one before. */
static inline uint32_t spt_crossing_beside(const spt_mesh *mesh, uint32_t crossing, bool ahead)
{
    const spt_crossing *x = &mesh->crossings[crossing];
    return ahead ? mesh->cells[x->to].exit : mesh->cells[x->from].enter;
}

/* ---- The stages of tracing, each in a file of its own ---- */

/* Narrows the bracket of every listed crossing. */
spt_status spt_mesh_locate(spt_mesh *mesh, spt_error *error);

/* Connects, locates and splits until every chord is within tol, or the mesh is full. */
spt_status spt_mesh_refine(spt_mesh *mesh, spt_error *error);

/* A point that may be on the other side than the curves have it. */
typedef struct spt_seed {
    double complex z;
    bool inside;  /* the side that it is suspected to be on */
    double strip; /* if not 0, it is on the axis of a strip of the set, of this half-width */
} spt_seed;

typedef struct spt_seeds {
    spt_seed *at;
    size_t count, capacity;
    bool out_of_memory;
} spt_seeds;

void spt_seeds_add(spt_seeds *seeds, spt_seed seed);

/* Refines until each seed that is on its suspected side is there by the curves too, and empties the
 * list. `axes` holds the strips' axes, and may be NULL if there are none. `left_out`, which may be
 * NULL, grows by the number of seeds that the curves then have on the other side. */
spt_status spt_mesh_seed(spt_mesh *mesh, spt_seeds *seeds, const spt_outline *axes,
                         size_t *left_out, spt_error *error);

/* Covers the inner set with witnesses' discs, and traces the holes that this shows. `proved` says
 * whether all of it is then within tol of the pseudospectrum. `axes` is the essential spectrum, or
 * is empty. */
spt_status spt_mesh_cover(spt_mesh *mesh, const spt_outline *axes, bool *proved, spt_error *error);

/* Clears what is outside the outer set by concavity, and traces the pieces that this shows. Sets
 * the certainty and the undecided area. */
spt_status spt_mesh_clear(spt_mesh *mesh, spt_set *set, spt_outcome *outcome, spt_error *error);

/* Looks for holes where no proof is in reach, at a small cost. */
spt_status spt_mesh_sample(spt_mesh *mesh, spt_error *error);

/* The curves as they stand; false if memory runs out. */
bool spt_mesh_outline(const spt_mesh *mesh, spt_outline *outline);

/* The finished curves, with their area, and the triangles if the plan keeps them. */
spt_status spt_mesh_polylines(spt_mesh *mesh, spt_set *set, spt_error *error);

#endif
