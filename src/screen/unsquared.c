/* Elimination that never forms T* T. A stretch is two matrices P and M, for the form
 *
 *     ||P y||^2 - ||M y||^2,     y = (x_j, x_k).
 *
 * P has at most w rows and is stored above M, which has at most 2w. Reflections among the rows of
 * either one keep the form, and so do hyperbolic rotations between a row of each. The carry is
 * alike, with w columns. */
#include "screen/stretch.h"

typedef enum factor { PLUS, MINUS } factor; /* P and M */

/* Some rows of the panel, by the offsets of their first entries. */
typedef struct row_set {
    ptrdiff_t *at;
    ptrdiff_t count;
} row_set;

/* The stacked P and M of one elimination. */
typedef struct stack {
    spt_elimination *e;
    row_set rows[2];
    ptrdiff_t used; /* rows of the panel */
    ptrdiff_t columns;
} stack;

/* e->indices has room for the 2w rows of two P, and then for those of two M. */
static stack stack_make(spt_elimination *e, ptrdiff_t columns)
{
    return (stack){e, {{e->indices, 0}, {e->indices + 2 * e->w, 0}}, 0, columns};
}

static spt_block factor_of(const spt_elimination *e, const spt_stretch *stretch, factor which)
{
    return (spt_block){spt_block_row(stretch->entries, which == PLUS ? 0 : e->w),
                       stretch->entries.stride};
}

/* `count` columns of a stretch, from `from` on, go to the stack's columns from `to` on. */
typedef struct placement {
    ptrdiff_t from, to, count;
} placement;

static void stack_add(stack *s, const spt_stretch *stretch, placement first, placement second)
{
    const spt_elimination *e = s->e;
    spt_planar_clear(spt_block_row(e->panel, s->used),
                     (stretch->rows[PLUS] + stretch->rows[MINUS]) * e->panel.stride);
    for (factor which = PLUS; which <= MINUS; which++) {
        const spt_block in = factor_of(e, stretch, which);
        const spt_block out = {spt_block_row(e->panel, s->used), e->panel.stride};
        const ptrdiff_t rows = stretch->rows[which];
        e->kernels->copy_block(spt_block_from_column(out, first.to),
                               spt_block_from_column(in, first.from), rows, first.count);
        e->kernels->copy_block(spt_block_from_column(out, second.to),
                               spt_block_from_column(in, second.from), rows, second.count);
        for (ptrdiff_t i = 0; i < rows; i++) {
            s->rows[which].at[s->rows[which].count++] = s->used++ * e->panel.stride;
        }
    }
}

/* Gathers column k of these rows into the first of them; false if it is zero. With x that column,
 *
 *     v = x + ||x|| x_0 / |x_0| e_0,     H = I - v v* / (||x|| (||x|| + |x_0|)).
 *
 * Rows that are zero there take no part, which is how triangular blocks save their work. */
static bool gather(const stack *s, row_set rows, ptrdiff_t k)
{
    const spt_planar column = spt_planar_at(s->e->panel.entries, k);
    const spt_planar v = s->e->scratch;
    ptrdiff_t count = 0;
    double square = 0;
    for (ptrdiff_t i = 0; i < rows.count; i++) {
        const ptrdiff_t row = rows.at[i];
        const double complex entry = spt_planar_get(column, row);
        if (spt_abs2(entry) > SPT_TINY * SPT_TINY) {
            square += spt_abs2(entry);
            spt_planar_set(v, count, entry);
            rows.at[i] = rows.at[count];
            rows.at[count++] = row;
        }
    }
    if (count > 1) {
        const double complex top = spt_planar_get(v, 0);
        const double norm = sqrt(square);
        const double modulus = sqrt(spt_abs2(top));
        const double complex image = top * (norm / modulus);
        spt_planar_set(v, 0, top + image);
        const spt_reflection h = {v, rows.at, count, 1 / (norm * (norm + modulus)), -image};
        s->e->kernels->reflect(&h, s->e->panel.entries, k, s->columns);
    }
    return count > 0;
}

static ptrdiff_t take_first(row_set *rows)
{
    rows->count--;
    return *rows->at++;
}

/* Eliminates the first `count` columns. For each, P and M are left with one entry there, p and m,
 * and the pivot is |p|^2 - |m|^2. If that is positive, a hyperbolic rotation annihilates m, and the
 * row of p, which the minimiser makes zero, is set aside: it is a row of the pivot block's Cholesky
 * factor, and its offset stays at e->indices[k]. */
static bool eliminate(stack *s, ptrdiff_t count)
{
    const spt_planar panel = s->e->panel.entries;
    for (ptrdiff_t k = 0; k < count; k++) {
        if (!gather(s, s->rows[PLUS], k)) {
            return false;
        }
        const spt_planar plus = spt_planar_at(panel, take_first(&s->rows[PLUS]));
        if (gather(s, s->rows[MINUS], k)) {
            const spt_planar minus = spt_planar_at(panel, s->rows[MINUS].at[0]);
            const double complex p = spt_planar_get(plus, k);
            const double complex m = spt_planar_get(minus, k);
            const double complex rho = CMPLX(creal(m) * creal(p) + cimag(m) * cimag(p),
                                             cimag(m) * creal(p) - creal(m) * cimag(p)) /
                                       spt_abs2(p);
            if (!(spt_abs2(rho) < 1)) {
                return false;
            }
            s->e->kernels->rotate_hyperbolic(rho, plus, minus, k, s->columns);
        }
    }
    return true;
}

/* Triangularises what is left of P and of M, from column `first` on, into `out`. */
static void compress(stack *s, ptrdiff_t first, spt_stretch *out)
{
    const spt_elimination *e = s->e;
    for (factor which = PLUS; which <= MINUS; which++) {
        const spt_block to = factor_of(e, out, which);
        out->rows[which] = 0;
        for (ptrdiff_t k = first; k < s->columns && s->rows[which].count > 0; k++) {
            if (gather(s, s->rows[which], k)) {
                const spt_planar row =
                    spt_planar_at(e->panel.entries, take_first(&s->rows[which]) + first);
                e->kernels->copy_block((spt_block){spt_block_row(to, out->rows[which]++), 0},
                                       (spt_block){row, 0}, 1, s->columns - first);
            }
        }
    }
    out->link = false;
    out->coupling = INFINITY;
}

/* The w rows of T whose first entry within the band lies in block k. */
static spt_range rows_of_link(const spt_elimination *e, spt_kind kind, int64_t k)
{
    const int64_t first = k * e->w + e->gram->lower[kind];
    return (spt_range){first, first + e->w};
}

/* P is those rows of the link before block k that reach into it, and M is empty. */
static void start(spt_elimination *e, spt_kind kind, int64_t k)
{
    spt_gram_entries(e->gram, kind, e->z, rows_of_link(e, kind, k - 1),
                     (spt_range){k * e->w, (k + 1) * e->w}, e->carry.entries);
    e->carry.rows[PLUS] = e->w;
    e->carry.rows[MINUS] = 0;
}

/* P = the link's rows of T,  M = [tau I, 0] */
static void make_link(const spt_elimination *e, spt_kind kind, int64_t k, spt_stretch *out)
{
    spt_gram_entries(e->gram, kind, e->z, rows_of_link(e, kind, k),
                     (spt_range){k * e->w, (k + 2) * e->w}, out->entries);
    const double tau = sqrt(e->level);
    for (ptrdiff_t i = 0; i < e->w; i++) {
        spt_block_row(factor_of(e, out, MINUS), i).re[i] = tau;
    }
    out->rows[PLUS] = e->w;
    out->rows[MINUS] = e->w;
    out->link = true;
    out->coupling = INFINITY;
}

/* The stack's columns are the shared block, then the left end, then the right end. */
static bool join(spt_elimination *e, const spt_stretch *first, const spt_stretch *second,
                 spt_stretch *joined)
{
    const ptrdiff_t w = e->w;
    stack s = stack_make(e, 3 * w);
    stack_add(&s, second, (placement){0, 0, w}, (placement){w, 2 * w, w});
    stack_add(&s, first, (placement){w, 0, w}, (placement){0, w, w});
    if (!eliminate(&s, w)) {
        return false;
    }
    compress(&s, w, joined);
    return true;
}

static bool cross(spt_elimination *e, const spt_stretch *stretch, spt_range columns, bool last)
{
    const placement block = {columns.lo, 0, columns.hi - columns.lo};
    const placement ahead = {e->w, block.count, last ? 0 : e->w};
    stack s = stack_make(e, block.count + ahead.count);
    stack_add(&s, stretch, block, ahead);
    stack_add(&s, &e->carry, block, (placement){0, 0, 0});
    if (!eliminate(&s, block.count)) {
        return false;
    }
    for (ptrdiff_t k = 0; k < block.count && e->measuring; k++) {
        e->log_determinant += log(spt_abs2(spt_planar_get(e->panel.entries, e->indices[k] + k)));
    }
    compress(&s, block.count, &e->carry);
    return true;
}

/* A bound on ||P_left* P_right - M_left* M_right||, rounding included; infinite once it is past
 * `most`. */
static double coupling_norm(const spt_elimination *e, const spt_stretch *stretch, double most)
{
    const ptrdiff_t w = e->w;
    double square = 0;
    double size = 0;
    for (ptrdiff_t j = 0; j < w * w && square <= most * most; j++) {
        double complex sum = 0;
        for (factor which = PLUS; which <= MINUS; which++) {
            for (ptrdiff_t i = 0; i < stretch->rows[which]; i++) {
                const spt_planar row = spt_block_row(factor_of(e, stretch, which), i);
                const double complex a = spt_planar_get(row, w - 1 - j / w);
                const double complex b = spt_planar_get(row, w + j % w);
                const double complex term = CMPLX(creal(a) * creal(b) + cimag(a) * cimag(b),
                                                  creal(a) * cimag(b) - cimag(a) * creal(b));
                sum += which == PLUS ? term : -term;
                size += fabs(creal(term)) + fabs(cimag(term));
            }
        }
        square += spt_abs2(sum);
    }
    return square <= most * most ? sqrt(square) + (3 * (double)w + 3) * SPT_ROUNDOFF * size
                                 : INFINITY;
}

/* ||R^-1||_F^2, for the factor R that the last elimination set aside. */
static double inverse_square(const spt_elimination *e)
{
    const spt_planar x = e->scratch;
    double square = 0;
    for (ptrdiff_t j = 0; j < e->w; j++) {
        for (ptrdiff_t i = j; i >= 0; i--) {
            const spt_planar row = spt_planar_at(e->panel.entries, e->indices[i]);
            double re = i == j;
            double im = 0;
            for (ptrdiff_t k = i + 1; k <= j; k++) {
                re -= row.re[k] * x.re[k] - row.im[k] * x.im[k];
                im -= row.re[k] * x.im[k] + row.im[k] * x.re[k];
            }
            const double inverse = 1 / spt_abs2(spt_planar_get(row, i));
            x.re[i] = (re * row.re[i] + im * row.im[i]) * inverse;
            x.im[i] = (im * row.re[i] - re * row.im[i]) * inverse;
            square += spt_abs2(spt_planar_get(x, i));
        }
    }
    return square;
}

/* A coupling above this share of g is not worth bounding: two doublings would not end it. No bound
 * depends on this. */
#define WEAK_COUPLING 1e-6

/* With c the coupling of `half` and S the pivot block, doubling leaves a coupling of at most
 * c^2 ||S^-1||, and moves S by at most twice that. So c can be followed far below the rounding with
 * which it is measured. A longer stretch is two halves with something between them, whose inverse
 * is at most g ||S^-1||^2 on its end blocks. It differs from `joined` by c^2 times that, and a
 * change of u sqrt(g) tau in q moves a singular value at tau by less than u sqrt(g). */
static bool converged(spt_elimination *e, const spt_stretch *half, spt_stretch *joined)
{
    const double g = spt_gram_diagonal(e->gram, e->z);
    const double c =
        isinf(half->coupling) ? coupling_norm(e, half, WEAK_COUPLING * g) : half->coupling;
    if (isinf(c)) {
        return false;
    }
    const double inverse = inverse_square(e);
    if (!(4 * c * inverse <= 1)) {
        return false;
    }
    joined->coupling = 2 * c * c * inverse;
    return joined->coupling * fmax(g * inverse, 1) <= SPT_ROUNDOFF * sqrt(g * e->level) / 4;
}

const spt_form spt_form_unsquared = {.stretch_rows = 3,
                                     .stretch_columns = 2,
                                     .panel_rows = 6,
                                     .squared = false,
                                     .start = start,
                                     .link = make_link,
                                     .join = join,
                                     .converged = converged,
                                     .cross = cross};
