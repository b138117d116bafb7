/* Seeds only speed the search, and let it find what is too small for its budget. No bound rests on
 * them, except that every piece of a finite matrix's set holds an eigenvalue. */
#include "job/field.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

static bool add(spt_seeds *list, double complex z, double length)
{
    if (!SPT_RESERVE(list->at, list->capacity, list->count + 1)) {
        return false;
    }
    list->at[list->count++] = (spt_seed){z, length};
    return true;
}

static bool add_along(spt_seeds *list, const spt_points *curve, double spacing)
{
    double length = 0;
    for (size_t i = 0; i < curve->count; i++) {
        length += i > 0 ? spt_length(curve->at[i] - curve->at[i - 1]) : 0;
        if (length >= spacing || i == 0 || i + 1 == curve->count) {
            if (!add(list, curve->at[i], length)) {
                return false;
            }
            length = 0;
        }
    }
    return true;
}

bool spt_seeds_add_centre(spt_seeds *seeds, const spt_curve *curve)
{
    spt_box box = SPT_NO_BOX;
    spt_box_include(&box, curve->points.at, curve->points.count);
    return curve->hole || add(seeds, CMPLX(box.x0 + box.x1, box.y0 + box.y1) / 2, 0);
}

spt_status spt_problem_seeds(const spt_problem *problem, double spacing, spt_seeds *seeds,
                             bool *complete, spt_error *error)
{
    const spt_family *family = problem->family;
    spt_landmarks marks = {0};
    const spt_status status =
        family->type->landmarks(family, problem->heading.tol * family->units.scale, &marks, error);
    bool added = true;
    for (size_t i = 0; i < marks.points.count && added; i++) {
        added = add(seeds, marks.points.at[i], 0);
    }
    for (size_t c = 0; c < marks.curves.count && added; c++) {
        added = add_along(seeds, &marks.curves.at[c].points, spacing);
    }
    *complete = marks.complete && !family->type->has_windows && !problem->heading.clipped;
    spt_landmarks_free(&marks);
    return added ? status : SPT_OUT_OF_MEMORY(error);
}
