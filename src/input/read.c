/* The public ways to read an operator. */
#include "base/memory.h"
#include "input/decode.h"
#include "input/matrices.h"
#include "input/reader.h"

#include <string.h>

static spt_status from_yaml(char *text, const char *file, const char *folder, spt_operator *op,
                            spt_error *error)
{
    op->file = strdup(file);
    if (op->file == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    spt_reader in = {.folder = folder, .allowance = SPT_MAX_FILE_BYTES, .op = op, .error = error};
    const spt_status status = spt_document_read(text, op->file, &in.document, error);
    if (status != SPT_OK) {
        spt_document_free(&in.document);
        return status;
    }
    return spt_read_operator(&in);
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
        status = from_yaml(decoded, file, folder, *op, error);
    }
    free(decoded);
    return spt_operator_keep_if_ok(status, op);
}

/* Where the name does not tell, a colon does: no operator file can do without one. */
static bool is_matrix_file(const char *path, const char *text)
{
    if (spt_has_extension(path, ".yaml") || spt_has_extension(path, ".yml")) {
        return false;
    }
    return spt_has_extension(path, ".mtx") || spt_has_extension(path, ".csv") ||
           spt_has_extension(path, ".tsv") || spt_is_market(text) || strchr(text, ':') == NULL;
}

static spt_status name_after_file(spt_operator *op, const char *file, spt_error *error)
{
    const char *dot = strrchr(file, '.');
    char *name = NULL;
    const spt_status status = spt_decode(
        file, dot != NULL && dot > file ? (size_t)(dot - file) : strlen(file), file, &name, NULL);
    op->name = name; /* none if it has control characters */
    return status == SPT_NO_MEMORY ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

static spt_status from_file(const char *path, char *text, spt_operator *op, spt_error *error)
{
    const char *slash = strrchr(path, '/');
    const char *file = slash != NULL ? slash + 1 : path;
    SPT_TRY(name_after_file(op, file, error));
    if (is_matrix_file(path, text)) {
        return spt_read_matrix(text, (spt_place){.file = path, .line = 1}, &op->finite.matrix,
                               error);
    }
    char *folder = strndup(path, (size_t)(file - path));
    const spt_status status =
        folder != NULL ? from_yaml(text, path, folder, op, error) : SPT_OUT_OF_MEMORY(error);
    free(folder);
    return status;
}

spt_status spt_operator_read(const char *path, spt_operator **op, spt_error *error)
{
    SPT_TRY(spt_operator_new(SPT_LINE, op, error));
    size_t allowance = SPT_MAX_FILE_BYTES;
    char *text = NULL;
    spt_status status = path != NULL ? spt_read_text(path, (spt_place){0}, &allowance, &text, error)
                                     : SPT_FAIL(error, SPT_BAD_INPUT, "the path is NULL");
    if (status == SPT_OK) {
        status = from_file(path, text, *op, error);
    }
    free(text);
    return spt_operator_keep_if_ok(status, op);
}
