/* The proof that the inner set has no hole that the curves miss: it is covered by what is known to
 * lie in the pseudospectrum. That is
 *
 *   - the discs of witnesses, which the field gives at points of our choice;
 *   - all within the level of the essential spectrum;
 *   - the regions that the spectrum fills, which end at the essential spectrum.
 *
 * A convex part is covered by a disc if its corners are. Two discs share a part out along the line
 * where their powers, distance^2 - radius^2, are equal. A point that no disc holds is a gap, and
 * the next witness is asked for there. If the field has that point outside, it is in a hole.
 *
 * Discs are widened by half of tol, and as much is left out along the chords. So a hole escapes
 * only if it holds no disc of diameter tol. */
#include "trace/convex.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

/* In tol. A part this small is covered if its centre is, and the two add up to a half. */
#define NEGLIGIBLE (1.0 / 16)
#define WIDENING (7.0 / 16)

/* Limits on the work. Past any of them the set is only `sampled`. */
enum {
    MOST_DEPTH = 200,
    MOST_PASSES = 32,
    MOST_ROUNDS = 48,
    WITNESSES_PER_POINT = 2,
    GAPS_PER_WITNESS = 4
};

typedef struct gap {
    spt_convex part;
    uint32_t cell;
    double complex z; /* a point of the part that is not covered */
    double power;     /* the least there */
    int64_t x, y;     /* its square in the grid that spaces the witnesses */
} gap;

typedef struct gaps {
    gap *at;
    size_t count, capacity;
} gaps;

typedef struct covering {
    spt_mesh *mesh;
    const spt_outline *axes;
    spt_segments discs;
    spt_outline index;  /* of the discs */
    double reach;       /* the largest radius */
    double budget;      /* witnesses that are left */
    double asked, time; /* the witnesses so far, and their microseconds */
    gaps open;
    double open_area;
    spt_seeds holes;
    bool hopeless;
} covering;

static void cover_part(covering *c, const spt_convex *part, uint32_t cell, bool may_fill,
                       int depth);

static void split_part(covering *c, const spt_convex *part, double complex point,
                       double complex way, uint32_t cell, bool may_fill, int depth)
{
    spt_convex halves[2];
    spt_convex_split(part, point, way, halves);
    cover_part(c, &halves[0], cell, may_fill, depth + 1);
    cover_part(c, &halves[1], cell, may_fill, depth + 1);
}

/* A disc of radius r covers a hexagon of area 2.6 r^2, at best. */
static bool is_affordable(const covering *c, double area)
{
    return area <= 2.6 * c->reach * c->reach * c->budget &&
           (double)c->open.count <= GAPS_PER_WITNESS * (c->budget + (double)c->discs.count);
}

static void note_gap(covering *c, const spt_convex *part, uint32_t cell, double complex z,
                     double power, int depth)
{
    const spt_box box = spt_convex_box(part);
    const double area = spt_convex_area(part);
    if (spt_box_size(box) > 2 * c->reach) {
        /* A large part may be covered for the most part, so it is only the small ones that count.
         */
        const double complex way = box.x1 - box.x0 > box.y1 - box.y0 ? I : 1;
        split_part(c, part, spt_box_centre(box), way, cell, false, depth);
    } else if (!is_affordable(c, c->open_area + area)) {
        c->hopeless = true;
    } else if (SPT_RESERVE(c->open.at, c->open.capacity, c->open.count + 1)) {
        c->open.at[c->open.count++] = (gap){*part, cell, z, power, 0, 0};
        c->open_area += area;
    } else {
        c->holes.out_of_memory = c->hopeless = true;
    }
}

typedef struct cut_test {
    const spt_convex *part;
    double slack; /* a corner this near to a line counts as on it */
} cut_test;

/* Whether the segment's line divides the part, and the segment reaches into it. */
static bool cuts(const spt_segment *segment, const void *context)
{
    const cut_test *test = context;
    const double complex chord = segment->to - segment->from;
    const double length = spt_length(chord);
    const double slack = test->slack * length;
    double low = INFINITY;
    double high = -INFINITY;
    unsigned sides = 0;
    for (int k = 0; k < test->part->count; k++) {
        const double complex a = test->part->at[k] - segment->from;
        const double complex b = test->part->at[(k + 1) % test->part->count] - segment->from;
        const double from = spt_cross(chord, a);
        const double to = spt_cross(chord, b);
        sides |= (from > slack ? 1U : 0U) | (from < -slack ? 2U : 0U);
        if ((from < 0) != (to < 0)) {
            const double along = spt_dot(chord, a + (b - a) * (from / (from - to)));
            low = fmin(low, along);
            high = fmax(high, along);
        }
    }
    return sides == 3 && high > 0 && low < length * length;
}

/* The corner at which a disc's power is largest. */
static double complex worst_corner(const spt_convex *part, const spt_segment *disc)
{
    double complex worst = part->at[0];
    double most = -INFINITY;
    for (int k = 0; k < part->count; k++) {
        const double power = spt_segment_power(disc, part->at[k]);
        worst = power > most ? part->at[k] : worst;
        most = fmax(most, power);
    }
    return worst;
}

static void cover_part(covering *c, const spt_convex *part, uint32_t cell, bool may_fill, int depth)
{
    c->hopeless = c->hopeless || depth > MOST_DEPTH;
    if (part->count < 3 || c->hopeless) {
        return;
    }
    const double tol = c->mesh->plan->tol;
    const double complex centre = spt_convex_centre(part);
    const spt_segment *here = spt_outline_nearest(&c->index, centre, 0);
    const double complex far = here != NULL ? worst_corner(part, here) : centre;
    if (here != NULL && (spt_segment_power(here, far) <= 0 ||
                         spt_box_size(spt_convex_box(part)) < NEGLIGIBLE * tol / M_SQRT2)) {
        return;
    }
    const spt_segment *axis = may_fill ? spt_outline_find(c->axes, spt_convex_box(part), cuts,
                                                          &(cut_test){part, NEGLIGIBLE * tol})
                                       : NULL;
    if (axis != NULL) {
        split_part(c, part, axis->from, axis->to - axis->from, cell, true, depth);
        return;
    }
    const spt_segment *there = here != NULL ? spt_outline_nearest(&c->index, far, 0) : NULL;
    if (there == NULL) {
        const spt_field *field = c->mesh->lattice.field;
        if (!may_fill || !field->fills(field->context, far)) {
            const spt_segment *nearest = spt_outline_nearest(&c->index, far, c->reach);
            note_gap(c, part, cell, far,
                     nearest != NULL ? spt_segment_power(nearest, far) : INFINITY, depth);
        }
        return;
    }
    /* The powers of the discs (p, r) and (q, s) are equal on the line at right angles to q - p
     * through p + (q - p) (1 + (r^2 - s^2) / |q - p|^2) / 2. */
    const double complex p = spt_segment_foot(here, centre);
    const double complex between = spt_segment_foot(there, far) - p;
    const double squares = here->radius * here->radius - there->radius * there->radius;
    if (between == 0) {
        split_part(c, part, (centre + far) / 2, I * (far - centre), cell, may_fill, depth);
    } else {
        split_part(c, part, p + between * (1 + squares / spt_abs2(between)) / 2, I * between, cell,
                   may_fill, depth);
    }
}

static int by_square(const void *first, const void *second)
{
    const gap *a = first;
    const gap *b = second;
    const double keys[][2] = {{(double)a->x, (double)b->x}, {(double)a->y, (double)b->y},
                              {b->power, a->power},         {creal(a->z), creal(b->z)},
                              {cimag(a->z), cimag(b->z)},   {a->cell, b->cell}};
    for (size_t k = 0; k < SPT_COUNT(keys); k++) {
        if (keys[k][0] != keys[k][1]) {
            return keys[k][0] < keys[k][1] ? -1 : 1;
        }
    }
    return 0;
}

static bool leads_square(const gaps *open, size_t i)
{
    return i == 0 || open->at[i].x != open->at[i - 1].x || open->at[i].y != open->at[i - 1].y;
}

static void add_disc(covering *c, double complex centre, double radius)
{
    const spt_segment disc = {centre, centre, radius + WIDENING * c->mesh->plan->tol};
    c->holes.out_of_memory = c->holes.out_of_memory || !spt_segments_add(&c->discs, disc);
}

/* Asks for a witness at the worst gap of each square of this side. */
static spt_status ask_witnesses(covering *c, double spacing, spt_error *error)
{
    spt_lattice *lattice = &c->mesh->lattice;
    gaps *open = &c->open;
    for (size_t i = 0; i < open->count; i++) {
        open->at[i].x = llround(creal(open->at[i].z) / spacing);
        open->at[i].y = llround(cimag(open->at[i].z) / spacing);
    }
    qsort(open->at, open->count, sizeof *open->at, by_square);
    for (size_t i = 0; i < open->count; i++) {
        if (leads_square(open, i)) {
            spt_lattice_ask(lattice, (spt_probe){SPT_PROBE_WITNESS, open->at[i].z, 0, true});
        }
    }
    /* Those to come are taken to cost what these have. */
    const double coming = (double)lattice->waiting;
    if (c->time * (1 + coming / fmax(c->asked, 1)) > c->mesh->plan->witness_time) {
        lattice->waiting = 0;
        c->hopeless = true;
        return SPT_OK;
    }
    c->budget -= coming;
    c->asked += coming;
    SPT_TRY(spt_lattice_flush(lattice, error));
    const spt_reply *reply = lattice->replies;
    spt_indices wrong = {0};
    for (size_t i = 0; i < open->count; i++) {
        if (!leads_square(open, i)) {
            continue;
        }
        const double complex z = open->at[i].z;
        if (reply->radius >= 0) {
            add_disc(c, reply->centre, reply->radius);
        }
        const bool covered = spt_length(z - reply->centre) <= reply->radius;
        if (!covered && reply->yes) {
            add_disc(c, z, 0);
        } else if (!covered) {
            spt_seeds_add(&c->holes, (spt_seed){z, false, 0});
            spt_mesh_note(c->mesh, &wrong, open->at[i].cell);
        }
        c->time += reply->time;
        reply++;
    }
    for (size_t i = 0; i < wrong.count; i++) {
        spt_mesh_split(c->mesh, wrong.at[i]);
    }
    free(wrong.at);
    return SPT_OK;
}

static spt_status index_discs(covering *c, spt_error *error)
{
    spt_outline_free(&c->index);
    c->open_area = 0;
    return !c->holes.out_of_memory && spt_outline_gather(&c->discs, &c->index)
               ? SPT_OK
               : SPT_OUT_OF_MEMORY(error);
}

/* Goes on until the set is covered, or that is hopeless, or a hole shows. */
static spt_status cover_once(covering *c, spt_error *error)
{
    const spt_mesh *mesh = c->mesh;
    const double tol = mesh->plan->tol;
    const bool may_fill = mesh->lattice.field->fills != NULL && c->axes->count > 0;
    c->open.count = 0;
    SPT_TRY(index_discs(c, error));
    for (uint32_t cell = 0; cell < mesh->cell_count && !c->hopeless; cell++) {
        /* A cell of the least rank is within tol / 2 of a corner that is inside. */
        if (mesh->cells[cell].rank > mesh->least_rank) {
            const spt_convex part = spt_cell_part(mesh, cell, true, tol / 2);
            cover_part(c, &part, cell, may_fill, 0);
        }
    }
    /* Discs that touch a curve from inside leave gaps of depth tol if they are about this far
     * apart.
     */
    const double closest = sqrt(c->reach * tol);
    double spacing = 2 * c->reach;
    for (int round = 0; c->open.count > 0 && !c->hopeless && c->holes.count == 0; round++) {
        c->hopeless = round == MOST_ROUNDS;
        SPT_TRY(ask_witnesses(c, spacing, error));
        spacing = fmax(spacing / 2, closest);
        SPT_TRY(index_discs(c, error));
        const gaps before = c->open;
        c->open = (gaps){0};
        for (size_t i = 0; i < before.count && c->holes.count == 0; i++) {
            cover_part(c, &before.at[i].part, before.at[i].cell, false, 0);
        }
        free(before.at);
    }
    return c->holes.out_of_memory ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

static spt_status run(covering *c, bool *proved, spt_error *error)
{
    const spt_plan *plan = c->mesh->plan;
    for (size_t i = 0; i < c->axes->count; i++) {
        spt_segment strip = c->axes->segments[i];
        strip.radius = c->reach - SPT_LANDMARK_ERROR * plan->tol;
        if (!spt_segments_add(&c->discs, strip)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    for (int pass = 0; pass < MOST_PASSES && !c->hopeless && !spt_mesh_full(c->mesh); pass++) {
        SPT_TRY(cover_once(c, error));
        if (c->holes.count == 0) {
            *proved = !c->hopeless;
            break;
        }
        SPT_TRY(spt_mesh_seed(c->mesh, &c->holes, NULL, NULL, error));
    }
    return SPT_OK;
}

spt_status spt_mesh_cover(spt_mesh *mesh, const spt_outline *axes, bool *proved, spt_error *error)
{
    const spt_plan *plan = mesh->plan;
    covering c = {
        .mesh = mesh,
        .axes = axes,
        .reach = plan->levels[SPT_INNER] + WIDENING * plan->tol,
        .budget = fmin((double)(plan->proof_budget + WITNESSES_PER_POINT * mesh->crossing_count),
                       (double)plan->proof_limit / SPT_WITNESS_COST)};
    *proved = false;
    const spt_status status = run(&c, proved, error);
    spt_outline_free(&c.index);
    free(c.discs.at);
    free(c.open.at);
    free(c.holes.at);
    return status;
}
