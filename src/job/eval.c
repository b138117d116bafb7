/* F_l and F_u at points, and the enclosure of the resolvent norm that follows. */
#include "job/problem.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "family/pool.h"

/* Values are printed with ten digits. */
#define PRECISION 5e-11
/* A value with fewer than three sure digits gets a note. */
#define NOTABLE_DOUBT 1e-3

static void evaluate(spt_workspace *workspace, size_t index, void *out, const void *context)
{
    const spt_family *family = workspace->family;
    const double complex z = spt_inward(&family->units, ((const spt_points *)context)->at[index]);
    const spt_request request = {.precision = PRECISION};
    family->type->values(workspace, &z, 1, &request, out);
}

static spt_point enclose(const spt_family *family, double complex z, const spt_values *values)
{
    const spt_interval nu = family->type->enclose_nu(family, values);
    return (spt_point){.z = z,
                       .lower = values->of[SPT_F_L].value / family->units.scale,
                       .upper = values->of[SPT_F_U].value / family->units.scale,
                       .norm_low = 1 / nu.high,
                       .norm_high = nu.low > 0 ? 1 / nu.low : INFINITY};
}

/* An invertible operator has index 0, and a finite matrix that of its shape. */
static spt_status find_index(const spt_family *family, spt_point *point, spt_error *error)
{
    const spt_heading *heading = &family->heading;
    if (heading->order > 0) {
        const int64_t rows = heading->rows > 0 ? heading->rows : heading->order;
        point->index = (spt_fredholm_index){true, (int)(heading->order - rows)};
    } else if (isfinite(point->norm_high)) {
        point->index = (spt_fredholm_index){true, 0};
    } else if (family->type->index != NULL) {
        return family->type->index(family, spt_inward(&family->units, point->z), &point->index,
                                   error);
    }
    return SPT_OK;
}

static spt_status fill_points(const spt_problem *problem, const spt_values *values,
                              spt_result *result, spt_error *error)
{
    const spt_points *at = &problem->brief.options->at;
    double doubt = 0;
    result->point_count = at->count;
    for (size_t i = 0; i < at->count; i++) {
        const spt_value *lower = &values[i].of[SPT_F_L];
        result->points[i] = enclose(problem->family, at->at[i], &values[i]);
        SPT_TRY(find_index(problem->family, &result->points[i], error));
        /* A value that is 0 to rounding needs no remark. */
        if (lower->low > 0 && lower->high - lower->low > NOTABLE_DOUBT * lower->high) {
            doubt = fmax(doubt, (lower->high - lower->low) / problem->family->units.scale);
        }
    }
    return doubt > 0 ? SPT_NOTE(&problem->brief, error,
                                "rounding leaves the smallest values uncertain by %.1e; the "
                                "enclosure allows for that",
                                doubt)
                     : SPT_OK;
}

static spt_status work(const spt_problem *problem, spt_result *result, spt_error *error)
{
    const spt_points *at = &problem->brief.options->at;
    spt_values *values = spt_allocate(at->count, sizeof *values);
    result->points = spt_allocate(at->count, sizeof *result->points);
    spt_pool pool = {0};
    spt_status status = values != NULL && result->points != NULL
                            ? spt_pool_make(problem->family, problem->brief.options, &pool, error)
                            : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK) {
        (void)spt_format(pool.stage, sizeof pool.stage, "evaluating");
        pool.share = 1;
        status = spt_pool_run(&pool, at->count, evaluate, at, values, sizeof *values, error);
    }
    if (status == SPT_OK) {
        result->counts.vertices = (int64_t)at->count;
        spt_pool_count(&pool, &result->counts);
        status = fill_points(problem, values, result, error);
    }
    spt_pool_free(&pool);
    free(values);
    return status;
}

spt_status spt_eval(const spt_operator *op, const spt_options *options, spt_result **result,
                    spt_error *error)
{
    return spt_job_run(&spt_eval_job, SPT_USE_POINTS, work, op, options, result, error);
}
