/* MATLAB's MAT-files from version 5 on, through matio.
 *
 * matio is loaded when such a file is met: with HDF5 it brings in some thirty libraries, which
 * would slow the start of every run. It reads a file that is cut short as if zeros followed, and
 * sets no limit on unpacking, so it is given a copy that has been checked and unpacked here. */
#include "base/memory.h"
#include "base/system.h"
#include "input/array.h"
#include "input/load.h"

#include <matio.h>

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef SPT_MATIO_LIBRARY /* the build gives the name with its version */
#define SPT_MATIO_LIBRARY "libmatio.so"
#endif

enum {
    /* A header of text ends with the version and a mark of the byte order.
     * Version 7.3 goes on as HDF5, and the others with elements: a type, a size, the content. */
    VERSION_AT = 124,
    ORDER_MARK_AT = 126,
    HEADER_BYTES = 128,
    TAG_BYTES = 8,
    DEEPEST_STRUCT = 8,
    LONGEST_NAME = 64 * (DEEPEST_STRUCT + 1)
};

typedef struct matio_library {
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_VarReadNextInfo) *next_info;
    __typeof__(Mat_VarReadDataAll) *read_data;
    __typeof__(Mat_VarFree) *free;
    __typeof__(Mat_VarGetNumberOfFields) *field_count;
    __typeof__(Mat_VarGetStructFieldnames) *field_names;
    __typeof__(Mat_VarGetStructFieldByIndex) *field;
    /* HDF5's, which prints its errors unless this thread's handler is unset; NULL without HDF5. */
    int (*get_handler)(int64_t stack, void **handler, void **data);
    int (*set_handler)(int64_t stack, void *handler, void *data);
} matio_library;

typedef struct mat_file {
    spt_import *import;
    matio_library matio;
    size_t bytes; /* the most that the numbers of one variable can take in the file */
    spt_selection selection;
    matvar_t *chosen;
    matvar_t *owner; /* `chosen`, or the struct that holds it */
} mat_file;

/* ---- The file's outer structure ---- */

bool spt_is_mat(spt_bytes bytes)
{
    return (spt_bytes_match(bytes, ORDER_MARK_AT, "IM") && bytes.data[VERSION_AT] == 0) ||
           (spt_bytes_match(bytes, ORDER_MARK_AT, "MI") && bytes.data[VERSION_AT + 1] == 0);
}

spt_status spt_refuse_damaged_mat(const spt_import *in)
{
    return SPT_REFUSE(in->error, spt_import_file(in),
                      "the MAT-file is damaged or cut short; copy or save it again");
}

spt_status spt_unpack_mat(spt_import *in, spt_bytes bytes, spt_text *plain)
{
    const bool big_endian = bytes.data[ORDER_MARK_AT] == 'M';
    spt_text_append(plain, bytes.data, HEADER_BYTES);
    for (size_t at = HEADER_BYTES; at < bytes.length && !plain->failed;) {
        const char *tag = bytes.data + at;
        const size_t size =
            bytes.length - at >= TAG_BYTES ? spt_unsigned_at(tag + 4, 4, big_endian) : bytes.length;
        if (at + TAG_BYTES + size > bytes.length) {
            return spt_refuse_damaged_mat(in);
        }
        at += TAG_BYTES + size;
        if (spt_unsigned_at(tag, 4, big_endian) != MAT_T_COMPRESSED) {
            spt_text_append(plain, tag, TAG_BYTES + size);
            continue;
        }
        const size_t start = plain->length;
        SPT_TRY(spt_inflate((spt_bytes){tag + TAG_BYTES, size}, in->allowance + bytes.length,
                            in->place.file, plain, in->error));
        if (plain->length < start + TAG_BYTES) {
            return spt_refuse_damaged_mat(in);
        }
        /* Writers may misstate the inner size, since no reader of a compressed element needs it. */
        const size_t inner = plain->length - start - TAG_BYTES;
        for (size_t i = 0; i < 4; i++) {
            plain->data[start + 4 + (big_endian ? 3 - i : i)] = (char)(inner >> 8 * i);
        }
    }
    const size_t growth = plain->length > bytes.length ? plain->length - bytes.length : 0;
    in->allowance -= growth < in->allowance ? growth : in->allowance;
    return plain->failed ? SPT_OUT_OF_MEMORY(in->error) : SPT_OK;
}

/* ---- Variables ---- */

/* Offers a variable, or if it is a single struct, its fields as `name.field`. */
static void offer(mat_file *in, matvar_t *variable, const char *name, int depth)
{
    const bool flat = variable->rank == 2 && variable->dims != NULL;
    if (flat && variable->class_type == MAT_C_STRUCT && variable->dims[0] == 1 &&
        variable->dims[1] == 1 && variable->data != NULL && depth < DEEPEST_STRUCT) {
        char *const *names = in->matio.field_names(variable);
        for (size_t i = 0; names != NULL && i < in->matio.field_count(variable); i++) {
            matvar_t *field = in->matio.field(variable, i, 0);
            if (field != NULL && names[i] != NULL) {
                char path[LONGEST_NAME];
                (void)spt_format(path, sizeof path, "%s.%s", name, names[i]);
                offer(in, field, path, depth + 1);
            }
        }
        return;
    }
    const spt_variable_kind kind =
        flat && variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64
            ? spt_kind_of_shape((double)variable->dims[0], (double)variable->dims[1])
            : SPT_NOT_NUMBERS;
    if (spt_selection_offer(&in->selection, in->import, name, strlen(name), kind)) {
        in->chosen = variable;
    }
}

/* A list of numbers that matio has read; `data` is a pair of lists if they are complex. */
static spt_array view(enum matio_types type, const void *data, bool is_complex, size_t count)
{
    static const spt_array types[] = {
        [MAT_T_INT8] = {.kind = 'i', .size = 1},   [MAT_T_UINT8] = {.kind = 'u', .size = 1},
        [MAT_T_INT16] = {.kind = 'i', .size = 2},  [MAT_T_UINT16] = {.kind = 'u', .size = 2},
        [MAT_T_INT32] = {.kind = 'i', .size = 4},  [MAT_T_UINT32] = {.kind = 'u', .size = 4},
        [MAT_T_INT64] = {.kind = 'i', .size = 8},  [MAT_T_UINT64] = {.kind = 'u', .size = 8},
        [MAT_T_SINGLE] = {.kind = 'f', .size = 4}, [MAT_T_DOUBLE] = {.kind = 'f', .size = 8}};
    const mat_complex_split_t *parts = is_complex ? data : NULL;
    spt_array array = types[(size_t)type < SPT_COUNT(types) ? type : MAT_T_UNKNOWN];
    array.big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    array.stride = array.size;
    array.real = parts != NULL ? parts->Re : data;
    array.imaginary = parts != NULL ? parts->Im : NULL;
    array.count = array.real != NULL && spt_array_is_numeric(&array) ? count : 0;
    array.rank = 1;
    array.shape[0] = array.count;
    array.shape[1] = array.shape[2] = 1;
    array.by_columns = true;
    return array;
}

static spt_status read_chosen(mat_file *in, mat_t *file)
{
    spt_import *import = in->import;
    const spt_place place = spt_import_file(import);
    matvar_t *variable = in->chosen;
    const bool sparse = variable->class_type == MAT_C_SPARSE;
    const double rows = (double)variable->dims[0];
    const double columns = (double)variable->dims[1];
    SPT_TRY(spt_import_shape(import, rows, columns, sparse ? 0 : rows * columns, place));
    const size_t count = sparse ? 0 : import->rows * import->columns;
    if (count > in->bytes || in->matio.read_data(file, variable) != 0 || variable->data == NULL) {
        return spt_refuse_damaged_mat(import);
    }
    if (sparse) {
        const mat_sparse_t *parts = variable->data;
        const spt_array starts = view(MAT_T_UINT32, parts->jc, false, parts->njc);
        const spt_array indices = view(MAT_T_UINT32, parts->ir, false, parts->nir);
        const spt_array values =
            view(variable->data_type, parts->data, variable->isComplex != 0, parts->ndata);
        SPT_TRY(spt_import_shape(import, rows, columns, (double)values.count, place));
        return spt_import_compressed(import, &starts, &indices, &values, false);
    }
    spt_array array = view(variable->data_type, variable->data, variable->isComplex != 0, count);
    if (array.count != count || variable->nbytes < count * array.size) {
        return spt_refuse_damaged_mat(import);
    }
    array.rank = 2;
    array.shape[0] = import->rows;
    array.shape[1] = import->columns;
    return spt_import_dense(import, &array);
}

static spt_status read_variables(mat_file *in, const char *path)
{
    mat_t *file = in->matio.open(path, MAT_ACC_RDONLY);
    if (file == NULL) {
        return spt_refuse_damaged_mat(in->import);
    }
    for (matvar_t *next = in->matio.next_info(file); next != NULL;
         next = in->matio.next_info(file)) {
        const matvar_t *before = in->chosen;
        if (next->name != NULL && *next->name != '\0') { /* MATLAB's own data have no name */
            offer(in, next, next->name, 0);
        }
        in->matio.free(in->chosen != before ? in->owner : next);
        in->owner = in->chosen != before ? next : in->owner;
    }
    spt_status status = spt_selection_close(&in->selection, in->import);
    if (status == SPT_OK && in->chosen != NULL) {
        status = read_chosen(in, file);
    }
    in->matio.free(in->owner);
    (void)in->matio.close(file);
    return status;
}

/* ---- Calling matio ---- */

/* ISO C has no cast from dlsym's result to a function pointer, so it is copied. */
static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static spt_status read_with_matio(spt_import *import, const char *path, size_t bytes)
{
    mat_file in = {.import = import, .bytes = bytes};
    matio_library *matio = &in.matio;
    /* HDF5 registers handlers for the end of threads, so it must never be unloaded. */
    void *library = dlopen(SPT_MATIO_LIBRARY, RTLD_LAZY | RTLD_NODELETE);
    spt_status status = SPT_OK;
    if (library != NULL && find(library, "Mat_Open", &matio->open) &&
        find(library, "Mat_Close", &matio->close) &&
        find(library, "Mat_VarReadNextInfo", &matio->next_info) &&
        find(library, "Mat_VarReadDataAll", &matio->read_data) &&
        find(library, "Mat_VarFree", &matio->free) &&
        find(library, "Mat_VarGetNumberOfFields", &matio->field_count) &&
        find(library, "Mat_VarGetStructFieldnames", &matio->field_names) &&
        find(library, "Mat_VarGetStructFieldByIndex", &matio->field)) {
        void *handler = NULL;
        void *data = NULL;
        const bool silenced = find(library, "H5Eget_auto2", &matio->get_handler) &&
                              find(library, "H5Eset_auto2", &matio->set_handler) &&
                              matio->get_handler(0, &handler, &data) >= 0 &&
                              matio->set_handler(0, NULL, NULL) >= 0;
        status = read_variables(&in, path);
        if (silenced) {
            (void)matio->set_handler(0, handler, data);
        }
    } else {
        status = SPT_FAIL(import->error, SPT_FAILED,
                          "MAT-files are read by matio, which cannot be loaded (%s); install it",
                          dlerror());
    }
    if (library != NULL) {
        (void)dlclose(library);
    }
    return status;
}

/* matio reads only from a path, so the bytes go into a scratch file. */
static spt_status read_from_memory(spt_import *in, spt_bytes bytes)
{
    char path[SPT_SCRATCH_PATH];
    const int file = spt_scratch_file(path);
    bool written = file >= 0;
    for (size_t done = 0; written && done < bytes.length;) {
        const ssize_t more = write(file, bytes.data + done, bytes.length - done);
        written = more > 0 || errno == EINTR;
        done += more > 0 ? (size_t)more : 0;
    }
    written = written && lseek(file, 0, SEEK_SET) == 0;
    const spt_status status =
        written ? read_with_matio(in, path, bytes.length) : SPT_OUT_OF_MEMORY(in->error);
    if (file >= 0) {
        (void)close(file);
    }
    return status;
}

/* HDF5 insists on a file that has a name. Its compressed arrays are bounded by their shape. */
static spt_status read_v73(spt_import *in, spt_bytes bytes)
{
    struct stat facts;
    if (stat(in->place.file, &facts) != 0 || !S_ISREG(facts.st_mode) ||
        (size_t)facts.st_size != bytes.length) {
        return SPT_REFUSE(in->error, spt_import_file(in),
                          "a MAT-file of version 7.3 cannot be read through gzip or a pipe; name "
                          "the file itself");
    }
    return read_with_matio(in, in->place.file, SIZE_MAX);
}

spt_status spt_read_mat(spt_import *in, spt_bytes bytes)
{
    if (spt_unsigned_at(bytes.data + VERSION_AT, 2, bytes.data[ORDER_MARK_AT] == 'M') ==
        MAT_FT_MAT73) {
        return read_v73(in, bytes);
    }
    spt_text plain = {0};
    spt_status status = spt_unpack_mat(in, bytes, &plain);
    if (status == SPT_OK) {
        status = read_from_memory(in, (spt_bytes){plain.data, plain.length});
    }
    spt_text_free(&plain);
    return status;
}
