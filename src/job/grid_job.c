/* The row of `grid`, which computes F_l and F_u at the points of a rectangle. */
#include "plot/figures.h"
#include "result/files.h"
#include "result/schema.h"
#include "result/summary.h"

#define SAMPLES(key, member)                                                                       \
    SPT_FIELD(key, SAMPLES, spt_samples, member), .fields = &spt_number_item,                      \
                                                  .item_size = sizeof(double)
static const spt_json_field GRID[] = {
    {SPT_FIELD("nx", INT, spt_samples, nx), .required = true},
    {SPT_FIELD("ny", INT, spt_samples, ny), .required = true},
    {SPT_FIELD("floor", FINITE, spt_samples, floor)},
    {SAMPLES("F_l", lower), .required = true},
    {SAMPLES("F_u", upper), .required = true},
    {0},
};
static const spt_json_field FIELDS[] = {
    {SPT_FIELD("grid", RECORD, spt_result, grid), .fields = GRID, .required = true},
    {0},
};

static const char *fault(const spt_result *result)
{
    const spt_box *region = &result->heading.region;
    if (result->grid.nx < 2 || result->grid.ny < 2) {
        return "a grid needs two points or more each way";
    }
    return region->x0 < region->x1 && region->y0 < region->y1 ? NULL : "the grid's region is empty";
}

static void data(spt_text *text, const spt_result *result)
{
    const spt_samples *grid = &result->grid;
    spt_text_add(text, "# re im F_l F_u\n");
    size_t index = 0;
    for (int iy = 0; iy < grid->ny; iy++) {
        spt_text_add(text, iy > 0 ? "\n" : "");
        for (int ix = 0; ix < grid->nx; ix++, index++) {
            const double complex z = spt_result_grid_point(result, ix, iy);
            const double line[] = {creal(z), cimag(z), grid->lower[index], grid->upper[index]};
            spt_text_columns(text, line, sizeof line / sizeof *line);
        }
    }
}

static void answer(spt_text *text, const spt_result *result)
{
    const spt_samples *grid = &result->grid;
    double least = INFINITY;
    double most = 0;
    for (size_t i = 0; i < (size_t)grid->nx * (size_t)grid->ny; i++) {
        least = fmin(least, grid->lower[i]);
        most = fmax(most, grid->lower[i]);
    }
    spt_text_printf(text, "%d x %d points in ", grid->nx, grid->ny);
    spt_text_box(text, result->heading.region);
    spt_text_printf(text,
                    "\n  F_l, which approximates 1 / ||(A - z)^-1||, runs from %.4g to %.4g\n",
                    least, most);
    if (least < grid->floor) {
        spt_text_printf(text, "  values below %.3g are stored as 0\n", grid->floor);
    }
    spt_summarise_levels(text, result);
}

static void guarantee(spt_text *text, const spt_result *result)
{
    spt_text_printf(text, "Proved at the grid points, to a relative 1e-4%s.\n",
                    result->level_count > 0 ? "; the curves and areas are only interpolated" : "");
    spt_guarantee_provisos(text, result);
}

const spt_job_type spt_grid_job = {
    .info = {.name = "grid",
             .usage = "FILE --size NX,NY [--eps E[,E...]] [-o DIR]",
             .help = "compute F_l and F_u on a grid, and draw them",
             .data_file = "grid.dat",
             .has_figure = true},
    .options = SPT_WINDOW_OPTIONS " eps size gap region section",
    .run = spt_grid,
    .fields = FIELDS,
    .fault = fault,
    .has_curves = true,
    .data = data,
    .answer = answer,
    .guarantee = guarantee,
    .figure = spt_grid_figure,
};
