/* The box's sides are the extreme eigenvalues of (A + A*) / 2 and of (A - A*) / 2i. Lanczos bounds
 * them as in ritz.h. */
#include "finite/range.h"

#include "base/memory.h"
#include "finite/ritz.h"
#include "kernel/kernel.h"

/* After k steps a bound is off by (13 / k)^2 of the range at worst. */
enum { MOST_STEPS = 160, LOOK_EVERY = 16 };
static const double CLOSE = 1.0 / 256; /* of the range */

typedef struct range_search {
    const spt_sparse *square;
    double complex *previous, *v, *w, *adjoint;
} range_search;

/* Encloses the largest eigenvalue of sign H, from the tridiagonal matrix of H. */
static spt_interval extreme(const spt_tridiagonal *t, double sign)
{
    const double lift = 2; /* makes the matrix positive definite */
    double diagonal[MOST_STEPS];
    for (int k = 0; k < t->order; k++) {
        diagonal[k] = lift + sign * t->diagonal[k];
    }
    const spt_tridiagonal lifted = {t->order, diagonal, t->beside};
    const spt_interval ritz = spt_ritz_value(&lifted);
    const double rounding = 1e-10; /* far above that of the products. Bounds rest on it. */
    return (spt_interval){ritz.low - lift, spt_ritz_bound(&lifted, ritz.high) - lift + rounding};
}

/* Narrows the interval that holds the spectrum of H = Re(turn A). */
static void tighten(const range_search *s, double complex turn, double *low, double *high)
{
    const int n = s->square->columns;
    uint64_t seed = 1;
    double sum = 0;
    for (int i = 0; i < n; i++) {
        const double re = spt_random(&seed) - 0.5;
        s->v[i] = CMPLX(re, spt_random(&seed) - 0.5);
        sum += spt_abs2(s->v[i]);
    }
    for (int i = 0; i < n; i++) {
        s->v[i] /= sqrt(sum);
    }
    double diagonal[MOST_STEPS];
    double beside[MOST_STEPS];
    double beta = 0;
    double complex *previous = s->previous;
    double complex *v = s->v;
    for (int k = 0; k<MOST_STEPS && * high> * low; k++) {
        spt_sparse_apply(s->square, 0, false, v, s->w);
        spt_sparse_apply(s->square, 0, true, v, s->adjoint);
        for (int i = 0; i < n; i++) {
            s->w[i] = (turn * s->w[i] + conj(turn) * s->adjoint[i]) / 2;
        }
        spt_kernels_plain()->lanes->advance(n, (double *)previous, (double *)v, (double *)s->w,
                                            (double *)previous, &diagonal[k], &beta);
        double complex *next = previous;
        previous = v;
        v = next;
        beside[k] = fmax(beta, SPT_ROUNDOFF * SPT_ROUNDOFF);
        if ((k + 1) % LOOK_EVERY == 0 || beta <= SPT_ROUNDOFF) {
            const spt_tridiagonal t = {k + 1, diagonal, beside};
            const spt_interval top = extreme(&t, 1);
            const spt_interval bottom = extreme(&t, -1);
            *high = fmin(*high, top.high);
            *low = fmax(*low, -bottom.high);
            if (top.low + bottom.low >= (1 - 2 * CLOSE) * (*high - *low) || beta <= SPT_ROUNDOFF) {
                return;
            }
        }
    }
}

bool spt_range_tighten(const spt_sparse *a, spt_box *box)
{
    const ptrdiff_t n = a->columns;
    spt_sparse square;
    double complex *vectors = spt_allocate(4 * (size_t)n, sizeof *vectors);
    const bool made = spt_sparse_block(a, 0, a->columns, &square) && vectors != NULL;
    if (made) {
        const range_search s = {&square, vectors, vectors + n, vectors + 2 * n, vectors + 3 * n};
        tighten(&s, 1, &box->x0, &box->x1);
        tighten(&s, CMPLX(0, -1), &box->y0, &box->y1);
    }
    spt_sparse_free(&square);
    free(vectors);
    return made;
}
