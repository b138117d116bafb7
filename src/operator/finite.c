/* Finite matrices from a program's arrays. */
#include "operator/model.h"

static const spt_place nowhere = {0};

spt_status spt_matrix_from_rows(const spt_complex *entries, size_t rows, size_t columns,
                                spt_matrix *matrix, spt_error *error)
{
    SPT_TRY(spt_check_shape((double)rows, (double)columns, (double)rows * (double)columns, nowhere,
                            error));
    if (entries == NULL) {
        return SPT_REFUSE(error, nowhere, "the array of entries is NULL");
    }
    spt_builder builder = {0};
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < rows; row++) {
            const spt_complex entry = entries[row * columns + column];
            spt_builder_add(&builder, row, column, CMPLX(entry.re, entry.im));
        }
    }
    return spt_builder_finish_shape(&builder, rows, columns, nowhere, matrix, error);
}

spt_status spt_operator_from_dense(const spt_complex *entries, size_t rows, size_t columns,
                                   spt_operator **op, spt_error *error)
{
    SPT_TRY(spt_operator_new(SPT_LINE, op, error));
    return spt_operator_keep_if_ok(
        spt_matrix_from_rows(entries, rows, columns, &(*op)->finite.matrix, error), op);
}

spt_status spt_operator_from_matrix(const spt_complex *entries, size_t order, spt_operator **op,
                                    spt_error *error)
{
    return spt_operator_from_dense(entries, order, order, op, error);
}

static spt_status from_triplets(const int64_t *row, const int64_t *column,
                                const spt_complex *values, size_t count, size_t rows,
                                size_t columns, spt_matrix *matrix, spt_error *error)
{
    SPT_TRY(spt_check_shape((double)rows, (double)columns, (double)count, nowhere, error));
    if (count > 0 && (row == NULL || column == NULL || values == NULL)) {
        return SPT_REFUSE(error, nowhere, "the array of rows, of columns or of values is NULL");
    }
    spt_builder builder = {0};
    for (size_t k = 0; k < count; k++) {
        if ((uint64_t)row[k] >= rows || (uint64_t)column[k] >= columns) {
            spt_builder_free(&builder);
            return SPT_REFUSE(
                error, nowhere,
                "entry %zu is at (%lld, %lld), outside the %zu x %zu matrix; rows and "
                "columns count from 0",
                k, (long long)row[k], (long long)column[k], rows, columns);
        }
        spt_builder_add(&builder, (size_t)row[k], (size_t)column[k],
                        CMPLX(values[k].re, values[k].im));
    }
    return spt_builder_finish_shape(&builder, rows, columns, nowhere, matrix, error);
}

spt_status spt_operator_from_sparse(const int64_t *row, const int64_t *column,
                                    const spt_complex *values, size_t count, size_t rows,
                                    size_t columns, spt_operator **op, spt_error *error)
{
    SPT_TRY(spt_operator_new(SPT_LINE, op, error));
    return spt_operator_keep_if_ok(
        from_triplets(row, column, values, count, rows, columns, &(*op)->finite.matrix, error), op);
}
