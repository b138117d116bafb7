/* The proof that the outer set lacks no piece, where the spectrum is not known well enough for the
 * maximum principle.
 *
 * F^2 - |z - m|^2 is concave for any m, being a minimum of linear functions. So if a triangle fits
 * into the circle of radius r round m, and F^2 >= level^2 + r^2 at its corners, then F >= level all
 * over it. Triangles that fail this are halved. That can stop at the size of the disc that every
 * piece holds, since a piece would then show at a corner. A corner that is inside starts a new
 * curve. */
#include "trace/convex.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

/* Limits on the work. Past any of them the set is only `sampled`. */
enum { MOST_PASSES = 32, TRIANGLES_PER_POINT = 20, TRIANGLES_PER_STEP = 200 };

/* The undecided area is drawn with about this many triangles, which may cover more than it. */
enum { MOST_REPORTED = 4000 };

/* An open area is strips and specks if its triangles, laid in a row, would span the sets at most
 * this many times. */
enum { STRIP_LENGTHS = 64 };

/* log(F / level) from which an area that is not cleared is left unhatched, as merely sampled. */
#define HIGH_RISE 0.7

typedef struct triangle {
    double complex at[3]; /* the side from the first to the second is the longest */
    size_t reported;      /* the one among those to report that holds it */
    bool passed[3];
    bool fine; /* by is_fine */
    bool high; /* the field guesses that F is far above the level at its corners, or its parent's */
} triangle;

typedef struct triangles {
    triangle *at;
    size_t count, capacity;
} triangles;

typedef struct clearing {
    spt_mesh *mesh;
    spt_outline outline;
    triangles pending, next, open;
    triangles report; /* the first that were halved */
    spt_seeds pieces;
    bool grown;  /* the curves have taken in a new piece */
    bool specks; /* there are pieces too small to trace */
} clearing;

static void add(clearing *c, triangles *list, triangle t)
{
    if (SPT_RESERVE(list->at, list->capacity, list->count + 1)) {
        list->at[list->count++] = t;
    } else {
        c->pieces.out_of_memory = true;
    }
}

static double size_of(const triangle *t)
{
    return spt_length(t->at[1] - t->at[0]);
}

static double complex centre_of(const triangle *t)
{
    return (t->at[0] + t->at[1] + t->at[2]) / 3;
}

/* Whether all of it is within this distance of one chord. */
static bool is_near(const clearing *c, const triangle *t, double distance)
{
    const spt_segment *chord = spt_outline_nearest(&c->outline, centre_of(t), distance);
    bool near = chord != NULL;
    for (int k = 0; k < 3 && near; k++) {
        near = spt_segment_power(chord, t->at[k]) <= distance * distance;
    }
    return near;
}

static bool is_ruled_out(const spt_outline *proved, const triangle *t, double tol)
{
    return proved != NULL && spt_outline_nearest(proved, centre_of(t), size_of(t) + tol) == NULL &&
           !spt_outline_contains(proved, centre_of(t));
}

static void add_next(clearing *c, double complex p, double complex q, double complex r,
                     const triangle *parent)
{
    const double sides[3] = {spt_abs2(q - p), spt_abs2(r - q), spt_abs2(p - r)};
    const double complex corners[5] = {p, q, r, p, q};
    const int k = sides[0] >= fmax(sides[1], sides[2]) ? 0 : sides[1] >= sides[2] ? 1 : 2;
    const triangle t = {{corners[k], corners[k + 1], corners[k + 2]},
                        parent->reported,
                        {false},
                        false,
                        parent->high};
    const spt_plan *plan = c->mesh->plan;
    if (!is_near(c, &t, plan->tol) && !is_ruled_out(plan->proved, &t, plan->tol)) {
        add(c, &c->next, t);
    }
}

/* The least circle round a triangle has a radius of at most its longest side over sqrt(3), and half
 * that side if it is obtuse. Rounding up to a few sizes lets neighbours share their corners'
 * probes.
 */
static double radius_of(const triangle *t)
{
    const bool obtuse = spt_dot(t->at[0] - t->at[2], t->at[1] - t->at[2]) <= 0;
    return exp2(ceil(4 * log2(size_of(t) / (obtuse ? 2 : sqrt(3)))) / 4);
}

/* Whether a piece would show at a corner. One that only just reaches out of a curve, or into the
 * box, shows as a cap, and a cap of height h on a disc of radius r is sqrt(8 r h) wide. */
static bool is_fine(const clearing *c, const triangle *t)
{
    const spt_plan *plan = c->mesh->plan;
    const double size = size_of(t);
    const double height = size * size / (4 * plan->least_disc);
    const spt_box within = spt_box_widen(plan->box, plan->clipped ? -height : 0);
    return size <= plan->least_disc &&
           (height <= plan->tol ||
            (spt_box_contains(&within, centre_of(t)) &&
             spt_outline_nearest(&c->outline, centre_of(t), height) == NULL));
}

/* Keeps the triangles that are not cleared. A fine one needs only its signs. */
static spt_status try_corners(clearing *c, spt_error *error)
{
    spt_lattice *lattice = &c->mesh->lattice;
    for (size_t i = 0; i < c->pending.count; i++) {
        triangle *t = &c->pending.at[i];
        t->fine = is_fine(c, t);
        for (int k = 0; k < 3 && !t->fine; k++) {
            spt_lattice_ask(lattice, (spt_probe){SPT_PROBE_CORNER, t->at[k], radius_of(t), false});
        }
    }
    SPT_TRY(spt_lattice_flush(lattice, error));
    const spt_reply *reply = lattice->replies;
    size_t kept = 0;
    for (size_t i = 0; i < c->pending.count; i++) {
        triangle t = c->pending.at[i];
        t.high = true;
        for (size_t k = 0; k < 3 && !t.fine; k++, reply++) {
            t.passed[k] = reply->yes;
            t.high = t.high && (reply->yes || reply->rise > HIGH_RISE);
        }
        if (!(t.passed[0] && t.passed[1] && t.passed[2])) {
            c->pending.at[kept++] = t;
        }
    }
    c->pending.count = kept;
    return SPT_OK;
}

/* Corners that failed may be inside. That is asked now and then, and always before a triangle is
 * let go. */
static bool wants_sign(const clearing *c, const triangle *t, size_t k, bool all)
{
    const double tol = c->mesh->plan->tol;
    return !t->passed[k] && (all || size_of(t) <= tol / 2 || t->fine) &&
           spt_outline_nearest(&c->outline, t->at[k], tol / 2) == NULL;
}

static spt_status try_signs(clearing *c, bool all, spt_error *error)
{
    spt_lattice *lattice = &c->mesh->lattice;
    for (size_t i = 0; i < 3 * c->pending.count; i++) {
        const triangle *t = &c->pending.at[i / 3];
        if (wants_sign(c, t, i % 3, all)) {
            spt_lattice_ask(lattice, (spt_probe){SPT_PROBE_INSIDE, t->at[i % 3], 0, false});
        }
    }
    const size_t asked = lattice->waiting;
    SPT_TRY(spt_lattice_flush(lattice, error));
    for (size_t p = 0; p < asked; p++) {
        if (lattice->replies[p].yes) {
            spt_seeds_add(&c->pieces, (spt_seed){lattice->probes[p].z, true, 0});
        }
    }
    return SPT_OK;
}

static void halve_pending(clearing *c)
{
    const bool reportable = c->report.count + c->pending.count <= MOST_REPORTED;
    for (size_t i = 0; i < c->pending.count; i++) {
        triangle t = c->pending.at[i];
        if (t.fine) {
            continue;
        }
        if (reportable || t.reported == SIZE_MAX) {
            t.reported = c->report.count;
            add(c, &c->report, t);
        }
        if (size_of(&t) <= c->mesh->plan->tol / 2) {
            add(c, &c->open, t);
        } else {
            const double complex middle = (t.at[0] + t.at[1]) / 2;
            add_next(c, t.at[0], middle, t.at[2], &t);
            add_next(c, middle, t.at[1], t.at[2], &t);
        }
    }
}

/* Moves the largest of the waiting triangles to `pending`, so that the budget goes to them first.
 * False if there are none, or more than the budget. */
static bool take_largest(clearing *c, size_t budget)
{
    double largest = 0;
    for (size_t i = 0; i < c->next.count; i++) {
        largest = fmax(largest, size_of(&c->next.at[i]));
    }
    size_t count = 0;
    for (size_t i = 0; i < c->next.count; i++) {
        count += size_of(&c->next.at[i]) > largest / 2;
    }
    if (count == 0 || count > budget) {
        return false;
    }
    size_t kept = 0;
    c->pending.count = 0;
    for (size_t i = 0; i < c->next.count; i++) {
        if (size_of(&c->next.at[i]) > largest / 2) {
            add(c, &c->pending, c->next.at[i]);
        } else {
            c->next.at[kept++] = c->next.at[i];
        }
    }
    c->next.count = kept;
    return !c->pieces.out_of_memory;
}

/* Goes on until all is cleared, or the budget ends, or the curves change. */
static spt_status clear_once(clearing *c, spt_error *error)
{
    const spt_mesh *mesh = c->mesh;
    spt_outline_free(&c->outline);
    if (!spt_mesh_outline(mesh, &c->outline)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    c->next.count = c->open.count = c->report.count = 0;
    c->grown = c->specks = false;
    for (uint32_t cell = 0; cell < mesh->cell_count; cell++) {
        const spt_convex part = spt_cell_part(mesh, cell, false, mesh->plan->tol);
        for (int k = 2; k < part.count; k++) {
            add_next(c, part.at[0], part.at[k - 1], part.at[k], &(triangle){.reported = SIZE_MAX});
        }
    }
    /* Beside a thin set no proof is in reach, and it is enough to come within a step of it. */
    const spt_plan *plan = mesh->plan;
    const double near_step = TRIANGLES_PER_STEP * plan->extent / plan->step;
    const double whole =
        fmin((double)(2 * plan->proof_budget + TRIANGLES_PER_POINT * mesh->crossing_count),
             (double)plan->proof_limit);
    size_t budget = c->next.count + (size_t)(mesh->lattice.tube != NULL
                                                 ? near_step + (double)plan->proof_budget / 4
                                                 : fmax(near_step, whole));
    /* Two halvings make a triangle half as wide. */
    for (int round = 0; take_largest(c, budget); round++) {
        budget -= c->pending.count;
        SPT_TRY(try_corners(c, error));
        SPT_TRY(try_signs(c, round % 2 == 1 || 2 * c->pending.count > budget, error));
        if (c->pieces.count > 0) {
            const size_t cells = mesh->cell_count;
            SPT_TRY(spt_mesh_seed(c->mesh, &c->pieces, NULL, NULL, error));
            c->grown = mesh->cell_count > cells;
            c->specks = c->specks || !c->grown;
        }
        if (c->grown) {
            return SPT_OK;
        }
        halve_pending(c);
    }
    for (size_t i = 0; i < c->next.count; i++) {
        add(c, &c->open, c->next.at[i]);
    }
    return c->pieces.out_of_memory ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

static spt_status report_open(const clearing *c, spt_set *set, spt_outcome *outcome,
                              spt_error *error)
{
    const spt_plan *plan = c->mesh->plan;
    bool *shown = spt_allocate(c->report.count, sizeof *shown);
    bool stored = shown != NULL;
    double length = 0;
    for (size_t i = 0; i < c->open.count && stored; i++) {
        const triangle *t = &c->open.at[i];
        length += size_of(t);
        if (t->high || spt_outline_nearest(&c->outline, centre_of(t), plan->step) != NULL) {
            continue;
        }
        set->undecided_area += fabs(spt_cross(t->at[1] - t->at[0], t->at[2] - t->at[0])) / 2;
        const bool own = t->reported == SIZE_MAX;
        for (int k = 0; k < 3 && stored && (own || !shown[t->reported]); k++) {
            stored = spt_points_add(&set->undecided, (own ? t : &c->report.at[t->reported])->at[k]);
        }
        if (!own) {
            shown[t->reported] = true;
        }
    }
    free(shown);
    set->unsafe_area = set->undecided_area;
    set->certainty = c->open.count == 0 && !c->specks ? SPT_PROVED : SPT_SAMPLED;
    outcome->open_strips =
        c->specks || (c->open.count > 0 && length < STRIP_LENGTHS * plan->extent);
    return stored ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

static spt_status run(clearing *c, spt_set *set, spt_outcome *outcome, spt_error *error)
{
    for (int pass = 0; pass < MOST_PASSES && !spt_mesh_full(c->mesh); pass++) {
        SPT_TRY(clear_once(c, error));
        if (!c->grown) {
            return report_open(c, set, outcome, error);
        }
    }
    outcome->open_strips = true;
    return SPT_OK;
}

spt_status spt_mesh_clear(spt_mesh *mesh, spt_set *set, spt_outcome *outcome, spt_error *error)
{
    clearing c = {.mesh = mesh};
    const spt_status status = run(&c, set, outcome, error);
    spt_outline_free(&c.outline);
    free(c.pending.at);
    free(c.next.at);
    free(c.open.at);
    free(c.report.at);
    free(c.pieces.at);
    return status;
}
