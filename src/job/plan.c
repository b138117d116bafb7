#include "job/plan.h"

#include "base/box.h"

static spt_box inward_box(const spt_units *units, spt_box box)
{
    const double complex low = spt_inward(units, CMPLX(box.x0, box.y0));
    const double complex high = spt_inward(units, CMPLX(box.x1, box.y1));
    return (spt_box){creal(low), creal(high), cimag(low), cimag(high)};
}

void spt_plan_set_budgets(const spt_problem *problem, double level, spt_plan *plan)
{
    const double effort = problem->brief.options->effort;
    const double cost = problem->family->type->cost(problem->family, level);
    const double size = spt_box_size(plan->box);
    const double search = effort * fmin(fmax(1e7 / cost, 3e3), 5e5);
    /* Smooth curves take this many cells, with room to spare. */
    const double smooth = 200 * size / fmin(plan->step, sqrt(plan->tol * size));
    plan->search_budget = (size_t)fmin(search, 1e7);
    plan->scan_budget = (size_t)(effort * fmin(5e5 / cost, 5e4));
    plan->cell_budget = (size_t)fmin(4 * search + fmax(effort, 1) * 2e5 + smooth, 4e7);
}

/* log F falls from about 0 to that of the level within a distance of about 1, so this relative
 * error in F moves a curve by a small part of tol. */
double spt_plan_precision(const spt_plan *plan, double level)
{
    return fmin(1e-4, plan->tol * fmax(-log(level), 0.5) / 8);
}

/* Each piece of the pseudospectrum holds a point of the spectrum, and the outer set holds a disc of
 * this radius round it: eps, or the room between the level and the most that F_u can be there. */
double spt_least_piece(const spt_problem *problem, double eps, const double levels[2])
{
    const spt_family *family = problem->family;
    const double most = family->type->levels(family, 0).quadratic * family->units.scale;
    return fmax(eps * family->units.scale, fmin(levels[SPT_F_L], levels[SPT_F_U]) - most);
}

spt_plan spt_plan_make(const spt_problem *problem)
{
    const spt_units *units = &problem->family->units;
    const spt_heading *heading = &problem->heading;
    const spt_box box = inward_box(units, problem->searched);
    const double far = spt_box_reach(box);
    return (spt_plan){
        .box = box,
        .clipped = heading->clipped,
        .step = heading->step * units->scale,
        .tol = heading->tol * units->scale,
        .finest = SPT_ROUNDOFF * (32 * far + 2 * cabs(units->shift) * units->scale),
        .keep_triangles = problem->brief.options->triangles,
    };
}
