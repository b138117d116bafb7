#include "spectrum/conditions.h"

#include "base/geometry.h"
#include "base/memory.h"

#include <string.h>

/* A row can shrink by a factor |z - eigenvalue| at each step. It is scaled up before its square
 * underflows. */
static const double TINY_ROW = 0x1p-200;
enum { STEPS_BETWEEN_SCALINGS = 4 };

static size_t row_length(const spt_conditions *conditions)
{
    return (size_t)conditions->n + 1 + (size_t)conditions->carried;
}

bool spt_conditions_make(int n, int carried, spt_conditions *conditions)
{
    *conditions = (spt_conditions){.n = n, .carried = carried};
    const size_t rows = (size_t)n + 1;
    conditions->rows = (double complex **)spt_allocate(rows, sizeof *conditions->rows);
    conditions->storage = spt_allocate(rows * row_length(conditions), sizeof(double complex));
    if (conditions->rows == NULL || conditions->storage == NULL) {
        return false;
    }
    for (size_t i = 0; i < rows; i++) {
        conditions->rows[i] = conditions->storage + i * row_length(conditions);
    }
    return true;
}

void spt_conditions_free(spt_conditions *conditions)
{
    free((void *)conditions->rows);
    free(conditions->storage);
    *conditions = (spt_conditions){0};
}

void spt_conditions_clear(spt_conditions *conditions)
{
    conditions->count = 0;
    conditions->mantissa = 1;
    conditions->exponent = 0;
    conditions->least_pivot = INFINITY;
}

double complex *spt_conditions_add(spt_conditions *conditions)
{
    double complex *row = conditions->rows[conditions->count++];
    memset(row, 0, row_length(conditions) * sizeof *row);
    return row;
}

static void subtract(double complex *restrict row, double complex factor,
                     const double complex *restrict pivot, int count)
{
    for (int k = 0; k < count; k++) {
        row[k] -= spt_times(factor, pivot[k]);
    }
}

/* Earlier rows are shorter, so a later one is taken only if its entry is twice as large. */
static int pivot_row(const spt_conditions *conditions, int column)
{
    int best = 0;
    double largest = 0;
    for (int i = 0; i < conditions->count; i++) {
        const double square = spt_abs2(conditions->rows[i][column]);
        if (square > 4 * largest) {
            largest = square;
            best = i;
        }
    }
    return best;
}

static void multiply_determinant(spt_conditions *conditions, double complex pivot)
{
    conditions->least_pivot = fmin(conditions->least_pivot, spt_length(pivot));
    conditions->mantissa = spt_times(conditions->mantissa, pivot);
    const double size = fabs(creal(conditions->mantissa)) + fabs(cimag(conditions->mantissa));
    if (size > DBL_MIN && (size < TINY_ROW || size > 1 / TINY_ROW)) {
        conditions->exponent += ilogb(size);
        conditions->mantissa *= ldexp(1, -ilogb(size));
    }
}

/* Clears a column with one of the rows, which is then dropped. */
static void eliminate(spt_conditions *conditions, int column)
{
    const int n = conditions->n;
    const int chosen = pivot_row(conditions, column);
    double complex **rows = conditions->rows;
    double complex *pivot = rows[chosen];
    conditions->count--;
    for (int i = chosen; i < conditions->count; i++) {
        rows[i] = rows[i + 1];
    }
    rows[conditions->count] = pivot;
    if (spt_abs2(pivot[column]) < DBL_MIN) {
        multiply_determinant(conditions, 0);
        return;
    }
    multiply_determinant(conditions, chosen % 2 == 0 ? pivot[column] : -pivot[column]);
    int last = n;
    while (pivot[last] == 0) {
        last--;
    }
    const double complex reciprocal = spt_reciprocal(pivot[column]);
    int work = 12 + n + 2 * conditions->count;
    for (int i = 0; i < conditions->count; i++) {
        if (rows[i][column] != 0) {
            const double complex factor = spt_times(rows[i][column], reciprocal);
            subtract(rows[i] + column + 1, factor, pivot + column + 1, last - column);
            subtract(rows[i] + n + 1, factor, pivot + n + 1, conditions->carried);
            work += last - column + conditions->carried;
        }
    }
    conditions->work += work;
}

static void scale_tiny_rows(spt_conditions *conditions)
{
    const size_t length = row_length(conditions);
    for (int i = 0; i < conditions->count; i++) {
        double complex *row = conditions->rows[i];
        double size = 0;
        for (size_t k = 0; k < length && size < TINY_ROW; k++) {
            size += fabs(creal(row[k])) + fabs(cimag(row[k]));
        }
        if (size < TINY_ROW) {
            for (size_t k = 0; k < length; k++) {
                row[k] /= TINY_ROW;
            }
            multiply_determinant(conditions, TINY_ROW);
        }
    }
}

void spt_conditions_advance(spt_conditions *conditions, const spt_band *band, spt_range columns,
                            double complex z)
{
    const size_t n = (size_t)conditions->n;
    for (int64_t j = columns.lo; j < columns.hi; j++) {
        double complex *equation = spt_conditions_add(conditions);
        memcpy(equation, spt_band_column(band, j) - band->upper, (n + 1) * sizeof *equation);
        equation[band->upper] -= z;
        eliminate(conditions, 0);
        for (int i = 0; i < conditions->count; i++) {
            double complex *row = conditions->rows[i];
            memmove(row, row + 1, n * sizeof *row);
            row[n] = 0;
        }
        conditions->work += 30 + 0.25 * (double)n * conditions->count;
        if (j % STEPS_BETWEEN_SCALINGS == 0) {
            scale_tiny_rows(conditions);
        }
    }
}

double complex spt_conditions_close(spt_conditions *conditions)
{
    for (int column = 0; column < conditions->n; column++) {
        eliminate(conditions, column);
    }
    return CMPLX(0.5 * log(spt_abs2(conditions->mantissa)) + M_LN2 * conditions->exponent,
                 carg(conditions->mantissa));
}
