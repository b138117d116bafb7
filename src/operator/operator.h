/* What the jobs need of an operator A, however it was given. All of it is safe from many threads.
 */
#ifndef SPT_OPERATOR_OPERATOR_H
#define SPT_OPERATOR_OPERATOR_H

#include "base/choices.h"
#include "operator/band.h"

typedef struct spt_entry {
    int32_t row, column;
    double complex value;
} spt_entry;

/* A finite matrix: its nonzero entries, each once, sorted by column and then by row. */
typedef struct spt_matrix {
    size_t order; /* the number of columns */
    size_t rows;  /* equal to `order` unless the matrix is rectangular */
    spt_entry *entries;
    size_t count;
} spt_matrix;

/* A bound on ||A - B||. */
typedef struct spt_eta {
    double value;
    spt_eta_kind kind;
} spt_eta;

/* Never NULL. */
const char *spt_operator_name(const spt_operator *op);

/* One line that says what A was understood to be. The caller frees it. */
spt_status spt_operator_describe(const spt_operator *op, char **line, spt_error *error);

/* Remarks on what A's file says but probably does not mean, or on how a matrix file was
 * read; NULL past the last. */
const char *spt_operator_note(const spt_operator *op, size_t index);

/* The number of columns if A is finite, whether it is stored or not; else 0. */
int64_t spt_operator_order(const spt_operator *op);

/* The matrix if A is finite and stored, else NULL. A long periodic one is not. */
const spt_matrix *spt_operator_matrix(const spt_operator *op);

/* A bound on ||A - that matrix||. It is 0 unless the entries come from a symbol that is no
 * polynomial, or from infinitely many diagonals that wrap round a ring. */
spt_eta spt_operator_matrix_eta(const spt_operator *op);

/* Whether some diagonal depends on the column and does not repeat. The next three functions, which
 * are for infinite A, leave those diagonals out. */
bool spt_operator_varies(const spt_operator *op);

/* The bandwidth, impurities included, or -1 if infinitely many diagonals are not zero. */
int64_t spt_operator_bandwidth(const spt_operator *op);

/* For 1 <= d <= SPT_MAX_BANDWIDTH. Cheap enough to try many d. */
spt_status spt_operator_eta(const spt_operator *op, int d, spt_truncation truncation, spt_eta *eta,
                            spt_error *error);

/* The band matrix B that the eta above speaks of. */
spt_status spt_operator_cut(const spt_operator *op, int d, spt_truncation truncation,
                            spt_band *band, spt_error *error);

/* For a finite A that is not stored, to which spt_operator_eta applies too: A cut to bandwidth d,
 * with its rows and columns permuted alike if it is a ring; and its bare pattern, on the line if it
 * is a ring and else on the half-line. */
spt_status spt_operator_cut_sized(const spt_operator *op, int d, spt_band *band, spt_error *error);
spt_status spt_operator_cut_bulk(const spt_operator *op, int d, spt_band *band, spt_error *error);

/* Whether A is a ring; and where that permutation takes site j, which counts mod the order. */
bool spt_operator_is_ring(const spt_operator *op);
int64_t spt_ring_fold(int64_t j, int64_t order);

/* Whether A is a ring that a shift by its period leaves as it is. */
bool spt_operator_is_circulant(const spt_operator *op);

#endif
