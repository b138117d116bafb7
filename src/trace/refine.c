/* Splits the cells whose chords may stray from the level curve.
 *
 * Take the chord through the middles of two brackets, which are within 0.2 tol of the curve. Let
 * it have the length L, and let the polyline turn by a and b at its ends. An arc that bends one way
 * stays within
 *
 *     L a b / (a + b)
 *
 * of it. Where that is not small, the curve must pass the chord's middle within 0.35 tol. It is
 * then within about tol of the stored chord all along, even if it has a corner. An arc that bends
 * both ways shows in the turns. */
#include "trace/mesh.h"

#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

#define SHARP 0.7   /* radians; a cell with such a turn is split whatever its size */
#define MOST_BEND 6 /* a turn times the cell's side, in tol; beyond it a test would fail anyway */
#define MOST_BULGE 0.4 /* the bound above, in tol, up to which a chord needs no test */
#define MISS 0.35      /* in tol */

typedef struct chord_test {
    uint32_t cell;
    bool doomed;
    uint32_t left, right; /* vertices that should be inside and outside */
} chord_test;

/* The way to the first point along the curve that is this far off; 0 if the curve is smaller. */
static double complex look_along(const spt_mesh *mesh, uint32_t start, bool ahead, double distance)
{
    const double complex here = spt_crossing_middle(mesh, start);
    uint32_t crossing = spt_crossing_beside(mesh, start, ahead);
    for (int k = 0; k < 1000 && crossing != start; k++) {
        const double complex way = spt_crossing_middle(mesh, crossing) - here;
        if (spt_abs2(way) >= distance * distance) {
            return way;
        }
        crossing = spt_crossing_beside(mesh, crossing, ahead);
    }
    return 0;
}

/* The angle of the turn to the left, seen at the scale of a cell; pi if the curve is smaller. */
static double turn(const spt_mesh *mesh, uint32_t crossing, double side)
{
    const double complex in = -look_along(mesh, crossing, false, side / 4);
    const double complex out = look_along(mesh, crossing, true, side / 4);
    return in == 0 || out == 0 ? M_PI : atan2(spt_cross(in, out), spt_dot(in, out));
}

static uint32_t ask_near(spt_mesh *mesh, double complex z)
{
    const uint32_t vertex = spt_lattice_vertex(
        &mesh->lattice,
        spt_lattice_nearest(&mesh->lattice, z, (int)spt_max(mesh->least_rank - 6, 0)));
    spt_lattice_ask_sign(&mesh->lattice, vertex, false);
    return vertex;
}

/* A cell no wider than the tube needs no finer chord there. Seeds keep the axis inside. */
static bool is_on_tube(const spt_mesh *mesh, uint32_t cell)
{
    const spt_cell *c = &mesh->cells[cell];
    const spt_vertex *vertices = mesh->lattice.vertices;
    return mesh->lattice.which == SPT_OUTER && vertices[mesh->crossings[c->enter].inside].in_tube &&
           vertices[mesh->crossings[c->exit].inside].in_tube &&
           spt_cell_side(mesh, cell) <= 2 * mesh->lattice.tube_radius;
}

/* The discs round a row of eigenvalues make scallops, which look straight from their tops. */
static bool may_be_scalloped(const spt_mesh *mesh, double complex z)
{
    const double reach = 2 * mesh->plan->levels[mesh->lattice.which];
    const spt_segment *near =
        mesh->landmarks != NULL ? spt_outline_nearest(mesh->landmarks, z, reach) : NULL;
    return near != NULL && near->from == near->to;
}

/* Returns false if the cell needs no test. */
static bool begin_test(spt_mesh *mesh, uint32_t cell, chord_test *test)
{
    const spt_cell c = mesh->cells[cell];
    mesh->cells[cell].queued = false;
    if (c.children != 0 || c.rank <= mesh->least_rank || is_on_tube(mesh, cell)) {
        return false;
    }
    const double side = spt_cell_side(mesh, cell);
    const double a = turn(mesh, c.enter, side);
    const double b = turn(mesh, c.exit, side);
    const double sharper = fmax(fabs(a), fabs(b));
    *test = (chord_test){cell, sharper > fmin(SHARP, MOST_BEND * mesh->plan->tol / side), 0, 0};
    if (test->doomed) {
        return true;
    }
    const double complex start = spt_crossing_middle(mesh, c.enter);
    const double complex chord = spt_crossing_middle(mesh, c.exit) - start;
    const double length = spt_length(chord);
    const double tol = fmin(mesh->plan->tol, side / 2);
    /* Smaller turns than this may come from the brackets' widths. */
    const bool one_way = a * b > 0 && fmin(fabs(a), fabs(b)) > tol / side;
    if (length * (one_way ? a * b / fabs(a + b) : sharper / 2) <= MOST_BULGE * tol &&
        (length <= tol || !may_be_scalloped(mesh, start + chord / 2))) {
        return false;
    }
    const double complex left = I * chord * (MISS * tol / length);
    test->left = ask_near(mesh, start + chord / 2 + left);
    test->right = ask_near(mesh, start + chord / 2 - left);
    return true;
}

static bool fails(const spt_lattice *lattice, const chord_test *test)
{
    return test->doomed || !spt_lattice_inside(lattice, test->left) ||
           spt_lattice_inside(lattice, test->right);
}

static spt_status check_chords(spt_mesh *mesh, spt_error *error)
{
    chord_test *tests = spt_allocate(mesh->unchecked.count, sizeof *tests);
    if (tests == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    for (size_t i = 0; i < mesh->unchecked.count; i++) {
        count += begin_test(mesh, mesh->unchecked.at[i], &tests[count]);
    }
    mesh->unchecked.count = 0;
    const spt_status status = spt_lattice_flush(&mesh->lattice, error);
    for (size_t i = 0; i < count && status == SPT_OK; i++) {
        if (fails(&mesh->lattice, &tests[i])) {
            spt_mesh_split(mesh, tests[i].cell);
        }
    }
    free(tests);
    return status;
}

spt_status spt_mesh_refine(spt_mesh *mesh, spt_error *error)
{
    do {
        SPT_TRY(spt_mesh_connect(mesh, error));
        if (spt_mesh_full(mesh)) {
            return SPT_OK;
        }
        SPT_TRY(spt_mesh_locate(mesh, error));
        SPT_TRY(check_chords(mesh, error));
        mesh->lattice.done += (1 - mesh->lattice.done) / 16;
    } while (mesh->splits.count > 0);
    return spt_lattice_flush(&mesh->lattice, error);
}
