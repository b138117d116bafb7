#include "job/problem.h"

#include "aperiodic/freeze.h"
#include "base/box.h"
#include "base/error.h"

spt_level spt_problem_level(const spt_problem *problem, double eps)
{
    const spt_levels levels = problem->family->type->levels(problem->family, eps);
    return (spt_level){.eps = eps,
                       .inner.level = levels.inner,
                       .outer.level = levels.outer,
                       .linear_level = levels.linear,
                       .quadratic_level = levels.quadratic};
}

static spt_status check_levels(const spt_brief *brief, const spt_family *family, spt_error *error)
{
    const double floor = spt_family_floor(family);
    for (size_t i = 0; i < brief->eps.count && brief->use != SPT_USE_POINTS; i++) {
        if (brief->eps.at[i] < floor) {
            return SPT_FAIL(error, SPT_BAD_INPUT,
                            "--eps %g is lost in rounding: in double precision, the least level "
                            "for this operator is %.2g",
                            brief->eps.at[i], 1.06 * floor);
        }
    }
    return SPT_OK;
}

/* A box that holds every outer set, in the user's units. */
static spt_box whole_region(const spt_family *family)
{
    const spt_units *units = &family->units;
    const spt_levels levels = family->type->levels(family, family->eps.most);
    const double level = fmin(levels.outer, levels.tests[SPT_F_L]) * units->scale;
    /* Rounding may move a level by a tenth, at the worst that is let through. */
    const spt_box box = spt_box_widen(family->box, 1.125 * level + spt_box_size(family->box) / 256 +
                                                       4 * family->noise);
    const double complex low = spt_outward(units, CMPLX(box.x0, box.y0));
    const double complex high = spt_outward(units, CMPLX(box.x1, box.y1));
    return (spt_box){creal(low), creal(high), cimag(low), cimag(high)};
}

/* The largest of 1, 2 and 5 times a power of ten that is at most x. */
static double round_down(double x)
{
    const double unit = pow(10, floor(log10(x)));
    return unit * (x >= 5 * unit ? 5 : x >= 2 * unit ? 2 : 1);
}

static spt_status check_resolution(const spt_problem *problem, spt_error *error)
{
    const spt_heading *heading = &problem->heading;
    const spt_box box = problem->searched;
    const double size = spt_box_size(box);
    const double far = spt_box_reach(box);
    if (heading->step > 100 * size || heading->step < 1e-5 * size) {
        return SPT_FAIL(
            error, SPT_BAD_INPUT,
            "--step %g does not suit a region %.3g across; the limits are %.2g and %.2g",
            heading->step, size, 1.06e-5 * size, 94 * size);
    }
    const double least =
        fmax(1e-10 * size, 256 * SPT_ROUNDOFF * (far + cabs(problem->family->units.shift)));
    if (heading->tol < least) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--tol %g is too fine for a region %.3g across and %.3g from the origin; "
                        "the limit is %.2g",
                        heading->tol, size, far, 1.06 * least);
    }
    if (heading->tol > heading->step) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--tol %g is more than the step, %g; use a smaller one", heading->tol,
                        heading->step);
    }
    return SPT_OK;
}

static spt_problem settle(const spt_brief *brief, spt_family *family)
{
    const spt_options *options = brief->options;
    const spt_box found = whole_region(family);
    const spt_box ample = spt_box_widen(found, spt_box_size(found) / 2);
    const spt_box asked = options->has_region ? options->region : found;
    const spt_box both = {fmax(asked.x0, ample.x0), fmin(asked.x1, ample.x1),
                          fmax(asked.y0, ample.y0), fmin(asked.y1, ample.y1)};
    const spt_box searched = both.x0 < both.x1 && both.y0 < both.y1 ? both : asked;
    spt_heading heading = family->heading;
    heading.clipped = options->has_region;
    heading.region = asked;
    if (brief->use == SPT_USE_NUMBERS || brief->use == SPT_USE_CURVES) {
        heading.step = options->step > 0
                           ? options->step
                           : fmax(round_down(spt_box_size(searched) / 80), options->tol);
        heading.tol = options->tol > 0 ? options->tol : heading.step / 100;
    }
    return (spt_problem){*brief, family, heading, searched};
}

spt_status spt_problem_make(const spt_brief *brief, spt_problem *problem, spt_error *error)
{
    *problem = (spt_problem){0};
    spt_family *family = NULL;
    SPT_TRY(spt_family_make(brief, &family, error));
    *problem = settle(brief, family);
    problem->brief.op = family->stand_in != NULL ? &family->stand_in->op : brief->op;
    spt_status status = check_levels(brief, family, error);
    if (status == SPT_OK && problem->heading.step > 0 && brief->eps.count > 0) {
        status = check_resolution(problem, error);
    }
    if (status != SPT_OK) {
        spt_problem_free(problem);
    }
    return status;
}

void spt_problem_free(spt_problem *problem)
{
    spt_family_free(problem->family);
    *problem = (spt_problem){0};
}

spt_status spt_problem_decorate(const spt_problem *problem, spt_result *result, spt_error *error)
{
    return problem->family->type->decorate(problem->family, &problem->brief, result, error);
}
