/* Finite matrices from text. `place` is where the text starts. */
#ifndef SPT_INPUT_MATRICES_H
#define SPT_INPUT_MATRICES_H

#include "formula/scope.h"
#include "operator/matrix.h"

/* Whether decoded text has a Matrix Market banner before its first line of data. */
bool spt_is_market(const char *text);

spt_status spt_read_market(const char *text, spt_place place, spt_matrix *matrix, spt_error *error);
spt_status spt_read_table(const char *text, spt_place place, spt_matrix *matrix, spt_error *error);

/* Matrix Market if there is a banner or the file's name says so, and otherwise a table. */
spt_status spt_read_matrix(const char *text, spt_place place, spt_matrix *matrix, spt_error *error);

/* Whether the path ends with the lower-case `extension`, in any case. */
bool spt_has_extension(const char *path, const char *extension);

/* Whether the text has the form name(...). */
bool spt_is_generator(const char *text);

/* Checks a call such as grcar(10), and bounds the entries of its matrix, shifted or not, without
 * making them. Its arguments may use the names of `scope`, which may be NULL. */
spt_status spt_generator_size(const char *text, const spt_scope *scope, spt_place place,
                              double *entries, spt_error *error);
spt_status spt_generate(const char *text, const spt_scope *scope, spt_place place,
                        spt_matrix *matrix, spt_error *error);

#endif
