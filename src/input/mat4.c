/* MAT-files of version 4. Each variable has five 32-bit numbers (its type, rows, columns, whether
 * it is complex, the length of its name), the name, the real parts by columns, and the imaginary
 * ones. matio is not used: it misplaces sparse entries that are not sorted by column, as SciPy's
 * may be. */
#include "base/memory.h"
#include "input/array.h"

#include <string.h>

typedef enum mat4_word { TYPE, ROWS, COLUMNS, IS_COMPLEX, NAME_LENGTH, WORDS } mat4_word;
typedef enum mat4_kind { FULL, TEXT, SPARSE } mat4_kind;

enum { HEADER_BYTES = 4 * WORDS, LONGEST_NAME = 1024 };

typedef struct mat4_variable {
    mat4_kind kind;
    const char *name;
    size_t name_length;
    spt_array array;
    size_t bytes; /* in all; 0 if the file ends before the variable does */
} mat4_variable;

/* False if no header is there. The type's decimal digits are: byte order, 0, precision, kind. */
static bool read_header(spt_bytes bytes, bool big_endian, mat4_variable *variable)
{
    static const spt_array precisions[] = {{.kind = 'f', .size = 8}, {.kind = 'f', .size = 4},
                                           {.kind = 'i', .size = 4}, {.kind = 'i', .size = 2},
                                           {.kind = 'u', .size = 2}, {.kind = 'u', .size = 1}};
    size_t words[WORDS] = {0};
    for (size_t i = 0; i < WORDS && bytes.length >= HEADER_BYTES; i++) {
        words[i] = spt_unsigned_at(bytes.data + 4 * i, 4, big_endian);
    }
    const size_t precision = words[TYPE] % 1000 / 10;
    if (words[TYPE] / 1000 != (big_endian ? 1 : 0) || precision >= SPT_COUNT(precisions) ||
        words[TYPE] % 10 > SPARSE || words[IS_COMPLEX] > 1 || words[NAME_LENGTH] == 0 ||
        words[NAME_LENGTH] > LONGEST_NAME) {
        return false;
    }
    *variable = (mat4_variable){.kind = (mat4_kind)(words[TYPE] % 10),
                                .name = bytes.data + HEADER_BYTES,
                                .array = precisions[precision]};
    spt_array *array = &variable->array;
    const size_t start = HEADER_BYTES + words[NAME_LENGTH];
    const size_t entry_bytes = array->size * (1 + words[IS_COMPLEX]);
    if ((double)start + (double)words[ROWS] * (double)words[COLUMNS] * (double)entry_bytes >
        (double)bytes.length) {
        return true;
    }
    array->big_endian = big_endian;
    array->stride = array->size;
    array->count = words[ROWS] * words[COLUMNS];
    array->real = bytes.data + start;
    array->imaginary = words[IS_COMPLEX] == 1 ? array->real + array->count * array->size : NULL;
    array->rank = 2;
    array->shape[0] = words[ROWS];
    array->shape[1] = words[COLUMNS];
    array->shape[2] = 1;
    array->by_columns = true;
    variable->name_length = strnlen(variable->name, words[NAME_LENGTH]);
    variable->bytes = start + array->count * entry_bytes;
    return true;
}

static bool find_variable(spt_bytes bytes, mat4_variable *variable)
{
    return read_header(bytes, false, variable) || read_header(bytes, true, variable);
}

bool spt_is_mat4(spt_bytes bytes)
{
    mat4_variable variable;
    return find_variable(bytes, &variable);
}

static double cell(const spt_array *table, size_t row, size_t column)
{
    return creal(spt_array_entry(table, row, column, 0));
}

/* A sparse matrix is a table of rows (i, j, re) or (i, j, re, im); the last has the shape. */
static spt_status read_sparse(spt_import *in, const spt_array *table)
{
    const spt_place file = spt_import_file(in);
    const size_t count = table->shape[0] - 1;
    SPT_TRY(
        spt_import_shape(in, cell(table, count, 0), cell(table, count, 1), (double)count, file));
    for (size_t k = 0; k < count; k++) {
        const double complex value =
            CMPLX(cell(table, k, 2), table->shape[1] == 4 ? cell(table, k, 3) : 0);
        SPT_TRY(spt_import_entry(in, cell(table, k, 0) - 1, cell(table, k, 1) - 1, value, file));
    }
    return SPT_OK;
}

static spt_variable_kind kind_of(const mat4_variable *variable)
{
    const spt_array *array = &variable->array;
    const size_t *shape = array->shape;
    if (variable->kind == SPARSE && shape[0] > 0 && (shape[1] == 3 || shape[1] == 4)) {
        return spt_kind_of_shape(cell(array, shape[0] - 1, 0), cell(array, shape[0] - 1, 1));
    }
    return variable->kind == FULL ? spt_kind_of_shape((double)shape[0], (double)shape[1])
                                  : SPT_NOT_NUMBERS;
}

spt_status spt_read_mat4(spt_import *in, spt_bytes bytes)
{
    spt_selection selection = {0};
    mat4_variable chosen = {.kind = TEXT};
    while (bytes.length > 0) {
        mat4_variable next;
        if (!find_variable(bytes, &next) || next.bytes == 0) {
            return spt_refuse_damaged_mat(in);
        }
        if (spt_selection_offer(&selection, in, next.name, next.name_length, kind_of(&next))) {
            chosen = next;
        }
        bytes = (spt_bytes){bytes.data + next.bytes, bytes.length - next.bytes};
    }
    SPT_TRY(spt_selection_close(&selection, in));
    return chosen.kind == SPARSE ? read_sparse(in, &chosen.array)
                                 : spt_import_dense(in, &chosen.array);
}
