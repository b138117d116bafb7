/* The public ways to read an operator. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/decode.h"
#include "input/load.h"
#include "input/matrices.h"
#include "input/reader.h"
#include "input/scan.h"
#include "options/options.h"

#include <string.h>

static spt_status from_yaml(char *text, const char *file, const char *folder, const char *variable,
                            spt_operator *op, spt_error *error)
{
    op->file = strdup(file);
    if (op->file == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    spt_reader in = {.folder = folder,
                     .variable = variable,
                     .allowance = SPT_MAX_FILE_BYTES,
                     .op = op,
                     .error = error};
    const spt_status status = spt_document_read(text, op->file, &in.document, error);
    if (status != SPT_OK) {
        spt_document_free(&in.document);
        return status;
    }
    SPT_TRY(spt_read_operator(&in));
    if (variable != NULL && in.allowance == SPT_MAX_FILE_BYTES) {
        return SPT_REFUSE(error, (spt_place){.file = file},
                          "--variable picks a matrix from a matrix file, but this operator file "
                          "names none");
    }
    return SPT_OK;
}

spt_status spt_operator_parse(const char *text, size_t length, const char *folder,
                              spt_operator **op, spt_error *error)
{
    static const char file[] = "operator";
    SPT_TRY(spt_operator_new(SPT_LINE, op, error));
    char *decoded = NULL;
    spt_status status = text != NULL ? spt_decode(text, length, file, &decoded, error)
                                     : SPT_FAIL(error, SPT_BAD_INPUT, "the text is NULL");
    if (status == SPT_OK) {
        status = from_yaml(decoded, file, folder, NULL, *op, error);
    }
    free(decoded);
    return spt_operator_keep_if_ok(status, op);
}

/* Whether a colon follows a word. Comments do not count, nor Octave's prompt, nor lines that start
 * with a digit, as Julia's "2x2 ... with 4 stored entries:" does. */
static bool has_key(const char *text)
{
    for (spt_line line = spt_before_lines(text, (spt_place){0}); spt_next_line(&line);) {
        const char *start = spt_skip_blanks(line.start);
        const bool printed = spt_is_digit(*start) || spt_starts_with(start, "octave:");
        const char *colon = printed ? line.end : start + strcspn(start, ":#%\n");
        const char *end = colon;
        while (end > start && (end[-1] == ' ' || (unsigned char)end[-1] >= 0x80)) {
            end--;
        }
        if (*colon == ':' && (end == start || spt_is_letter(end[-1]) || strchr("\"'", end[-1]))) {
            return true;
        }
    }
    return false;
}

/* Where the name does not tell, a key does: no operator file can do without one. */
static bool is_matrix_file(const char *path, const char *text)
{
    if (spt_is_named_as(path, ".yaml") || spt_is_named_as(path, ".yml")) {
        return false;
    }
    return spt_is_named_as(path, ".mtx") || spt_is_named_as(path, ".csv") ||
           spt_is_named_as(path, ".tsv") || spt_is_market(text) || spt_is_octave_text(text) ||
           spt_is_harwell_boeing(text) || !has_key(text);
}

static spt_status name_after_file(spt_operator *op, const char *file, spt_error *error)
{
    const size_t length = strlen(file) - (spt_has_extension(file, ".gz") ? strlen(".gz") : 0);
    size_t stem = length;
    for (size_t i = 1; i < length; i++) {
        stem = file[i] == '.' ? i : stem;
    }
    char *name = NULL;
    const spt_status status = spt_decode(file, stem, file, &name, NULL);
    op->name = name; /* none if it has control characters */
    return status == SPT_NO_MEMORY ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

/* Frees `bytes` as soon as it can, since the file may be large. */
static spt_status from_bytes(spt_import *in, spt_text *bytes, const char *folder, spt_operator *op)
{
    const char *file = in->place.file;
    const spt_bytes content = {bytes->data, bytes->length};
    if (spt_is_binary_matrix(content)) {
        return spt_import_bytes(in, content, &op->finite.matrix);
    }
    char *text = NULL;
    SPT_TRY(spt_decode(content.data, content.length, file, &text, in->error));
    spt_text_free(bytes);
    const spt_status status = is_matrix_file(file, text)
                                  ? spt_import_text(in, text, &op->finite.matrix)
                                  : from_yaml(text, file, folder, in->variable, op, in->error);
    free(text);
    return status;
}

static spt_status from_file(const char *path, const char *variable, spt_operator *op,
                            spt_error *error)
{
    spt_import in = {.place = {.file = spt_file_label(path), .line = 1},
                     .variable = variable,
                     .allowance = SPT_MAX_FILE_BYTES,
                     .notes = &op->file_notes,
                     .error = error};
    const char *slash = strrchr(path, '/');
    const char *file = slash != NULL ? slash + 1 : path;
    if (strcmp(path, "-") != 0) {
        SPT_TRY(name_after_file(op, file, error));
    }
    char *folder = strndup(path, (size_t)(file - path));
    spt_text bytes = {0};
    spt_status status = folder != NULL
                            ? spt_load(path, (spt_place){0}, &in.allowance, &bytes, error)
                            : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK) {
        status = from_bytes(&in, &bytes, folder, op);
    }
    spt_text_free(&bytes);
    free(folder);
    return status;
}

spt_status spt_operator_read_with(const char *path, const spt_options *options, spt_operator **op,
                                  spt_error *error)
{
    SPT_TRY(spt_operator_new(SPT_LINE, op, error));
    const char *variable = options != NULL ? spt_settings_find(&options->given, "variable") : NULL;
    const spt_status status = path != NULL ? from_file(path, variable, *op, error)
                                           : SPT_FAIL(error, SPT_BAD_INPUT, "the path is NULL");
    return spt_operator_keep_if_ok(status, op);
}

spt_status spt_operator_read(const char *path, spt_operator **op, spt_error *error)
{
    return spt_operator_read_with(path, NULL, op, error);
}
