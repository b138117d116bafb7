/* Matrices that are displayed without brackets: rows of numbers, or a position and a value on each
 * line. Headings above them may give the size, a common factor, and the columns of each group:
 *
 *     3x3 Matrix{Float64}:        1.0e+03 *        Columns 1 through 4
 */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/printed.h"

#include <string.h>

/* What a heading says; zero for what it does not. */
typedef struct heading {
    double factor;
    double first, last; /* columns, from 1 */
    double rows, columns;
    double nonzeros;
} heading;

typedef struct display {
    spt_printout *text;
    heading stated; /* the size, and the group in hand */
    size_t rows;    /* of the first group, once that is over */
    size_t row;     /* within the group */
    size_t offset;  /* columns before the group */
    size_t width;
    size_t positions; /* lines of a sparse matrix */
    size_t reach;     /* their largest index, from 1 */
    spt_endings endings;
    spt_line last; /* with numbers */
} display;

/* What follows `word` and any blanks; NULL if the word is not there, or `at` is NULL. */
static const char *after(const char *at, const char *word)
{
    return at != NULL && spt_starts_with(at, word) ? spt_skip_blanks(at + strlen(word)) : NULL;
}

static const char *after_count(const char *at, double *count)
{
    if (at == NULL || !spt_is_digit(*at)) {
        return NULL;
    }
    for (*count = 0; spt_is_digit(*at); at++) {
        *count = fmin(10 * *count + (*at - '0'), 0x1p53);
    }
    return spt_skip_blanks(at);
}

static const char *either(const char *first, const char *second)
{
    return first != NULL ? first : second;
}

static bool is_end(const char *at)
{
    return at != NULL && spt_printout_line_is_over(at + (*at == ':'));
}

/* "Columns 1 through 4", "Columns 5 and 6:" or "Column 7". */
static bool scan_group(const char *at, heading *found)
{
    at = after_count(either(after(at, "columns"), after(at, "column")), &found->first);
    found->last = found->first;
    return is_end(at) ||
           is_end(after_count(either(after(at, "through"), after(at, "and")), &found->last));
}

static bool scan_scale(const char *at, heading *found)
{
    const char *number = after(at, "common scale factor is");
    return is_end(number != NULL ? spt_scan_real(number, NULL, &found->factor)
                                 : spt_scan_factor(at, &found->factor));
}

/* Julia's "3x3 Matrix{Float64}:" or MATLAB's "3x3 single matrix", with a multiplication sign. */
static bool scan_size(const char *at, heading *found)
{
    const char *end = at + strcspn(at, "\n");
    const char *sign = after_count(at, &found->rows);
    const char *letter = after(sign, "x");
    const char *rest = after_count(either(after(sign, u8"\u00D7"), letter), &found->columns);
    if (rest == NULL || (letter != NULL && memchr(at, '{', (size_t)(end - at)) == NULL)) {
        return false;
    }
    const char *with = memmem(rest, (size_t)(end - rest), " with ", strlen(" with "));
    const char *bracket = memchr(rest, '(', (size_t)(end - rest));
    double count = 0;
    if (after(after_count(after(with, " with"), &count), "stored") != NULL ||
        after(after_count(after(bracket, "("), &count), "nonzero") != NULL) {
        found->nonzeros = count;
    }
    return rest == end || spt_is_letter(*rest);
}

/* Octave's "Compressed Column Sparse (rows = 3, cols = 3, nnz = 2 [22%])", and SciPy's
 * "with 2 stored elements and shape (3, 3)>". */
static bool scan_sparse_size(const char *at, heading *found)
{
    const char *octave = after_count(after(at, "compressed column sparse (rows ="), &found->rows);
    octave = after_count(after(octave, ", cols ="), &found->columns);
    if (after_count(after(octave, ", nnz ="), &found->nonzeros) != NULL) {
        return true;
    }
    const char *scipy = after_count(after(at, "with"), &found->nonzeros);
    scipy = after_count(after(scipy, "stored elements and shape ("), &found->rows);
    return after_count(after(scipy, ","), &found->columns) != NULL;
}

static bool scan_remark(const char *at, heading *found)
{
    (void)found;
    return is_end(after(at, "diagonal matrix")) || is_end(after(at, "permutation matrix")) ||
           is_end(after(after(at, "coords"), "values")) ||
           after(at, "<compressed sparse") != NULL || after(at, "<coordinate sparse") != NULL;
}

static bool scan_heading(const char *at, heading *found)
{
    static bool (*const forms[])(const char *, heading *) = {scan_group, scan_scale, scan_size,
                                                             scan_sparse_size, scan_remark};
    for (size_t i = 0; i < SPT_COUNT(forms); i++) {
        *found = (heading){0};
        if (forms[i](at, found)) {
            return true;
        }
    }
    return false;
}

bool spt_is_display_heading(const char *at)
{
    heading found;
    if (!scan_heading(at, &found)) {
        return false;
    }
    /* A table with commas or semicolons may have a size or "Column 1" above it too. */
    const char *next = at + strcspn(at, "\n");
    next += strspn(next, " \t\n");
    return found.factor != 0 || *next == '(' || !spt_is_digit(next[*next == '-']) ||
           strchr("\n", next[strcspn(next, ",;\n")]) != NULL;
}

/* Reads "(2,1)" or "(2, 1) ->", and gives where the value starts. SciPy counts from 0; it is the
 * one that writes a blank after the comma, and no arrow. */
static const char *scan_position(const char *at, double *row, double *column)
{
    const char *comma = after_count(after(at, "("), row);
    const char *end = after(after_count(after(comma, ","), column), ")");
    if (end == NULL) {
        return NULL;
    }
    const char *arrow = after(end, "->");
    const double base = arrow == NULL && comma[1] == ' ' ? 0 : 1;
    *row -= base;
    *column -= base;
    return either(arrow, end);
}

bool spt_is_display_position(const char *at)
{
    double row = 0;
    double column = 0;
    double complex value = 0;
    at = scan_position(at, &row, &column);
    return at != NULL && is_end(spt_scan_printed(at, false, &value));
}

static spt_status end_group(display *in)
{
    if (in->offset > 0 && in->row != in->rows) {
        return SPT_REFUSE(in->text->import->error, in->text->line.place,
                          "the group from column %zu has %zu rows, but the first has %zu; is the "
                          "text cut short?",
                          in->offset + 1, in->row, in->rows);
    }
    in->rows = in->row;
    in->offset += in->width;
    in->row = in->width = 0;
    return SPT_OK;
}

static spt_status take_heading(display *in, const heading *found)
{
    spt_printout *text = in->text;
    spt_import *import = text->import;
    if (found->last != 0) {
        SPT_TRY(end_group(in));
        if (found->first != (double)in->offset + 1 || found->last < found->first) {
            return SPT_REFUSE(import->error, text->line.place,
                              "this group should start with column %zu; paste all groups, in order",
                              in->offset + 1);
        }
        in->width = (size_t)(found->last - found->first) + 1;
        return SPT_OK;
    }
    if (in->row + in->rows + in->positions > 0 || (found->factor != 0 && text->scale != 1)) {
        return SPT_REFUSE(import->error, text->line.place,
                          "a second matrix seems to start here; keep one, or give each a name");
    }
    if (found->factor != 0) {
        const double exponent = log10(found->factor);
        if (!(fabs(exponent - round(exponent)) < 1e-9)) { /* 10 cubed may be pasted as 103 */
            return spt_printout_refuse(text, "a power of ten as the common factor, like 1e3 *");
        }
        text->scale = found->factor;
        spt_import_note(import, text->line.place,
                        "the entries were multiplied by %g; they have only the digits that were "
                        "printed, so small ones may have become 0",
                        found->factor);
    } else if (found->rows != 0) {
        SPT_TRY(spt_import_shape(import, found->rows, found->columns, 0, text->line.place));
        in->stated = *found;
    }
    return SPT_OK;
}

static spt_status read_row(display *in)
{
    spt_printout *text = in->text;
    size_t count = 0;
    const char *last = text->at;
    while (!spt_printout_line_is_over(text->at)) {
        last = text->at;
        SPT_TRY(spt_printout_entry(text, true, "", in->row, in->offset + count++));
    }
    if (in->width > 0 && count != in->width) {
        return SPT_REFUSE(text->import->error, text->line.place,
                          "ragged rows: this one has %zu entries, but should have %zu%s", count,
                          in->width, text->line.next == NULL ? "; is the text cut short?" : "");
    }
    spt_note_ending(&in->endings, last, text->at);
    in->last = text->line;
    in->width = count;
    in->row++;
    return SPT_OK;
}

static spt_status read_position(display *in)
{
    spt_printout *text = in->text;
    double row = 0;
    double column = 0;
    const char *value = scan_position(text->at, &row, &column);
    const bool sized = in->stated.rows != 0;
    if (value == NULL || fmin(row, column) < 0 ||
        (sized && (row >= in->stated.rows || column >= in->stated.columns))) {
        return spt_printout_refuse(text, "a position within the matrix, and its value");
    }
    text->at = value;
    SPT_TRY(spt_printout_entry(text, false, "", (size_t)row, (size_t)column));
    in->reach = (size_t)fmax((double)in->reach, fmax(row, column) + 1);
    in->positions++;
    return spt_printout_line_is_over(text->at) ? SPT_OK
                                               : spt_printout_refuse(text, "one value only");
}

static spt_status finish_positions(const display *in)
{
    spt_import *import = in->text->import;
    const spt_place place = in->text->line.place;
    if (in->stated.rows == 0) {
        spt_import_note(import, spt_import_file(import),
                        "a printed sparse matrix does not show its size; took %zu x %zu, the "
                        "smallest square that holds its entries",
                        in->reach, in->reach);
        return spt_import_shape(import, (double)in->reach, (double)in->reach, 0, place);
    }
    if (in->stated.nonzeros != 0 && in->stated.nonzeros != (double)in->positions) {
        return SPT_REFUSE(
            import->error, place,
            "there are %zu entries, but the heading says %.0f; is the text cut short?",
            in->positions, in->stated.nonzeros);
    }
    return SPT_OK;
}

static spt_status finish_rows(display *in)
{
    spt_import *import = in->text->import;
    const spt_place place = in->text->line.place;
    SPT_TRY(end_group(in));
    SPT_TRY(spt_import_shape(import, (double)in->rows, (double)in->offset, 0, place));
    if (in->stated.rows == 0) {
        spt_import_note_shape(import);
    } else if (in->stated.rows != (double)in->rows || in->stated.columns != (double)in->offset) {
        return SPT_REFUSE(import->error, place,
                          "the matrix is %zu x %zu, but its heading says %.0f x %.0f; is the text "
                          "cut short?",
                          in->rows, in->offset, in->stated.rows, in->stated.columns);
    }
    return spt_check_ending(&in->endings, &in->last, import->error);
}

spt_status spt_read_display(spt_printout *in)
{
    display matrix = {.text = in, .last = in->line};
    do {
        heading found;
        if (spt_printout_line_is_over(in->at)) {
            continue;
        }
        if (scan_heading(in->at, &found)) {
            SPT_TRY(take_heading(&matrix, &found));
        } else if (matrix.positions > 0 ||
                   (matrix.width + matrix.offset == 0 && spt_is_display_position(in->at))) {
            SPT_TRY(read_position(&matrix));
        } else {
            SPT_TRY(read_row(&matrix));
        }
    } while (spt_printout_next_line(in));
    return matrix.positions > 0 ? finish_positions(&matrix) : finish_rows(&matrix);
}
