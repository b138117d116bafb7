/* The Harwell-Boeing and Rutherford-Boeing formats: a title, a line of line counts, the type and
 * the sizes, three Fortran formats, and then the matrix in compressed columns, counted from 1.
 * Right-hand sides after it are passed over. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/formats.h"
#include "input/scan.h"

#include <string.h>

enum { WIDEST_FIELD = 100 };

/* One Fortran format, such as (1P,4E20.12). */
typedef struct fortran_format {
    size_t per_line;
    size_t width;
    size_t margin; /* nX: characters that are skipped before each field of a group, */
    size_t indent; /* or once at the start of the line */
    int decimals;  /* implied in a field with no point */
    int scale;     /* kP: a field with no exponent is divided by 10^k */
} fortran_format;

typedef struct boeing {
    spt_import *import;
    spt_line line;
    fortran_format format;
    size_t left;             /* numbers of this section that are still to come */
    size_t field;            /* on this line */
    const char *at;          /* if blanks separate the line's numbers, the next one; else NULL */
    const char *start, *end; /* of the last field */
    bool implied;            /* some decimal point was */
} boeing;

static bool is_one_of(char c, const char *letters)
{
    return c != '\0' && strchr(letters, spt_lower(c)) != NULL;
}

bool spt_is_harwell_boeing(const char *text)
{
    spt_line line = spt_before_lines(text, (spt_place){0});
    bool enough = true;
    for (int i = 0; i < 3; i++) {
        enough = enough && spt_next_line(&line);
    }
    const char *type = spt_skip_blanks(line.start);
    return enough && is_one_of(type[0], "rcipq") && is_one_of(type[1], "surhz") &&
           is_one_of(type[2], "ae") && spt_is_digit(*spt_skip_blanks(type + 3)) &&
           spt_next_line(&line) && *spt_skip_blanks(line.start) == '(';
}

/* Reads up to `most` numbers that blanks separate. */
static size_t scan_numbers(const char *at, double *numbers, size_t most)
{
    size_t count = 0;
    while (count < most &&
           (at = spt_scan_real(spt_skip_blanks(at), NULL, &numbers[count])) != NULL) {
        count++;
    }
    return count;
}

static const char *scan_count(const char *at, int absent, int *count)
{
    enum { CAP = 100000 };
    *count = spt_is_digit(*at) ? 0 : absent;
    for (; spt_is_digit(*at); at++) {
        *count = *count < CAP ? 10 * *count + (*at - '0') : *count;
    }
    return at;
}

/* Reads a format of one repeated field, and returns its end, or NULL. */
static const char *scan_format(const char *at, fortran_format *format)
{
    *format = (fortran_format){0};
    int repeats = 1;
    int depth = 0;
    do {
        const int sign = *at == '-' ? -1 : 1;
        int count = 1;
        at = scan_count(at + (sign < 0), 1, &count);
        const char letter = spt_lower(*at++);
        if (letter == '(' && format->width == 0 && depth < 2) {
            repeats = count;
            depth++;
        } else if (letter == ')' && depth > 0) {
            depth--;
        } else if (letter == 'p') {
            format->scale = sign * count;
        } else if (letter == 'x' && format->width == 0) {
            *(depth > 1 ? &format->margin : &format->indent) += (size_t)count;
        } else if (is_one_of(letter, "iedfg") && format->width == 0) {
            int width = 0;
            int exponent_digits = 0;
            at = scan_count(at + (letter == 'e' && is_one_of(*at, "sn")), 0, &width);
            at = *at == '.' ? scan_count(at + 1, 0, &format->decimals) : at;
            at = spt_lower(*at) == 'e' ? scan_count(at + 1, 0, &exponent_digits) : at;
            format->decimals = letter == 'i' ? 0 : format->decimals;
            format->width = (size_t)width;
            format->per_line = (size_t)repeats * (size_t)count;
        } else if (letter != ',' && letter != ' ') {
            return NULL;
        }
    } while (depth > 0);
    return format->per_line > 0 && format->width > 0 && format->width <= WIDEST_FIELD ? at : NULL;
}

/* The value of a field as Fortran reads it: blanks count for nothing, and 1.5-100 is 1.5e-100. */
static bool convert(boeing *in, double *value)
{
    char digits[WIDEST_FIELD + 2];
    size_t length = 0;
    bool exponent = false;
    for (const char *at = in->start; at < in->end; at++) {
        if (length >= WIDEST_FIELD) {
            return false;
        }
        if (length > 0 && !exponent && (*at == '+' || *at == '-')) {
            digits[length++] = 'e';
            exponent = true;
        }
        exponent |= is_one_of(*at, "ed");
        digits[length] = *at;
        length += *at != ' ';
    }
    digits[length] = '\0';
    if (spt_scan_real(digits, NULL, value) != digits + length) {
        return false;
    }
    const int implied = strchr(digits, '.') == NULL ? in->format.decimals : 0;
    const int shift = implied + (exponent ? 0 : in->format.scale);
    in->implied |= implied > 0 && *value != 0;
    *value = shift != 0 ? *value / pow(10, shift) : *value;
    return true;
}

static const char *end_of_word(const char *at)
{
    return at + strcspn(at, " \t\n");
}

/* Fields may touch, so they are cut by their width. But some writers, SciPy among them, do not keep
 * to the width that they state. So if a line has the right number of words, those are taken. */
static spt_status next_line(boeing *in)
{
    if (!spt_next_line(&in->line)) {
        return SPT_REFUSE(in->import->error, spt_line_place(&in->line, in->line.end),
                          "the file is cut short: it ends before the matrix does");
    }
    size_t words = 0;
    for (const char *at = spt_skip_blanks(in->line.start); at < in->line.end;
         at = spt_skip_blanks(end_of_word(at))) {
        words++;
    }
    const size_t expected = in->left < in->format.per_line ? in->left : in->format.per_line;
    in->at = words == expected ? in->line.start : NULL;
    in->field = 0;
    return SPT_OK;
}

static void start_section(boeing *in, fortran_format format, size_t count)
{
    in->format = format;
    in->left = count;
    in->field = format.per_line;
}

static spt_status next_number(boeing *in, double *value)
{
    const fortran_format *format = &in->format;
    if (in->field == format->per_line) {
        SPT_TRY(next_line(in));
    }
    if (in->at != NULL) {
        in->start = spt_skip_blanks(in->at);
        in->end = in->at = end_of_word(in->start);
    } else {
        const size_t length = (size_t)(in->line.end - in->line.start);
        const size_t stop = format->indent + (in->field + 1) * (format->margin + format->width);
        if (stop > length) { /* numbers stand at the right of their fields */
            return SPT_REFUSE(in->import->error, spt_line_place(&in->line, in->line.end),
                              "the line is shorter than its format; is the file cut short?");
        }
        in->end = in->line.start + stop;
        in->start = in->end - format->width;
    }
    in->field++;
    in->left--;
    if (!convert(in, value)) {
        return SPT_REFUSE(in->import->error, spt_line_place(&in->line, in->start),
                          "expected a number, not '%s'; check the line against the formats in "
                          "line 4",
                          spt_excerpt_of(in->start, (size_t)(in->end - in->start)).text);
    }
    return SPT_OK;
}

typedef struct boeing_header {
    size_t parts; /* numbers in a value: 0 for a pattern, 2 if complex */
    spt_symmetry symmetry;
    size_t count;
    fortran_format formats[3]; /* of the column starts, the rows and the values */
} boeing_header;

static spt_status read_type(boeing *in, boeing_header *header)
{
    const char *type = spt_skip_blanks(in->line.start);
    const spt_place place = in->line.place;
    if (spt_lower(type[2]) == 'e' || spt_lower(type[0]) == 'q') {
        return SPT_REFUSE(in->import->error, place, "the type %.3s %s; save the assembled matrix",
                          type,
                          spt_lower(type[2]) == 'e' ? "is a list of finite elements"
                                                    : "keeps its values in another file");
    }
    header->parts = spt_lower(type[0]) == 'p' ? 0 : spt_lower(type[0]) == 'c' ? 2 : 1;
    header->symmetry = spt_lower(type[1]) == 's'   ? SPT_SYMMETRIC
                       : spt_lower(type[1]) == 'h' ? SPT_HERMITIAN
                       : spt_lower(type[1]) == 'z' ? SPT_SKEW
                                                   : SPT_GENERAL;
    double sizes[3];
    if (scan_numbers(type + 3, sizes, SPT_COUNT(sizes)) < SPT_COUNT(sizes) ||
        (header->symmetry != SPT_GENERAL && sizes[0] != sizes[1])) {
        return SPT_REFUSE(in->import->error, place,
                          "after the type must come the numbers of rows, columns and entries, and "
                          "only a square matrix has a symmetry");
    }
    SPT_TRY(spt_import_shape(in->import, sizes[0], sizes[1], sizes[2], place));
    header->count = (size_t)sizes[2];
    return SPT_OK;
}

static spt_status read_header(boeing *in, boeing_header *header)
{
    (void)spt_next_line(&in->line); /* spt_is_harwell_boeing has seen four lines */
    (void)spt_next_line(&in->line);
    double lines[5];
    const bool right_sides = scan_numbers(in->line.start, lines, 5) == 5 && lines[4] > 0;
    (void)spt_next_line(&in->line);
    SPT_TRY(read_type(in, header));
    (void)spt_next_line(&in->line);
    const char *at = in->line.start;
    for (size_t i = 0; i < (header->parts > 0 ? 3U : 2U); i++) {
        const char *start = spt_skip_blanks(at);
        at = scan_format(start, &header->formats[i]);
        if (at == NULL) {
            return SPT_REFUSE(in->import->error, spt_line_place(&in->line, start),
                              "expected a Fortran format of one repeated field, such as (16I5) or "
                              "(1P,4E20.12)");
        }
    }
    if (right_sides) {
        (void)spt_next_line(&in->line);
    }
    return SPT_OK;
}

static spt_status read_starts(boeing *in, const boeing_header *header, size_t *starts)
{
    const size_t columns = in->import->columns;
    start_section(in, header->formats[0], columns + 1);
    for (size_t j = 0; j <= columns; j++) {
        double start = 0;
        SPT_TRY(next_number(in, &start));
        const size_t least = j == columns ? header->count : j > 0 ? starts[j - 1] : 0;
        const size_t most = j > 0 ? header->count : 0;
        if (!(start - 1 >= (double)least && start - 1 <= (double)most && start == floor(start))) {
            return SPT_REFUSE(in->import->error, spt_line_place(&in->line, in->start),
                              "the column pointers must rise from 1 to %zu, which is one more "
                              "than the entries",
                              header->count + 1);
        }
        starts[j] = (size_t)start - 1;
    }
    return SPT_OK;
}

static spt_status read_value(boeing *values, size_t parts, spt_endings *endings,
                             double complex *value)
{
    double numbers[2] = {1, 0};
    for (size_t i = 0; i < parts; i++) {
        SPT_TRY(next_number(values, &numbers[i]));
        spt_note_ending(endings, values->start, values->end);
    }
    *value = CMPLX(numbers[0], numbers[1]);
    return SPT_OK;
}

/* Reads the rows and the values side by side. */
static spt_status read_entries(boeing *rows, const boeing_header *header, const size_t *starts)
{
    spt_import *import = rows->import;
    start_section(rows, header->formats[1], header->count);
    boeing values = *rows;
    for (size_t k = 0; k < header->count; k += rows->format.per_line) {
        SPT_TRY(next_line(&values));
    }
    start_section(&values, header->formats[2], header->count * header->parts);
    spt_endings endings = {0};
    bool below = false;
    bool above = false;
    for (size_t j = 0; j < import->columns; j++) {
        for (size_t k = starts[j]; k < starts[j + 1]; k++) {
            double row = 0;
            double complex value = 0;
            SPT_TRY(next_number(rows, &row));
            SPT_TRY(read_value(&values, header->parts, &endings, &value));
            const spt_place place = spt_entry_fits(value) ? rows->line.place : values.line.place;
            const double column = (double)j;
            SPT_TRY(spt_import_entry(import, --row, column, value, place));
            if (row == column) {
                SPT_TRY(
                    spt_check_diagonal(header->symmetry, value, values.line.place, import->error));
            } else if (header->symmetry != SPT_GENERAL) {
                *(row > column ? &below : &above) = true;
                SPT_TRY(spt_import_entry(import, column, row, spt_mirrored(header->symmetry, value),
                                         place));
            }
            if (below && above) {
                return SPT_REFUSE(import->error, place,
                                  "a matrix with a symmetry lists one triangle only; if both are "
                                  "given, make the type's second letter U");
            }
        }
    }
    if (values.implied) {
        spt_import_note(import, spt_import_file(import),
                        "values with no decimal point were given %d decimals, as their Fortran "
                        "format says; if they are whole numbers, add the points",
                        values.format.decimals);
    }
    return spt_check_ending(&endings, &values.line, import->error);
}

spt_status spt_read_harwell_boeing(spt_import *in, const char *text)
{
    boeing file = {.import = in, .line = spt_before_lines(text, in->place)};
    boeing_header header = {0};
    SPT_TRY(read_header(&file, &header));
    size_t *starts = spt_allocate(in->columns + 1, sizeof *starts);
    spt_status status =
        starts != NULL ? read_starts(&file, &header, starts) : SPT_OUT_OF_MEMORY(in->error);
    if (status == SPT_OK) {
        status = read_entries(&file, &header, starts);
    }
    free(starts);
    return status;
}
