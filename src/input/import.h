/* Reading one finite matrix: what the readers of all file formats share. */
#ifndef SPT_INPUT_IMPORT_H
#define SPT_INPUT_IMPORT_H

#include "base/text.h"
#include "operator/matrix.h"

/* The caller sets the first five fields. A format's reader sets the shape and adds the entries. */
typedef struct spt_import {
    spt_place place;      /* where the file or the text starts */
    const char *variable; /* the matrix that was asked for by name, or NULL */
    size_t allowance;     /* bytes that may still be read or unpacked */
    spt_text *notes;      /* takes a string for each choice that the user should know of */
    spt_error *error;

    size_t rows, columns;
    spt_builder builder;
    bool named; /* the format has names, so `variable` was heeded */
} spt_import;

/* The file as a whole, with no line. */
static inline spt_place spt_import_file(const spt_import *in)
{
    return (spt_place){.file = in->place.file};
}

/* Sets the shape that `place` states, unless it or the count of stored entries is past a limit. */
spt_status spt_import_shape(spt_import *in, double rows, double columns, double entries,
                            spt_place place);

/* Adds an entry, counted from 0, unless it lies outside the shape or is no usable number. */
spt_status spt_import_entry(spt_import *in, double row, double column, double complex value,
                            spt_place place);

/* Adds a note that starts with the file and the line of `place`. */
void spt_import_note(spt_import *in, spt_place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For a format that does not state its size: notes the shape, unless it is square. */
void spt_import_note_shape(spt_import *in);

typedef enum spt_symmetry { SPT_GENERAL, SPT_SYMMETRIC, SPT_SKEW, SPT_HERMITIAN } spt_symmetry;

/* A[j, i], given A[i, j]. */
static inline double complex spt_mirrored(spt_symmetry symmetry, double complex value)
{
    return symmetry == SPT_SKEW ? -value : symmetry == SPT_HERMITIAN ? conj(value) : value;
}

/* Refuses a diagonal entry that the symmetry rules out. */
spt_status spt_check_diagonal(spt_symmetry symmetry, double complex value, spt_place place,
                              spt_error *error);

/* ---- Files that hold several variables ---- */

/* With no name asked for, the variable of the highest kind is taken, if it is the only such. */
typedef enum spt_variable_kind {
    SPT_NOT_NUMBERS = 1,
    SPT_SCALAR_OR_VECTOR,
    SPT_TWO_DIMENSIONAL
} spt_variable_kind;

static inline spt_variable_kind spt_kind_of_shape(double rows, double columns)
{
    return rows > 1 && columns > 1 ? SPT_TWO_DIMENSIONAL : SPT_SCALAR_OR_VECTOR;
}

/* Starts zeroed. */
typedef struct spt_selection {
    spt_variable_kind kind; /* of the best variable so far */
    spt_excerpt name;
    size_t rivals; /* variables that are as good, itself included */
    size_t offered;
    char names[300]; /* of all, as far as they fit */
} spt_selection;

/* Offers a file's next variable. True if it is the best so far, which the reader then remembers. */
bool spt_selection_offer(spt_selection *selection, const spt_import *in, const char *name,
                         size_t length, spt_variable_kind kind);

/* Refuses unless exactly one variable was the best, and it holds numbers. */
spt_status spt_selection_close(const spt_selection *selection, spt_import *in);

#endif
