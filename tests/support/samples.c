#include "support/samples.h"

#include "support/check.h"

enum { CORNERS = 360, SIDE = 21 };

static void *allocated(size_t count, size_t size)
{
    void *items = spt_allocate(count, size);
    CHECK(items != NULL);
    return items;
}

void sample_circle(spt_curves *curves, double complex centre, double radius, bool hole)
{
    spt_curve curve = {.hole = hole};
    for (int i = 0; i < CORNERS; i++) {
        const double angle = (hole ? -2 : 2) * M_PI * i / CORNERS;
        CHECK(spt_points_add(&curve.points, centre + radius * CMPLX(cos(angle), sin(angle))));
    }
    CHECK(spt_curves_add(curves, &curve));
}

static spt_set annulus(double level)
{
    spt_set set = {.level = level, .area = 4 * M_PI * level};
    sample_circle(&set.curves, 0, 1 + level, false);
    sample_circle(&set.curves, 0, 1 - level, true);
    return set;
}

static spt_level level_at(double eps, double eta, double delta)
{
    return (spt_level){.eps = eps,
                       .inner = annulus(eps - eta),
                       .outer = annulus(eps + eta + delta),
                       .linear_level = eps + eta + delta,
                       .quadratic_level = eps + eta + delta / 10};
}

static void fill_grid(spt_result *result)
{
    const size_t count = (size_t)SIDE * SIDE;
    result->grid = (spt_samples){SIDE, SIDE, 1e-3, allocated(count, sizeof(double)),
                                 allocated(count, sizeof(double))};
    for (int i = 0; i < SIDE * SIDE; i++) {
        const double distance = fabs(cabs(spt_result_grid_point(result, i % SIDE, i / SIDE)) - 1);
        result->grid.lower[i] = result->grid.upper[i] = distance < 1e-3 ? 0 : distance;
    }
}

static void fill_comparison(spt_comparison *comparison)
{
    *comparison = (spt_comparison){.rows = allocated(12, sizeof(spt_row)), .complete = true};
    for (int i = 0; i < 12; i++) {
        spt_row row = {.d = 4 + 4 * (i / 6),
                       .blocks = 10 << (i / 2 % 3),
                       .bound = i % 2 == 0 ? SPT_LINEAR : SPT_QUADRATIC,
                       .traced = true};
        row.eta = pow(0.25, row.d);
        row.delta = row.hausdorff = 3.0 / (double)row.blocks;
        row.level = level_at(0.2, row.eta, pow(row.delta, 1 + i % 2));
        comparison->rows[comparison->row_count++] = row;
    }
    comparison->fits[comparison->fit_count++] = (spt_fit){SPT_LINEAR, false, 8, 1, 3, 10, 40};
    comparison->fits[comparison->fit_count++] = (spt_fit){SPT_QUADRATIC, false, 8, 2, 9, 10, 40};
}

spt_result *sample_result(const spt_job_type *job, size_t levels)
{
    spt_error error;
    spt_result *result = NULL;
    CHECK_OK(spt_result_new(job, "The shift", "symbol: t\n", NULL, &result, &error));
    result->heading = (spt_heading){.d = 1,
                                    .b = 1,
                                    .blocks = 34,
                                    .offset = -1,
                                    .step = 0.1,
                                    .tol = 1e-3,
                                    .eta = 0.01,
                                    .eta_kind = SPT_ETA_GIVEN,
                                    .delta = 0.09,
                                    .norm = 1,
                                    .region = {-2, 2, -2, 2}};
    sample_circle(&result->symbol, 0, 1, false);
    if (job == &spt_compare_job) {
        fill_comparison(&result->comparison);
        return result;
    }
    result->levels = allocated(levels, sizeof(spt_level));
    for (; result->level_count < levels; result->level_count++) {
        result->levels[result->level_count] =
            level_at(0.2 * (double)(result->level_count + 1), 0.01, 0.09);
    }
    if (job == &spt_grid_job) {
        fill_grid(result);
    } else if (job == &spt_eval_job) {
        result->points = allocated(2, sizeof(spt_point));
        result->points[result->point_count++] =
            (spt_point){.z = 4, .lower = 3, .upper = 3, .norm_low = 1 / 3.01, .norm_high = 1 / 2.9};
        result->points[result->point_count++] = (spt_point){
            .z = I, .lower = 0.09, .upper = 0.09, .norm_low = 10, .norm_high = INFINITY};
    }
    return result;
}

spt_options *sample_options(const char *const *pairs)
{
    spt_error error;
    spt_options *options = NULL;
    CHECK_OK(spt_options_new(&options, &error));
    for (; *pairs != NULL; pairs += 2) {
        CHECK_OK(spt_options_set(options, pairs[0], pairs[1], &error));
    }
    return options;
}
