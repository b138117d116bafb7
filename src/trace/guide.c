#include "trace/guide.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

/* In tol, and no bound depends on them: the height of a cap that is looked for, and how near to an
 * inner curve a line counts as shown by it. */
#define CAP_HEIGHT 0.75
#define SHOWN 1.5

/* Calls `visit` at points of a polyline that are `spacing` apart along it, and at its ends. */
static void walk(const spt_points *line, double spacing,
                 void (*visit)(void *, double complex z, double complex way), void *context,
                 spt_box box)
{
    double ahead = 0;
    double complex way = 1;
    for (size_t i = 1; i < line->count; i++) {
        const double complex from = line->at[i - 1];
        const double length = spt_length(line->at[i] - from);
        way = length > 0 ? (line->at[i] - from) / length : way;
        while (ahead < length) {
            const double away = spt_box_distance(box, from + ahead * way);
            if (away == 0) {
                visit(context, from + ahead * way, way);
            }
            ahead += fmax(away, away > 0 ? spacing / 16 : spacing);
        }
        ahead -= length;
    }
    if (line->count > 0) {
        visit(context, line->at[line->count - 1], way);
    }
}

typedef struct planting {
    spt_seeds seeds;
    double strip;  /* for the seeds */
    double beside; /* if not 0, they go this far to both sides */
} planting;

static void plant(void *context, double complex z, double complex way)
{
    planting *p = context;
    spt_seeds_add(&p->seeds, (spt_seed){z + I * way * p->beside, true, p->strip});
    if (p->beside > 0) {
        spt_seeds_add(&p->seeds, (spt_seed){z - I * way * p->beside, true, p->strip});
    }
}

static void plant_along(const spt_plan *plan, double spacing, planting *p)
{
    for (size_t c = 0; c < plan->landmarks->curves.count; c++) {
        walk(&plan->landmarks->curves.at[c].points, spacing, plant, p, plan->box);
    }
}

static bool has_axes(const spt_landmarks *landmarks)
{
    return landmarks->certain || landmarks->complete;
}

/* Keeps the guesses that are in the set. */
static spt_status try_guesses(const spt_field *field, spt_which which, const spt_seeds *guesses,
                              spt_points *kept, spt_error *error)
{
    spt_probe *probes = spt_allocate(guesses->count, sizeof *probes);
    spt_reply *replies = spt_allocate(guesses->count, sizeof *replies);
    spt_status status = probes != NULL && replies != NULL && !guesses->out_of_memory
                            ? SPT_OK
                            : SPT_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < guesses->count && status == SPT_OK; i++) {
        probes[i] = (spt_probe){SPT_PROBE_INSIDE, guesses->at[i].z, 0, true};
    }
    if (status == SPT_OK && guesses->count > 0) {
        status = field->answer(field->context, which, probes, guesses->count, 0, replies, error);
    }
    for (size_t i = 0; i < guesses->count && status == SPT_OK; i++) {
        if (replies[i].yes && !spt_points_add(kept, guesses->at[i].z)) {
            status = SPT_OUT_OF_MEMORY(error);
        }
    }
    free(probes);
    free(replies);
    return status;
}

static spt_status choose_points(const spt_field *field, spt_guide *guide, spt_error *error)
{
    const spt_plan *plan = guide->plan;
    const spt_landmarks *landmarks = plan->landmarks;
    planting guesses = {0};
    for (size_t i = 0; i < landmarks->points.count; i++) {
        const double complex z = landmarks->points.at[i];
        if (landmarks->complete) {
            guesses.seeds.out_of_memory |= !spt_points_add(&guide->points, z);
        } else if (spt_box_contains(&plan->box, z)) {
            plant(&guesses, z, 1);
        }
    }
    if (!has_axes(landmarks)) {
        plant_along(plan, plan->step, &guesses);
    }
    const spt_status status =
        try_guesses(field, plan->levels[SPT_OUTER] > 0 ? SPT_OUTER : SPT_INNER, &guesses.seeds,
                    &guide->points, error);
    free(guesses.seeds.at);
    return status;
}

spt_status spt_guide_make(const spt_field *field, const spt_plan *plan, spt_guide *guide,
                          spt_error *error)
{
    const spt_landmarks *landmarks = plan->landmarks;
    *guide = (spt_guide){.plan = plan};
    SPT_TRY(choose_points(field, guide, error));
    spt_segments list = {0};
    bool made = (!has_axes(landmarks) || spt_segments_add_lines(&list, &landmarks->curves, 0)) &&
                (!landmarks->certain || spt_outline_gather(&list, &guide->axes));
    for (size_t i = 0; i < guide->points.count && made; i++) {
        made = spt_segments_add(&list, (spt_segment){guide->points.at[i], guide->points.at[i], 0});
    }
    made = made && spt_outline_gather(&list, &guide->all);
    free(list.at);
    return made ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

void spt_guide_free(spt_guide *guide)
{
    spt_outline_free(&guide->axes);
    spt_outline_free(&guide->all);
    spt_points_free(&guide->points);
}

/* Away from the spectrum the level curves are smooth. Next to it, the disc round a landmark can
 * reach out between the points of a chord, and does so farthest at the landmark's foot there. */
static void plant_foot(const spt_outline *outline, double complex z, double within, double tol,
                       spt_seeds *seeds)
{
    const spt_segment *chord = spt_outline_nearest(outline, z, within);
    if (chord != NULL && spt_length(chord->to - chord->from) > 2 * tol) {
        const double complex out = -I * (chord->to - chord->from);
        const double complex foot = spt_segment_foot(chord, z);
        spt_seeds_add(seeds,
                      (spt_seed){foot + out * (CAP_HEIGHT * tol / spt_length(out)), true, 0});
    }
}

static spt_status trace_caps(const spt_guide *guide, spt_mesh *mesh, spt_seeds *seeds,
                             spt_error *error)
{
    const spt_plan *plan = guide->plan;
    spt_outline outline;
    if (!spt_mesh_outline(mesh, &outline)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < guide->points.count; i++) {
        plant_foot(&outline, guide->points.at[i], plan->step, plan->tol, seeds);
    }
    /* The discs round the essential spectrum have the level for their radius. */
    const double within =
        fmin(plan->levels[mesh->lattice.which] - CAP_HEIGHT * plan->tol, plan->step);
    for (size_t i = 0; i < 2 * guide->axes.count && within > 0; i++) {
        const spt_segment *axis = &guide->axes.segments[i / 2];
        plant_foot(&outline, i % 2 == 0 ? axis->from : axis->to, within, plan->tol, seeds);
    }
    spt_outline_free(&outline);
    return spt_mesh_seed(mesh, seeds, NULL, NULL, error);
}

spt_status spt_guide_trace(const spt_guide *guide, spt_mesh *mesh, size_t *left_out,
                           spt_error *error)
{
    const spt_plan *plan = guide->plan;
    const spt_which which = mesh->lattice.which;
    const double radius = SPT_TUBE_RADIUS * plan->tol;
    const bool thin = spt_plan_is_thin(plan, which);
    mesh->landmarks = &guide->all;
    if (thin) {
        mesh->lattice.tube = which == SPT_OUTER ? &guide->all : &guide->axes;
        mesh->lattice.tube_radius = radius;
    }
    planting p = {0};
    for (size_t i = 0; i < guide->points.count; i++) {
        plant(&p, guide->points.at[i], 1);
    }
    if (has_axes(plan->landmarks)) {
        /* A thin inner set has no strip, but it may have an area on either side of the axis. */
        const bool stripless = thin && which == SPT_INNER;
        p.strip = stripless ? 0 : fmax(plan->levels[which], radius);
        p.beside = stripless ? 1.0625 * radius : 0;
        plant_along(
            plan, stripless ? plan->step : fmin(fmax(p.strip, plan->seed_spacing), plan->step), &p);
    }
    *left_out = 0;
    spt_status status = spt_mesh_seed(mesh, &p.seeds, &guide->all, left_out, error);
    if (status == SPT_OK && !spt_mesh_full(mesh)) {
        status = trace_caps(guide, mesh, &p.seeds, error);
    }
    free(p.seeds.at);
    return status;
}

/* A piece whose landmark is r from the border bends with a radius of about r or more there. Its cap
 * of height tol is then sqrt(8 r tol) wide, and gets two seeds. */
spt_status spt_guide_trace_border(const spt_guide *guide, spt_mesh *mesh, spt_error *error)
{
    const spt_plan *plan = guide->plan;
    const spt_box box = spt_box_widen(plan->box, -fmin(plan->tol, spt_box_size(plan->box)) / 64);
    const double complex corners[5] = {CMPLX(box.x0, box.y0), CMPLX(box.x1, box.y0),
                                       CMPLX(box.x1, box.y1), CMPLX(box.x0, box.y1),
                                       CMPLX(box.x0, box.y0)};
    spt_seeds seeds = {0};
    for (int k = 0; k < 4; k++) {
        const double length = spt_length(corners[k + 1] - corners[k]);
        double along = 0;
        while (along < length) {
            const double complex z = corners[k] + (corners[k + 1] - corners[k]) * (along / length);
            const double r = fmax(spt_outline_distance(&guide->all, z, NULL), plan->tol);
            spt_seeds_add(&seeds, (spt_seed){z, true, 0});
            along += fmax(sqrt(2 * r * plan->tol), r / 64);
        }
    }
    const spt_status status = spt_mesh_seed(mesh, &seeds, NULL, NULL, error);
    free(seeds.at);
    return status;
}

typedef struct drawing {
    const spt_outline *outline;
    const spt_plan *plan;
    spt_curves *lines;
    double complex last, way; /* of the walk */
    size_t straight;          /* steps since it last bent */
    bool open, out_of_memory;
} drawing;

static bool is_shown(const spt_outline *outline, double complex z, double tol)
{
    return spt_outline_nearest(outline, z, tol) != NULL || spt_outline_contains(outline, z);
}

/* A line runs where the curves show nothing. Its last point moves on for as long as it is straight.
 */
static void draw(void *context, double complex z, double complex way)
{
    drawing *d = context;
    const double tol = d->plan->tol;
    const bool wanted = spt_box_contains(&d->plan->box, z) && !is_shown(d->outline, z, SHOWN * tol);
    if (wanted && !d->out_of_memory) {
        const bool goes_on = d->open && spt_length(z - d->last) < 1.5 * tol;
        d->out_of_memory = !goes_on && !spt_curves_add(d->lines, &(spt_curve){0});
    }
    if (wanted && !d->out_of_memory) {
        spt_points *points = &d->lines->at[d->lines->count - 1].points;
        d->straight = points->count > 0 && way == d->way ? d->straight + 1 : 0;
        points->count -= d->straight >= 2;
        d->way = way;
        d->out_of_memory = !spt_points_add(points, z);
    }
    d->open = wanted;
    d->last = z;
}

/* A line that gets nowhere, such as that of a flat band, becomes a dot. False if memory runs out.
 */
static bool shrink_short_lines(spt_set *set, double tol)
{
    bool stored = true;
    size_t kept = 0;
    for (size_t c = 0; c < set->lines.count; c++) {
        spt_points *points = &set->lines.at[c].points;
        spt_box box = SPT_NO_BOX;
        spt_box_include(&box, points->at, points->count);
        if (spt_box_size(box) < tol) {
            stored = stored && spt_points_add(&set->dots, points->at[0]);
            spt_points_free(points);
        } else {
            set->lines.at[kept++] = set->lines.at[c];
        }
    }
    set->lines.count = kept;
    return stored;
}

spt_status spt_guide_thin_parts(const spt_guide *guide, spt_mesh *mesh, spt_set *set,
                                spt_error *error)
{
    const spt_plan *plan = guide->plan;
    spt_outline outline;
    if (!spt_outline_make(&set->curves, &outline)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    drawing d = {.outline = &outline, .plan = plan, .lines = &set->lines};
    const bool lines = plan->landmarks->certain && spt_plan_is_thin(plan, SPT_INNER);
    for (size_t c = 0; c < plan->landmarks->curves.count && lines; c++) {
        d.open = false;
        walk(&plan->landmarks->curves.at[c].points, plan->tol, draw, &d, plan->box);
    }
    spt_seeds dots = {.out_of_memory = d.out_of_memory || !shrink_short_lines(set, plan->tol)};
    for (size_t i = 0; i < guide->points.count; i++) {
        const double complex z = guide->points.at[i];
        if (spt_box_contains(&plan->box, z) && !is_shown(&outline, z, plan->tol / 2) &&
            !(lines && spt_outline_nearest(&guide->axes, z, plan->tol / 2) != NULL)) {
            spt_seeds_add(&dots, (spt_seed){z, true, 0});
        }
    }
    spt_outline_free(&outline);
    const spt_status status = try_guesses(mesh->lattice.field, SPT_INNER, &dots, &set->dots, error);
    free(dots.at);
    return status;
}
