#include "operator/matrix.h"

#include "base/memory.h"

void spt_builder_add(spt_builder *builder, size_t row, size_t column, double complex value)
{
    spt_matrix *matrix = &builder->matrix;
    if (value == 0 || builder->failed) {
        return;
    }
    if (SPT_RESERVE(matrix->entries, builder->capacity, matrix->count + 1)) {
        matrix->entries[matrix->count++] = (spt_entry){(int32_t)row, (int32_t)column, value};
    } else {
        builder->failed = true;
    }
}

static bool in_order(const spt_matrix *matrix, bool by_column)
{
    for (size_t i = 1; i < matrix->count; i++) {
        const spt_entry *a = &matrix->entries[i - 1];
        const spt_entry *b = &matrix->entries[i];
        if (by_column && a->column != b->column ? a->column > b->column : a->row > b->row) {
            return false;
        }
    }
    return true;
}

/* A stable counting sort. False if memory ran out. */
static bool sort(spt_matrix *matrix, bool by_column)
{
    if (in_order(matrix, by_column)) {
        return true;
    }
    const size_t keys = by_column ? matrix->order : matrix->rows;
    size_t *next = spt_allocate(keys + 1, sizeof *next);
    spt_entry *sorted = spt_allocate(matrix->count, sizeof *sorted);
    if (next == NULL || sorted == NULL) {
        free(next);
        free(sorted);
        return false;
    }
    const spt_entry *entries = matrix->entries;
    for (size_t i = 0; i < matrix->count; i++) {
        next[(by_column ? entries[i].column : entries[i].row) + 1]++;
    }
    for (size_t i = 1; i < keys; i++) {
        next[i] += next[i - 1];
    }
    for (size_t i = 0; i < matrix->count; i++) {
        sorted[next[by_column ? entries[i].column : entries[i].row]++] = entries[i];
    }
    free(next);
    free(matrix->entries);
    matrix->entries = sorted;
    return true;
}

static int by_position(const void *a, const void *b)
{
    const spt_entry *first = a;
    const spt_entry *second = b;
    return first->column != second->column ? first->column - second->column
                                           : first->row - second->row;
}

static bool arrange(spt_matrix *matrix)
{
    if (in_order(matrix, true)) {
        return true;
    }
    if (matrix->count <
        (matrix->rows + matrix->order) / 32) { /* counting would cost more than the entries do */
        qsort(matrix->entries, matrix->count, sizeof *matrix->entries, by_position);
        return true;
    }
    return sort(matrix, false) && sort(matrix, true);
}

static spt_status merge(spt_builder *builder, spt_matrix *matrix, spt_place place, spt_error *error)
{
    size_t kept = 0;
    for (size_t i = 0; i < matrix->count;) {
        spt_entry sum = {matrix->entries[i].row, matrix->entries[i].column, 0};
        const size_t first = i;
        while (i < matrix->count && matrix->entries[i].row == sum.row &&
               matrix->entries[i].column == sum.column) {
            sum.value += matrix->entries[i++].value;
        }
        if (i > first + 1 && !builder->repeated) {
            builder->repeated = true;
            builder->repeat = sum;
        }
        SPT_TRY(spt_check_entry(sum.value, place, error));
        if (sum.value != 0) {
            matrix->entries[kept++] = sum;
        }
    }
    matrix->count = kept;
    return spt_check_shape((double)matrix->rows, (double)matrix->order, (double)kept, place, error);
}

spt_status spt_builder_finish(spt_builder *builder, size_t order, spt_place place,
                              spt_matrix *matrix, spt_error *error)
{
    return spt_builder_finish_shape(builder, order, order, place, matrix, error);
}

spt_status spt_builder_finish_shape(spt_builder *builder, size_t rows, size_t columns,
                                    spt_place place, spt_matrix *matrix, spt_error *error)
{
    *matrix = builder->matrix;
    matrix->rows = rows;
    matrix->order = columns;
    const bool sorted = !builder->failed && arrange(matrix);
    *builder = (spt_builder){0};
    const spt_status status =
        sorted ? merge(builder, matrix, place, error) : SPT_OUT_OF_MEMORY(error);
    if (status != SPT_OK) {
        spt_matrix_free(matrix);
    }
    return status;
}

void spt_builder_free(spt_builder *builder)
{
    free(builder->matrix.entries);
    *builder = (spt_builder){0};
}

spt_status spt_check_size(double order, double entries, spt_place place, spt_error *error)
{
    return spt_check_shape(order, order, entries, place, error);
}

spt_status spt_check_shape(double rows, double columns, double entries, spt_place place,
                           spt_error *error)
{
    const double order = fmax(rows, columns);
    if (rows < 1 || columns < 1) {
        return SPT_REFUSE(error, place,
                          "the matrix is empty; it needs at least one row and one column");
    }
    if (order > SPT_MAX_ORDER) {
        return SPT_REFUSE(error, place, "the order %.15g is above the limit of %d", order,
                          SPT_MAX_ORDER);
    }
    if (entries > SPT_MAX_ENTRIES) {
        return SPT_REFUSE(error, place,
                          "%.15g entries are above the limit of %d, which is a full matrix of "
                          "order %d",
                          entries, SPT_MAX_ENTRIES, SPT_MAX_DENSE_ORDER);
    }
    return SPT_OK;
}

spt_status spt_check_entry(double complex value, spt_place place, spt_error *error)
{
    if (spt_entry_fits(value)) {
        return SPT_OK;
    }
    if (isnan(cabs(value))) {
        return SPT_REFUSE(error, place, "an entry is NaN; entries must be finite numbers");
    }
    return SPT_REFUSE(error, place,
                      "an entry is too large: it overflows the limit of %g; scale the operator "
                      "down",
                      SPT_MAX_MAGNITUDE);
}

spt_status spt_matrix_affine(spt_matrix *matrix, double complex scale, double complex shift,
                             spt_place place, spt_error *error)
{
    spt_builder builder = {.matrix = *matrix, .capacity = matrix->count};
    for (size_t i = 0; i < matrix->count; i++) {
        matrix->entries[i].value *= scale;
    }
    for (size_t i = 0; i < matrix->order && i < matrix->rows && shift != 0; i++) {
        spt_builder_add(&builder, i, i, shift);
    }
    return spt_builder_finish_shape(&builder, matrix->rows, matrix->order, place, matrix, error);
}

int64_t spt_matrix_bandwidth(const spt_matrix *matrix)
{
    int64_t width = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        width = spt_max(width, abs(matrix->entries[i].row - matrix->entries[i].column));
    }
    return width;
}

void spt_matrix_free(spt_matrix *matrix)
{
    free(matrix->entries);
    *matrix = (spt_matrix){0};
}
