#include "job/problem.h"

#include "aperiodic/freeze.h"
#include "base/box.h"
#include "base/error.h"
#include "base/text.h"
#include "job/levels.h"

#include <stdlib.h>

/* A least level is printed to two digits, and must still be allowed if that rounds it down. */
static const double PRINTING_ROOM = 1.06;

spt_level spt_problem_level(const spt_problem *problem, double eps)
{
    const spt_levels levels = problem->family->type->levels(problem->family, eps);
    return (spt_level){.eps = eps,
                       .inner.level = levels.inner,
                       .outer.level = levels.outer,
                       .linear_level = levels.linear,
                       .quadratic_level = levels.quadratic};
}

/* A box that holds every outer set, in the user's units. */
static spt_box whole_region(const spt_brief *brief, const spt_family *family)
{
    const spt_units *units = &family->units;
    const double eps = brief->eps.count > 0 ? spt_brief_eps(brief, 0, 0).most : family->eps.most;
    const spt_levels levels = family->type->levels(family, eps);
    const double level = fmax(fmin(levels.outer, levels.tests[SPT_F_L]), eps) * units->scale;
    /* Rounding may move a level by a tenth, at the worst that is let through. */
    const spt_box box = spt_box_widen(family->box, 1.125 * level + spt_box_size(family->box) / 256 +
                                                       4 * family->noise);
    return spt_box_outward(units, box);
}

/* The largest of 1, 2 and 5 times a power of ten that is at most x. */
static double round_down(double x)
{
    const double unit = pow(10, floor(log10(x)));
    return unit * (x >= 5 * unit ? 5 : x >= 2 * unit ? 2 : 1);
}

static spt_problem settle(const spt_brief *brief, spt_family *family)
{
    const spt_options *options = brief->options;
    const spt_box found = whole_region(brief, family);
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
    spt_problem problem = {*brief, family, heading, searched};
    problem.brief.op = family->stand_in != NULL ? &family->stand_in->op : brief->op;
    return problem;
}

/* The levels less those that are lost in rounding, unless all are. */
static spt_status resolvable(const spt_problem *problem, spt_reals *kept, spt_error *error)
{
    const spt_reals *eps = &problem->brief.eps;
    const double floor = spt_family_floor(problem->family);
    *kept = (spt_reals){.count = 0};
    for (size_t i = 0; i < eps->count; i++) {
        kept->at[kept->count] = eps->at[i];
        kept->count += eps->at[i] >= floor || problem->brief.use == SPT_USE_POINTS;
    }
    return kept->count > 0 || eps->count == 0
               ? SPT_OK
               : SPT_FAIL(error, SPT_BAD_INPUT,
                          "--eps %g is lost in rounding: in double precision, the least level for "
                          "this operator is %.2g",
                          spt_brief_eps(&problem->brief, 0, 0).most, PRINTING_ROOM * floor);
}

static spt_status note_dropped(const spt_brief *asked, const spt_problem *problem, spt_error *error)
{
    const double least = spt_brief_eps(&problem->brief, 0, 0).least;
    char text[200];
    (void)spt_format(text, sizeof text,
                     "not drawn, being lost in rounding; in double precision, the least level for "
                     "this operator is %.2g",
                     PRINTING_ROOM * spt_family_floor(problem->family));
    for (size_t i = 0; i < asked->eps.count && asked->notes != NULL; i++) {
        if (asked->eps.at[i] < least) {
            SPT_TRY(spt_result_add_level_note(asked->notes, asked->eps.at[i], text, error));
        }
    }
    return SPT_OK;
}

/* The levels follow from the family, but its band, windows and landmarks follow from the levels. So
 * if they are not those that it was made for, it is made again, and its first notes go. Only a
 * stored matrix serves any level. */
static spt_status build(const spt_brief *asked, spt_problem *problem, spt_error *error)
{
    const size_t note_count = asked->notes != NULL ? asked->notes->note_count : 0;
    spt_family *family = NULL;
    SPT_TRY(spt_family_make(asked, &family, error));
    *problem = settle(asked, family);
    spt_brief brief = *asked;
    SPT_TRY(asked->eps.count == 0 && asked->use == SPT_USE_CURVES
                ? spt_choose_levels(problem, &brief.eps, error)
                : resolvable(problem, &brief.eps, error));
    if (brief.eps.count == asked->eps.count) {
        return SPT_OK;
    }
    if (spt_operator_matrix(asked->op) == NULL) {
        spt_problem_free(problem);
        while (asked->notes != NULL && asked->notes->note_count > note_count) {
            free(asked->notes->notes[--asked->notes->note_count]);
        }
        SPT_TRY(spt_family_make(&brief, &family, error));
    }
    *problem = settle(&brief, family);
    return note_dropped(asked, problem, error);
}

spt_status spt_problem_make(const spt_brief *brief, spt_problem *problem, spt_error *error)
{
    *problem = (spt_problem){0};
    const spt_status status = build(brief, problem, error);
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
