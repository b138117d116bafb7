#include "input/cells.h"

#include "base/memory.h"
#include "formula/characters.h"

#include <string.h>

enum { LINES_ASKED = 100 };

/* What one line says of the separator. */
typedef struct evidence {
    bool words;
    bool digits;
    bool semicolon;   /* with an entry after it */
    bool comma;       /* outside quotes */
    bool loose_comma; /* which cannot be a decimal one */
    bool gap;         /* only blanks between two entries */
} evidence;

/* A spreadsheet's error value, such as #DIV/0!, is a cell and no comment. */
static bool is_error_value(const char *at)
{
    static const char *const values[] = {"#DIV/0", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",  "#REF!", "#VALUE!"};
    bool found = false;
    for (size_t i = 0; i < SPT_COUNT(values) && !found; i++) {
        found = strncmp(at, values[i], strlen(values[i])) == 0;
    }
    return found;
}

static bool is_over(const spt_line *line, const char *at)
{
    return at >= line->end || *at == '%' || (*at == '#' && !is_error_value(at));
}

static bool ends_number(char c)
{
    return spt_is_digit(c) || spt_is_letter(c) || c == '.' || c == ')' || c == '"';
}

static evidence examine(const spt_line *line)
{
    evidence seen = {0};
    bool quoted = false;
    bool after_semicolon = false;
    for (const char *at = line->start; !is_over(line, at); at++) {
        const char before = (char)(at > line->start ? at[-1] : ' ');
        seen.words |= spt_is_letter(*at) && strchr("deijm", spt_lower(*at)) == NULL;
        seen.digits |= spt_is_digit(*at);
        quoted ^= *at == '"';
        after_semicolon |= *at == ';' && !quoted;
        seen.semicolon |= after_semicolon && spt_is_digit(*at);
        if (*at == ',' && !quoted) {
            seen.comma = true;
            seen.loose_comma |= !spt_is_digit(before) || !spt_is_digit(at[1]);
        }
        if (!quoted && ends_number(before) && spt_blank_width(at) > 0) {
            const char *next = spt_skip_blanks(at);
            next += *next == '+' ? 1 : spt_minus_width(next);
            seen.gap |= ends_number(*next) || *next == '(';
        }
    }
    return seen;
}

static char vote(const char *text, bool with_words)
{
    char separator = '\0';
    spt_line line = spt_before_lines(text, (spt_place){0});
    for (int asked = 0; asked < LINES_ASKED && spt_next_line(&line);) {
        const evidence seen = examine(&line);
        if (seen.words && !with_words) {
            continue;
        }
        if (seen.semicolon) {
            return ';';
        }
        if (seen.comma || seen.gap) { /* the later line wins, since titles come first */
            const bool commas = seen.loose_comma || (seen.comma && (with_words || !seen.gap));
            separator = commas ? ',' : ' ';
        }
        asked += seen.digits;
    }
    return separator;
}

char spt_find_separator(const char *text)
{
    char separator = vote(text, false);
    if (separator == '\0') { /* one column, or rows with labels */
        separator = vote(text, true);
    }
    return (char)(separator != '\0' ? separator : ' ');
}

/* Whether a cell may end at `at`. MATLAB ends a row with a semicolon. */
static bool at_border(const spt_line *line, char separator, const char *at)
{
    const char *next = spt_skip_blanks(at);
    return next >= line->end || (next > at && (separator == ' ' || is_over(line, next))) ||
           *next == separator || (*next == ';' && is_over(line, spt_skip_blanks(next + 1)));
}

static const char *scan_cell(const char *at, char separator, spt_marks *marks,
                             double complex *value)
{
    if (*at != '"') {
        return spt_scan_complex(at, separator == ',' ? NULL : marks, separator == ' ', value);
    }
    const char *end = spt_scan_complex(spt_skip_blanks(at + 1), marks, false, value);
    return end != NULL && *spt_skip_blanks(end) == '"' ? spt_skip_blanks(end) + 1 : NULL;
}

static const char *skip_text(const spt_line *line, char separator, const char *at)
{
    for (bool quoted = false; at < line->end; at++) {
        quoted ^= *at == '"';
        if (!quoted && (separator == ' ' ? spt_blank_width(at) > 0 : *at == separator)) {
            break;
        }
    }
    return at;
}

bool spt_next_cell(const spt_line *line, char separator, const char **at, spt_marks *marks,
                   spt_table_cell *cell)
{
    const char *start = spt_skip_blanks(*at);
    if (is_over(line, start)) {
        return false;
    }
    spt_marks noted = *marks;
    *cell = (spt_table_cell){.kind = SPT_CELL_NUMBER, .start = start};
    cell->end = scan_cell(start, separator, &noted, &cell->value);
    if (cell->end != NULL && at_border(line, separator, cell->end)) {
        *marks = noted;
    } else {
        cell->end = skip_text(line, separator, start);
        const size_t length = (size_t)(cell->end - start);
        const bool blank = strspn(start, "\";") >= length && length <= 2;
        cell->kind = blank ? SPT_CELL_EMPTY : SPT_CELL_TEXT;
    }
    *at = spt_skip_blanks(cell->end);
    *at += **at == separator || (**at == ';' && cell->kind == SPT_CELL_NUMBER);
    return true;
}
