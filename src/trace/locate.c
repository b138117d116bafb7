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

/* A bracket's width across the curve, in tol. The tube's radius leaves less room. */
#define WIDTH 0.4
#define TUBE_WIDTH (1 - SPT_TUBE_RADIUS - SPT_LANDMARK_ERROR)

typedef struct bracket {
    uint32_t crossing;
    uint32_t vertex; /* the probe that waits */
    int64_t at;      /* its distance */
    int64_t width;   /* to which it is narrowed */
    double guess;    /* at the curve's distance, or NAN */
    double stride;   /* of the gallop away from the guess */
    double rises[2]; /* log(F / level) at the inside and the outside end, or NAN */
    int secants;
} bracket;

/* An edge that meets the curve at an angle with this sine may have a longer bracket. That is at
 * most a sixteenth of the edge, so that turns can be read from the points; along a tube none are.
 */
static int64_t width_for(const spt_mesh *mesh, const spt_crossing *x, double sine)
{
    const int halvings = mesh->lattice.vertices[x->inside].in_tube ? 3 : 4;
    const double across =
        mesh->lattice.tube != NULL && mesh->lattice.which == SPT_OUTER ? TUBE_WIDTH : WIDTH;
    const double by_tol = across * mesh->plan->tol / fmax(sine, 0.5) / mesh->lattice.unit;
    const int64_t width = (int64_t)fmin(by_tol, (double)spt_rank_units(x->rank - halvings));
    return spt_max(width, 3);
}

/* A point at the end of its edge could meet that of another edge, so it is moved off if it can be.
 */
static bool located(const spt_mesh *mesh, const spt_crossing *x, int64_t width)
{
    const bool at_end =
        mesh->lattice.which == SPT_INNER ? x->low == 0 : x->high == spt_rank_units(x->rank);
    return x->high - x->low <= (at_end ? spt_max(width / 1024, 3) : width);
}

/* The nearest crossing on one side that is located, within `reach` links; or 0. */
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

typedef struct prediction {
    double share; /* of the edge, or NAN */
    double sine;  /* of the angle between the edge and the curve */
    double doubt; /* roughly, the error of the share */
} prediction;

/* Where an arc through the nearest known crossings meets the edge. */
static prediction predict(const spt_mesh *mesh, uint32_t crossing)
{
    const uint32_t before = known_beside(mesh, crossing, false, WIDEST_GAP);
    const uint32_t after = known_beside(mesh, crossing, true, WIDEST_GAP);
    if (before == 0 || after == 0 || before == after) {
        return (prediction){NAN, 1, 0};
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
    /* The two curvatures differ by about the third derivative, times the chord. */
    const double complex p = from - start + share * edge;
    const double across = fabs(spt_cross(chord, edge)) / spt_length(chord);
    const double spread = fabs(bends[0] - bends[1]) * fabs(spt_dot(p, p - chord)) / 8;
    return (prediction){share, across / spt_length(edge),
                        across > 0 && spread > 0 ? spread / across : 0};
}

/* The other set's bracket on the same edge, if the two sets have one level. */
static const spt_crossing *twin_of(const spt_mesh *mesh, const spt_crossing *x)
{
    if (mesh->twin == NULL) {
        return NULL;
    }
    const spt_node middle = spt_crossing_node(mesh, x, spt_rank_units(x->rank) / 2);
    const spt_vertex *vertex = spt_lattice_look_up(&mesh->twin->lattice, middle);
    return vertex != NULL && vertex->crossing != 0 ? &mesh->twin->crossings[vertex->crossing]
                                                   : NULL;
}

static bracket open_bracket(const spt_mesh *mesh, uint32_t crossing)
{
    const spt_crossing *x = &mesh->crossings[crossing];
    const spt_vertex *vertices = mesh->lattice.vertices;
    const int64_t length = spt_rank_units(x->rank);
    bracket b = {.crossing = crossing,
                 .width = width_for(mesh, x, x->fresh ? 1 : 0),
                 .guess = NAN,
                 .rises = {x->low == 0 ? vertices[x->inside].rise : NAN,
                           x->high == length ? vertices[x->outside].rise : NAN}};
    const spt_crossing *twin = twin_of(mesh, x);
    if (twin != NULL) {
        /* Its edge may have been halved since. */
        const spt_node from = vertices[x->inside].node;
        const spt_node end = spt_crossing_node(mesh->twin, twin, twin->low);
        b.width = twin->high - twin->low;
        b.guess =
            (double)spt_max(llabs(end.i - from.i), llabs(end.j - from.j)) + (double)b.width / 2;
        b.width = x->fresh ? b.width : width_for(mesh, x, 0);
        b.stride = (double)b.width / 2;
    } else if (x->fresh) {
        const prediction p = predict(mesh, crossing);
        if (p.share > -0.25 && p.share < 1.25) {
            b.width = width_for(mesh, x, p.sine);
            b.guess = p.share * (double)length;
            b.stride = fmax((double)b.width / 2, p.doubt * (double)length);
        }
    }
    return b;
}

/* With a guess, the probes go a stride to each side of it, and the stride doubles if it was wrong.
 */
static void aim(spt_mesh *mesh, bracket *b)
{
    const spt_crossing *x = &mesh->crossings[b->crossing];
    const double low = (double)x->low;
    const double high = (double)x->high;
    const double half = (double)b->width / 2;
    const double share = b->rises[0] / (b->rises[0] - b->rises[1]);
    const bool missed = !(b->guess > low && b->guess < high);
    if (share > 0 && share < 1 && (missed || b->stride > half) && b->secants++ < MOST_SECANTS) {
        b->guess = low + share * (high - low);
        b->stride = half;
    } else if (missed && !isnan(b->guess)) {
        b->guess = b->guess <= low ? low : high;
        b->stride *= 2;
    }
    const bool upwards = b->guess - low <= b->stride + 1;
    const double at = b->guess + (upwards ? b->stride : -b->stride);
    /* An end that is near enough to the guess leaves the whole width to the other. */
    const int64_t middle = x->low + (x->high - x->low) / 2;
    if (b->stride <= half && (upwards || high - b->guess <= half + 1)) {
        b->at = upwards ? x->low + b->width : x->high - b->width;
    } else {
        b->at = at > low && at < high ? llround(at) : middle;
    }
    b->at = b->at > x->low && b->at < x->high && !isnan(b->guess) ? b->at : middle;
    b->guess = b->at == middle ? NAN : b->guess;
    b->vertex = spt_lattice_vertex(&mesh->lattice, spt_crossing_node(mesh, x, b->at));
    spt_lattice_ask_sign(&mesh->lattice, b->vertex, false);
}

static void advance(spt_mesh *mesh, bracket *b)
{
    spt_crossing *x = &mesh->crossings[b->crossing];
    const bool inside = spt_lattice_inside(&mesh->lattice, b->vertex);
    *(inside ? &x->low : &x->high) = b->at;
    b->rises[!inside] = mesh->lattice.vertices[b->vertex].rise;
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
            if (located(mesh, x, brackets[i].width)) {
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
