#include "input/scan.h"

#include "base/memory.h"
#include "base/text.h"
#include "formula/characters.h"

#include <string.h>

enum { LONGEST_NUMBER = 1100 }; /* any double, written out in full */

spt_line spt_before_lines(const char *text, spt_place place)
{
    place.line = place.line > 0 ? place.line - 1 : 0;
    place.column = place.folded ? 0 : 1; /* inside YAML, the indentation is gone */
    return (spt_line){text, text, text, place};
}

bool spt_next_line(spt_line *line)
{
    if (line->next == NULL || *line->next == '\0') {
        return false;
    }
    line->start = line->next;
    line->end = line->start + strcspn(line->start, "\n");
    line->next = *line->end == '\n' ? line->end + 1 : NULL;
    line->place.line++;
    return true;
}

spt_place spt_line_place(const spt_line *line, const char *at)
{
    return spt_place_within(line->place, line->start, (size_t)(at - line->start));
}

static const char *skip_digits(const char *at)
{
    while (spt_is_digit(*at)) {
        at++;
    }
    return at;
}

static const char *skip_sign(const char *at, bool *negative)
{
    const size_t minus = spt_minus_width(at);
    *negative = minus > 0;
    return at + (*at == '+' ? 1 : minus);
}

static const char *scan_special(const char *at, double *value)
{
    static const char *const words[] = {"infinity", "inf", "nan"};
    for (size_t i = 0; i < SPT_COUNT(words); i++) {
        if (spt_starts_with(at, words[i])) {
            *value = *words[i] == 'n' ? NAN : INFINITY;
            return at + strlen(words[i]);
        }
    }
    return NULL;
}

static void note_mark(spt_marks *marks, const char *start, const char *mark, const char *end)
{
    if (*mark == '.') {
        marks->point = marks->point != NULL ? marks->point : start;
        return;
    }
    marks->comma = marks->comma != NULL ? marks->comma : start;
    if (end - mark != 4 || mark - start > 3 || mark == start || *start == '0') {
        marks->comma_is_decimal = true;
    }
}

/* Digits, a decimal mark and an exponent, without a sign. */
static const char *scan_magnitude(const char *start, spt_marks *marks, double *value)
{
    const char *mark = skip_digits(start);
    const bool marked = *mark == '.' || (*mark == ',' && marks != NULL && spt_is_digit(mark[1]));
    const char *end = marked ? skip_digits(mark + 1) : mark;
    size_t length = (size_t)(end - start);
    if (length <= (marked ? 1 : 0) || length > LONGEST_NUMBER) {
        return length == 0 ? scan_special(start, value) : NULL;
    }
    char digits[LONGEST_NUMBER + 32];
    memcpy(digits, start, length);
    digits[mark - start] = '.';
    if (spt_lower(*end) == 'e' || spt_lower(*end) == 'd') {
        bool negative = false;
        const char *exponent = skip_sign(end + 1, &negative);
        const size_t count = (size_t)(skip_digits(exponent) - exponent);
        if (count > 0 && count < 24) {
            digits[length++] = 'e';
            digits[length++] = negative ? '-' : '+';
            memcpy(digits + length, exponent, count);
            length += count;
            end = exponent + count;
        }
    }
    digits[length] = '\0';
    if (marked && marks != NULL) {
        note_mark(marks, start, mark, end);
    }
    *value = spt_strtod(digits, NULL);
    return end;
}

const char *spt_scan_real(const char *at, spt_marks *marks, double *value)
{
    bool negative = false;
    const char *end = scan_magnitude(skip_sign(at, &negative), marks, value);
    if (end != NULL && negative) {
        *value = -*value;
    }
    return end;
}

static const char *skip_unit(const char *at)
{
    if (spt_starts_with(at, "im")) {
        return at + 2;
    }
    return spt_lower(*at) == 'i' || spt_lower(*at) == 'j' ? at + 1 : NULL;
}

/* 2i, 2*i or i, without a sign. */
static const char *scan_imaginary(const char *at, spt_marks *marks, double *value)
{
    const char *end = scan_magnitude(at, marks, value);
    if (end == NULL) {
        *value = 1;
        return skip_unit(at);
    }
    return skip_unit(*end == '*' ? end + 1 : end);
}

static const char *scan_sum(const char *at, spt_marks *marks, bool blanks_separate,
                            double complex *value)
{
    bool negative = false;
    double re = 0;
    double im = 0;
    const char *end = spt_scan_real(at, marks, &re);
    if (end == NULL || skip_unit(*end == '*' ? end + 1 : end) != NULL) {
        end = scan_imaginary(skip_sign(at, &negative), marks, &im);
        *value = CMPLX(0, negative ? -im : im);
        return end;
    }
    *value = re;
    const char *sign = spt_skip_blanks(end);
    const char *after = skip_sign(sign, &negative);
    if (after == sign || (blanks_separate && sign > end && spt_blank_width(after) == 0)) {
        return end;
    }
    bool again = false; /* older NumPy writes 1+-2j */
    const char *whole = scan_imaginary(skip_sign(spt_skip_blanks(after), &again), marks, &im);
    if (whole == NULL) {
        return end;
    }
    *value = CMPLX(re, negative != again ? -im : im);
    return whole;
}

const char *spt_scan_complex(const char *at, spt_marks *marks, bool blanks_separate,
                             double complex *value)
{
    if (*at != '(') {
        return scan_sum(at, marks, blanks_separate, value);
    }
    /* Brackets need an imaginary part: (3) is an accountant's -3, and (1,2) is Fortran's 1+2i. */
    const char *end = scan_sum(spt_skip_blanks(at + 1), marks, false, value);
    if (end == NULL || !spt_is_letter(end[-1]) || *spt_skip_blanks(end) != ')') {
        return NULL;
    }
    return spt_skip_blanks(end) + 1;
}

static spt_place find_place(const char *text, spt_place place, const char *at)
{
    spt_line line = spt_before_lines(text, place);
    bool more = true;
    while (more && line.end <= at) {
        more = spt_next_line(&line);
    }
    return spt_line_place(&line, at);
}

spt_status spt_check_marks(const spt_marks *marks, const char *text, spt_place place,
                           spt_error *error)
{
    if (marks->comma == NULL || (marks->point == NULL && marks->comma_is_decimal)) {
        return SPT_OK;
    }
    const spt_excerpt number = spt_excerpt_of(marks->comma, strspn(marks->comma, "0123456789,"));
    if (marks->point != NULL) {
        return SPT_REFUSE(error, find_place(text, place, marks->comma),
                          "'%s' has a decimal comma, but line %zu has a decimal point, so one of "
                          "them may group thousands; use one mark, and no grouping",
                          number.text, find_place(text, place, marks->point).line);
    }
    return SPT_REFUSE(error, find_place(text, place, marks->comma),
                      "'%s' is ambiguous: the comma may mark decimals or group thousands; use a "
                      "decimal point, and no grouping",
                      number.text);
}

bool spt_is_ellipsis(const char *at)
{
    static const char *const forms[] = {"..", u8"\u2026", u8"\u22EE", u8"\u22EF", u8"\u22F1"};
    bool found = false;
    for (size_t i = 0; i < SPT_COUNT(forms) && !found; i++) {
        found = spt_starts_with(at, forms[i]);
    }
    return found;
}

spt_status spt_refuse_ellipsis(spt_place place, spt_error *error)
{
    return SPT_REFUSE(error, place,
                      "the output was cut short: the dots stand for entries that were left out; "
                      "save the matrix to a file, as with numpy.save, save or writedlm");
}

void spt_note_ending(spt_endings *endings, const char *start, const char *end)
{
    if (endings->lines > 0) {
        endings->varied |= endings->lines > 1 && endings->last != endings->usual;
        endings->usual = endings->last;
    }
    const char *mark = start;
    while (mark < end && *mark != '.' && *mark != ',') {
        mark++;
    }
    endings->last = 0;
    for (; mark < end; mark++) {
        endings->last += spt_is_digit(*mark) || spt_is_letter(*mark);
    }
    endings->lines++;
}

spt_status spt_check_ending(const spt_endings *endings, const spt_line *last, spt_error *error)
{
    /* Below four digits, lines agree by chance, as 0.25, 0.75 and then 1 do. */
    if (*last->end == '\0' && !endings->varied && endings->usual >= 4 &&
        endings->last < endings->usual && endings->lines > 2) {
        return SPT_REFUSE(error, spt_line_place(last, last->end),
                          "the file seems cut short: its last number is shorter than those above "
                          "it; if it is whole, end it with a line break");
    }
    return SPT_OK;
}
