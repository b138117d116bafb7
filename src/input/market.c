/* The Matrix Market exchange format. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/formats.h"
#include "input/scan.h"

#include <string.h>

typedef enum market_format { COORDINATE, ARRAY } market_format;
typedef enum market_field { REAL, DOUBLE, INTEGER, UNSIGNED, COMPLEX, PATTERN } market_field;

typedef struct market {
    spt_line line;
    const char *at;
    const char *number; /* the start of the last one */
    market_format format;
    market_field field;
    spt_symmetry symmetry;
    size_t count;
    size_t row, column; /* of the entry in hand */
    spt_marks marks;
    spt_endings endings;
    bool skips_diagonal; /* as a skew-symmetric array should */
    bool below, above;   /* the triangles in which entries were given */
    spt_import *import;
    const spt_entry *repeat; /* if set, the reading only looks for this position's second line */
    size_t repeat_line;
    spt_error *error;
} market;

static spt_place here(const market *in)
{
    return spt_line_place(&in->line, in->at);
}

static size_t word_length(const char *at)
{
    size_t length = 0;
    while (at[length] != '\0' && at[length] != '\n' && spt_blank_width(at + length) == 0) {
        length++;
    }
    return length;
}

static bool line_is_over(const market *in)
{
    return in->at == in->line.end || *in->at == '%' || *in->at == '#';
}

static bool next_data_line(market *in)
{
    while (spt_next_line(&in->line)) {
        in->at = spt_skip_blanks(in->line.start);
        if (!line_is_over(in)) {
            return true;
        }
    }
    in->at = in->line.end;
    return false;
}

/* What follows the banner's first word, or NULL. */
static const char *find_banner(spt_line *line)
{
    while (spt_next_line(line)) {
        const char *at = spt_skip_blanks(line->start);
        if (at < line->end && *at != '%' && *at != '#') {
            break;
        }
        const size_t signs = strspn(at, "%");
        const char *word = spt_skip_blanks(at + signs);
        if (signs > 0 && spt_starts_with(word, "matrixmarket")) {
            return spt_skip_blanks(word + strlen("matrixmarket"));
        }
    }
    return NULL;
}

bool spt_is_market(const char *text)
{
    spt_line line = spt_before_lines(text, (spt_place){0});
    return find_banner(&line) != NULL;
}

static spt_status read_word(market *in, const char *const *words, size_t count, const char *wanted,
                            int *index)
{
    const size_t remark = strcspn(in->at, "%#\n"); /* it may touch the last word */
    const size_t length = word_length(in->at) < remark ? word_length(in->at) : remark;
    *index = spt_find_word(in->at, length, words, count);
    if (*index < 0) {
        return SPT_REFUSE(in->error, here(in), "the banner needs %s here, not '%s'", wanted,
                          spt_excerpt_of(in->at, length).text);
    }
    in->at = spt_skip_blanks(in->at + length);
    return SPT_OK;
}

static spt_status read_banner(market *in)
{
    static const char *const objects[] = {"matrix"};
    static const char *const formats[] = {"coordinate", "array"};
    static const char *const fields[] = {"real",    "double", "integer", "unsigned-integer",
                                         "complex", "pattern"};
    static const char *const symmetries[] = {"general", "symmetric", "skew-symmetric", "hermitian"};
    in->at = find_banner(&in->line);
    if (in->at == NULL) {
        in->line.place.line += in->line.place.line == 0;
        return SPT_REFUSE(in->error, in->line.place,
                          "there is no Matrix Market banner; start with a line such as "
                          "'%%%%MatrixMarket matrix coordinate real general', or name a plain "
                          "table .csv");
    }
    int index = 0;
    SPT_TRY(read_word(in, objects, SPT_COUNT(objects), "'matrix'", &index));
    SPT_TRY(read_word(in, formats, SPT_COUNT(formats), "coordinate or array", &index));
    in->format = (market_format)index;
    SPT_TRY(read_word(in, fields, SPT_COUNT(fields), "real, integer, complex or pattern", &index));
    in->field = (market_field)index;
    SPT_TRY(read_word(in, symmetries, SPT_COUNT(symmetries),
                      "general, symmetric, skew-symmetric or hermitian", &index));
    in->symmetry = (spt_symmetry)index;
    if (in->field == PATTERN && (in->format == ARRAY || in->symmetry == SPT_SKEW)) {
        return SPT_REFUSE(in->error, in->line.place,
                          "a pattern has no values, so it cannot be an array or skew-symmetric");
    }
    return SPT_OK;
}

static spt_status read_number(market *in, const char *wanted, spt_marks *marks, double *value)
{
    if (line_is_over(in)) {
        return SPT_REFUSE(in->error, here(in), "the line ends before %s; %s", wanted,
                          in->line.next == NULL ? "the file seems cut short"
                                                : "check it against the banner");
    }
    const size_t length = word_length(in->at);
    if (spt_scan_real(in->at, marks, value) != in->at + length) {
        return SPT_REFUSE(in->error, here(in), "expected a number for %s, not '%s'", wanted,
                          spt_excerpt_of(in->at, length).text);
    }
    in->number = in->at;
    in->at = spt_skip_blanks(in->at + length);
    return SPT_OK;
}

static spt_status read_whole(market *in, const char *wanted, double least, double most,
                             double *value)
{
    SPT_TRY(read_number(in, wanted, NULL, value));
    if (*value >= least && *value <= most && *value == floor(*value)) {
        return SPT_OK;
    }
    in->at = in->number;
    return isinf(most) ? SPT_REFUSE(in->error, here(in), "%s must be a whole number, not %.15g",
                                    wanted, *value)
                       : SPT_REFUSE(in->error, here(in),
                                    "%s must be a whole number from %.0f to %.0f, not %.15g",
                                    wanted, least, most, *value);
}

static spt_status end_line(const market *in)
{
    if (!line_is_over(in)) {
        return SPT_REFUSE(in->error, here(in),
                          "'%s' is more than this line should hold; check it against the banner",
                          spt_excerpt_of(in->at, (size_t)(in->line.end - in->at)).text);
    }
    return SPT_OK;
}

static size_t count_data_lines(market rest)
{
    size_t count = 0;
    while (next_data_line(&rest)) {
        count++;
    }
    return count;
}

static spt_status read_sizes(market *in)
{
    if (!next_data_line(in)) {
        return SPT_REFUSE(in->error, here(in), "the file is cut short: the sizes are missing");
    }
    double rows = 0;
    double columns = 0;
    SPT_TRY(read_whole(in, "the number of rows", 0, INFINITY, &rows));
    SPT_TRY(read_whole(in, "the number of columns", 0, INFINITY, &columns));
    double count = in->symmetry == SPT_GENERAL ? rows * columns : rows * (rows + 1) / 2;
    /* Some programs store the zeros on the diagonal of a skew-symmetric array. */
    in->skips_diagonal =
        in->format == ARRAY && in->symmetry == SPT_SKEW && (double)count_data_lines(*in) != count;
    count -= in->skips_diagonal ? rows : 0;
    if (in->format == COORDINATE) {
        SPT_TRY(read_whole(in, "the number of entries", 0, INFINITY, &count));
    }
    SPT_TRY(end_line(in));
    if (rows != columns && in->symmetry != SPT_GENERAL) {
        return SPT_REFUSE(
            in->error, in->line.place,
            "the matrix is %.15g x %.15g, so it has no symmetry; say 'general' in the banner", rows,
            columns);
    }
    SPT_TRY(spt_import_shape(in->import, rows, columns,
                             in->format == ARRAY ? rows * columns : count, in->line.place));
    in->count = (size_t)count;
    in->row = in->skips_diagonal;
    return SPT_OK;
}

static spt_status read_part(market *in, const char *wanted, double *value)
{
    SPT_TRY(read_number(in, wanted, &in->marks, value));
    return spt_entry_fits(*value)
               ? SPT_OK
               : spt_check_entry(*value, spt_line_place(&in->line, in->number), in->error);
}

static spt_status read_entry(market *in, double complex *value)
{
    if (in->format == COORDINATE) {
        double index = 0;
        SPT_TRY(read_whole(in, "the row", 1, (double)in->import->rows, &index));
        in->row = (size_t)index - 1;
        SPT_TRY(read_whole(in, "the column", 1, (double)in->import->columns, &index));
        in->column = (size_t)index - 1;
    }
    double re = 1;
    double im = 0;
    if (in->field != PATTERN) {
        SPT_TRY(read_part(in, "the value", &re));
    }
    if (in->field == COMPLEX) {
        SPT_TRY(read_part(in, "the imaginary part", &im));
    }
    *value = CMPLX(re, im);
    spt_note_ending(&in->endings, in->number, in->at);
    in->below |= in->row > in->column && *value != 0;
    in->above |= in->row < in->column && *value != 0;
    if (in->row == in->column) {
        SPT_TRY(spt_check_diagonal(in->symmetry, *value, in->line.place, in->error));
    }
    return end_line(in);
}

static spt_status put(market *in, size_t row, size_t column, double complex value)
{
    if (in->repeat == NULL) {
        spt_builder_add(&in->import->builder, row, column, value);
    } else if (row == (size_t)in->repeat->row && column == (size_t)in->repeat->column) {
        if (in->repeat_line > 0) {
            return SPT_REFUSE(in->error, in->line.place,
                              "duplicate entry: line %zu already gives row %zu, column %zu; list "
                              "one triangle only, or say 'general' in the banner",
                              in->repeat_line, in->row + 1, in->column + 1);
        }
        in->repeat_line = in->line.place.line;
    }
    return SPT_OK;
}

static spt_status read_entries(market *in)
{
    for (size_t done = 0; done < in->count; done++) {
        if (!next_data_line(in)) {
            return SPT_REFUSE(in->error, here(in),
                              "the file is cut short: it ends after %zu of %zu entries", done,
                              in->count);
        }
        double complex value = 0;
        SPT_TRY(read_entry(in, &value));
        SPT_TRY(put(in, in->row, in->column, value));
        if (in->symmetry != SPT_GENERAL && in->row != in->column) {
            SPT_TRY(put(in, in->column, in->row, spt_mirrored(in->symmetry, value)));
        }
        if (in->format == ARRAY && ++in->row == in->import->rows) {
            in->column++;
            in->row = in->symmetry == SPT_GENERAL ? 0 : in->column + in->skips_diagonal;
        }
    }
    SPT_TRY(spt_check_ending(&in->endings, &in->line, in->error));
    if (next_data_line(in)) {
        return SPT_REFUSE(in->error, here(in),
                          "there are more than the %zu entries that the sizes and the banner "
                          "announce",
                          in->count);
    }
    return SPT_OK;
}

static spt_status read_all(market *in, const char *text, spt_place place)
{
    in->line = spt_before_lines(text, place);
    SPT_TRY(read_banner(in));
    SPT_TRY(read_sizes(in));
    SPT_TRY(read_entries(in));
    return spt_check_marks(&in->marks, text, place, in->error);
}

/* Repeated entries are added, as in assembling finite elements. But a symmetric file that lists
 * both triangles more likely means each entry once, so there a repeat is refused. */
static spt_status check_triangles(spt_import *import, const char *text)
{
    spt_matrix matrix;
    SPT_TRY(spt_builder_finish_shape(&import->builder, import->rows, import->columns, import->place,
                                     &matrix, import->error));
    import->builder.matrix = matrix;
    import->builder.capacity = matrix.count;
    market again = {.import = import, .repeat = &import->builder.repeat, .error = import->error};
    return import->builder.repeated ? read_all(&again, text, import->place) : SPT_OK;
}

spt_status spt_read_market(spt_import *in, const char *text)
{
    market file = {.import = in, .error = in->error};
    SPT_TRY(read_all(&file, text, in->place));
    return file.symmetry != SPT_GENERAL && file.below && file.above ? check_triangles(in, text)
                                                                    : SPT_OK;
}
