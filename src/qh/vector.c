#include "qh/vector.h"

void spt_vector_slide(spt_planar x, ptrdiff_t order, int64_t by)
{
    const ptrdiff_t kept = order - spt_min(by, order);
    spt_planar_copy(x, spt_planar_at(x, order - kept), kept);
    spt_planar_clear(spt_planar_at(x, kept), order - kept);
}

/* With y = R^-* x and x' = R^-1 y, ||R x'|| / ||x'|| = ||y|| / ||x'||. */
double spt_vector_improve(spt_lanczos *lanczos, const spt_triangle *r, spt_planar x)
{
    double growth = INFINITY;
    if (spt_lanczos_begin(lanczos, r, x)) {
        lanczos->kernels->solve_adjoint(r, lanczos->inverse, lanczos->v);
        const double first = spt_orthonormalize(lanczos->u, lanczos->v, 0, r->order);
        lanczos->kernels->solve(r, lanczos->inverse, lanczos->u);
        const double second = spt_orthonormalize(x, lanczos->u, 0, r->order);
        growth = isfinite(first) ? second : INFINITY;
    }
    if (isfinite(growth)) {
        return 1 / growth;
    }
    spt_planar_clear(x, r->order);
    return spt_lanczos_breakdown(r);
}

/* ---- Solves that cannot overflow ---- */

/* No bound depends on these two, since a residual is computed from the vector.
 *
 * A smaller pivot is replaced by this, which is far below the rounding of R. */
#define LEAST_PIVOT 1e-30
/* A solution is scaled down when an entry passes this, so that no square overflows. */
#define LARGEST_ENTRY 1e100

static void scale(double complex *x, ptrdiff_t n, double factor)
{
    for (ptrdiff_t i = 0; i < n; i++) {
        x[i] *= factor;
    }
}

/* x <- R^-1 x or R^-* x, scaled to length 1. Returns that scaling's length, finite if R is. */
static double solve_scaled(const spt_triangle *r, bool adjoint, double complex *x)
{
    const ptrdiff_t n = r->order;
    for (ptrdiff_t step = 0; step < n; step++) {
        const ptrdiff_t i = adjoint ? step : n - 1 - step;
        const ptrdiff_t reach = spt_min(r->width, n - 1 - i);
        const spt_planar row = spt_triangle_row(r, i);
        const double complex entry = spt_planar_get(row, 0);
        const double complex pivot = cabs(entry) < LEAST_PIVOT ? LEAST_PIVOT : entry;
        for (ptrdiff_t k = 1; !adjoint && k <= reach; k++) {
            x[i] -= spt_planar_get(row, k) * x[i + k];
        }
        x[i] /= adjoint ? conj(pivot) : pivot;
        if (spt_abs2(x[i]) > LARGEST_ENTRY * LARGEST_ENTRY) {
            scale(x, n, 1 / cabs(x[i]));
        }
        for (ptrdiff_t k = 1; adjoint && k <= reach; k++) {
            x[i + k] -= conj(spt_planar_get(row, k)) * x[i];
        }
    }
    double sum = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
        sum += spt_abs2(x[i]);
    }
    scale(x, n, 1 / sqrt(sum));
    return sqrt(sum);
}

bool spt_vector_find(const spt_triangle *r, double complex *x)
{
    /* Callers pass a triangle that is singular to 12 digits or so. Every step then gains as many,
     * unless the next singular value is so near that its vector does as well. */
    enum { STEPS = 4 };
    uint64_t seed = 1;
    for (ptrdiff_t i = 0; i < r->order; i++) {
        const double re = spt_random(&seed) - 0.5;
        x[i] = CMPLX(re, spt_random(&seed) - 0.5);
    }
    for (int solve = 0; solve < 2 * STEPS; solve++) {
        if (!isnormal(solve_scaled(r, solve % 2 == 0, x))) {
            return false;
        }
    }
    return true;
}
