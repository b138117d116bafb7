/* Tables of numbers, with whatever titles, headers and labels surround them.
 * A line or a column is left out only if what remains is square and nothing else could be. */
#include "formula/characters.h"
#include "input/cells.h"
#include "input/matrices.h"

#include <string.h>

/* A line's cells, without the empty ones at either end. */
typedef struct outline {
    spt_line line;
    size_t indent; /* empty cells before them */
    size_t width;
    size_t texts;
    bool starts_with_text;
    bool counts; /* 0, 1, 2, ... or 1, 2, 3, ... */
} outline;

typedef struct table {
    char separator;
    bool labelled;   /* each row starts with a name */
    outline heading; /* the line before the first row; of width 0 if there is none */
    outline first;
    size_t rows;
    size_t columns;
    double corner;
    bool first_column_counts;
    spt_line last;
    spt_marks marks;
    spt_endings endings;
    spt_builder builder;
    spt_error *error;
} table;

static bool counts_on(double start, size_t index, double complex value)
{
    return (start == 0 || start == 1) && value == start + (double)index;
}

static outline outline_of(const spt_line *line, char separator)
{
    outline shape = {.line = *line, .counts = true};
    spt_marks marks = {0};
    spt_table_cell cell;
    const char *at = line->start;
    double start = 0;
    for (size_t i = 0; shape.width <= SPT_MAX_DENSE_ORDER + 1 &&
                       spt_next_cell(line, separator, &at, &marks, &cell);
         i++) {
        if (cell.kind == SPT_CELL_EMPTY) {
            continue;
        }
        if (shape.width == 0) {
            shape.indent = i;
            shape.starts_with_text = cell.kind == SPT_CELL_TEXT;
            start = creal(cell.value);
        }
        shape.width = i + 1 - shape.indent;
        shape.texts += cell.kind == SPT_CELL_TEXT;
        shape.counts &=
            cell.kind == SPT_CELL_NUMBER && counts_on(start, shape.width - 1, cell.value);
    }
    return shape;
}

/* The next line with something in it, or an outline of width 0. */
static outline next_outline(spt_line line, char separator)
{
    while (spt_next_line(&line)) {
        const outline shape = outline_of(&line, separator);
        if (shape.width > 0) {
            return shape;
        }
    }
    return (outline){.line = line};
}

/* Column numbers over rows that have one cell more, as pandas writes them. */
static bool numbers_the_columns(const outline *shape, char separator)
{
    if (!shape->counts || (shape->indent == 0 && spt_blank_width(shape->line.start) == 0)) {
        return false;
    }
    return next_outline(shape->line, separator).width == shape->width + 1;
}

static bool find_first_row(table *in, spt_line start)
{
    in->heading = (outline){0};
    for (in->first = next_outline(start, in->separator); in->first.width > 0;
         in->first = next_outline(in->first.line, in->separator)) {
        const outline *shape = &in->first;
        if (in->labelled ? shape->starts_with_text && shape->texts == 1 && shape->width > 2
                         : shape->texts == 0 && !numbers_the_columns(shape, in->separator)) {
            return true;
        }
        in->heading = in->first;
    }
    return false;
}

static spt_status refuse_cell(const table *in, const spt_line *line, const spt_table_cell *cell)
{
    const spt_place place = spt_line_place(line, cell->start);
    if (cell->kind == SPT_CELL_EMPTY) {
        return SPT_REFUSE(in->error, place, "a cell is empty; write 0 for a zero entry");
    }
    if (cell->kind == SPT_CELL_NUMBER) {
        return spt_check_entry(cell->value, place, in->error);
    }
    return SPT_REFUSE(in->error, place,
                      "'%s' is not a number; write entries like 2.5, -1e-3 or 1+2i, with no "
                      "grouping of thousands",
                      spt_excerpt_of(cell->start, (size_t)(cell->end - cell->start)).text);
}

/* Names the first text in a line that was taken for a heading but must have been a row. */
static spt_status refuse_heading(const table *in)
{
    spt_marks marks = {0};
    spt_table_cell cell = {.start = in->heading.line.start};
    const char *at = in->heading.line.start;
    bool more = true;
    while (more && cell.kind != SPT_CELL_TEXT) {
        more = spt_next_cell(&in->heading.line, in->separator, &at, &marks, &cell);
    }
    return refuse_cell(in, &in->heading.line, &cell);
}

static const char *comma_advice(const table *in)
{
    return in->separator == ',' ? "; if commas also mark decimals, separate cells with semicolons"
                                : "";
}

static void store(table *in, size_t column, double complex value)
{
    if (column == 0) {
        in->corner = in->rows == 0 ? creal(value) : in->corner;
        in->first_column_counts &= counts_on(in->corner, in->rows, value);
    }
    spt_builder_add(&in->builder, in->rows, column, value);
}

static spt_status read_row(table *in, const spt_line *line)
{
    const char *at = line->start;
    const size_t margin = in->first.indent + in->labelled;
    size_t width = 0;
    spt_table_cell cell;
    spt_table_cell gap = {.start = NULL};
    spt_table_cell last = gap;
    for (size_t i = 0; spt_next_cell(line, in->separator, &at, &in->marks, &cell); i++) {
        if (cell.kind == SPT_CELL_EMPTY) {
            gap = i >= margin && gap.start == NULL ? cell : gap;
        } else if (!in->labelled || i + 1 != margin || cell.kind != SPT_CELL_TEXT) {
            if (gap.start != NULL || cell.kind == SPT_CELL_TEXT || !spt_entry_fits(cell.value)) {
                return refuse_cell(in, line, gap.start != NULL ? &gap : &cell);
            }
            if (i < margin) {
                return SPT_REFUSE(in->error, spt_line_place(line, cell.start),
                                  "ragged rows: line %zu has no number in this column; write 0 "
                                  "for a zero entry",
                                  in->first.line.place.line);
            }
            if (width < in->columns) {
                store(in, width, cell.value);
            }
            width++;
            last = cell;
        }
    }
    if (width > 0 && width != in->columns) {
        return SPT_REFUSE(in->error, line->place,
                          "ragged rows: this one has %zu entries, but line %zu has %zu; write 0 in "
                          "an empty cell%s",
                          width, in->first.line.place.line, in->columns,
                          line->next == NULL && width < in->columns ? "; is the file cut short?"
                                                                    : comma_advice(in));
    }
    if (width > 0) {
        spt_note_ending(&in->endings, last.start, last.end);
        in->last = *line;
        in->rows++;
    }
    return SPT_OK;
}

static void drop_first(table *in, int32_t rows, int32_t columns)
{
    spt_matrix *matrix = &in->builder.matrix;
    size_t kept = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry entry = matrix->entries[i];
        if (entry.row >= rows && entry.column >= columns) {
            matrix->entries[kept++] =
                (spt_entry){entry.row - rows, entry.column - columns, entry.value};
        }
    }
    matrix->count = kept;
    in->rows -= (size_t)rows;
    in->columns -= (size_t)columns;
}

static spt_status make_square(table *in)
{
    const bool row_short = in->rows + 1 == in->columns;
    if (in->rows == in->columns + 1 && in->first.counts && in->columns > 1 && in->corner == 0) {
        drop_first(in, 1, 0);
    } else if (row_short && in->heading.width == in->rows && in->first_column_counts &&
               (in->heading.indent > in->first.indent || in->rows > 2 || in->heading.counts)) {
        drop_first(in, 0, 1);
    } else if (row_short && in->heading.width == in->columns && in->heading.texts > 0 &&
               in->heading.texts < in->heading.width) {
        return refuse_heading(in);
    }
    if (in->columns == 1 && in->heading.width > 1 && in->last.next == NULL) {
        return SPT_REFUSE(in->error, in->last.place,
                          "the file seems cut short after its first number; if it is whole, end it "
                          "with a line break");
    }
    return SPT_OK;
}

static spt_status read_rows(table *in, const char *text, spt_place place)
{
    const spt_line start = spt_before_lines(text, place);
    if (!find_first_row(in, start)) {
        in->labelled = true;
        if (!find_first_row(in, start)) {
            return in->heading.texts > 0 && in->heading.texts < in->heading.width
                       ? refuse_heading(in)
                       : SPT_REFUSE(in->error, place,
                                    "the table has no row of numbers; write entries like 2.5 or "
                                    "1+2i, separated by commas, semicolons, tabs or spaces");
        }
    }
    in->columns = in->first.width - in->labelled;
    if (in->first.width > SPT_MAX_DENSE_ORDER + 1) {
        return SPT_REFUSE(in->error, in->first.line.place,
                          "the row is longer than the limit of %d entries; write a sparse matrix "
                          "in Matrix Market's coordinate format",
                          SPT_MAX_DENSE_ORDER);
    }
    spt_line line = in->first.line;
    do {
        SPT_TRY(read_row(in, &line));
        SPT_TRY(spt_check_shape((double)in->rows, (double)in->columns,
                                (double)in->builder.matrix.count, line.place, in->error));
    } while (spt_next_line(&line));
    SPT_TRY(make_square(in));
    SPT_TRY(spt_check_ending(&in->endings, &in->last, in->error));
    /* Semicolons separate cells just where the comma is the decimal mark. */
    in->marks.comma_is_decimal |= in->separator == ';';
    return spt_check_marks(&in->marks, text, place, in->error);
}

spt_status spt_read_table(const char *text, spt_place place, spt_matrix *matrix, spt_error *error)
{
    *matrix = (spt_matrix){0};
    table in = {.separator = spt_find_separator(text), .first_column_counts = true, .error = error};
    spt_status status = read_rows(&in, text, place);
    if (status == SPT_OK) {
        status = spt_builder_finish_shape(&in.builder, in.rows, in.columns, place, matrix, error);
    }
    spt_builder_free(&in.builder);
    return status;
}

bool spt_has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path);
    return length >= strlen(extension) &&
           spt_starts_with(path + length - strlen(extension), extension);
}

spt_status spt_read_matrix(const char *text, spt_place place, spt_matrix *matrix, spt_error *error)
{
    const bool named = place.file != NULL && spt_has_extension(place.file, ".mtx");
    return named || spt_is_market(text) ? spt_read_market(text, place, matrix, error)
                                        : spt_read_table(text, place, matrix, error);
}
