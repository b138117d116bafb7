/* Horizontal lines through every vertex and crossing cut the plane into slabs, and the chords cut
 * each slab into trapezia. Those that touch across a line belong to one face. Curves may overlap or
 * run back over themselves, since nothing needs to decide how two chords meet. */
#include "spectrum/faces.h"

#include "base/geometry.h"
#include "base/memory.h"

/* The plane is turned by this angle, so that no chord is horizontal. */
static const double TURN = 0.4321;
/* Beside a norm near 1, a gap that is this narrow is closed. */
static const double HAIRLINE = 1e-11;
enum { MOST_TRAPEZIA = 1 << 19 };
enum { BELOW, ABOVE };
enum { LEFT, RIGHT };

typedef struct sweep_chord {
    double complex ends[2]; /* BELOW and ABOVE */
    double middle;          /* x in the middle of the slab */
} sweep_chord;

/* Side s of trapezium t is edge 2 t + s. Right sides run up, and left ones down. */
typedef struct trapezium {
    double y[2];
    double x[2][2];           /* by side, and then below and above */
    const sweep_chord *on[2]; /* by side */
    size_t parent;            /* in a forest of faces, whose tree 0 is the unbounded one */
    size_t next[2];           /* the edge that follows each side round the face; 0 once traced */
    size_t slab;              /* the first trapezium of its slab */
    size_t face;              /* of a root: its position in the list plus 1, or 0 */
    double clearance;         /* of a root: the best so far, at `point` */
    double complex point;
} trapezium;

typedef struct face_sweep {
    sweep_chord *chords, **active;
    size_t chord_count, active_count;
    trapezium *pieces;
    size_t count, capacity;
} face_sweep;

static double x_at(const sweep_chord *chord, double y)
{
    const double complex low = chord->ends[BELOW];
    const double complex rise = chord->ends[ABOVE] - low;
    return y >= cimag(chord->ends[ABOVE])
               ? creal(chord->ends[ABOVE])
               : creal(low) + creal(rise) * (y - cimag(low)) / cimag(rise);
}

static int by_lower_end(const void *a, const void *b)
{
    const double first = cimag(((const sweep_chord *)a)->ends[BELOW]);
    const double second = cimag(((const sweep_chord *)b)->ends[BELOW]);
    return (first > second) - (first < second);
}

static bool list_chords(const spt_symbol *symbol, face_sweep *sweep)
{
    size_t count = 0;
    for (size_t a = 0; a < symbol->arc_count; a++) {
        count += symbol->arcs[a].chords;
    }
    sweep->chords = spt_allocate(count, sizeof *sweep->chords);
    sweep->active = (sweep_chord **)spt_allocate(count, sizeof(sweep_chord *));
    if (sweep->chords == NULL || sweep->active == NULL) {
        return false;
    }
    const double complex turn = cexp(I * TURN);
    for (const spt_symbol_arc *arc = symbol->arcs; arc < symbol->arcs + symbol->arc_count; arc++) {
        for (size_t i = 0; i < arc->chords; i++) {
            const double complex a = arc->points[i] * turn;
            const double complex b = arc->points[i + 1] * turn;
            const bool rises = cimag(a) < cimag(b);
            sweep->chords[sweep->chord_count] = (sweep_chord){{rises ? a : b, rises ? b : a}, 0};
            sweep->chord_count += cimag(a) != cimag(b);
        }
    }
    qsort(sweep->chords, sweep->chord_count, sizeof *sweep->chords, by_lower_end);
    return true;
}

/* Orders the active chords, which seldom change places. Returns the height of some crossing between
 * y0 and y1, or else y1. */
static double order_chords(face_sweep *sweep, double y0, double y1)
{
    sweep_chord **active = sweep->active;
    for (size_t i = 0; i < sweep->active_count; i++) {
        sweep_chord *chord = active[i];
        chord->middle = x_at(chord, (y0 + y1) / 2);
        size_t place = i;
        for (; place > 0 && active[place - 1]->middle > chord->middle; place--) {
            active[place] = active[place - 1];
        }
        active[place] = chord;
    }
    double top = y1;
    for (size_t i = 1; i < sweep->active_count; i++) {
        const double below = x_at(active[i], y0) - x_at(active[i - 1], y0);
        const double above = x_at(active[i], y1) - x_at(active[i - 1], y1);
        if (fmin(below, above) < -HAIRLINE / 4) {
            const double y = y0 + (y1 - y0) * below / (below - above);
            top = y > y0 ? fmin(top, y) : top;
        }
    }
    return top;
}

static size_t root_of(trapezium *pieces, size_t t)
{
    while (pieces[t].parent != t) {
        t = pieces[t].parent = pieces[pieces[t].parent].parent;
    }
    return t;
}

static void unite(trapezium *pieces, size_t a, size_t b)
{
    const size_t first = root_of(pieces, a);
    const size_t second = root_of(pieces, b);
    pieces[first > second ? first : second].parent = first > second ? second : first;
}

/* The gaps of one slab, from that on the far left to that on the far right. */
static bool add_slab(face_sweep *sweep, double y0, double y1)
{
    const size_t first = sweep->count;
    if (!SPT_RESERVE(sweep->pieces, sweep->capacity, first + sweep->active_count + 1)) {
        return false;
    }
    for (size_t i = 0; i <= sweep->active_count; i++) {
        trapezium piece = {.y = {y0, y1}, .parent = sweep->count, .slab = first};
        piece.on[LEFT] = i > 0 ? sweep->active[i - 1] : NULL;
        piece.on[RIGHT] = i < sweep->active_count ? sweep->active[i] : NULL;
        for (int k = 0; k < 4; k++) {
            const sweep_chord *chord = piece.on[k / 2];
            piece.x[k / 2][k % 2] = chord != NULL ? x_at(chord, piece.y[k % 2])
                                                  : (k / 2 == LEFT ? -INFINITY : INFINITY);
            piece.parent = chord != NULL ? piece.parent : 0;
        }
        if (piece.parent == 0 || piece.on[RIGHT]->middle - piece.on[LEFT]->middle > HAIRLINE / 4) {
            sweep->pieces[sweep->count++] = piece;
        }
    }
    trapezium *pieces = sweep->pieces;
    for (size_t a = first > 0 ? pieces[first - 1].slab : 0, b = first;
         a < first && b < sweep->count;) {
        const double end = fmin(pieces[a].x[RIGHT][ABOVE], pieces[b].x[RIGHT][BELOW]);
        if (end - fmax(pieces[a].x[LEFT][ABOVE], pieces[b].x[LEFT][BELOW]) > HAIRLINE) {
            unite(pieces, a, b);
        }
        *(end == pieces[a].x[RIGHT][ABOVE] ? &a : &b) += 1;
    }
    return true;
}

static bool cut_into_trapezia(face_sweep *sweep)
{
    double y = sweep->chord_count > 0 ? cimag(sweep->chords[0].ends[BELOW]) : INFINITY;
    for (size_t next = 0; isfinite(y) && sweep->count < MOST_TRAPEZIA;) {
        while (next < sweep->chord_count && cimag(sweep->chords[next].ends[BELOW]) <= y) {
            sweep->active[sweep->active_count++] = &sweep->chords[next++];
        }
        double top = next < sweep->chord_count ? cimag(sweep->chords[next].ends[BELOW]) : INFINITY;
        size_t kept = 0;
        for (size_t i = 0; i < sweep->active_count; i++) {
            if (cimag(sweep->active[i]->ends[ABOVE]) > y) {
                top = fmin(top, cimag(sweep->active[i]->ends[ABOVE]));
                sweep->active[kept++] = sweep->active[i];
            }
        }
        sweep->active_count = kept;
        for (double tried = NAN; top != tried;) {
            tried = top;
            top = order_chords(sweep, y, top);
        }
        if (!add_slab(sweep, y, top)) {
            return false;
        }
        y = top;
    }
    return true;
}

/* Gives each face the middle of one of its trapezia, the one that is furthest from the curves. */
static bool list_faces(const spt_symbol *symbol, double least_clearance, face_sweep *sweep,
                       spt_faces *faces)
{
    for (size_t t = 0; t < sweep->count; t++) {
        trapezium *piece = &sweep->pieces[t];
        piece->parent = root_of(sweep->pieces, t);
        trapezium *root = &sweep->pieces[piece->parent];
        const double left = (piece->x[LEFT][BELOW] + piece->x[LEFT][ABOVE]) / 2;
        const double half = (piece->x[RIGHT][BELOW] + piece->x[RIGHT][ABOVE]) / 4 - left / 2;
        if (piece->parent != 0 && half > fmax(root->clearance, least_clearance)) {
            const double complex point =
                CMPLX(left + half, (piece->y[BELOW] + piece->y[ABOVE]) / 2) * cexp(-I * TURN);
            const double clearance = spt_symbol_distance(symbol, point, half);
            root->point = clearance > root->clearance ? point : root->point;
            root->clearance = fmax(root->clearance, clearance);
        }
    }
    for (size_t t = 0; t < sweep->count; t++) {
        trapezium *root = &sweep->pieces[t];
        if (root->clearance > least_clearance) {
            if (!SPT_RESERVE(faces->at, faces->capacity, faces->count + 1)) {
                return false;
            }
            faces->at[faces->count++] = (spt_face){root->point, root->clearance, {0}};
            root->face = faces->count;
        }
    }
    return true;
}

/* On the line between two slabs, whose trapezia are first .. middle - 1 and middle .. end - 1, each
 * side that arrives goes on by the nearest side of its face that leaves. `taken` is by edge. */
static void link_sides(trapezium *pieces, size_t first, size_t middle, size_t end, bool *taken)
{
    for (size_t a = first; a < end; a++) {
        const int arriving = a < middle ? RIGHT : LEFT;
        const double x = pieces[a].x[arriving][a < middle ? ABOVE : BELOW];
        size_t *next = &pieces[a].next[arriving];
        double least = INFINITY;
        for (size_t b = first; b < end && pieces[pieces[a].parent].face > 0; b++) {
            const size_t leaving = b < middle ? LEFT : RIGHT;
            const double apart = fabs(pieces[b].x[leaving][b < middle ? ABOVE : BELOW] - x);
            if (pieces[b].parent == pieces[a].parent && !taken[2 * b + leaving] && apart < least) {
                least = apart;
                *next = 2 * b + leaving;
            }
        }
        taken[*next] = true;
    }
}

/* Only the corners at which the border moves to another chord are kept. */
static bool trace_border(trapezium *pieces, size_t edge, spt_curves *border)
{
    spt_curve loop = {0};
    const sweep_chord *last = NULL;
    while (pieces[edge / 2].next[edge % 2] != 0) {
        trapezium *piece = &pieces[edge / 2];
        const size_t side = edge % 2;
        const int start = side == RIGHT ? BELOW : ABOVE;
        const double complex corner = CMPLX(piece->x[side][start], piece->y[start]);
        if (piece->on[side] != last && !spt_points_add(&loop.points, corner * cexp(-I * TURN))) {
            spt_points_free(&loop.points);
            return false;
        }
        last = piece->on[side];
        edge = piece->next[side];
        piece->next[side] = 0;
    }
    if (loop.points.count < 3) {
        spt_points_free(&loop.points);
        return true;
    }
    loop.hole = spt_curve_area(&loop) < 0;
    return spt_curves_add(border, &loop);
}

static bool add_borders(face_sweep *sweep, spt_faces *faces)
{
    trapezium *pieces = sweep->pieces;
    bool *taken = spt_allocate(2 * sweep->count, sizeof *taken);
    bool added = taken != NULL;
    for (size_t end = sweep->count; added && end > 0 && pieces[end - 1].slab > 0;) {
        const size_t middle = pieces[end - 1].slab;
        link_sides(pieces, pieces[middle - 1].slab, middle, end, taken);
        end = middle;
    }
    free(taken);
    for (size_t edge = 0; edge < 2 * sweep->count && added; edge++) {
        const size_t face = pieces[pieces[edge / 2].parent].face;
        added = face == 0 || trace_border(pieces, edge, &faces->at[face - 1].border);
    }
    for (size_t f = 0; f < faces->count; f++) {
        spt_curves_sort(&faces->at[f].border);
    }
    return added;
}

bool spt_faces_find(const spt_symbol *symbol, double least_clearance, spt_faces *faces)
{
    *faces = (spt_faces){0};
    face_sweep sweep = {0};
    /* An empty slab comes first, so that the lowest line has one on either side. */
    bool made = list_chords(symbol, &sweep) && add_slab(&sweep, -INFINITY, -INFINITY) &&
                cut_into_trapezia(&sweep);
    faces->complete = sweep.count < MOST_TRAPEZIA;
    if (made && faces->complete) {
        made = list_faces(symbol, least_clearance, &sweep, faces) && add_borders(&sweep, faces);
    }
    free(sweep.chords);
    free((void *)sweep.active);
    free(sweep.pieces);
    return made;
}

void spt_faces_free(spt_faces *faces)
{
    for (size_t f = 0; f < faces->count; f++) {
        spt_curves_free(&faces->at[f].border);
    }
    free(faces->at);
    *faces = (spt_faces){0};
}
