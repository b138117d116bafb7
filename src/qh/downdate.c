#include "qh/downdate.h"

#include "qh/givens.h"

bool spt_downdate_allocate(spt_downdate *downdate, const spt_kernels *kernels, ptrdiff_t width)
{
    *downdate = (spt_downdate){.kernels = kernels};
    return spt_triangle_allocate(&downdate->taken, width + 1, width);
}

void spt_downdate_free(spt_downdate *downdate)
{
    spt_planar_free(&downdate->taken.entries);
}

void spt_downdate_begin(spt_downdate *downdate, double tau)
{
    downdate->tau = tau;
    downdate->first = 0;
    spt_triangle_reset(&downdate->taken, downdate->taken.order);
    for (ptrdiff_t i = 0; i < downdate->taken.order; i++) {
        *spt_triangle_row(&downdate->taken, i).re = tau;
    }
}

/* One hyperbolic rotation, in the mixed form, whose errors are those of an orthogonal one. With
 * rho = taken[0] / row[0], where taken[0] is real, and c = sqrt(1 - |rho|^2),
 *
 *     out = (row - conj(rho) taken) / c,    taken <- c taken - rho out,
 *
 * which zeroes taken[0] and keeps row* row - taken* taken. "Below" if |rho| >= 1. */
static spt_side rotate_hyperbolic(spt_planar row, spt_planar taken, ptrdiff_t rest, spt_planar out)
{
    const double complex pivot = spt_planar_get(row, 0);
    const double size = sqrt(spt_abs2(pivot));
    if (!(size > *taken.re)) {
        return size <= *taken.re ? SPT_BELOW : SPT_UNSURE;
    }
    const double shrink = sqrt((size - *taken.re) * (size + *taken.re)) / size;
    const double grow = 1 / shrink;
    const double re = *taken.re / size * (creal(pivot) / size);
    const double im = -*taken.re / size * (cimag(pivot) / size);
    spt_planar_set(out, 0, pivot * shrink);
#pragma omp simd
    for (ptrdiff_t k = 1; k <= rest; k++) {
        const double new_re = (row.re[k] - (re * taken.re[k] + im * taken.im[k])) * grow;
        const double new_im = (row.im[k] - (re * taken.im[k] - im * taken.re[k])) * grow;
        taken.re[k] = shrink * taken.re[k] - (re * new_re - im * new_im);
        taken.im[k] = shrink * taken.im[k] - (re * new_im + im * new_re);
        out.re[k] = new_re;
        out.im[k] = new_im;
    }
    return SPT_ABOVE;
}

spt_side spt_downdate_row(spt_downdate *downdate, spt_planar row, ptrdiff_t rest, spt_planar out)
{
    const spt_triangle *ring = &downdate->taken;
    const spt_planar taken = spt_triangle_row(ring, downdate->first);
    const spt_side side = rotate_hyperbolic(row, taken, rest, out);
    if (side != SPT_ABOVE) {
        return side;
    }
    /* What is left of that row goes into the later ones, and a new row of tau I takes its place. */
    downdate->first = downdate->first + 1 < ring->order ? downdate->first + 1 : 0;
    for (ptrdiff_t k = 1, i = downdate->first; k <= rest; k++) {
        spt_annihilate(downdate->kernels, spt_triangle_row(ring, i), spt_planar_at(taken, k),
                       rest - k);
        i = i + 1 < ring->order ? i + 1 : 0;
    }
    *taken.re = downdate->tau;
    return SPT_ABOVE;
}
