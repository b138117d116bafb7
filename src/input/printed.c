/* Finding the values in a piece of a session, and the entries of a value. */
#include "input/printed.h"

#include "base/memory.h"
#include "formula/characters.h"

#include <string.h>

bool spt_printout_next_line(spt_printout *in)
{
    if (in->line.next == NULL || in->line.next >= in->end || !spt_next_line(&in->line)) {
        in->at = in->line.end;
        return false;
    }
    in->at = spt_skip_blanks(in->line.start);
    return true;
}

bool spt_printout_line_is_over(const char *at)
{
    at = spt_skip_blanks(at);
    return *at == '\0' || *at == '\n' || *at == '%' || *at == '#';
}

const char *spt_scan_factor(const char *at, double *factor)
{
    const char *end = spt_scan_real(at, NULL, factor);
    double exponent = 1;
    if (end != NULL && *end == '^') {
        end = spt_scan_real(end + 1, NULL, &exponent);
    }
    const char *times = end != NULL ? spt_skip_blanks(end) : "";
    if (spt_times_width(times) == 0) {
        return NULL;
    }
    *factor = pow(*factor, exponent);
    return spt_skip_blanks(times + spt_times_width(times));
}

const char *spt_scan_printed(const char *at, bool blanks_separate, double complex *value)
{
    static const char *const words[] = {"true", "false", u8"\u22C5", u8"\u00B7"};
    for (size_t i = 0; i < SPT_COUNT(words) && !spt_is_digit(*at); i++) {
        if (spt_starts_with(at, words[i])) {
            *value = i == 0;
            return at + strlen(words[i]);
        }
    }
    const char *end = spt_scan_complex(at, NULL, blanks_separate, value);
    if (end == NULL || cimag(*value) != 0) {
        return end;
    }
    double number = 1;
    if (*end == '/' && spt_is_digit(end[end[1] == '/' ? 2 : 1])) { /* 1/3, or Julia's 1//3 */
        end = spt_scan_real(end + (end[1] == '/' ? 2 : 1), NULL, &number);
        *value = creal(*value) / number;
    } else if (*end == 'f' && spt_is_digit(end[end[1] == '-' ? 2 : 1])) { /* Julia's 1.5f-3 */
        end = spt_scan_real(end + 1, NULL, &number);
        *value = creal(*value) * pow(10, number);
    }
    return end;
}

spt_status spt_printout_refuse(const spt_printout *in, const char *wanted)
{
    const spt_place place = spt_line_place(&in->line, in->at);
    if (spt_is_ellipsis(in->at)) {
        return spt_refuse_ellipsis(place, in->import->error);
    }
    return SPT_REFUSE(in->import->error, place, "expected %s, not '%s'", wanted,
                      spt_excerpt_of(in->at, (size_t)(in->line.end - in->at)).text);
}

spt_status spt_printout_entry(spt_printout *in, bool blanks_separate, const char *borders,
                              size_t row, size_t column)
{
    spt_import *import = in->import;
    double complex value = 0;
    const char *end = spt_scan_printed(in->at, blanks_separate, &value);
    if (end == NULL ||
        (end < in->line.end && spt_blank_width(end) == 0 && strchr(borders, *end) == NULL)) {
        return spt_printout_refuse(in, "a number such as 2.5, 1/3 or 1+2i (formulas belong in an "
                                       "operator file)");
    }
    value *= in->scale;
    if (!spt_entry_fits(value)) {
        return spt_check_entry(value, spt_line_place(&in->line, in->at), import->error);
    }
    SPT_TRY(spt_check_shape((double)row + 1, (double)column + 1,
                            (double)import->builder.matrix.count, in->line.place, import->error));
    spt_builder_add(&import->builder, row, column, value);
    in->at = spt_skip_blanks(end);
    return SPT_OK;
}

/* What the user typed at a prompt is passed over; the answer follows it. */
static bool is_prompt(const char *at)
{
    static const char *const prompts[] = {">>", "k>>", "julia>", "octave:", "octave>", "in ["};
    bool found = false;
    for (size_t i = 0; i < SPT_COUNT(prompts) && !found; i++) {
        found = spt_starts_with(at, prompts[i]);
    }
    return found;
}

/* Where the value starts after "name =" or IPython's "Out[1]:", or NULL. */
static const char *after_name(const char *at, size_t *length)
{
    *length = 0;
    if (spt_starts_with(at, "out[")) {
        *length = strcspn(at, ":\n");
        return at[*length] == ':' ? spt_skip_blanks(at + *length + 1) : NULL;
    }
    while (spt_is_letter(at[*length]) || at[*length] == '_' ||
           (*length > 0 && (spt_is_digit(at[*length]) || at[*length] == '.'))) {
        ++*length;
    }
    /* NumPy may wrap the last arguments of array() onto a line of their own. */
    const bool argument = spt_starts_with(at, "dtype=") || spt_starts_with(at, "shape=");
    const char *sign = at + *length;
    /* A(1,2) = 5 and A *= 2 count as further values of A, so that they are not overlooked. */
    if (*sign == '(' || *sign == '[') {
        sign += strcspn(sign, ")]\n");
        sign += *sign == ')' || *sign == ']';
    }
    sign = spt_skip_blanks(sign);
    sign += strspn(sign, ".+-*/");
    return *length > 0 && *sign == '=' && !argument ? spt_skip_blanks(sign + 1) : NULL;
}

static bool starts_with_entry(const char *at)
{
    double complex value = 0;
    const char *end = spt_scan_printed(at, true, &value);
    return end != NULL && (spt_blank_width(end) > 0 || strchr(",;\n", *end) != NULL);
}

/* The text is printed if brackets, a position or a heading come before the first plain row. A name
 * or a prompt alone will do too, unless what follows it has a table's header or separators. */
bool spt_is_printed(const char *text)
{
    bool named = false;
    for (spt_line line = spt_before_lines(text, (spt_place){0}); spt_next_line(&line);) {
        const char *at = spt_skip_blanks(line.start);
        size_t length = 0;
        const char *value = after_name(at, &length);
        if (spt_printout_line_is_over(at)) {
            continue;
        }
        const char *start = value != NULL ? value : at;
        if (spt_starts_literal(start) || spt_is_display_position(start) ||
            spt_is_display_heading(start)) {
            return true;
        }
        if (value == NULL && starts_with_entry(at)) {
            return named && at + strcspn(at, ",;\n") == line.end;
        }
        named = is_prompt(at) || (value != NULL && spt_printout_line_is_over(value));
    }
    return false;
}

static spt_status read_value(spt_printout *in)
{
    bool more = true;
    while (more && spt_printout_line_is_over(in->at)) {
        more = spt_printout_next_line(in);
    }
    return spt_starts_literal(in->at) ? spt_read_literal(in) : spt_read_display(in);
}

/* A value runs from its name, or from its first line if it has none, to the next name or prompt. */
spt_status spt_read_printed(spt_import *in, const char *text)
{
    spt_selection selection = {0};
    spt_printout chosen = {.import = in, .at = text};
    const char *end = text + strlen(text);
    bool in_value = false;
    for (spt_line line = spt_before_lines(text, in->place); spt_next_line(&line);) {
        const char *at = spt_skip_blanks(line.start);
        size_t length = 0;
        const char *value = after_name(at, &length);
        if (value != NULL || is_prompt(at)) {
            chosen.end = chosen.end == end ? line.start : chosen.end;
            in_value = false;
        }
        const char *start = value != NULL ? value : at;
        if (in_value || is_prompt(at)) {
            continue;
        }
        const bool marked = spt_starts_literal(start) || spt_is_display_heading(start) ||
                            spt_is_display_position(start);
        in_value = value != NULL || marked || starts_with_entry(at);
        /* Only a scalar or a string is printed on the line of its name. */
        const bool scalar = value != NULL && !marked && !spt_printout_line_is_over(value);
        if (in_value && spt_selection_offer(&selection, in, at, value != NULL ? length : 0,
                                            scalar ? SPT_SCALAR_OR_VECTOR : SPT_TWO_DIMENSIONAL)) {
            chosen =
                (spt_printout){.import = in, .line = line, .at = start, .end = end, .scale = 1};
        }
    }
    SPT_TRY(spt_selection_close(&selection, in));
    return read_value(&chosen);
}
