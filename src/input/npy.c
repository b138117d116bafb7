/* NumPy's .npy: a signature, a version, the length of a header, the header, and the numbers.
 * The header is a Python dictionary: {'descr': '<f8', 'fortran_order': False, 'shape': (3, 3)}. */
#include "formula/characters.h"
#include "input/array.h"

#include <string.h>

enum {
    VERSION_AT = 6,
    LENGTH_AT = 8,
    LONGEST_HEADER = 1024, /* that is looked at; only records and padding make a longer one */
    LARGEST_ITEM = 1 << 20
};

bool spt_is_npy(spt_bytes bytes)
{
    return spt_bytes_match(bytes, 0, "\x93NUMPY");
}

/* The start of a key's value; an empty string if there is none. */
static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at != NULL ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static const char *scan_count(const char *at, double *count)
{
    for (*count = 0; spt_is_digit(*at); at++) {
        *count = fmin(10 * *count + (*at - '0'), 0x1p53);
    }
    return at;
}

static spt_status read_type(const char *at, spt_place place, spt_array *array, spt_error *error)
{
    if (*at == '[') {
        return SPT_REFUSE(error, place, "the array holds records; save one of their fields");
    }
    array->big_endian = *at == '>';
    at += *at != '\0' && strchr("<>|=", *at) != NULL;
    if (*at == 'O') {
        return SPT_REFUSE(error, place,
                          "the array holds pickled Python objects, which are never read, since "
                          "they can run code; save numbers with numpy.save, or a sparse matrix "
                          "with scipy.sparse.save_npz");
    }
    double size = 0;
    (void)scan_count(*at != '\0' ? at + 1 : at, &size);
    if (size < 1 || size > LARGEST_ITEM) {
        return SPT_REFUSE(error, place, "the NumPy header names no type; save the array again");
    }
    array->kind = *at;
    array->size = (size_t)size;
    array->stride = array->size * (*at == 'U' ? sizeof(uint32_t) : 1);
    if (*at == 'c') {
        array->kind = 'f';
        array->size /= 2;
        array->imaginary = array->real + array->size;
    }
    return SPT_OK;
}

static spt_status read_shape(const char *at, spt_place place, spt_array *array, spt_error *error)
{
    double count = 1;
    const bool opens = *at == '(';
    for (at += strspn(at, "( "); spt_is_digit(*at); at += strspn(at, "L, ")) {
        double extent = 0;
        at = scan_count(at, &extent);
        count *= extent;
        if (array->rank < SPT_MAX_ARRAY_RANK) {
            array->shape[array->rank] = (size_t)extent;
        }
        array->rank++;
    }
    if (!opens || *at != ')') {
        return SPT_REFUSE(error, place, "the NumPy header has no shape; save the array again");
    }
    array->count = (size_t)fmin(count, 0x1p53);
    return SPT_OK;
}

spt_status spt_npy_view(spt_bytes bytes, bool whole, spt_place place, spt_array *array,
                        spt_error *error)
{
    const size_t width = spt_bytes_match(bytes, VERSION_AT, "\x01") ? 2 : 4;
    const size_t start = LENGTH_AT + width;
    const size_t length =
        bytes.length >= start ? spt_unsigned_at(bytes.data + LENGTH_AT, width, false) : 0;
    if (!spt_is_npy(bytes) || bytes.length < start + length) {
        return SPT_REFUSE(error, place, "the NumPy header is damaged or cut short");
    }
    char header[LONGEST_HEADER + 1] = "";
    memcpy(header, bytes.data + start, length < LONGEST_HEADER ? length : LONGEST_HEADER);
    const char *order = value_of(header, "fortran_order");
    *array = (spt_array){
        .real = bytes.data + start + length, .shape = {1, 1, 1}, .by_columns = *order == 'T'};
    SPT_TRY(read_type(value_of(header, "descr"), place, array, error));
    SPT_TRY(read_shape(value_of(header, "shape"), place, array, error));
    if (*order != 'T' && *order != 'F') {
        return SPT_REFUSE(error, place, "the NumPy header has no order; save the array again");
    }
    const double needed = (double)array->count * (double)array->stride;
    const double present = (double)(bytes.length - start - length);
    if (whole && present != needed) {
        SPT_TRY(spt_check_size(1, (double)array->count, place, error));
        return SPT_REFUSE(error, place, "the array needs %.0f bytes, but %.0f follow; %s", needed,
                          present,
                          present < needed ? "the file is cut short"
                                           : "save one array to a file, or use numpy.savez");
    }
    return SPT_OK;
}

spt_status spt_read_npy(spt_import *in, spt_bytes bytes)
{
    spt_array array;
    SPT_TRY(spt_npy_view(bytes, true, spt_import_file(in), &array, in->error));
    return spt_import_dense(in, &array);
}
