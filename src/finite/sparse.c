#include "finite/sparse.h"

#include "base/box.h"
#include "base/memory.h"

#include <string.h>

bool spt_sparse_allocate(int rows, int columns, size_t entries, spt_sparse *a)
{
    *a = (spt_sparse){rows, columns, spt_allocate((size_t)columns + 2, sizeof *a->start),
                      spt_allocate(entries, sizeof *a->index),
                      spt_allocate(entries, sizeof *a->value)};
    return a->start != NULL && a->index != NULL && a->value != NULL;
}

void spt_sparse_free(spt_sparse *a)
{
    free(a->start);
    free(a->index);
    free(a->value);
    *a = (spt_sparse){0};
}

bool spt_sparse_copy(const spt_sparse *a, spt_sparse *copy)
{
    const size_t count = (size_t)spt_sparse_count(a);
    if (!spt_sparse_allocate(a->rows, a->columns, count, copy)) {
        return false;
    }
    memcpy(copy->start, a->start, ((size_t)a->columns + 1) * sizeof *a->start);
    memcpy(copy->index, a->index, count * sizeof *a->index);
    memcpy(copy->value, a->value, count * sizeof *a->value);
    return true;
}

/* Adds to column j, which is the last so far, and whose end has been set to its start. */
static void append(spt_sparse *a, int i, int j, double complex value)
{
    const int at = a->start[j + 1]++;
    a->index[at] = i;
    a->value[at] = value;
}

static bool compress(const spt_matrix *matrix, spt_sparse *a)
{
    if (!spt_sparse_allocate((int)matrix->rows, (int)matrix->order, matrix->count + matrix->order,
                             a)) {
        return false;
    }
    const spt_entry *entries = matrix->entries;
    size_t next = 0;
    for (int j = 0; j < a->columns; j++) {
        a->start[j + 1] = a->start[j];
        bool lacks_diagonal = j < a->rows;
        for (; next < matrix->count && entries[next].column == j; next++) {
            if (lacks_diagonal && entries[next].row > j) {
                append(a, j, j, 0);
            }
            lacks_diagonal = lacks_diagonal && entries[next].row < j;
            append(a, entries[next].row, j, entries[next].value);
        }
        if (lacks_diagonal) {
            append(a, j, j, 0);
        }
    }
    return true;
}

bool spt_sparse_from_matrix(const spt_matrix *matrix, spt_sparse *a)
{
    if (matrix->rows >= matrix->order) {
        return compress(matrix, a);
    }
    *a = (spt_sparse){0};
    spt_sparse wide;
    const bool made = compress(matrix, &wide) && spt_sparse_transpose(&wide, a);
    spt_sparse_free(&wide);
    return made;
}

bool spt_sparse_from_band(const spt_band *band, spt_range range, spt_sparse *a)
{
    const int n = (int)(range.hi - range.lo);
    const size_t width = (size_t)spt_min(band->lower + band->upper + 1, n);
    if (!spt_sparse_allocate(n, n, (size_t)n * width, a)) {
        return false;
    }
    for (int j = 0; j < n; j++) {
        a->start[j + 1] = a->start[j];
        const double complex *column = spt_band_column(band, range.lo + j);
        for (int i = (int)spt_max(j - band->upper, 0); i < n && i <= j + band->lower; i++) {
            if (i == j || column[i - j] != 0) {
                append(a, i, j, column[i - j]);
            }
        }
    }
    return true;
}

bool spt_sparse_transpose(const spt_sparse *a, spt_sparse *transpose)
{
    const int count = spt_sparse_count(a);
    if (!spt_sparse_allocate(a->columns, a->rows, (size_t)count, transpose)) {
        return false;
    }
    for (int p = 0; p < count; p++) {
        transpose->start[a->index[p] + 2]++;
    }
    for (int i = 0; i < a->rows; i++) {
        transpose->start[i + 2] += transpose->start[i + 1];
    }
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            append(transpose, j, a->index[p], a->value[p]);
        }
    }
    return true;
}

bool spt_sparse_permute(const spt_sparse *a, const int *order, spt_sparse *permuted)
{
    int *position = spt_allocate((size_t)a->rows, sizeof *position);
    const bool made =
        spt_sparse_allocate(a->rows, a->columns, (size_t)spt_sparse_count(a), permuted) &&
        position != NULL;
    for (int k = 0; made && k < a->rows; k++) {
        position[k < a->columns ? order[k] : k] = k;
    }
    for (int j = 0; made && j < a->columns; j++) {
        permuted->start[j + 1] = permuted->start[j];
        for (int p = a->start[order[j]]; p < a->start[order[j] + 1]; p++) {
            append(permuted, position[a->index[p]], j, a->value[p]);
        }
    }
    free(position);
    return made;
}

bool spt_sparse_block(const spt_sparse *a, int lo, int hi, spt_sparse *block)
{
    if (!spt_sparse_allocate(hi - lo, hi - lo, (size_t)(a->start[hi] - a->start[lo]), block)) {
        return false;
    }
    for (int j = 0; j < hi - lo; j++) {
        block->start[j + 1] = block->start[j];
        for (int p = a->start[lo + j]; p < a->start[lo + j + 1]; p++) {
            if (a->index[p] >= lo && a->index[p] < hi) {
                append(block, a->index[p] - lo, j, a->value[p]);
            }
        }
    }
    return true;
}

double complex *spt_sparse_to_dense(const spt_sparse *a)
{
    double complex *dense =
        spt_allocate((size_t)a->rows * ((size_t)a->columns + 1) + 1, sizeof *dense);
    for (int j = 0; dense != NULL && j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            dense[(ptrdiff_t)j * a->rows + a->index[p]] = a->value[p];
        }
    }
    return dense;
}

static double complex shifted(const spt_sparse *a, int p, int j, double complex shift)
{
    return a->index[p] == j ? a->value[p] - shift : a->value[p];
}

void spt_sparse_shift(spt_sparse *a, double complex shift, double scale)
{
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            a->value[p] = shifted(a, p, j, shift) * scale;
        }
    }
}

int spt_sparse_bandwidth(const spt_sparse *a)
{
    int64_t width = 0;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            width = spt_max(width, abs(a->index[p] - j));
        }
    }
    return (int)width;
}

double complex spt_sparse_centre(const spt_sparse *a)
{
    spt_box box = SPT_NO_BOX;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            spt_box_include(&box, &a->value[p], a->index[p] == j);
        }
    }
    return spt_box_centre(box);
}

/* Covers the rounding of a sum of as many terms as a matrix may have. Bounds rest on it. */
static const double SUM_ROUNDING = 1e-8;

/* From below, the longest column. From above, the Frobenius norm or Schur's test: the geometric
 * mean of the largest row sum and the largest column sum. */
bool spt_sparse_norm(const spt_sparse *a, double complex shift, double *low, double *high)
{
    double *row_sums = spt_allocate((size_t)a->rows, sizeof *row_sums);
    if (row_sums == NULL) {
        return false;
    }
    double rows = 0;
    double columns = 0;
    double frobenius = 0;
    double longest = 0;
    for (int j = 0; j < a->columns; j++) {
        double sum = 0;
        double squares = 0;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            const double size = cabs(shifted(a, p, j, shift));
            sum += size;
            squares += size * size;
            row_sums[a->index[p]] += size;
            rows = fmax(rows, row_sums[a->index[p]]);
        }
        columns = fmax(columns, sum);
        longest = fmax(longest, squares);
        frobenius += squares;
    }
    free(row_sums);
    const double schur = sqrt(rows) * sqrt(columns);
    const bool underflowed = frobenius < DBL_MIN / DBL_EPSILON;
    *low = sqrt(longest) * (1 - SUM_ROUNDING);
    *high = (underflowed ? schur : fmin(schur, sqrt(frobenius))) * (1 + SUM_ROUNDING);
    return true;
}

bool spt_sparse_box(const spt_sparse *a, spt_box *box)
{
    spt_sparse by_rows;
    double complex *row = spt_allocate((size_t)a->rows, sizeof *row);
    const bool made = spt_sparse_transpose(a, &by_rows) && row != NULL;
    *box = SPT_NO_BOX;
    for (int j = 0; made && j < a->columns; j++) {
        for (int p = by_rows.start[j]; p < by_rows.start[j + 1]; p++) {
            row[by_rows.index[p]] = conj(by_rows.value[p]);
        }
        const double complex centre = conj(row[j]);
        double complex radii = 0; /* twice those of the two parts */
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            const int i = a->index[p];
            if (i != j && i < a->columns) {
                radii += CMPLX(cabs(a->value[p] + row[i]), cabs(a->value[p] - row[i]));
            }
            row[i] = 0;
        }
        for (int p = by_rows.start[j]; p < by_rows.start[j + 1]; p++) {
            const double size = cabs(row[by_rows.index[p]]);
            radii += CMPLX(size, size);
            row[by_rows.index[p]] = 0;
        }
        radii *= (1 + SUM_ROUNDING) / 2;
        spt_box_include(box, (const double complex[]){centre - radii, centre + radii}, 2);
    }
    spt_sparse_free(&by_rows);
    free(row);
    return made;
}

void spt_sparse_apply(const spt_sparse *a, double complex z, bool adjoint, const double complex *x,
                      double complex *y)
{
    memset(y, 0, (size_t)(adjoint ? a->columns : a->rows) * sizeof *y);
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            if (adjoint) {
                y[j] += spt_times(conj(shifted(a, p, j, z)), x[a->index[p]]);
            } else {
                y[a->index[p]] += spt_times(shifted(a, p, j, z), x[j]);
            }
        }
    }
}
