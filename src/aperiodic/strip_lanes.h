/* The screen's test of a narrow, finite strip, at several points at once.
 *
 * A band Cholesky factorization is one chain of dependent steps, each waiting for a division. The
 * same chain at other points fills that wait. No point's answer depends on another's. */
#ifndef SPT_APERIODIC_STRIP_LANES_H
#define SPT_APERIODIC_STRIP_LANES_H

#include "operator/band.h"

enum { SPT_STRIP_LANES = 8, SPT_WIDEST_LANE_BAND = 4 };

/* For z = x + i y, an entry of the Gram matrix of B - z is p - x s - y k, and on the diagonal |z|^2
 * more. Here p is from B* B, s from B + B*, and k from i (B* - B). */
typedef struct spt_gram_entry {
    double complex p, s, k;
} spt_gram_entry;

/* Entry (i, i - m) is at i (width + 1) + m, counted from the first column. */
typedef struct spt_gram_rows {
    spt_gram_entry *entries;
    int64_t count;
    int width;
} spt_gram_rows;

/* Of these columns of a band with at most SPT_WIDEST_LANE_BAND diagonals beside the main one. False
 * if memory runs out. The caller frees the entries. */
bool spt_gram_rows_make(const spt_band *band, spt_range columns, spt_gram_rows *rows);

/* For l below `count`, which is at most SPT_STRIP_LANES, sets passed[l] to the number of leading
 * columns on which the Gram matrix at z[l], less levels[l], is positive definite. The rounding is
 * within the screen's margin. */
void spt_gram_rows_test(const spt_gram_rows *rows, const double complex *z, const double *levels,
                        int count, int64_t *passed);

#endif
