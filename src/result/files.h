/* The files of a result. */
#ifndef SPT_RESULT_FILES_H
#define SPT_RESULT_FILES_H

#include "result/result.h"
#include "result/stage.h"

/* Stages result.json, the operator and the data files. */
spt_status spt_result_stage(const spt_result *result, spt_stage *stage, spt_error *error);

/* Appends one line of a data file. */
void spt_text_columns(spt_text *text, const double *values, size_t count);

/* Appends a cell of text: quoted, on one line, and never something that a spreadsheet would run as
 * a formula. */
void spt_csv_add_text(spt_text *text, const char *note);

/* The text of compare.csv. */
void spt_comparison_csv(const spt_comparison *comparison, spt_text *text);

bool spt_comparison_has_several_bounds(const spt_comparison *comparison);

/* Why a row lacks something, or NULL. */
const char *spt_row_remark(const spt_row *row);

#endif
