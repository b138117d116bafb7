#include "finite/mode.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "finite/ordering.h"
#include "operator/matrix.h"
#include "qh/givens.h"
#include "qh/sigma.h"

static int by_last_column(const void *a, const void *b)
{
    const spt_row_extent *one = a;
    const spt_row_extent *other = b;
    return one->last != other->last ? one->last - other->last : one->row - other->row;
}

/* Taken in this order, a row meets only rows of R that end no later, so R is as wide as the widest
 * row. */
static void measure_rows(spt_mode_matrix *matrix)
{
    const spt_sparse *rows = &matrix->rows;
    for (int i = 0; i < rows->columns; i++) {
        const bool empty = rows->start[i] == rows->start[i + 1];
        const spt_row_extent extent = {i, empty ? 0 : rows->index[rows->start[i]],
                                       empty ? -1 : rows->index[rows->start[i + 1] - 1]};
        matrix->extents[i] = extent;
        matrix->width = (int)spt_max(matrix->width, extent.last - extent.first);
    }
    qsort(matrix->extents, (size_t)rows->columns, sizeof *matrix->extents, by_last_column);
}

static bool arrange(spt_sparse *a, const spt_points *at, spt_mode_matrix *matrix)
{
    const double complex centre = spt_sparse_centre(a);
    double least = 0;
    double norm = 0;
    matrix->length = a->columns;
    matrix->bandwidth = spt_sparse_bandwidth(a);
    matrix->order = spt_allocate((size_t)a->columns, sizeof *matrix->order);
    matrix->extents = spt_allocate((size_t)a->rows, sizeof *matrix->extents);
    if (matrix->order == NULL || matrix->extents == NULL ||
        !spt_sparse_norm(a, centre, &least, &norm)) {
        return false;
    }
    matrix->units = spt_units_for(centre, norm, at);
    spt_sparse_shift(a, centre, matrix->units.scale);
    spt_sparse permuted = {0};
    const bool made = spt_band_order(a, matrix->order, NULL) &&
                      spt_sparse_permute(a, matrix->order, &permuted) &&
                      spt_sparse_transpose(&permuted, &matrix->rows);
    spt_sparse_free(&permuted);
    return made;
}

spt_status spt_mode_matrix_make(const spt_matrix *a, const spt_points *at, spt_mode_matrix *matrix,
                                spt_error *error)
{
    *matrix = (spt_mode_matrix){.transposed = a->rows < a->order};
    spt_sparse tall = {0};
    const bool made = spt_sparse_from_matrix(a, &tall) && arrange(&tall, at, matrix);
    spt_sparse_free(&tall);
    if (!made) {
        return SPT_OUT_OF_MEMORY(error);
    }
    measure_rows(matrix);
    if ((int64_t)matrix->length * matrix->width > SPT_MAX_ENTRIES) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "a mode needs a triangular factor of order %d and, even after reordering, "
                        "of width %d, which is past the limit of %d entries; eval still gives the "
                        "residual",
                        matrix->length, matrix->width, SPT_MAX_ENTRIES);
    }
    return SPT_OK;
}

void spt_mode_matrix_free(spt_mode_matrix *matrix)
{
    spt_sparse_free(&matrix->rows);
    free(matrix->order);
    free(matrix->extents);
}

double spt_mode_matrix_noise(const spt_mode_matrix *matrix, double complex z)
{
    const spt_units *units = &matrix->units;
    return spt_orthogonal_noise(units, matrix->width, cabs(spt_inward(units, z))) / units->scale;
}

/* Entry `at` of row i of A - z. */
static double complex entry(const spt_sparse *rows, int i, int at, double complex z)
{
    return rows->value[at] - (rows->index[at] == i ? z : 0);
}

static void factor(const spt_mode_matrix *matrix, double complex z, spt_sigma *sigma,
                   const spt_triangle *r)
{
    const spt_sparse *rows = &matrix->rows;
    for (int k = 0; k < rows->columns; k++) {
        const spt_row_extent extent = matrix->extents[k];
        for (int at = rows->start[extent.row]; at < rows->start[extent.row + 1]; at++) {
            spt_planar_set(sigma->row, rows->index[at] - extent.first,
                           entry(rows, extent.row, at, z));
        }
        for (int j = extent.first; j <= extent.last; j++) {
            const spt_planar rest = spt_planar_at(sigma->row, j - extent.first);
            if (*rest.re != 0 || *rest.im != 0) {
                spt_annihilate(sigma->lanczos.kernels, spt_triangle_row(r, j), rest,
                               extent.last - j);
            }
        }
    }
}

static double residual_of(const spt_sparse *rows, double complex z, const double complex *x)
{
    double sum = 0;
    for (int i = 0; i < rows->columns; i++) {
        double complex product = 0;
        for (int at = rows->start[i]; at < rows->start[i + 1]; at++) {
            product += entry(rows, i, at, z) * x[rows->index[at]];
        }
        sum += spt_abs2(product);
    }
    return sqrt(sum);
}

bool spt_mode_matrix_find(const spt_mode_matrix *matrix, double complex z, double complex *x,
                          double *residual)
{
    const spt_units *units = &matrix->units;
    const int n = matrix->length;
    spt_sigma sigma;
    spt_triangle r = {0};
    double complex *y = spt_allocate((size_t)n, sizeof *y);
    const bool room = spt_sigma_allocate(&sigma, spt_kernels_best(), n, matrix->width) &&
                      spt_triangle_allocate(&r, n, matrix->width) && y != NULL;
    *residual = NAN;
    if (room) {
        factor(matrix, spt_inward(units, z), &sigma, &r);
    }
    if (room &&
        spt_sigma_vector(&sigma, &r, spt_mode_matrix_noise(matrix, z) * units->scale / 8, y)) {
        *residual = residual_of(&matrix->rows, spt_inward(units, z), y) / units->scale;
        for (int k = 0; k < n; k++) {
            x[matrix->order[k]] = matrix->transposed ? conj(y[k]) : y[k];
        }
    }
    spt_sigma_free(&sigma);
    spt_planar_free(&r.entries);
    free(y);
    return room;
}
