/* Testing all words, by a walk through their tree. Row i of G - tau^2 = L D L* follows from the w
 * rows before it:
 *
 *     u_m = G[i, i - m] - sum over l > m of u_l conj(L[i - m, i - l]),     m = w .. 1,
 *     L[i, i - m] = u_m / D[i - m],
 *     D[i] = G[i, i] - tau^2 - sum of u_m conj(L[i, i - m]),
 *
 * and G - tau^2 is positive definite exactly when every D[i] is positive. */
#include "aperiodic/words.h"

#define INLINE static inline __attribute__((always_inline))

/* No word is longer than this: a test of one would not end. */
enum { MOST_DEPTH = 64 };

/* The scratch has a record for each column, after w records of zeros: the column's w + 1 entries,
 * then 1 / D[i] and L[i, i - m] for m = 1 .. w, and then u_0 .. u_w. */
static ptrdiff_t record_length(ptrdiff_t w)
{
    return 3 * (w + 1);
}

size_t spt_word_trees_scratch(const spt_word_trees *words)
{
    return (size_t)((words->width + words->columns) * record_length(words->width));
}

/* a conj(b) */
INLINE double complex times_conjugate(double complex a, double complex b)
{
    return CMPLX(creal(a) * creal(b) + cimag(a) * cimag(b),
                 cimag(a) * creal(b) - creal(a) * cimag(b));
}

INLINE bool eliminate_row(ptrdiff_t w, double level, double complex *column)
{
    double complex *factor = column + w + 1;
    double complex *u = factor + w + 1;
    double pivot = 0;
    for (ptrdiff_t e = 0; e <= w; e++) {
        pivot += spt_abs2(column[e]);
    }
    double removed = 0;
    for (ptrdiff_t m = w; m >= 1; m--) {
        const double complex *earlier = column - m * record_length(w);
        double complex sum = 0;
        for (ptrdiff_t e = 0; e + m <= w; e++) {
            sum += times_conjugate(earlier[e + m], column[e]);
        }
        for (ptrdiff_t l = m + 1; l <= w; l++) {
            sum -= times_conjugate(u[l], earlier[w + 1 + l - m]);
        }
        u[m] = sum;
        factor[m] = sum * creal(earlier[w + 1]);
        removed += creal(times_conjugate(sum, factor[m]));
    }
    pivot = pivot - level - removed;
    factor[0] = 1 / pivot;
    return pivot > DBL_MIN;
}

INLINE bool walk(ptrdiff_t w, const spt_word_trees *words, const spt_word_tree *tree,
                 double complex z, double level, double complex *scratch)
{
    const int last = words->columns + tree->spread - 1;
    int word[MOST_DEPTH] = {0};
    for (int depth = 0; depth >= 0;) {
        const ptrdiff_t i = depth - tree->spread;
        if (i >= 0) {
            double complex *column = scratch + (w + i) * record_length(w);
            const double complex *entries = tree->entries + i * (w + 1) * words->letters;
            for (ptrdiff_t e = 0; e <= w; e++) {
                column[e] = entries[e * words->letters + word[i + tree->offsets[e]]];
            }
            column[tree->above] -= z;
            if (!eliminate_row(w, level, column)) {
                return false;
            }
        }
        if (depth < last) {
            word[++depth] = 0;
            continue;
        }
        while (depth >= 0 && ++word[depth] == words->letters) {
            depth--;
        }
    }
    return true;
}

/* The factors are exact for a Gram matrix within 12 w (w + 6) u (||B|| + |z|)^2 of the true one, as
 * in the screen with no doubling. */
bool spt_word_trees_above(const spt_word_trees *words, double complex z, double tau, double norm,
                          double complex *scratch)
{
    const double w = fmax(words->width, 1);
    const double size = norm + cabs(z);
    const double level = tau * tau + 12 * w * (w + 6) * SPT_ROUNDOFF * size * size;
    bool above = words->count > 0 && words->depth <= MOST_DEPTH;
    for (size_t t = 0; t < words->count && above; t++) {
        const spt_word_tree *tree = &words->trees[t];
        const double complex shift = tree->adjoint ? conj(z) : z;
        /* Tridiagonal operators get code with the loops unrolled. */
        above = words->width == 2 ? walk(2, words, tree, shift, level, scratch)
                                  : walk(words->width, words, tree, shift, level, scratch);
    }
    return above;
}
