/* Brackets on the crossed edges. Crossings far apart along a curve go first, and those between them
 * start from where their neighbours put the curve. Secant steps are taken where the field guesses
 * at its values, and bisection is left otherwise. */
#include "trace/mesh.h"

#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

/* One crossing in this many is located with no neighbour's help. Secant steps that have not closed
 * a bracket by the limit are stalling. No bound depends on either. */
enum { WIDEST_GAP = 8, MOST_SECANTS = 4 };

typedef struct bracket {
    uint32_t crossing;
    uint32_t vertex; /* the probe that waits */
    int64_t at;      /* its distance, or the guess before the first */
    int64_t stride;  /* of the gallop away from the guess; 0 once it is over */
    double rises[2]; /* of log(F / level) at the inside and the outside end, or NAN */
    int secants;
} bracket;

/* The width to which a bracket is narrowed: at most 0.3 tol, and a sixteenth of its edge so that
 * turns can be read from the points. Along a tube none are read. It divides the edge. */
static int64_t grain(const spt_mesh *mesh, const spt_crossing *x)
{
    const int halvings = mesh->lattice.vertices[x->inside].in_tube ? 3 : 4;
    return spt_rank_units((int)spt_min(mesh->grain_rank, x->rank - halvings));
}

/* A point at the end of its edge could meet that of another edge, so it is moved off if it can be.
 */
static bool located(const spt_mesh *mesh, const spt_crossing *x)
{
    const int64_t width = x->high - x->low;
    const bool at_end =
        mesh->lattice.which == SPT_INNER ? x->low == 0 : x->high == spt_rank_units(x->rank);
    return width <= (at_end ? spt_max(grain(mesh, x) / 1024, 3) : grain(mesh, x));
}

/* The nearest crossing on one side that is known to a grain, within `reach` links; or 0. */
static uint32_t known_beside(const spt_mesh *mesh, uint32_t crossing, bool ahead, int reach)
{
    for (int k = 0; k < reach && crossing != 0; k++) {
        crossing = spt_crossing_beside(mesh, crossing, ahead);
        if (!mesh->crossings[crossing].fresh) {
            return crossing;
        }
    }
    return 0;
}

static bool crowded(const spt_mesh *mesh, uint32_t crossing, int gap)
{
    uint32_t ends[2] = {crossing, crossing};
    for (int k = 0; k < 2 * (gap - 1); k++) {
        ends[k % 2] = spt_crossing_beside(mesh, ends[k % 2], k % 2 == 1);
        if (mesh->crossings[ends[k % 2]].chosen || !mesh->crossings[ends[k % 2]].fresh) {
            return true;
        }
    }
    return false;
}

/* The curvature of the circle through three crossings, or NAN. */
static double curvature(const spt_mesh *mesh, uint32_t first, uint32_t second, uint32_t third)
{
    if (first == 0 || third == 0) {
        return NAN;
    }
    const double complex a = spt_crossing_middle(mesh, second) - spt_crossing_middle(mesh, first);
    const double complex b = spt_crossing_middle(mesh, third) - spt_crossing_middle(mesh, second);
    const double lengths = spt_length(a) * spt_length(b) * spt_length(a + b);
    return lengths > 0 ? 2 * spt_cross(a, b) / lengths : NAN;
}

/* Where an arc through the nearest known crossings meets the edge, as a share of it; or NAN. */
static double predict(const spt_mesh *mesh, uint32_t crossing)
{
    const uint32_t before = known_beside(mesh, crossing, false, WIDEST_GAP);
    const uint32_t after = known_beside(mesh, crossing, true, WIDEST_GAP);
    if (before == 0 || after == 0 || before == after) {
        return NAN;
    }
    const double bends[2] = {
        curvature(mesh, known_beside(mesh, before, false, 2 * WIDEST_GAP), before, after),
        curvature(mesh, before, after, known_beside(mesh, after, true, 2 * WIDEST_GAP))};
    const double bend = (fmin(bends[0], bends[1]) + fmax(bends[0], bends[1])) / 2;
    const spt_crossing *x = &mesh->crossings[crossing];
    const double complex start = spt_crossing_middle(mesh, before);
    const double complex chord = spt_crossing_middle(mesh, after) - start;
    const double complex from = spt_lattice_point(&mesh->lattice, spt_crossing_node(mesh, x, 0));
    const double complex edge =
        spt_lattice_point(&mesh->lattice, spt_crossing_node(mesh, x, spt_rank_units(x->rank))) -
        from;
    /* The circle is cross(chord, p) = bend / 2 * |chord| * dot(p, p - chord). */
    const double factor = isnan(bend) ? 0 : bend / 2 * spt_length(chord);
    double share = 0.5;
    for (int k = 0; k < 3; k++) {
        const double complex p = from - start + share * edge;
        const double slope = spt_cross(chord, edge) - factor * spt_dot(edge, 2 * p - chord);
        share -= slope != 0 ? (spt_cross(chord, p) - factor * spt_dot(p, p - chord)) / slope : NAN;
    }
    return share;
}

static int64_t nearest_grain(const spt_mesh *mesh, const spt_crossing *x, double distance)
{
    const int64_t unit = grain(mesh, x);
    const int64_t grains = llround(distance / (double)unit);
    return unit * spt_min(spt_max(grains, x->low / unit + 1), (x->high - 1) / unit);
}

static bracket open_bracket(const spt_mesh *mesh, uint32_t crossing)
{
    const spt_crossing *x = &mesh->crossings[crossing];
    const spt_vertex *vertices = mesh->lattice.vertices;
    const int64_t length = spt_rank_units(x->rank);
    bracket b = {.crossing = crossing,
                 .rises = {x->low == 0 ? vertices[x->inside].rise : NAN,
                           x->high == length ? vertices[x->outside].rise : NAN}};
    const double share = x->fresh ? predict(mesh, crossing) : NAN;
    if (share > -0.25 && share < 1.25) {
        b.at = nearest_grain(mesh, x, share * (double)length);
        b.stride = grain(mesh, x) / 2;
    }
    return b;
}

static void aim(spt_mesh *mesh, bracket *b)
{
    const spt_crossing *x = &mesh->crossings[b->crossing];
    const int64_t width = x->high - x->low;
    const int64_t unit = grain(mesh, x);
    const bool guessed = b->stride > 0 && b->at > x->low && b->at < x->high;
    const double share = b->rises[0] / (b->rises[0] - b->rises[1]);
    const bool first = guessed && b->stride < unit; /* the neighbours' guess goes before all else */
    if (!first && share > 0 && share < 1 && width >= 2 * unit && b->secants++ < MOST_SECANTS) {
        b->at = nearest_grain(mesh, x, (double)x->low + share * (double)width);
        b->stride = 0;
    } else if (!guessed) {
        const int64_t part = width > unit ? unit : 1;
        b->at = x->low + spt_max(width / part / 2, 1) * part;
        b->stride = 0;
    }
    b->vertex = spt_lattice_vertex(&mesh->lattice, spt_crossing_node(mesh, x, b->at));
    spt_lattice_ask_sign(&mesh->lattice, b->vertex, false);
}

static void advance(spt_mesh *mesh, bracket *b)
{
    spt_crossing *x = &mesh->crossings[b->crossing];
    const bool inside = spt_lattice_inside(&mesh->lattice, b->vertex);
    *(inside ? &x->low : &x->high) = b->at;
    b->rises[!inside] = mesh->lattice.vertices[b->vertex].rise;
    b->stride = b->stride == 0 ? 0 : spt_max(2 * b->stride, grain(mesh, x));
    b->at += inside ? b->stride : -b->stride;
}

static void close_bracket(spt_mesh *mesh, spt_crossing *x)
{
    for (int side = 0; side < 2 && x->fresh; side++) {
        const uint32_t cell = side == 0 ? x->from : x->to;
        if (!mesh->cells[cell].queued) {
            mesh->cells[cell].queued = true;
            spt_mesh_note(mesh, &mesh->unchecked, cell);
        }
    }
    x->fresh = false;
    x->queued = false;
    x->chosen = false;
}

static spt_status narrow(spt_mesh *mesh, bracket *brackets, size_t count, spt_error *error)
{
    while (count > 0) {
        size_t open = 0;
        for (size_t i = 0; i < count; i++) {
            spt_crossing *x = &mesh->crossings[brackets[i].crossing];
            if (located(mesh, x)) {
                close_bracket(mesh, x);
            } else {
                brackets[open] = brackets[i];
                aim(mesh, &brackets[open++]);
            }
        }
        count = open;
        SPT_TRY(spt_lattice_flush(&mesh->lattice, error));
        for (size_t i = 0; i < count; i++) {
            advance(mesh, &brackets[i]);
        }
    }
    return SPT_OK;
}

spt_status spt_mesh_locate(spt_mesh *mesh, spt_error *error)
{
    bracket *brackets = spt_allocate(mesh->unlocated.count, sizeof *brackets);
    spt_status status = brackets != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int gap = WIDEST_GAP; gap >= 1 && status == SPT_OK; gap /= 2) {
        size_t count = 0;
        for (size_t i = 0; i < mesh->unlocated.count; i++) {
            const uint32_t crossing = mesh->unlocated.at[i];
            spt_crossing *x = &mesh->crossings[crossing];
            if (x->queued && (gap == 1 || (x->fresh && !crowded(mesh, crossing, gap)))) {
                x->chosen = true;
                brackets[count++] = open_bracket(mesh, crossing);
            }
        }
        status = narrow(mesh, brackets, count, error);
    }
    mesh->unlocated.count = 0;
    free(brackets);
    return status;
}
