/* Collecting the entries of a finite matrix, in any order. */
#ifndef SPT_OPERATOR_MATRIX_H
#define SPT_OPERATOR_MATRIX_H

#include "base/limits.h"
#include "formula/place.h"
#include "operator/operator.h"

/* Nonzero entries of a finite matrix, or of all the impurities of an operator. */
enum { SPT_MAX_ENTRIES = SPT_MAX_DENSE_ORDER * SPT_MAX_DENSE_ORDER };

/* Starts zeroed. Once an allocation fails, `failed` stays set, and finishing reports it. */
typedef struct spt_builder {
    spt_matrix matrix;
    size_t capacity;
    bool failed;
    bool repeated;    /* finishing met a position twice */
    spt_entry repeat; /* the first such */
} spt_builder;

void spt_builder_add(spt_builder *builder, size_t row, size_t column, double complex value);

/* Sorts the entries in linear time, sums those at one position, drops zeros, and checks sizes.
 * Takes the entries from the builder, even on failure. */
spt_status spt_builder_finish(spt_builder *builder, size_t order, spt_place place,
                              spt_matrix *matrix, spt_error *error);
/* The same for a matrix that need not be square. */
spt_status spt_builder_finish_shape(spt_builder *builder, size_t rows, size_t columns,
                                    spt_place place, spt_matrix *matrix, spt_error *error);
void spt_builder_free(spt_builder *builder);

/* Refuse an order or a count of entries past its limit, and an entry that is NaN or too large. */
spt_status spt_check_size(double order, double entries, spt_place place, spt_error *error);
spt_status spt_check_shape(double rows, double columns, double entries, spt_place place,
                           spt_error *error);
spt_status spt_check_entry(double complex value, spt_place place, spt_error *error);

/* Whether spt_check_entry accepts it. */
static inline bool spt_entry_fits(double complex value)
{
    return fabs(creal(value)) <= SPT_MAX_MAGNITUDE && fabs(cimag(value)) <= SPT_MAX_MAGNITUDE;
}

/* Copies a program's entries, which are stored by rows. */
spt_status spt_matrix_from_rows(const spt_complex *entries, size_t rows, size_t columns,
                                spt_matrix *matrix, spt_error *error);

/* matrix = scale * matrix + shift * I. On failure the matrix is freed. */
spt_status spt_matrix_affine(spt_matrix *matrix, double complex scale, double complex shift,
                             spt_place place, spt_error *error);

int64_t spt_matrix_bandwidth(const spt_matrix *matrix);
void spt_matrix_free(spt_matrix *matrix);

#endif
