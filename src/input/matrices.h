/* Finite matrices from files, from text and from generators. `place` is where the text starts. */
#ifndef SPT_INPUT_MATRICES_H
#define SPT_INPUT_MATRICES_H

#include "formula/scope.h"
#include "input/formats.h"

/* Whether a file's bytes are a matrix in a binary format. */
bool spt_is_binary_matrix(spt_bytes bytes);

/* Read a matrix in any format: from the bytes of a file, and from decoded text. */
spt_status spt_import_bytes(spt_import *in, spt_bytes bytes, spt_matrix *matrix);
spt_status spt_import_text(spt_import *in, const char *text, spt_matrix *matrix);

/* Whether the path ends with the lower-case `extension`, in any case. */
bool spt_has_extension(const char *path, const char *extension);

/* The same, with or without .gz after it. */
bool spt_is_named_as(const char *path, const char *extension);

/* Whether the text has the form name(...). */
bool spt_is_generator(const char *text);

/* Checks a call such as grcar(10), and bounds the entries of its matrix, shifted or not, without
 * making them. Its arguments may use the names of `scope`, which may be NULL. */
spt_status spt_generator_size(const char *text, const spt_scope *scope, spt_place place,
                              double *entries, spt_error *error);
spt_status spt_generate(const char *text, const spt_scope *scope, spt_place place,
                        spt_matrix *matrix, spt_error *error);

#endif
