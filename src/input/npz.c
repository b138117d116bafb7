/* NumPy's .npz: a zip archive of .npy files. Either each is a variable, or together they are the
 * parts of one sparse matrix of SciPy's. */
#include "base/memory.h"
#include "input/array.h"
#include "input/load.h"

#include <zip.h>

#include <string.h>

enum {
    HEADER_BYTES = 4096, /* enough of a member to hold its header */
    MOST_PARTS = 5       /* format, shape, data and two arrays of indices */
};

static const char suffix[] = ".npy";

typedef struct npz {
    spt_import *import;
    zip_t *archive;
    char *parts[MOST_PARTS]; /* the members that were unpacked */
    size_t part_count;
} npz;

bool spt_is_zip(spt_bytes bytes)
{
    return spt_bytes_match(bytes, 0, "PK\x03\x04") || spt_bytes_match(bytes, 0, "PK\x05\x06");
}

static spt_status refuse_archive(const spt_import *in, zip_error_t *cause)
{
    if (zip_error_code_zip(cause) == ZIP_ER_MEMORY) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    return SPT_REFUSE(in->error, spt_import_file(in),
                      "the archive is damaged or cut short (%s); copy or save it again",
                      zip_error_strerror(cause));
}

/* Unpacks up to `room` bytes. The checksum is tested if the member is shorter than that. */
static spt_status unpack(const npz *in, zip_uint64_t index, char *bytes, size_t room,
                         size_t *length)
{
    zip_file_t *member = zip_fopen_index(in->archive, index, 0);
    if (member == NULL) {
        return refuse_archive(in->import, zip_get_error(in->archive));
    }
    zip_int64_t got = 1;
    for (*length = 0; got > 0 && *length<room; *length += got> 0 ? (size_t)got : 0) {
        got = zip_fread(member, bytes + *length, room - *length);
    }
    const spt_status status =
        got < 0 ? refuse_archive(in->import, zip_file_get_error(member)) : (spt_status)SPT_OK;
    (void)zip_fclose(member);
    return status;
}

static spt_status load_member(npz *in, zip_uint64_t index, spt_array *array)
{
    spt_import *import = in->import;
    *array = (spt_array){0};
    zip_stat_t facts;
    if (zip_stat_index(in->archive, index, 0, &facts) != 0) {
        return refuse_archive(import, zip_get_error(in->archive));
    }
    if (facts.size > import->allowance) {
        return spt_refuse_size(import->place.file, import->error);
    }
    import->allowance -= facts.size;
    char *bytes = spt_allocate(facts.size + 1, 1);
    if (bytes == NULL) {
        return SPT_OUT_OF_MEMORY(import->error);
    }
    in->parts[in->part_count++] = bytes;
    size_t length = 0;
    SPT_TRY(unpack(in, index, bytes, facts.size + 1, &length));
    if (length != facts.size) {
        return SPT_REFUSE(import->error, spt_import_file(import),
                          "the archive is damaged: a member is not of the size that it states");
    }
    return spt_npy_view((spt_bytes){bytes, length}, true, spt_import_file(import), array,
                        import->error);
}

static bool has_member(const npz *in, const char *name)
{
    return zip_name_locate(in->archive, name, 0) >= 0;
}

/* Loads a part of a sparse matrix, which must be numbers in `rank` dimensions. */
static spt_status load_part(npz *in, const char *name, size_t rank, spt_array *array)
{
    const zip_int64_t index = zip_name_locate(in->archive, name, 0);
    if (index >= 0) {
        SPT_TRY(load_member(in, (zip_uint64_t)index, array));
    }
    if (index < 0 || array->rank != rank || !spt_array_is_numeric(array)) {
        return SPT_REFUSE(in->import->error, spt_import_file(in->import),
                          "the sparse matrix has no usable %s; save it with scipy.sparse.save_npz",
                          name);
    }
    return SPT_OK;
}

/* Entry k is data[k] at (row[k], col[k]), or at coords[:, k]. */
static spt_status read_coordinates(npz *in, const spt_array *data)
{
    spt_array rows;
    spt_array columns;
    const bool joined = has_member(in, "coords.npy");
    SPT_TRY(load_part(in, joined ? "coords.npy" : "row.npy", joined ? 2 : 1, &rows));
    columns = rows;
    if (!joined) {
        SPT_TRY(load_part(in, "col.npy", 1, &columns));
    }
    const spt_place file = spt_import_file(in->import);
    if (rows.count != columns.count || rows.count != data->count * (joined ? 2 : 1) ||
        (joined && rows.shape[0] != 2)) {
        return SPT_REFUSE(in->import->error, file,
                          "the sparse matrix is damaged: its rows, columns and values differ in "
                          "number");
    }
    for (size_t k = 0; k < data->count; k++) {
        const double complex i = joined ? spt_array_entry(&rows, 0, k, 0) : spt_array_at(&rows, k);
        const double complex j =
            joined ? spt_array_entry(&rows, 1, k, 0) : spt_array_at(&columns, k);
        SPT_TRY(spt_import_entry(in->import, creal(i), creal(j), spt_array_at(data, k), file));
    }
    return SPT_OK;
}

/* A[j - offsets[k], j] = data[k, j]; what falls outside the matrix is padding. */
static spt_status read_diagonals(npz *in, const spt_array *data)
{
    spt_import *import = in->import;
    spt_array offsets;
    SPT_TRY(load_part(in, "offsets.npy", 1, &offsets));
    if (offsets.count != data->shape[0]) {
        return SPT_REFUSE(import->error, spt_import_file(import),
                          "the sparse matrix is damaged: it needs one offset for each diagonal");
    }
    for (size_t k = 0; k < offsets.count; k++) {
        for (size_t j = 0; j < data->shape[1] && j < import->columns; j++) {
            const double i = (double)j - creal(spt_array_at(&offsets, k));
            if (i >= 0 && i < (double)import->rows) {
                SPT_TRY(spt_import_entry(import, i, (double)j, spt_array_entry(data, k, j, 0),
                                         spt_import_file(import)));
            }
        }
    }
    return SPT_OK;
}

/* SciPy's three letters for the layout, stored as bytes or as UTF-32. */
static spt_status read_layout(npz *in, char layout[4])
{
    spt_array word;
    SPT_TRY(load_member(in, (zip_uint64_t)zip_name_locate(in->archive, "format.npy", 0), &word));
    const size_t unit = word.stride / 3;
    const bool text = (word.kind == 'S' || word.kind == 'U') && word.size == 3 && word.count == 1;
    for (size_t i = 0; i < 3 && text; i++) {
        layout[i] = (char)spt_unsigned_at(word.real + i * unit, unit, word.big_endian);
    }
    return SPT_OK;
}

static spt_status read_sparse(npz *in)
{
    const spt_place file = spt_import_file(in->import);
    char layout[4] = "";
    SPT_TRY(read_layout(in, layout));
    const bool blocks = strcmp(layout, "bsr") == 0;
    const bool by_rows = blocks || strcmp(layout, "csr") == 0;
    const bool diagonals = strcmp(layout, "dia") == 0;
    const bool coordinates = strcmp(layout, "coo") == 0;
    spt_array shape;
    SPT_TRY(load_part(in, "shape.npy", 1, &shape));
    if (shape.count != 2 || !(by_rows || diagonals || coordinates || strcmp(layout, "csc") == 0)) {
        return SPT_REFUSE(in->import->error, file,
                          "a sparse matrix must have two dimensions, and the format csr, csc, "
                          "coo, dia or bsr");
    }
    spt_array data;
    SPT_TRY(load_part(in, "data.npy", blocks ? 3 : diagonals ? 2 : 1, &data));
    SPT_TRY(spt_import_shape(in->import, creal(spt_array_at(&shape, 0)),
                             creal(spt_array_at(&shape, 1)), (double)data.count, file));
    if (diagonals || coordinates) {
        return diagonals ? read_diagonals(in, &data) : read_coordinates(in, &data);
    }
    spt_array starts;
    spt_array indices;
    SPT_TRY(load_part(in, "indptr.npy", 1, &starts));
    SPT_TRY(load_part(in, "indices.npy", 1, &indices));
    return spt_import_compressed(in->import, &starts, &indices, &data, by_rows);
}

static spt_status member_kind(const npz *in, zip_uint64_t index, spt_variable_kind *kind)
{
    char start[HEADER_BYTES];
    size_t length = 0;
    SPT_TRY(unpack(in, index, start, sizeof start, &length));
    spt_array array;
    const bool numbers =
        spt_npy_view((spt_bytes){start, length}, false, (spt_place){0}, &array, NULL) == SPT_OK &&
        spt_array_is_numeric(&array) && array.rank <= 2;
    *kind = numbers ? spt_kind_of_shape((double)array.shape[0], (double)array.shape[1])
                    : SPT_NOT_NUMBERS;
    return SPT_OK;
}

static spt_status read_dense(npz *in)
{
    spt_selection selection = {0};
    zip_uint64_t chosen = 0;
    const zip_int64_t members = zip_get_num_entries(in->archive, 0);
    for (zip_uint64_t i = 0; (zip_int64_t)i < members; i++) {
        const char *name = zip_get_name(in->archive, i, 0);
        if (name == NULL) {
            return refuse_archive(in->import, zip_get_error(in->archive));
        }
        const size_t stem = strlen(name) - strlen(suffix);
        if (strlen(name) > strlen(suffix) && strcmp(name + stem, suffix) == 0) {
            spt_variable_kind kind = SPT_NOT_NUMBERS;
            SPT_TRY(member_kind(in, i, &kind));
            chosen = spt_selection_offer(&selection, in->import, name, stem, kind) ? i : chosen;
        }
    }
    if (selection.offered == 0) {
        return SPT_REFUSE(in->import->error, spt_import_file(in->import),
                          "this is a workbook, or a zip archive with no NumPy array; save the "
                          "table as CSV, or unpack the archive");
    }
    /* The header of a member that is no matrix gives a better cause than the selection can. */
    spt_array array = {0};
    if (selection.rivals == 1) {
        SPT_TRY(load_member(in, chosen, &array));
    }
    SPT_TRY(spt_selection_close(&selection, in->import));
    return spt_import_dense(in->import, &array);
}

spt_status spt_read_npz(spt_import *in, spt_bytes bytes)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes.data, bytes.length, 0, &cause);
    npz file = {.import = in,
                .archive =
                    source != NULL ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL};
    spt_status status = SPT_OK;
    if (file.archive == NULL) {
        status = refuse_archive(in, &cause);
        zip_source_free(source); /* an open archive owns it */
    } else {
        const bool sparse = has_member(&file, "format.npy") && has_member(&file, "shape.npy");
        status = sparse ? read_sparse(&file) : read_dense(&file);
        zip_discard(file.archive);
    }
    for (size_t i = 0; i < file.part_count; i++) {
        free(file.parts[i]);
    }
    zip_error_fini(&cause);
    return status;
}
