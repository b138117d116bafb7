#include "input/import.h"

#include <string.h>

enum { MOST_NOTE_BYTES = 1 << 14 }; /* an operator may name thousands of files alike */

spt_status spt_import_shape(spt_import *in, double rows, double columns, double entries,
                            spt_place place)
{
    if (rows != floor(rows) || columns != floor(columns) || entries != floor(entries) ||
        entries < 0) {
        return SPT_REFUSE(in->error, place, "the sizes must be whole numbers");
    }
    SPT_TRY(spt_check_shape(rows, columns, entries, place, in->error));
    in->rows = (size_t)rows;
    in->columns = (size_t)columns;
    return SPT_OK;
}

static bool is_index(double index, size_t count)
{
    return index >= 0 && index < (double)count && index == floor(index);
}

spt_status spt_import_entry(spt_import *in, double row, double column, double complex value,
                            spt_place place)
{
    if (!is_index(row, in->rows) || !is_index(column, in->columns)) {
        return SPT_REFUSE(in->error, place,
                          "row %.15g, column %.15g (counted from 1) is not in a %zu x %zu matrix",
                          row + 1, column + 1, in->rows, in->columns);
    }
    if (!spt_entry_fits(value)) {
        spt_error cause;
        (void)spt_check_entry(value, (spt_place){0}, &cause);
        return SPT_REFUSE(in->error, place, "row %.0f, column %.0f: %s", row + 1, column + 1,
                          cause.message);
    }
    spt_builder_add(&in->builder, (size_t)row, (size_t)column, value);
    return SPT_OK;
}

void spt_import_note(spt_import *in, spt_place place, const char *format, ...)
{
    spt_error note;
    va_list arguments;
    va_start(arguments, format);
    (void)spt_vformat(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    /* Notes are stored with the result, which should not depend on where the file lies. */
    const char *slash = place.file != NULL ? strrchr(place.file, '/') : NULL;
    spt_report_at(&note,
                  (spt_place){.file = slash != NULL ? slash + 1 : place.file, .line = place.line},
                  "%s", note.message);
    if (in->notes->length < MOST_NOTE_BYTES) {
        spt_text_append(in->notes, note.message, strlen(note.message) + 1);
    }
}

void spt_import_note_shape(spt_import *in)
{
    if (in->rows != in->columns) {
        const bool like_triplets = in->columns == 3 && in->rows > in->columns;
        spt_import_note(in, spt_import_file(in),
                        "read as a %zu x %zu matrix; if it should be square, check that the file "
                        "is whole%s",
                        in->rows, in->columns,
                        like_triplets ? ", or if it lists row, column and value, give it the "
                                        "header of a Matrix Market file"
                                      : "");
    }
}

spt_status spt_check_diagonal(spt_symmetry symmetry, double complex value, spt_place place,
                              spt_error *error)
{
    if (spt_mirrored(symmetry, value) == value) {
        return SPT_OK;
    }
    return SPT_REFUSE(error, place, "the diagonal of a %s; correct the entry or the header",
                      symmetry == SPT_SKEW ? "skew-symmetric matrix is zero"
                                           : "Hermitian matrix is real");
}

bool spt_selection_offer(spt_selection *selection, const spt_import *in, const char *name,
                         size_t length, spt_variable_kind kind)
{
    const spt_excerpt shown = spt_excerpt_of(name, length);
    const size_t used = strlen(selection->names);
    const size_t room = sizeof selection->names - used;
    if (room > 2 * sizeof shown.text) {
        (void)spt_format(selection->names + used, room, "%s%s", used > 0 ? ", " : "",
                         length > 0 ? shown.text : "one with no name");
    } else if (selection->names[used - 1] != '.') {
        (void)spt_format(selection->names + used, room, ", ...");
    }
    selection->offered++;

    if (in->variable != NULL &&
        (strlen(in->variable) != length || memcmp(in->variable, name, length) != 0)) {
        return false;
    }
    /* A name that is given twice is in doubt, whatever the two values are. */
    const bool again = selection->rivals > 0 && strcmp(shown.text, selection->name.text) == 0;
    if (again || kind <= selection->kind) {
        selection->rivals += again || kind == selection->kind;
        return false;
    }
    selection->kind = kind;
    selection->name = shown;
    selection->rivals = 1;
    return true;
}

spt_status spt_selection_close(const spt_selection *selection, spt_import *in)
{
    const spt_place file = spt_import_file(in);
    in->named = true;
    if (selection->offered == 0) {
        return SPT_REFUSE(in->error, file, "the file holds no variable, or it is cut short");
    }
    if (selection->rivals == 0) {
        return SPT_REFUSE(in->error, file, "there is no variable '%s'; the file holds %s",
                          spt_excerpt_of(in->variable, strlen(in->variable)).text,
                          selection->names);
    }
    if (selection->rivals > 1 && in->variable != NULL) {
        return SPT_REFUSE(in->error, file, "'%s' is given %zu times; keep one of them",
                          selection->name.text, selection->rivals);
    }
    if (selection->rivals > 1) {
        return SPT_REFUSE(in->error, file,
                          "the file holds several variables (%s); pick one with --variable NAME, "
                          "or as FILE:NAME in an operator file",
                          selection->names);
    }
    if (selection->kind == SPT_NOT_NUMBERS) {
        return SPT_REFUSE(in->error, file,
                          "'%s' is not a two-dimensional array of numbers; save it as one",
                          selection->name.text);
    }
    if (selection->offered > 1 && in->variable == NULL) {
        spt_import_note(in, file, "took the matrix '%s', out of %s", selection->name.text,
                        selection->names);
    }
    return SPT_OK;
}
