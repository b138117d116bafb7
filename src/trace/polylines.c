/* From linked crossings to polylines. */
#include "trace/mesh.h"

#include "base/box.h"
#include "base/error.h"
#include "base/geometry.h"
#include "base/memory.h"

static bool on_one_border(spt_box box, double complex a, double complex b, double complex c)
{
    const bool upright = creal(a) == creal(b) && creal(b) == creal(c);
    const bool level = cimag(a) == cimag(b) && cimag(b) == cimag(c);
    return (upright && (creal(a) == box.x0 || creal(a) == box.x1)) ||
           (level && (cimag(a) == box.y0 || cimag(a) == box.y1));
}

/* Where the box ends within a crossing's bracket; NAN if it does not. */
static double complex border_point(const spt_mesh *mesh, uint32_t crossing)
{
    const spt_box box = mesh->plan->box;
    const spt_crossing *x = &mesh->crossings[crossing];
    const double complex a = spt_lattice_point(&mesh->lattice, spt_crossing_node(mesh, x, x->low));
    double complex b = spt_lattice_point(&mesh->lattice, spt_crossing_node(mesh, x, x->high));
    if (!mesh->plan->clipped || spt_box_distance(box, b) == 0) {
        return NAN;
    }
    const double re = fmin(fmax(creal(b), box.x0), box.x1);
    b = re == creal(b) ? b : CMPLX(re, cimag(a + (b - a) * ((re - creal(a)) / creal(b - a))));
    const double im = fmin(fmax(cimag(b), box.y0), box.y1);
    return im == cimag(b) ? b : CMPLX(creal(a + (b - a) * ((im - cimag(a)) / cimag(b - a))), im);
}

/* `snap` says, for each crossing, whether its point on the border may be used. */
static bool follow(const spt_mesh *mesh, uint32_t first, const bool *snap, bool *seen,
                   spt_curve *curve)
{
    spt_points *points = &curve->points;
    for (uint32_t x = first; !seen[x]; x = spt_crossing_beside(mesh, x, true)) {
        const double complex border = border_point(mesh, x);
        const double complex z = snap != NULL && snap[x] ? border : spt_crossing_point(mesh, x);
        const size_t n = points->count;
        seen[x] = true;
        curve->clipped = curve->clipped || !isnan(creal(border));
        if (n >= 2 && on_one_border(mesh->plan->box, points->at[n - 2], points->at[n - 1], z)) {
            points->at[n - 1] = z;
        } else if ((n == 0 || z != points->at[n - 1]) && !spt_points_add(points, z)) {
            return false;
        }
    }
    points->count -= points->count > 1 && points->at[0] == points->at[points->count - 1];
    curve->hole = spt_curve_area(curve) < 0;
    return true;
}

static bool collect(const spt_mesh *mesh, const bool *snap, spt_curves *curves)
{
    bool *seen = spt_allocate(mesh->crossing_count, sizeof *seen);
    bool stored = seen != NULL;
    for (uint32_t x = 1; x < mesh->crossing_count && stored; x++) {
        spt_curve curve = {0};
        stored = follow(mesh, x, snap, seen, &curve);
        if (stored && curve.points.count >= 3) {
            stored = spt_curves_add(curves, &curve);
        }
        spt_points_free(&curve.points);
    }
    free(seen);
    return stored;
}

bool spt_mesh_outline(const spt_mesh *mesh, spt_outline *outline)
{
    spt_curves curves = {0};
    const bool made = collect(mesh, NULL, &curves) && spt_outline_make(&curves, outline);
    spt_curves_free(&curves);
    return made;
}

/* For the inner set, a point moves onto the border only if it is inside there too. */
static spt_status choose_snaps(spt_mesh *mesh, bool *snap, spt_error *error)
{
    const bool inner = mesh->lattice.which == SPT_INNER;
    for (uint32_t x = 1; x < mesh->crossing_count; x++) {
        const double complex z = border_point(mesh, x);
        snap[x] = !isnan(creal(z));
        if (snap[x] && inner) {
            spt_lattice_ask(&mesh->lattice, (spt_probe){SPT_PROBE_INSIDE, z, 0, false});
        }
    }
    SPT_TRY(spt_lattice_flush(&mesh->lattice, error));
    size_t next = 0;
    for (uint32_t x = 1; x < mesh->crossing_count && inner; x++) {
        snap[x] = snap[x] && mesh->lattice.replies[next++].yes;
    }
    return SPT_OK;
}

static bool is_sliver(const spt_curve *curve, double tol)
{
    double length = 0;
    for (size_t i = 0; i < curve->points.count; i++) {
        length += spt_length(curve->points.at[i] - curve->points.at[(i + 1) % curve->points.count]);
    }
    return curve->hole && length < 16 * tol && -spt_curve_area(curve) < length * tol / 8;
}

/* A piece of the inner set that is smaller than tol is left to the dots. */
static bool is_dot(const spt_mesh *mesh, const spt_curve *curve)
{
    spt_box box = SPT_NO_BOX;
    spt_box_include(&box, curve->points.at, curve->points.count);
    return mesh->lattice.which == SPT_INNER && !curve->hole && spt_box_size(box) < mesh->plan->tol;
}

/* Where a piece meets the box's border at a sharp angle, its tip can come apart from it. */
static bool is_loose_tip(const spt_curve *curve, const spt_outline *solid, double tol)
{
    bool near = curve->clipped && !curve->hole;
    for (size_t i = 0; i < curve->points.count && near; i++) {
        near = spt_outline_nearest(solid, curve->points.at[i], tol) != NULL;
    }
    return near;
}

/* Where a gap between two parts of the set runs out in a cusp, a vertex beyond the last chord can
 * fall into it by chance. Such a speck is the gap's tip, thinner than tol, and not a hole. */
static bool drop_specks(const spt_mesh *mesh, spt_curves *curves)
{
    const spt_plan *plan = mesh->plan;
    size_t solid = curves->count;
    while (solid > 0 && fabs(spt_curve_area(&curves->at[solid - 1])) < 2 * plan->tol * plan->tol) {
        solid--;
    }
    spt_outline outline;
    if (!spt_outline_make(&(spt_curves){curves->at, solid, solid}, &outline)) {
        return false;
    }
    size_t kept = solid;
    for (size_t c = solid; c < curves->count; c++) {
        spt_curve *curve = &curves->at[c];
        if (is_dot(mesh, curve) || is_loose_tip(curve, &outline, plan->tol) ||
            (is_sliver(curve, plan->tol) &&
             spt_outline_distance(&outline, curve->points.at[0], NULL) < 16 * plan->tol)) {
            spt_points_free(&curve->points);
        } else {
            curves->at[kept++] = *curve;
        }
    }
    curves->count = kept;
    spt_outline_free(&outline);
    return true;
}

static bool keep_triangles(const spt_mesh *mesh, spt_points *triangles)
{
    bool stored = true;
    for (uint32_t x = 1; x < mesh->crossing_count && stored; x++) {
        stored = spt_mesh_add_triangle(mesh, mesh->crossings[x].to, triangles);
    }
    return stored;
}

spt_status spt_mesh_polylines(spt_mesh *mesh, spt_set *set, spt_error *error)
{
    bool *snap = spt_allocate(mesh->crossing_count, sizeof *snap);
    spt_status status = snap != NULL ? choose_snaps(mesh, snap, error) : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK && !collect(mesh, snap, &set->curves)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    free(snap);
    SPT_TRY(status);
    spt_curves_sort(&set->curves);
    if (!drop_specks(mesh, &set->curves) ||
        (mesh->plan->keep_triangles && !keep_triangles(mesh, &set->triangles))) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t c = 0; c < set->curves.count; c++) {
        set->area += spt_curve_area(&set->curves.at[c]);
    }
    return SPT_OK;
}
