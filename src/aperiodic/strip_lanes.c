/* Row i of G - level = L D L* follows from the w rows before it:
 *
 *     u_m = G[i, i - m] - sum over l > m of u_l conj(L[i - m, i - l]),     m = w .. 1,
 *     L[i, i - m] = u_m / D[i - m],
 *     D[i] = G[i, i] - level - sum of u_m conj(L[i, i - m]),
 *
 * and the leading columns are positive definite for as long as D[i] is positive. */
#include "aperiodic/strip_lanes.h"

#include "base/memory.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")

/* Every processor has vectors of two doubles, and several of them keep it as busy as wider ones. */
typedef double pair __attribute__((vector_size(2 * sizeof(double))));
typedef int64_t pair_mask __attribute__((vector_size(2 * sizeof(int64_t))));

/* Whether any point is still going is asked once in this many rows. */
enum { PAIRS = SPT_STRIP_LANES / 2, ROWS_BETWEEN_LOOKS = 64 };

bool spt_gram_rows_make(const spt_band *band, spt_range columns, spt_gram_rows *rows)
{
    const int width = (int)spt_max(band->lower + band->upper, 1);
    *rows = (spt_gram_rows){NULL, columns.hi - columns.lo, width};
    rows->entries = spt_allocate((size_t)rows->count, ((size_t)width + 1) * sizeof *rows->entries);
    for (int64_t i = 0; i < rows->count && rows->entries != NULL; i++) {
        const double complex *column = spt_band_column(band, columns.lo + i);
        for (int m = 0; m <= spt_min(width, i); m++) {
            const double complex *earlier = spt_band_column(band, columns.lo + i - m);
            const double complex below = m <= band->lower ? earlier[m] : 0;
            const double complex above = m <= band->upper ? conj(column[-m]) : 0;
            const double complex skew = above - below;
            spt_gram_entry entry = {0, below + above, CMPLX(-cimag(skew), creal(skew))};
            for (int k = -band->upper; k + m <= band->lower; k++) {
                entry.p += conj(column[k]) * earlier[k + m];
            }
            rows->entries[i * (width + 1) + m] = entry;
        }
    }
    return rows->entries != NULL;
}

/* Row i of the factors: 1 / D[i], and L[i, i - m] at m - 1. */
typedef struct factor_row {
    pair inverse, re[SPT_WIDEST_LANE_BAND], im[SPT_WIDEST_LANE_BAND];
} factor_row;

typedef struct two_points {
    pair x, y, offset;                       /* z, and |z|^2 less the level */
    factor_row before[SPT_WIDEST_LANE_BAND]; /* row i - m, at m - 1 */
    pair_mask going, passed;
} two_points;

/* After a pivot that is not positive, a point goes on with zeros, so that nothing overflows. */
INLINE void eliminate_row(int w, const spt_gram_entry *g, two_points *t)
{
    factor_row row;
    pair ur[SPT_WIDEST_LANE_BAND + 1];
    pair ui[SPT_WIDEST_LANE_BAND + 1];
    pair removed = {0, 0};
    UNROLL
    for (int m = w; m >= 1; m--) {
        const factor_row *earlier = &t->before[m - 1];
        ur[m] = creal(g[m].p) - t->x * creal(g[m].s) - t->y * creal(g[m].k);
        ui[m] = cimag(g[m].p) - t->x * cimag(g[m].s) - t->y * cimag(g[m].k);
        UNROLL
        for (int l = m + 1; l <= w; l++) {
            ur[m] -= ur[l] * earlier->re[l - m - 1] + ui[l] * earlier->im[l - m - 1];
            ui[m] -= ui[l] * earlier->re[l - m - 1] - ur[l] * earlier->im[l - m - 1];
        }
        row.re[m - 1] = ur[m] * earlier->inverse;
        row.im[m - 1] = ui[m] * earlier->inverse;
        removed += ur[m] * row.re[m - 1] + ui[m] * row.im[m - 1];
    }
    const pair pivot = creal(g->p) - t->x * creal(g->s) - t->y * creal(g->k) + t->offset - removed;
    t->going &= (pair_mask)(pivot > DBL_MIN);
    t->passed -= t->going;
    row.inverse = (pair)((pair_mask)(1 / pivot) & t->going);
    UNROLL
    for (int m = w - 1; m >= 0; m--) {
        const factor_row *from = m > 0 ? &t->before[m - 1] : &row;
        t->before[m].inverse = from->inverse;
        UNROLL
        for (int l = 0; l < w - 1 - m; l++) {
            t->before[m].re[l] = from->re[l];
            t->before[m].im[l] = from->im[l];
        }
    }
}

INLINE void eliminate_rows(int w, int pairs, const spt_gram_entry *entries, int64_t count,
                           two_points *points)
{
    for (int64_t i = 0; i < count; i++) {
        UNROLL
        for (int p = 0; p < pairs; p++) {
            eliminate_row(w, entries + i * (w + 1), &points[p]);
        }
    }
}

_Static_assert(SPT_WIDEST_LANE_BAND == 4, "the switch below lists every width");

/* Half the pairs take little more than the wait for a division. */
static void eliminate_some(int w, int pairs, const spt_gram_entry *entries, int64_t count,
                           two_points *points)
{
    switch (w) {
    case 1:
        eliminate_rows(1, PAIRS, entries, count, points);
        break;
    case 2:
        if (pairs <= PAIRS / 2) {
            eliminate_rows(2, PAIRS / 2, entries, count, points);
        } else {
            eliminate_rows(2, PAIRS, entries, count, points);
        }
        break;
    default:
        for (int p = 0; p < pairs; p++) {
            if (w == 3) {
                eliminate_rows(3, 1, entries, count, points + p);
            } else {
                eliminate_rows(4, 1, entries, count, points + p);
            }
        }
    }
}

void spt_gram_rows_test(const spt_gram_rows *rows, const double complex *z, const double *levels,
                        int count, int64_t *passed)
{
    two_points points[PAIRS] = {0};
    for (int l = 0; l < count; l++) {
        two_points *t = &points[l / 2];
        t->x[l % 2] = creal(z[l]);
        t->y[l % 2] = cimag(z[l]);
        t->offset[l % 2] = spt_abs2(z[l]) - levels[l];
        t->going[l % 2] = -1;
    }
    int pairs = (count + 1) / 2;
    for (int64_t first = 0; first < rows->count && pairs > 0; first += ROWS_BETWEEN_LOOKS) {
        eliminate_some(rows->width, pairs, rows->entries + first * (rows->width + 1),
                       spt_min(ROWS_BETWEEN_LOOKS, rows->count - first), points);
        while (pairs > 0 && points[pairs - 1].going[0] == 0 && points[pairs - 1].going[1] == 0) {
            pairs--;
        }
    }
    for (int l = 0; l < count; l++) {
        passed[l] = points[l / 2].passed[l % 2];
    }
}
