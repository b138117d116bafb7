/* The kernels of lanes.h; see generic.h. */
#ifndef SPT_KERNEL_GENERIC_LANES_H
#define SPT_KERNEL_GENERIC_LANES_H

#include "kernel/generic_complex.h"
#include "kernel/lanes.h"

enum { BUNDLE = 2 * LANES };

INLINE cvec bundle_load(const double *v, ptrdiff_t i)
{
    return (cvec){load(v + i * BUNDLE), load(v + i * BUNDLE + LANES)};
}

INLINE void bundle_store(double *v, ptrdiff_t i, cvec value)
{
    store(v + i * BUNDLE, value.re);
    store(v + i * BUNDLE + LANES, value.im);
}

INLINE cvec bundle_of(double complex value)
{
    return csplat(creal(value), cimag(value));
}

INLINE cvec bundle_bar_if(bool bar, cvec a)
{
    return bar ? cbar(a) : a;
}

INLINE vec bundle_abs2(cvec a)
{
    return madd(a.re, a.re, a.im * a.im);
}

/* c - a b */
INLINE cvec bundle_less(cvec a, cvec b, cvec c)
{
    return (cvec){madd(a.im, b.im, msub(a.re, b.re, c.re)),
                  msub(a.im, b.re, msub(a.re, b.im, c.im))};
}

/* A sum of products in four parts, none of which waits for another. */
typedef struct bundle_sum {
    vec rr, ii, ri, ir;
} bundle_sum;

INLINE bundle_sum bundle_add(cvec a, cvec b, bundle_sum s)
{
    return (bundle_sum){madd(a.re, b.re, s.rr), madd(a.im, b.im, s.ii), madd(a.re, b.im, s.ri),
                        madd(a.im, b.re, s.ir)};
}

INLINE cvec bundle_total(bundle_sum s)
{
    return (cvec){s.rr - s.ii, s.ri + s.ir};
}

TARGET static void lanes_invert(const double complex *diagonal, ptrdiff_t count, const double *x,
                                const double *y, double *inverse)
{
    const cvec z = {load(x), load(y)};
    for (ptrdiff_t i = 0; i < count; i++) {
        cvec pivot = cminus(bundle_of(diagonal[i]), z);
        pivot.re = nudge(pivot.re);
        const vec size = madd(pivot.re, pivot.re, pivot.im * pivot.im);
        bundle_store(inverse, i, cscale(cbar(pivot), splat(1) / size));
    }
}

TARGET static void lanes_solve_skyline(const spt_skyline *t, const double *inverse, bool adjoint,
                                       double *v)
{
    const ptrdiff_t way = adjoint ? -1 : 1;
    const vec sign = splat((double)way);
    const vec zero = splat(0);
    for (ptrdiff_t pair = t->order / 2; pair-- > 0;) {
        const ptrdiff_t i = adjoint ? t->order - 1 - 2 * pair : 2 * pair;
        const double complex *first = t->entries + t->start[pair];
        const ptrdiff_t length = (t->start[pair + 1] - t->start[pair]) / 2;
        bundle_sum upper = {zero, zero, zero, zero};
        bundle_sum lower = upper;
        /* From the far end, whose unknowns were found longest ago. */
        for (ptrdiff_t k = length; k > 0; k--) {
            const cvec known = bundle_load(v, i + way * (k + 1));
            upper = bundle_add(bundle_of(first[2 * k - 1]), known, upper);
            lower = bundle_add(bundle_of(first[2 * k]), known, lower);
        }
        cvec pivots[2] = {bundle_load(inverse, i), bundle_load(inverse, i + way)};
        pivots[0].im = pivots[0].im * sign;
        pivots[1].im = pivots[1].im * sign;
        const cvec second = cmul(pivots[1], cminus(bundle_load(v, i + way), bundle_total(lower)));
        const cvec rest = cminus(bundle_load(v, i), bundle_total(upper));
        bundle_store(v, i + way, second);
        bundle_store(v, i, cmul(pivots[0], bundle_less(bundle_of(first[0]), second, rest)));
    }
}

TARGET static void lanes_advance(ptrdiff_t count, const double *previous, const double *v,
                                 double *w, double *next, double *alpha, double *beta)
{
    const vec before = load(beta);
    cvec sum = csplat(0, 0);
    for (ptrdiff_t i = 0; i < count; i++) {
        const cvec r = cminus(bundle_load(w, i), cscale(bundle_load(previous, i), before));
        const cvec along = bundle_load(v, i);
        sum = (cvec){madd(along.re, r.re, sum.re), madd(along.im, r.im, sum.im)};
        bundle_store(w, i, r);
    }
    const vec share = sum.re + sum.im;
    sum = csplat(0, 0);
    for (ptrdiff_t i = 0; i < count; i++) {
        const cvec r = cminus(bundle_load(w, i), cscale(bundle_load(v, i), share));
        sum = (cvec){madd(r.re, r.re, sum.re), madd(r.im, r.im, sum.im)};
        bundle_store(w, i, r);
    }
    const vec norm = root(sum.re + sum.im);
    const vec scale = splat(1) / nudge(norm);
    for (ptrdiff_t i = 0; i < count; i++) {
        const cvec unit = cscale(bundle_load(w, i), scale);
        bundle_store(w, i, unit);
        bundle_store(next, i, unit);
    }
    store(alpha, share);
    store(beta, norm);
}

/* How many rows of R, from that of links[0] on, have the same columns from that link's to their
 * end. A row's columns are among those of its parent, the row of its second column. */
INLINE int lanes_alike(const spt_factor_plan *plan, const spt_factor_link *links, int most)
{
    const int length = plan->start[links[0].row + 1] - links[0].at;
    int count = 1;
    while (count < most && plan->start[links[count].row + 1] - links[count].at == length &&
           plan->column[plan->start[links[count - 1].row] + 1] == links[count].row) {
        count++;
    }
    return count;
}

/* row[c] -= F[k, j] R[k, c] for c >= j, summed over `count` rows k that are alike. With `bar`, F is
 * conjugated. */
INLINE void lanes_update(const spt_factor_plan *plan, const spt_factor_link *links, int count,
                         const double *f, bool bar, const double *r, double *row)
{
    const int *columns = plan->column + links[0].at;
    const int length = plan->start[links[0].row + 1] - links[0].at;
    const double *tails[4] = {r, r, r, r};
    cvec factors[4];
    UNROLL
    for (int k = 0; k < count; k++) {
        tails[k] = r + (ptrdiff_t)links[k].at * BUNDLE;
        factors[k] = bundle_bar_if(bar, bundle_load(f, links[k].at));
    }
    for (int p = 0; p < length; p++) {
        cvec entry = bundle_load(row, columns[p]);
        UNROLL
        for (int k = 0; k < count; k++) {
            entry = bundle_less(factors[k], bundle_load(tails[k], p), entry);
        }
        bundle_store(row, columns[p], entry);
    }
}

/* The same, summed over all k < j. */
INLINE void lanes_eliminate(const spt_factor_plan *plan, int j, const double *f, bool bar,
                            const double *r, double *row)
{
    for (int l = plan->link_start[j]; l < plan->link_start[j + 1];) {
        const int left = plan->link_start[j + 1] - l;
        const int alike = lanes_alike(plan, plan->links + l, left < 4 ? left : 4);
        if (alike == 4) {
            lanes_update(plan, plan->links + l, 4, f, bar, r, row);
            l += 4;
        } else if (alike >= 2) {
            lanes_update(plan, plan->links + l, 2, f, bar, r, row);
            l += 2;
        } else {
            lanes_update(plan, plan->links + l, 1, f, bar, r, row);
            l++;
        }
    }
}

/* Row j of R is (G[j, :] - sum over k < j of conj(R[k, j]) R[k, :]) / R[j, j]. */
TARGET static void lanes_cholesky(const spt_factor_plan *plan, const double *x, const double *y,
                                  const double *c, double *r, double *row, bool *definite)
{
    const cvec z = {load(x), load(y)};
    vec poison = splat(0); /* a pivot that is not positive makes it NaN */
    for (int j = 0; j < plan->order; j++) {
        for (int t = plan->term_start[j]; t < plan->term_start[j + 1]; t++) {
            const spt_gram_term *term = &plan->terms[t];
            const cvec rest = cminus(bundle_of(term->p), cscale(bundle_of(term->s), z.re));
            bundle_store(row, term->column, cminus(rest, cscale(bundle_of(term->k), z.im)));
        }
        lanes_eliminate(plan, j, r, true, r, row);
        const vec inverse = splat(1) / root(bundle_load(row, j).re + load(c));
        poison = madd(inverse, splat(0), poison);
        for (int at = plan->start[j]; at < plan->start[j + 1]; at++) {
            bundle_store(r, at, cscale(bundle_load(row, plan->column[at]), inverse));
            bundle_store(row, plan->column[at], csplat(0, 0));
        }
        bundle_store(r, plan->start[j], (cvec){inverse, splat(0)});
    }
    double flags[LANES];
    store(flags, poison);
    for (int lane = 0; lane < LANES; lane++) {
        definite[lane] = flags[lane] == 0;
    }
}

/* With a = R[k, k] >= 0, b = row[k] and rho^2 = a^2 + |b|^2, annihilates b by
 *
 *     (R[k, :], row) <- (a R[k, :] + conj(b) row,  a row - b R[k, :]) / rho. */
INLINE void lanes_rotate_in(const spt_factor_plan *plan, int k, double *r, double *row)
{
    const vec a = bundle_load(r, plan->start[k]).re;
    cvec b = bundle_load(row, k);
    b.re = nudge(b.re);
    const vec rho = root(madd(a, a, madd(b.re, b.re, b.im * b.im)));
    const vec inverse = splat(1) / rho;
    const vec c = a * inverse;
    const cvec s = cscale(b, inverse);
    bundle_store(r, plan->start[k], (cvec){rho, splat(0)});
    bundle_store(row, k, csplat(0, 0));
    const int end = plan->start[k + 1];
    for (int at = plan->start[k] + 1; at < end; at++) {
        const int j = plan->column[at];
        const cvec upper = bundle_load(r, at);
        const cvec lower = bundle_load(row, j);
        bundle_store(r, at, cmadd_bar(s, lower, cscale(upper, c)));
        bundle_store(row, j, bundle_less(s, upper, cscale(lower, c)));
    }
}

TARGET static void lanes_givens(const spt_factor_plan *plan, const double *x, const double *y,
                                double *r, double *row)
{
    const spt_sparse *a = &plan->by_rows;
    const cvec z = {load(x), load(y)};
    for (int at = 0; at < plan->start[plan->order]; at++) {
        bundle_store(r, at, csplat(0, 0));
    }
    for (int s = 0; s < plan->row_count; s++) {
        const int i = plan->sequence[s];
        for (int p = a->start[i]; p < a->start[i + 1]; p++) {
            const cvec entry = bundle_of(a->value[p]);
            bundle_store(row, a->index[p], a->index[p] == i ? cminus(entry, z) : entry);
        }
        for (int k = a->index[a->start[i]];; k = plan->column[plan->start[k] + 1]) {
            lanes_rotate_in(plan, k, r, row);
            if (k == plan->last[s]) {
                break;
            }
        }
    }
    for (int k = 0; k < plan->order; k++) {
        const vec diagonal = nudge(bundle_load(r, plan->start[k]).re);
        bundle_store(r, plan->start[k], (cvec){splat(1) / diagonal, splat(0)});
    }
}

/* The diagonal of a factor, of which the reciprocals are stored. */
typedef enum lanes_diagonal { DIAGONAL_UNIT, DIAGONAL_REAL, DIAGONAL_COMPLEX } lanes_diagonal;

INLINE cvec lanes_divide(cvec a, cvec reciprocal, lanes_diagonal diagonal)
{
    return diagonal == DIAGONAL_UNIT   ? a
           : diagonal == DIAGONAL_REAL ? cscale(a, reciprocal.re)
                                       : cmul(a, reciprocal);
}

/* v <- R^-T v, or with `bar` R^-* v */
INLINE void lanes_forward(const spt_factor_plan *plan, const double *r, bool bar,
                          lanes_diagonal diagonal, double *v)
{
    const int *column = plan->column;
    for (int k = 0; k < plan->order; k++) {
        const int end = plan->start[k + 1];
        const cvec known = lanes_divide(
            bundle_load(v, k), bundle_bar_if(bar, bundle_load(r, plan->start[k])), diagonal);
        bundle_store(v, k, known);
        for (int at = plan->start[k] + 1; at < end; at++) {
            const cvec entry = bundle_bar_if(bar, bundle_load(r, at));
            bundle_store(v, column[at], bundle_less(entry, known, bundle_load(v, column[at])));
        }
    }
}

/* v <- R^-1 v, or with `bar` conj(R)^-1 v */
INLINE void lanes_backward(const spt_factor_plan *plan, const double *r, bool bar,
                           lanes_diagonal diagonal, double *v)
{
    const vec zero = splat(0);
    for (int k = plan->order; k-- > 0;) {
        bundle_sum sum = {zero, zero, zero, zero};
        for (int at = plan->start[k + 1] - 1; at > plan->start[k]; at--) {
            sum = bundle_add(bundle_bar_if(bar, bundle_load(r, at)),
                             bundle_load(v, plan->column[at]), sum);
        }
        const cvec rest = cminus(bundle_load(v, k), bundle_total(sum));
        bundle_store(
            v, k, lanes_divide(rest, bundle_bar_if(bar, bundle_load(r, plan->start[k])), diagonal));
    }
}

TARGET static void lanes_solve_gram(const spt_factor_plan *plan, const double *r, double *v)
{
    lanes_forward(plan, r, true, DIAGONAL_REAL, v);
    lanes_backward(plan, r, false, DIAGONAL_REAL, v);
}

/* row <- column j of A, from row j on */
INLINE void lanes_scatter(const spt_sparse *a, int j, double *row)
{
    for (int p = a->start[j]; p < a->start[j + 1]; p++) {
        if (a->index[p] >= j) {
            bundle_store(row, a->index[p], bundle_of(a->value[p]));
        }
    }
}

/* Moves `row`, times a factor, to row j of R. Returns the sum of the moduli beside the diagonal. */
INLINE vec lanes_gather(const spt_factor_plan *plan, int j, cvec factor, double *row, double *r)
{
    vec sum = splat(0);
    for (int at = plan->start[j] + 1; at < plan->start[j + 1]; at++) {
        const cvec entry = cmul(factor, bundle_load(row, plan->column[at]));
        sum = sum + root(bundle_abs2(entry));
        bundle_store(r, at, entry);
        bundle_store(row, plan->column[at], csplat(0, 0));
    }
    bundle_store(row, j, csplat(0, 0));
    return sum;
}

/* With sums over k < j, Doolittle's method is
 *
 *     U[j, :] = (A - z)[j, :] - sum L[j, k] U[k, :],   L[:, j] = (A[:, j] - sum L[:, k] U[k, j]) /
 * U[j, j]. */
TARGET static void lanes_lu(const spt_factor_plan *plan, const spt_sparse *a, const double *x,
                            const double *y, double *u, double *row, double *sums)
{
    const cvec z = {load(x), load(y)};
    double *l = u + (ptrdiff_t)plan->start[plan->order] * BUNDLE;
    for (int j = 0; j < plan->order; j++) {
        bundle_store(sums, j, csplat(0, 0));
    }
    for (int j = 0; j < plan->order; j++) {
        lanes_scatter(&plan->by_rows, j, row);
        bundle_store(row, j, cminus(bundle_load(row, j), z));
        lanes_eliminate(plan, j, l, false, u, row);
        cvec pivot = bundle_load(row, j);
        pivot.re = nudge(pivot.re);
        const cvec inverse = cscale(cbar(pivot), splat(1) / bundle_abs2(pivot));
        const vec size = root(bundle_abs2(pivot));
        const vec across = size + lanes_gather(plan, j, csplat(1, 0), row, u);
        lanes_scatter(a, j, row);
        lanes_eliminate(plan, j, u, false, l, row);
        const vec down = splat(1) + lanes_gather(plan, j, inverse, row, l);
        bundle_store(u, plan->start[j], inverse);
        for (int at = plan->start[j]; at < plan->start[j + 1]; at++) {
            const bool diagonal = at == plan->start[j];
            const vec lower = diagonal ? splat(1) : root(bundle_abs2(bundle_load(l, at)));
            const vec upper = diagonal ? size : root(bundle_abs2(bundle_load(u, at)));
            const cvec before = bundle_load(sums, plan->column[at]);
            bundle_store(sums, plan->column[at],
                         (cvec){madd(lower, across, before.re), madd(down, upper, before.im)});
        }
    }
}

TARGET static void lanes_solve_lu(const spt_factor_plan *plan, const double *u, double *v)
{
    const double *l = u + (ptrdiff_t)plan->start[plan->order] * BUNDLE;
    lanes_forward(plan, u, true, DIAGONAL_COMPLEX, v);
    lanes_backward(plan, l, true, DIAGONAL_UNIT, v);
    lanes_forward(plan, l, false, DIAGONAL_UNIT, v);
    lanes_backward(plan, u, false, DIAGONAL_COMPLEX, v);
}

static const spt_lane_kernels lane_table = {.lanes = LANES,
                                            .invert = lanes_invert,
                                            .solve_skyline = lanes_solve_skyline,
                                            .advance = lanes_advance,
                                            .cholesky = lanes_cholesky,
                                            .givens = lanes_givens,
                                            .solve_gram = lanes_solve_gram,
                                            .lu = lanes_lu,
                                            .solve_lu = lanes_solve_lu};

#endif
