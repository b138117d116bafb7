/* Telling the formats of a matrix apart. The content decides, not the file's name. */
#include "formula/characters.h"
#include "input/decode.h"
#include "input/matrices.h"

#include <stdlib.h>
#include <string.h>

bool spt_bytes_match(spt_bytes bytes, size_t offset, const char *signature)
{
    const size_t size = strlen(signature);
    return bytes.length >= offset + size && memcmp(bytes.data + offset, signature, size) == 0;
}

uint64_t spt_unsigned_at(const char *at, size_t size, bool big_endian)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++) {
        bits = bits << 8U | (unsigned char)at[big_endian ? i : size - 1 - i];
    }
    return bits;
}

static bool ends_with(const char *path, size_t length, const char *extension)
{
    return length >= strlen(extension) &&
           spt_starts_with(path + length - strlen(extension), extension);
}

bool spt_has_extension(const char *path, const char *extension)
{
    return ends_with(path, strlen(path), extension);
}

bool spt_is_named_as(const char *path, const char *extension)
{
    return ends_with(path, strlen(path) - (spt_has_extension(path, ".gz") ? strlen(".gz") : 0),
                     extension);
}

bool spt_is_binary_matrix(spt_bytes bytes)
{
    return spt_is_npy(bytes) || spt_is_zip(bytes) || spt_is_mat(bytes) || spt_is_mat4(bytes);
}

/* Makes the matrix of what a reader collected, if its `status` allows. */
static spt_status finish(spt_import *in, spt_status status, spt_matrix *matrix)
{
    *matrix = (spt_matrix){0};
    if (status == SPT_OK && in->variable != NULL && !in->named) {
        status = SPT_REFUSE(in->error, spt_import_file(in),
                            "the file holds one matrix, which has no name; do not ask for a "
                            "variable");
    }
    if (status == SPT_OK) {
        status = spt_builder_finish_shape(&in->builder, in->rows, in->columns, in->place, matrix,
                                          in->error);
    }
    if (status == SPT_OK && in->builder.repeated) {
        spt_import_note(in, spt_import_file(in),
                        "entries that are given for the same position were added, as at row %d, "
                        "column %d",
                        in->builder.repeat.row + 1, in->builder.repeat.column + 1);
    }
    spt_builder_free(&in->builder);
    if (status == SPT_OK && in->notes->failed) {
        spt_matrix_free(matrix);
        return SPT_OUT_OF_MEMORY(in->error);
    }
    return status;
}

static spt_status read_text(spt_import *in, const char *text)
{
    if (spt_is_market(text)) {
        return spt_read_market(in, text);
    }
    if (spt_is_octave_text(text)) {
        return spt_read_octave_text(in, text);
    }
    if (spt_is_harwell_boeing(text)) {
        return spt_read_harwell_boeing(in, text);
    }
    /* Without its banner, a list of coordinates would pass for a table of three columns. */
    if (in->place.file != NULL && spt_is_named_as(in->place.file, ".mtx")) {
        return spt_read_market(in, text);
    }
    return spt_is_printed(text) ? spt_read_printed(in, text) : spt_read_table(in, text);
}

spt_status spt_import_text(spt_import *in, const char *text, spt_matrix *matrix)
{
    return finish(in, read_text(in, text), matrix);
}

static spt_status read_bytes(spt_import *in, spt_bytes bytes)
{
    if (spt_is_npy(bytes)) {
        return spt_read_npy(in, bytes);
    }
    if (spt_is_zip(bytes)) {
        return spt_read_npz(in, bytes);
    }
    if (spt_is_mat(bytes)) {
        return spt_read_mat(in, bytes);
    }
    if (spt_is_mat4(bytes)) {
        return spt_read_mat4(in, bytes);
    }
    char *text = NULL;
    SPT_TRY(spt_decode(bytes.data, bytes.length, in->place.file, &text, in->error));
    const spt_status status = read_text(in, text);
    free(text);
    return status;
}

spt_status spt_import_bytes(spt_import *in, spt_bytes bytes, spt_matrix *matrix)
{
    return finish(in, read_bytes(in, bytes), matrix);
}
