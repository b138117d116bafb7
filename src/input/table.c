/* Tables of numbers, with whatever titles, headers and labels surround them.
 * A note tells of each line or column that is left out, and of each that might have been. */
#include "formula/characters.h"
#include "input/cells.h"
#include "input/formats.h"

#include <string.h>

/* A line's cells, without the empty ones at either end. */
typedef struct outline {
    spt_line line;
    size_t indent; /* empty cells before them */
    size_t width;
    size_t texts;
    bool starts_with_text;
    bool counts;      /* 0, 1, 2, ... or 1, 2, 3, ... */
    const char *dots; /* a cell that stands for entries left out, or NULL */
} outline;

typedef struct table {
    char separator;
    bool labelled;   /* each row starts with a name */
    outline heading; /* the line before the first row; of width 0 if there is none */
    outline first;
    size_t rows;
    size_t columns;
    double corner;
    bool first_row_counts, first_column_counts;
    size_t skipped; /* lines above the first row */
    spt_line last;
    spt_marks marks;
    spt_endings endings;
    spt_import *import;
    spt_error *error;
} table;

/* Programs number rows and columns with bare digits, so 1.0 is always an entry. */
static bool counts_on(double start, size_t index, const spt_table_cell *cell)
{
    return (start == 0 || start == 1) && cell->value == start + (double)index &&
           cell->start + strspn(cell->start, "\"0123456789") >= cell->end;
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
        shape.counts &= cell.kind == SPT_CELL_NUMBER && counts_on(start, shape.width - 1, &cell);
        shape.dots = spt_is_ellipsis(cell.start) ? cell.start : shape.dots;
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
    in->skipped = 0;
    for (in->first = next_outline(start, in->separator); in->first.width > 0;
         in->first = next_outline(in->first.line, in->separator)) {
        const outline *shape = &in->first;
        if (shape->dots != NULL && shape->texts < shape->width) {
            return true; /* a row, to be refused */
        }
        if (in->labelled ? shape->starts_with_text && shape->texts == 1 && shape->width > 2
                         : shape->texts == 0 && !numbers_the_columns(shape, in->separator)) {
            return true;
        }
        in->heading = in->first;
        in->skipped++;
    }
    return false;
}

static spt_status refuse_cell(const table *in, const spt_line *line, const spt_table_cell *cell)
{
    const spt_place place = spt_line_place(line, cell->start);
    if (cell->kind == SPT_CELL_EMPTY) {
        return SPT_REFUSE(in->error, place, "a cell is empty; write 0 for a zero entry");
    }
    if (spt_is_ellipsis(cell->start)) {
        return spt_refuse_ellipsis(place, in->error);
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

static void store(table *in, size_t column, const spt_table_cell *cell)
{
    in->corner = in->rows == 0 && column == 0 ? creal(cell->value) : in->corner;
    in->first_column_counts &= column > 0 || counts_on(in->corner, in->rows, cell);
    in->first_row_counts &= in->rows > 0 || counts_on(in->corner, column, cell);
    spt_builder_add(&in->import->builder, in->rows, column, cell->value);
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
        } else if (!in->labelled || i + 1 != margin || cell.kind != SPT_CELL_TEXT ||
                   spt_is_ellipsis(cell.start)) {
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
                store(in, width, &cell);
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
    spt_matrix *matrix = &in->import->builder.matrix;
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

/* A first column that counts is taken for row numbers if the header has no name for it. */
static void settle_first_column(table *in)
{
    const outline *heading = &in->heading;
    const spt_place file = spt_import_file(in->import);
    const bool unnamed = heading->width > 0 && heading->width + 1 == in->columns;
    if (in->labelled) {
        spt_import_note(in->import, file, "the first column was taken as the rows' names");
    } else if (unnamed && in->first_column_counts &&
               (heading->indent > in->first.indent || heading->counts ||
                (in->rows > 2 && in->rows + 1 == in->columns))) {
        drop_first(in, 0, 1);
        spt_import_note(in->import, file,
                        "the first column was taken as the rows' numbers; if it holds entries, "
                        "write them with a decimal point");
    } else if (unnamed || (in->first_column_counts && in->rows > 1 && in->rows < in->columns)) {
        spt_import_note(in->import, file,
                        "the first column was taken as entries; if it labels the rows, delete it");
    }
}

/* A first row 0, 1, 2, ... is taken for pandas's header if the rest is square. */
static void settle_first_row(table *in)
{
    const bool doubtful = in->first_row_counts && in->columns > 1 && in->rows > 1;
    if (doubtful && in->corner == 0 && in->rows == in->columns + 1) {
        drop_first(in, 1, 0);
        spt_import_note(in->import, in->first.line.place,
                        "the first row was taken as a header that numbers the columns; if it "
                        "holds entries, write them with a decimal point");
    } else if (doubtful && in->skipped == 0 && (in->corner == 0 || in->rows > in->columns)) {
        spt_import_note(in->import, in->first.line.place,
                        "the first row was taken as entries; if it is a header, start it with #");
    }
}

static spt_status settle_margins(table *in)
{
    const outline *heading = &in->heading;
    /* Numbers beside text, in a line as wide as the rows, are more likely a row with a slip. */
    if (in->rows != in->columns && heading->width == in->columns && heading->texts > 0 &&
        heading->texts < heading->width) {
        return refuse_heading(in);
    }
    if (in->skipped == 1) {
        spt_import_note(in->import, heading->line.place, "this line was taken as a header");
    } else if (in->skipped > 1) {
        spt_import_note(in->import, in->first.line.place,
                        "the matrix starts here; the %zu lines above were taken as headers",
                        in->skipped);
    }
    settle_first_column(in);
    settle_first_row(in);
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
                                (double)in->import->builder.matrix.count, line.place, in->error));
    } while (spt_next_line(&line));
    SPT_TRY(settle_margins(in));
    SPT_TRY(spt_check_ending(&in->endings, &in->last, in->error));
    /* Semicolons separate cells just where the comma is the decimal mark. */
    in->marks.comma_is_decimal |= in->separator == ';';
    return spt_check_marks(&in->marks, text, place, in->error);
}

spt_status spt_read_table(spt_import *in, const char *text)
{
    table file = {.separator = spt_find_separator(text),
                  .first_row_counts = true,
                  .first_column_counts = true,
                  .import = in,
                  .error = in->error};
    SPT_TRY(read_rows(&file, text, in->place));
    in->rows = file.rows;
    in->columns = file.columns;
    spt_import_note_shape(in);
    return SPT_OK;
}
