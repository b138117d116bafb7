#include "input/array.h"

#include <string.h>

bool spt_array_is_numeric(const spt_array *array)
{
    const size_t size = array->size;
    if (array->kind == 'f') {
        return size == 2 || size == 4 || size == 8 || size == sizeof(long double);
    }
    return (array->kind == 'b' || array->kind == 'i' || array->kind == 'u') &&
           (size == 1 || size == 2 || size == 4 || size == 8);
}

/* IEEE 754 binary16: a sign, 5 bits of exponent with bias 15, and 10 bits of fraction. */
static double from_half(uint64_t bits)
{
    const int exponent = (int)(bits >> 10U & 31U);
    const double fraction = (double)(bits & 1023U);
    const double size = exponent == 0   ? ldexp(fraction, -24)
                        : exponent < 31 ? ldexp(1024 + fraction, exponent - 25)
                        : fraction == 0 ? INFINITY
                                        : NAN;
    return bits >> 15U != 0 ? -size : size;
}

/* NumPy does not record the layout of a long double, so it is taken to be this machine's. */
static double from_long_double(const char *at, bool big_endian)
{
    const bool swapped = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    char bytes[sizeof(long double)];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = at[swapped ? sizeof bytes - 1 - i : i];
    }
    long double value = 0;
    memcpy(&value, bytes, sizeof value);
    return fabsl(value) > DBL_MAX ? INFINITY : (double)value;
}

static double real_at(const spt_array *array, const char *at)
{
    if (array->size > sizeof(uint64_t)) {
        return from_long_double(at, array->big_endian);
    }
    const uint64_t bits = spt_unsigned_at(at, array->size, array->big_endian);
    if (array->kind != 'f') {
        const uint64_t sign = UINT64_C(1) << (8 * array->size - 1);
        return array->kind == 'i' && bits >= sign ? -(double)(2 * sign - bits) : (double)bits;
    }
    if (array->size == sizeof(double)) {
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    if (array->size == sizeof(float)) {
        const uint32_t narrow = (uint32_t)bits;
        float value = 0;
        memcpy(&value, &narrow, sizeof value);
        return value;
    }
    return from_half(bits);
}

double complex spt_array_at(const spt_array *array, size_t offset)
{
    const size_t skipped = offset * array->stride;
    return CMPLX(real_at(array, array->real + skipped),
                 array->imaginary != NULL ? real_at(array, array->imaginary + skipped) : 0);
}

double complex spt_array_entry(const spt_array *array, size_t i, size_t j, size_t k)
{
    const size_t *shape = array->shape;
    return spt_array_at(array, array->by_columns ? i + shape[0] * (j + shape[1] * k)
                                                 : (i * shape[1] + j) * shape[2] + k);
}

spt_status spt_import_dense(spt_import *in, const spt_array *array)
{
    const spt_place file = spt_import_file(in);
    if (!spt_array_is_numeric(array)) {
        return SPT_REFUSE(in->error, file,
                          "the array does not hold numbers of a known type; convert it with "
                          "astype(complex)");
    }
    if (array->rank != 2 && array->count != 1) {
        return SPT_REFUSE(in->error, file,
                          "the array has %zu dimension%s, but a matrix has 2; reshape it",
                          array->rank, array->rank == 1 ? "" : "s");
    }
    SPT_TRY(spt_import_shape(in, (double)array->shape[0], (double)array->shape[1],
                             (double)array->count, file));
    for (size_t j = 0; j < in->columns; j++) {
        for (size_t i = 0; i < in->rows; i++) {
            SPT_TRY(
                spt_import_entry(in, (double)i, (double)j, spt_array_entry(array, i, j, 0), file));
        }
    }
    return SPT_OK;
}

/* Adds values[k] at a row and a column that count blocks. */
static spt_status import_block(spt_import *in, const spt_array *values, size_t k, double row,
                               double column)
{
    const size_t height = values->shape[1];
    const size_t width = values->shape[2];
    for (size_t i = 0; i < height; i++) {
        for (size_t j = 0; j < width; j++) {
            SPT_TRY(spt_import_entry(in, row * (double)height + (double)i,
                                     column * (double)width + (double)j,
                                     spt_array_entry(values, k, i, j), spt_import_file(in)));
        }
    }
    return SPT_OK;
}

spt_status spt_import_compressed(spt_import *in, const spt_array *starts, const spt_array *indices,
                                 const spt_array *values, bool by_rows)
{
    const size_t lines = by_rows ? in->rows : in->columns;
    const size_t thickness = values->shape[by_rows ? 1 : 2];
    const double stored = fmin((double)indices->count, (double)values->shape[0]);
    bool sound = values->shape[1] > 0 && values->shape[2] > 0 && lines % thickness == 0 &&
                 starts->count == lines / thickness + 1 && spt_array_at(starts, 0) == 0;
    for (size_t line = 0, k = 0; sound && line + 1 < starts->count; line++) {
        const double end = creal(spt_array_at(starts, line + 1));
        sound = end >= (double)k && end <= stored;
        for (; sound && (double)k < end; k++) {
            const double index = creal(spt_array_at(indices, k));
            SPT_TRY(import_block(in, values, k, by_rows ? (double)line : index,
                                 by_rows ? index : (double)line));
        }
    }
    return sound ? SPT_OK
                 : SPT_REFUSE(in->error, spt_import_file(in),
                              "the sparse matrix is damaged: its index pointers do not fit its "
                              "shape and its entries; save it again");
}
