/* F_l and F_u on a rectangular grid. */
#include "base/box.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "family/pool.h"
#include "grid/contour.h"
#include "job/levels.h"

/* A task is this many points of one row, each of which starts from its neighbours' values. */
enum { STRETCH = 25, DEFAULT_SIZE = 100 };

/* Values have four digits: the middle of a bracket of this width, with the tolerance of its two
 * ends, is within that of the value. */
#define DIGITS 1e-4
#define PRECISION (1.6 * DIGITS)

/* The share of the norm below which a value is given as 0, unless a level needs less. It is lower
 * than a colour scale shows. */
#define USUAL_FLOOR 1e-6

typedef struct stretch {
    double values[STRETCH][2];
} stretch;

static int stretches_in_row(const spt_samples *grid)
{
    return (grid->nx + STRETCH - 1) / STRETCH;
}

static void evaluate(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const spt_result *result = context;
    const spt_family *family = workspace->family;
    const double scale = family->units.scale;
    const size_t across = (size_t)stretches_in_row(&result->grid);
    const int first = (int)(index % across) * STRETCH;
    const int count = (int)spt_min(STRETCH, result->grid.nx - first);
    double complex points[STRETCH] = {0};
    spt_values values[STRETCH];
    for (int k = 0; k < count; k++) {
        points[k] = spt_inward(&family->units,
                               spt_result_grid_point(result, first + k, (int)(index / across)));
    }
    const spt_request request = {
        .precision = PRECISION, .floor = result->grid.floor * scale, .unproved = true};
    family->type->values(workspace, points, (size_t)count, &request, values);
    stretch *found = out;
    for (int k = 0; k < count; k++) {
        found->values[k][SPT_F_L] = values[k].of[SPT_F_L].value / scale;
        found->values[k][SPT_F_U] = values[k].of[SPT_F_U].value / scale;
    }
}

static spt_status set_floor(const spt_problem *problem, spt_samples *grid, spt_error *error)
{
    const spt_family *family = problem->family;
    const double scale = family->units.scale;
    const double tenth = problem->brief.eps.count > 0 ? family->eps.least / 10 : INFINITY;
    /* Half the norm of the centred matrix is at most ||B||. */
    grid->floor = fmax(fmin(USUAL_FLOOR * family->least_norm / 2 / scale, tenth),
                       spt_family_floor(family) / 4);
    const double noise = family->noise / scale;
    return noise <= DIGITS * grid->floor ? SPT_OK
                                         : SPT_NOTE(&problem->brief, error,
                                                    "rounding may move a value by %.1e, so those "
                                                    "below %.1e have fewer than four digits",
                                                    noise, noise / DIGITS);
}

static spt_status sample(const spt_problem *problem, spt_result *result, spt_error *error)
{
    const spt_samples *grid = &result->grid;
    const size_t across = (size_t)stretches_in_row(grid);
    stretch *found = spt_allocate(across * (size_t)grid->ny, sizeof *found);
    spt_pool pool = {0};
    spt_status status = found != NULL
                            ? spt_pool_make(problem->family, problem->brief.options, &pool, error)
                            : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK) {
        (void)spt_format(pool.stage, sizeof pool.stage, "grid");
        pool.share = 1;
        status = spt_pool_run(&pool, across * (size_t)grid->ny, evaluate, result, found,
                              sizeof *found, error);
    }
    const size_t nx = (size_t)grid->nx;
    for (size_t i = 0; i < nx * (size_t)grid->ny && status == SPT_OK; i++) {
        const double *values = found[i / nx * across + i % nx / STRETCH].values[i % nx % STRETCH];
        grid->lower[i] = values[SPT_F_L];
        grid->upper[i] = values[SPT_F_U];
    }
    spt_pool_count(&pool, &result->counts);
    spt_pool_free(&pool);
    free(found);
    return status;
}

static bool draw_level(const spt_problem *problem, const spt_samples *grid, spt_box box,
                       double *excess, spt_level *level)
{
    const size_t count = (size_t)grid->nx * (size_t)grid->ny;
    const spt_levels levels = problem->family->type->levels(problem->family, level->eps);
    const double *inner = levels.inner_of == SPT_F_L ? grid->lower : grid->upper;
    for (size_t i = 0; i < count; i++) {
        excess[i] = inner[i] - level->inner.level;
    }
    if (level->inner.level > grid->floor &&
        !spt_contour(excess, grid->nx, grid->ny, box, &level->inner)) {
        return false;
    }
    if (problem->heading.no_outer_bound) {
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        excess[i] =
            fmax(grid->lower[i] - levels.tests[SPT_F_L], grid->upper[i] - levels.tests[SPT_F_U]);
    }
    return spt_contour(excess, grid->nx, grid->ny, box, &level->outer);
}

/* A finite matrix's norm can dwarf its sets. The grid then goes round the highest of them. */
static spt_status fit_region(const spt_problem *problem, spt_box *region, spt_error *error)
{
    const double dwarfed = 4; /* the region's size over the set's */
    const double margin = 0.2;
    if (problem->heading.clipped || problem->family->type->has_windows) {
        return SPT_OK;
    }
    spt_box extent;
    SPT_TRY(spt_highest_extent(problem, &extent, error));
    if (dwarfed * spt_box_size(extent) < spt_box_size(*region)) {
        *region = spt_box_widen(extent, margin * spt_box_size(extent));
    }
    return SPT_OK;
}

static spt_status work(const spt_problem *problem, spt_result *result, spt_error *error)
{
    spt_samples *grid = &result->grid;
    grid->nx = problem->brief.options->nx > 0 ? problem->brief.options->nx : DEFAULT_SIZE;
    grid->ny = problem->brief.options->ny > 0 ? problem->brief.options->ny : DEFAULT_SIZE;
    const size_t count = (size_t)grid->nx * (size_t)grid->ny;
    grid->lower = spt_allocate(count, sizeof *grid->lower);
    grid->upper = spt_allocate(count, sizeof *grid->upper);
    if (grid->lower == NULL || grid->upper == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    result->counts.vertices = (int64_t)count;
    SPT_TRY(fit_region(problem, &result->heading.region, error));
    SPT_TRY(set_floor(problem, grid, error));
    SPT_TRY(spt_problem_decorate(problem, result, error));
    SPT_TRY(sample(problem, result, error));
    double *excess = spt_allocate(count, sizeof *excess);
    bool drawn = excess != NULL;
    for (size_t i = 0; i < result->level_count && drawn; i++) {
        drawn = draw_level(problem, grid, result->heading.region, excess, &result->levels[i]);
    }
    free(excess);
    return drawn ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_grid(const spt_operator *op, const spt_options *options, spt_result **result,
                    spt_error *error)
{
    return spt_job_run(&spt_grid_job, SPT_USE_GRID, work, op, options, result, error);
}
