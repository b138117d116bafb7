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

/* The matrix if A is finite, else NULL. The next three functions are for infinite A only. */
const spt_matrix *spt_operator_matrix(const spt_operator *op);

/* The bandwidth, impurities included, or -1 if infinitely many diagonals are not zero. */
int64_t spt_operator_bandwidth(const spt_operator *op);

/* For 1 <= d <= SPT_MAX_BANDWIDTH. Cheap enough to try many d. */
spt_status spt_operator_eta(const spt_operator *op, int d, spt_truncation truncation, spt_eta *eta,
                            spt_error *error);

/* The band matrix B that the eta above speaks of. */
spt_status spt_operator_cut(const spt_operator *op, int d, spt_truncation truncation,
                            spt_band *band, spt_error *error);

/* An operator file that gives exactly this operator and names no other file. The caller frees it.
 */
spt_status spt_operator_source(const spt_operator *op, char **text, spt_error *error);

#endif
