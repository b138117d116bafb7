/* The text that Octave's `save` writes. Each variable has lines such as "# name: A",
 * "# type: matrix" and "# rows: 3", and then its numbers, with a complex one as (re,im). */
#include "formula/characters.h"
#include "input/formats.h"
#include "input/scan.h"

#include <string.h>

typedef enum octave_layout {
    OCTAVE_OTHER,
    OCTAVE_BY_ROWS,
    OCTAVE_BY_COLUMNS, /* integers and logicals, after "# ndims: 2" and the sizes */
    OCTAVE_SPARSE,     /* row, column and value */
    OCTAVE_DIAGONAL,
    OCTAVE_ROW_PERMUTATION,   /* the column of the 1 in each row */
    OCTAVE_COLUMN_PERMUTATION /* the row of the 1 in each column */
} octave_layout;

typedef struct octave_variable {
    octave_layout layout;
    double rows, columns, nonzeros;
    spt_place place; /* of its name */
    spt_line line;   /* the last of its header, and then the one being read */
    const char *at;
    const char *number; /* the start of the last one */
} octave_variable;

static bool is_comment(const char *at)
{
    return *at == '#' || *at == '%';
}

/* What follows "# key:" on the line, or NULL. */
static const char *keyword(const spt_line *line, const char *key)
{
    const char *at = spt_skip_blanks(line->start);
    const char *word = is_comment(at) ? spt_skip_blanks(at + 1) : "";
    return spt_starts_with(word, key) && word[strlen(key)] == ':'
               ? spt_skip_blanks(word + strlen(key) + 1)
               : NULL;
}

/* Moves to the next line that is not blank. */
static bool next_filled(spt_line *line)
{
    bool more = spt_next_line(line);
    while (more && spt_skip_blanks(line->start) == line->end) {
        more = spt_next_line(line);
    }
    return more;
}

static bool line_has(const char *at, const spt_line *line, const char *word)
{
    return memmem(at, (size_t)(line->end - at), word, strlen(word)) != NULL;
}

bool spt_is_octave_text(const char *text)
{
    spt_line line = spt_before_lines(text, (spt_place){0});
    bool named = false;
    while (next_filled(&line) && is_comment(spt_skip_blanks(line.start))) {
        if (named && keyword(&line, "type") != NULL) {
            return true;
        }
        named = keyword(&line, "name") != NULL;
    }
    return false;
}

static void scan_keyword(const spt_line *line, const char *key, double *value)
{
    const char *at = keyword(line, key);
    if (at != NULL) {
        (void)spt_scan_real(at, NULL, value);
    }
}

/* Reads the header that follows a variable's name. */
static octave_variable describe(spt_line line)
{
    octave_variable variable = {.place = line.place, .line = line};
    double rank = 0;
    while (next_filled(&line) && is_comment(spt_skip_blanks(line.start)) &&
           keyword(&line, "name") == NULL) {
        const char *type = keyword(&line, "type");
        const char *orient = keyword(&line, "orient");
        if (type != NULL && line_has(type, &line, "matrix")) {
            variable.layout = line_has(type, &line, "sparse")     ? OCTAVE_SPARSE
                              : line_has(type, &line, "diagonal") ? OCTAVE_DIAGONAL
                                                                  : OCTAVE_BY_ROWS;
        } else if (type != NULL && !line_has(type, &line, "struct") &&
                   (line_has(type, &line, "scalar") || line_has(type, &line, "bool"))) {
            variable.layout = OCTAVE_BY_ROWS;
            variable.rows = variable.columns = 1;
        } else if (orient != NULL) {
            variable.layout = *orient == 'c' ? OCTAVE_COLUMN_PERMUTATION : OCTAVE_ROW_PERMUTATION;
        }
        scan_keyword(&line, "rows", &variable.rows);
        scan_keyword(&line, "columns", &variable.columns);
        scan_keyword(&line, "size", &variable.rows);
        scan_keyword(&line, "size", &variable.columns);
        scan_keyword(&line, "nnz", &variable.nonzeros);
        scan_keyword(&line, "ndims", &rank);
        variable.line = line;
    }
    if (rank != 0) {
        const char *at = spt_scan_real(spt_skip_blanks(line.start), NULL, &variable.rows);
        const bool flat = rank == 2 && variable.layout == OCTAVE_BY_ROWS && at != NULL &&
                          spt_scan_real(spt_skip_blanks(at), NULL, &variable.columns) != NULL;
        variable.layout = flat ? OCTAVE_BY_COLUMNS : OCTAVE_OTHER;
        variable.line = line;
    }
    variable.at = variable.line.end;
    return variable;
}

/* Moves to the variable's next number, if it has one. */
static bool has_more(octave_variable *variable)
{
    variable->at = spt_skip_blanks(variable->at);
    for (spt_line line = variable->line; variable->at == variable->line.end;) {
        if (!next_filled(&line) || keyword(&line, "name") != NULL) {
            return false;
        }
        variable->line = line;
        variable->at = spt_skip_blanks(line.start);
        variable->at = is_comment(variable->at) ? line.end : variable->at;
    }
    return true;
}

static spt_status next_number(spt_import *in, octave_variable *variable, double complex *value)
{
    if (!has_more(variable)) {
        return SPT_REFUSE(in->error, spt_line_place(&variable->line, variable->at),
                          "the matrix ends before its sizes say; is the file cut short?");
    }
    const char *start = variable->at;
    double re = 0;
    double im = 0;
    const char *end = spt_scan_real(start + (*start == '('), NULL, &re);
    if (end != NULL && *start == '(') {
        end = *end == ',' ? spt_scan_real(spt_skip_blanks(end + 1), NULL, &im) : NULL;
        end = end != NULL && *end == ')' ? end + 1 : NULL;
    }
    if (end == NULL || (end < variable->line.end && spt_blank_width(end) == 0)) {
        return SPT_REFUSE(in->error, spt_line_place(&variable->line, start),
                          "'%s' is not a number as Octave saves it, such as 1.5 or (1,2)",
                          spt_excerpt_of(start, strcspn(start, " \n")).text);
    }
    variable->number = start;
    variable->at = end;
    *value = CMPLX(re, im);
    return SPT_OK;
}

static spt_status read_entry(spt_import *in, octave_variable *variable, size_t k)
{
    double complex row = (double)k + 1;
    double complex column = row;
    double complex value = 1;
    const octave_layout layout = variable->layout;
    if (layout == OCTAVE_BY_ROWS || layout == OCTAVE_BY_COLUMNS) {
        const size_t i = layout == OCTAVE_BY_ROWS ? k / in->columns : k % in->rows;
        const size_t j = layout == OCTAVE_BY_ROWS ? k % in->columns : k / in->rows;
        row = (double)i + 1;
        column = (double)j + 1;
    }
    if (layout == OCTAVE_SPARSE || layout == OCTAVE_COLUMN_PERMUTATION) {
        SPT_TRY(next_number(in, variable, &row));
    }
    if (layout == OCTAVE_SPARSE || layout == OCTAVE_ROW_PERMUTATION) {
        SPT_TRY(next_number(in, variable, &column));
    }
    if (layout != OCTAVE_ROW_PERMUTATION && layout != OCTAVE_COLUMN_PERMUTATION) {
        SPT_TRY(next_number(in, variable, &value));
    }
    return spt_import_entry(in, creal(row) - 1, creal(column) - 1, value, variable->line.place);
}

static spt_status read_variable(spt_import *in, octave_variable *variable)
{
    const octave_layout layout = variable->layout;
    const double count = layout == OCTAVE_BY_ROWS || layout == OCTAVE_BY_COLUMNS
                             ? variable->rows * variable->columns
                         : layout == OCTAVE_SPARSE ? variable->nonzeros
                                                   : fmin(variable->rows, variable->columns);
    SPT_TRY(spt_import_shape(in, variable->rows, variable->columns, count, variable->place));
    spt_endings endings = {0};
    for (size_t k = 0; k < (size_t)count; k++) {
        SPT_TRY(read_entry(in, variable, k));
        spt_note_ending(&endings, variable->number, variable->at);
    }
    SPT_TRY(spt_check_ending(&endings, &variable->line, in->error));
    if (has_more(variable)) {
        return SPT_REFUSE(in->error, spt_line_place(&variable->line, variable->at),
                          "there are more than the %.0f entries that the sizes announce", count);
    }
    return SPT_OK;
}

spt_status spt_read_octave_text(spt_import *in, const char *text)
{
    spt_selection selection = {0};
    octave_variable chosen = {0};
    for (spt_line line = spt_before_lines(text, in->place); spt_next_line(&line);) {
        const char *name = keyword(&line, "name");
        if (name != NULL) {
            const octave_variable variable = describe(line);
            const spt_variable_kind kind = variable.layout == OCTAVE_OTHER
                                               ? SPT_NOT_NUMBERS
                                               : spt_kind_of_shape(variable.rows, variable.columns);
            if (spt_selection_offer(&selection, in, name, strcspn(name, " \t\n"), kind)) {
                chosen = variable;
            }
        }
    }
    SPT_TRY(spt_selection_close(&selection, in));
    return read_variable(in, &chosen);
}
