#include "compare/compare.h"

#include "base/box.h"
#include "trace/outline.h"

/* The distance is found to this factor and to tol. The squares that are searched line the curves,
 * so their number goes like 1 / tol, which is therefore at least this share of a set's size. The
 * distance is only reported; no bound depends on either. */
static const double ACCURACY = 1.01;
static const double LEAST_TOL = 2e-5;

typedef struct farthest {
    const spt_outline *from, *to;
    double distance, tol;
} farthest;

/* Negative inside. */
static double signed_distance(const spt_outline *outline, double complex z)
{
    return spt_outline_distance(outline, z, NULL) * (spt_outline_contains(outline, z) ? -1 : 1);
}

/* The farthest point may lie deep in one set, over a hole of the other, so squares are searched
 * until the distance, which is 1-Lipschitz, cannot be larger in them. */
static void search_square(farthest *f, double complex centre, double half)
{
    const double radius = half * sqrt(2);
    const double away = signed_distance(f->to, centre);
    if (away + radius <= ACCURACY * f->distance + f->tol) {
        return;
    }
    const double beyond = signed_distance(f->from, centre);
    f->distance = fmax(f->distance, away - fmax(beyond, 0));
    for (int k = 0; k < 4 && beyond <= radius; k++) {
        search_square(f, centre + half / 2 * CMPLX(k % 2 == 0 ? -1 : 1, k < 2 ? -1 : 1), half / 2);
    }
}

static void search(farthest *f)
{
    for (size_t s = 0; s < f->from->count; s++) {
        f->distance = fmax(f->distance, signed_distance(f->to, f->from->segments[s].from));
    }
    const spt_box box = f->from->boxes[1];
    search_square(f, spt_box_centre(box), spt_box_size(box) / 2);
}

bool spt_hausdorff(const spt_curves *a, const spt_curves *b, double tol, double *distance)
{
    spt_outline outlines[2] = {{0}, {0}};
    const bool made = spt_outline_make(a, &outlines[0]) && spt_outline_make(b, &outlines[1]);
    *distance = 0;
    for (int k = 0; k < 2 && made; k++) {
        const double least = LEAST_TOL * spt_box_size(outlines[k].boxes[1]);
        farthest f = {&outlines[k], &outlines[1 - k], *distance, fmax(tol, least)};
        search(&f);
        *distance = f.distance;
    }
    spt_outline_free(&outlines[0]);
    spt_outline_free(&outlines[1]);
    return made;
}
