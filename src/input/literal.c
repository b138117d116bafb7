/* Matrices in brackets: MATLAB's and Julia's [1 2; 3 4], where a semicolon or a line end closes a
 * row, and Python's [[1, 2], [3, 4]], where each row has brackets of its own. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/printed.h"

#include <string.h>

typedef struct literal {
    spt_printout *text;
    bool nested;
    bool blanks_separate; /* NumPy pads its real parts, so that `1. +2.j` is one entry */
    size_t rows, columns;
    size_t filled; /* entries of the row in hand */
} literal;

static bool opens(char c)
{
    return c == '[' || c == '{';
}

static bool closes(char c)
{
    return c == ']' || c == '}';
}

/* Passes over "np.array(" and the like, or Julia's element type, and counts the parentheses. */
static const char *skip_constructor(const char *at, size_t *parentheses)
{
    static const char *const calls[] = {"array", "asarray", "matrix", "tensor", "sparse"};
    static const char *const types[] = {"float", "complex", "int", "uint", "bool", "rational"};
    const char *word = at;
    const char *end = at;
    for (; spt_is_letter(*end) || (end > at && (spt_is_digit(*end) || *end == '.')); end++) {
        word = *end == '.' ? end + 1 : word;
    }
    *parentheses =
        *end == '(' && spt_find_word(word, (size_t)(end - word), calls, SPT_COUNT(calls)) >= 0;
    if (*parentheses > 0) {
        return spt_skip_blanks(end + 1);
    }
    for (size_t i = 0; i < SPT_COUNT(types); i++) {
        if (spt_starts_with(at, types[i])) {
            return *end == '{' ? end + strcspn(end, "[\n") : end;
        }
    }
    return at;
}

/* The first bracket, after any factor and constructor. */
static const char *find_bracket(const char *at, double *factor, size_t *parentheses)
{
    const char *after = spt_scan_factor(at, factor);
    *factor = after != NULL ? *factor : 1;
    return skip_constructor(after != NULL ? after : at, parentheses);
}

bool spt_starts_literal(const char *at)
{
    double factor = 1;
    size_t parentheses = 0;
    const char *bracket = find_bracket(at, &factor, &parentheses);
    if (!opens(*bracket)) {
        return parentheses > 0 && spt_printout_line_is_over(bracket);
    }
    /* A table's title or an operator file may start with a bracket too, but then a word follows. */
    const char *first = spt_skip_blanks(bracket + 1);
    double complex value = 0;
    const char *end = spt_scan_printed(first, true, &value);
    return bracket > at || opens(*first) || spt_is_ellipsis(first) ||
           (*bracket == '[' && spt_printout_line_is_over(first)) ||
           (end != NULL && !spt_is_letter(*end));
}

/* Moves on to the next character that is no blank or comment; false if there is none. */
static bool skip_space(spt_printout *text)
{
    text->at = spt_skip_blanks(text->at);
    while (spt_printout_line_is_over(text->at)) {
        if (!spt_printout_next_line(text)) {
            return false;
        }
    }
    return true;
}

static spt_status refuse_open(const spt_printout *text)
{
    return SPT_REFUSE(text->import->error, spt_line_place(&text->line, text->at),
                      "a bracket is not closed; is the text cut short?");
}

static spt_status end_row(literal *in)
{
    if (in->filled > 0 && in->rows > 0 && in->filled != in->columns) {
        return SPT_REFUSE(in->text->import->error, in->text->line.place,
                          "ragged rows: row %zu has %zu entries, but the first has %zu",
                          in->rows + 1, in->filled, in->columns);
    }
    if (in->filled > 0) {
        in->columns = in->filled;
        in->rows++;
    }
    in->filled = 0;
    return SPT_OK;
}

/* Reads from after an opening bracket to after its closing one. */
static spt_status read_entries(literal *in)
{
    spt_printout *text = in->text;
    for (text->at = spt_skip_blanks(text->at + 1); !closes(*text->at);) {
        const bool continued = !in->nested && in->filled > 0 && spt_starts_with(text->at, "...") &&
                               spt_printout_line_is_over(text->at + strlen("..."));
        if (continued || spt_printout_line_is_over(text->at)) {
            SPT_TRY(in->nested || continued ? (spt_status)SPT_OK : end_row(in));
            if (!spt_printout_next_line(text)) {
                return refuse_open(text);
            }
        } else if (*text->at == ';' && !in->nested) {
            SPT_TRY(end_row(in));
            text->at = spt_skip_blanks(text->at + 1);
            if (*text->at == ';' && !closes(text->at[1])) { /* Julia goes on with a column */
                return spt_printout_refuse(text, "a row, after one semicolon");
            }
        } else {
            SPT_TRY(spt_printout_entry(text, in->blanks_separate, ",;]}", in->rows, in->filled++));
            text->at = spt_skip_blanks(text->at + (*text->at == ','));
        }
    }
    text->at++;
    return end_row(in);
}

static spt_status read_nested(literal *in)
{
    spt_printout *text = in->text;
    for (text->at++; skip_space(text);) {
        if (closes(*text->at)) {
            text->at++;
            return SPT_OK;
        }
        if (*text->at == ',' || *text->at == ';') {
            text->at++;
            continue;
        }
        const size_t before = in->rows;
        if (opens(*text->at)) {
            SPT_TRY(read_entries(in));
        }
        if (in->rows == before) {
            return spt_printout_refuse(text, "a row of numbers in brackets");
        }
    }
    return refuse_open(text);
}

/* Only a constructor's named arguments may follow, and a semicolon: no transpose, say. */
static spt_status read_ending(spt_printout *text, size_t parentheses)
{
    while (parentheses > 0) {
        if (!skip_space(text)) {
            return refuse_open(text);
        }
        if (spt_starts_with(text->at, "dtype")) {
            text->at += strcspn(text->at, ",)\n");
        } else if (*text->at == ',' || *text->at == ')') {
            parentheses -= *text->at++ == ')';
        } else {
            return spt_printout_refuse(text, "the closing parenthesis");
        }
    }
    while (skip_space(text)) {
        if (*text->at != ';') {
            return spt_printout_refuse(text, "nothing more after the matrix");
        }
        text->at++;
    }
    return SPT_OK;
}

spt_status spt_read_literal(spt_printout *in)
{
    size_t parentheses = 0;
    in->at = find_bracket(in->at, &in->scale, &parentheses);
    if (!skip_space(in) || !opens(*in->at)) {
        return spt_printout_refuse(in, "a bracket");
    }
    spt_printout inside = *in;
    inside.at++;
    literal matrix = {.text = in, .nested = skip_space(&inside) && opens(*inside.at)};
    /* Only Python writes j; in MATLAB, brackets within brackets come with semicolons. */
    const size_t length = (size_t)(in->end - in->at);
    matrix.blanks_separate = !matrix.nested || memchr(in->at, 'j', length) == NULL ||
                             memchr(in->at, ';', length) != NULL;
    SPT_TRY(matrix.nested ? read_nested(&matrix) : read_entries(&matrix));
    SPT_TRY(read_ending(in, parentheses));
    return spt_import_shape(in->import, (double)matrix.rows, (double)matrix.columns, 0,
                            in->line.place);
}
