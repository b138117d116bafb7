#include "plot/words.h"

#include "base/memory.h"
#include "base/unicode.h"

#include <math.h>
#include <string.h>

typedef struct math_sign {
    char key;
    bool italic;
    const char *plain, *tex;
} math_sign;

static const math_sign SIGNS[] = {
    {'E', true, "ε", "\\varepsilon "}, {'H', true, "η", "\\eta "},    {'D', true, "δ", "\\delta "},
    {'I', false, "∞", "\\infty "},     {'*', false, "×", "\\times "}, {'-', false, "−", "-"},
};

static const char WORD_JOINER[] = "\u2060";

/* After DejaVu Sans, the widest of the usual defaults. */
static double width_of(uint32_t code)
{
    if (code >= 0x80) {
        return code >= 0x2000 ? 1 : 0.7;
    }
    if (strchr(" .,:;'!|ijlftI()/-", (int)code) != NULL) {
        return 0.34;
    }
    if (strchr("mwMW@%", (int)code) != NULL) {
        return 0.97;
    }
    return strchr("=+<>#&^~*", (int)code) != NULL || (code >= 'A' && code <= 'Z') ? 0.8 : 0.63;
}

static void add_upright(spt_words *words, char character)
{
    spt_text_append(&words->plain, &character, 1);
    spt_text_append(&words->tex, &character, 1);
    words->width += strchr("_^{}", character) != NULL ? 0 : width_of((unsigned char)character);
}

/* librsvg drops a space beside a change of font, unless an invisible character shields it. */
static void add_italic(spt_words *words, const char *letter)
{
    spt_text_printf(&words->plain, "%s{/:Italic %s}%s", WORD_JOINER, letter, WORD_JOINER);
}

static void add_math(spt_words *words, char key)
{
    const bool letter = (key >= 'a' && key <= 'z') || (key >= 'A' && key <= 'Z');
    for (size_t i = 0; i < SPT_COUNT(SIGNS); i++) {
        if (SIGNS[i].key == key) {
            if (SIGNS[i].italic) {
                add_italic(words, SIGNS[i].plain);
            } else {
                spt_text_add(&words->plain, SIGNS[i].plain);
            }
            spt_text_add(&words->tex, SIGNS[i].tex);
            words->width += 0.8;
            return;
        }
    }
    if (letter && words->plain.length > 0 && words->plain.data[words->plain.length - 1] == '_') {
        spt_text_printf(&words->plain, "{/:Italic %c}", key);
    } else if (letter) {
        add_italic(words, (const char[]){key, '\0'});
    } else {
        add_upright(words, key);
        return;
    }
    spt_text_append(&words->tex, &key, 1);
    words->width += width_of((unsigned char)key);
}

void spt_words_printf(spt_words *words, const char *format, ...)
{
    char line[200];
    va_list arguments;
    va_start(arguments, format);
    (void)spt_vformat(line, sizeof line, format, arguments);
    va_end(arguments);
    bool math = false;
    for (const char *at = line; *at != '\0'; at++) {
        if (*at == '$') {
            /* Two formulas in a row are one, so that LaTeX spaces them as one. */
            spt_text *tex = &words->tex;
            if (!math && tex->length > 0 && tex->data[tex->length - 1] == '$') {
                tex->data[--tex->length] = '\0';
            } else {
                spt_text_add(tex, "$");
            }
            math = !math;
        } else if (math) {
            add_math(words, *at);
        } else {
            add_upright(words, *at);
        }
    }
}

enum { DIGITS = 40 };

/* Rounds to so many digits, which it leaves in `mantissa`, and returns the power of ten. */
static int split(double value, int digits, char mantissa[DIGITS])
{
    (void)spt_format(mantissa, DIGITS, "%.*e", digits - 1, value);
    char *mark = strchr(mantissa, 'e');
    *mark = '\0';
    return (int)spt_strtod(mark + 1, NULL);
}

void spt_words_power(spt_words *words, double value, int digits)
{
    char text[DIGITS];
    const int power = split(value, digits, text);
    const double mantissa = spt_strtod(text, NULL);
    if (mantissa != 1) {
        spt_words_printf(words, "$%.*g*$", digits, mantissa);
    }
    spt_words_printf(words, "$10^{%d}$", power);
}

void spt_words_number(spt_words *words, double value, int digits)
{
    if (!isfinite(value)) {
        spt_words_printf(words, "$I$");
        return;
    }
    char text[DIGITS];
    const int power = split(value, digits, text);
    const bool one_digit = spt_strtod(text, NULL) == floor(spt_strtod(text, NULL));
    if (power >= -3 && power < digits && (power <= 5 || !one_digit)) {
        spt_words_printf(words, "$%.*g$", digits, value);
    } else {
        spt_words_power(words, value, digits);
    }
}

static uint32_t next_shown(const char **at)
{
    const uint32_t code = spt_utf8_next(at);
    return spt_is_control(code) ? ' ' : code;
}

static const char *line_end(const char *string, double room)
{
    const char *after_space = NULL;
    for (const char *at = string; *at != '\0';) {
        const char *before = at;
        const uint32_t code = next_shown(&at);
        room -= width_of(code);
        if (code == ' ') {
            after_space = at;
        } else if (room < 0 && before > string) {
            return after_space != NULL ? after_space : before;
        }
    }
    return string + strlen(string);
}

const char *spt_words_literal(spt_words *words, const char *string, double room)
{
    const char *end = line_end(string, room);
    words->literal = true;
    while (string < end) {
        const uint32_t code = next_shown(&string);
        if (code == ' ' && string == end) {
            break;
        }
        spt_utf8_append(&words->plain, code);
        /* gnuplot's SVG terminal would pass "&#x" on as the start of an entity. */
        if (code == '&' && *string == '#') {
            spt_text_add(&words->plain, WORD_JOINER);
        }
        spt_latex_character(&words->tex, code);
        words->width += width_of(code);
    }
    return end;
}

static void join_text(spt_text *text, const spt_text *more)
{
    spt_text_append(text, more->data, more->length);
    text->failed = text->failed || more->failed;
}

void spt_words_join(spt_words *words, spt_words *more)
{
    join_text(&words->plain, &more->plain);
    join_text(&words->tex, &more->tex);
    words->width += more->width;
    spt_words_free(more);
}

void spt_words_free(spt_words *words)
{
    spt_text_free(&words->plain);
    spt_text_free(&words->tex);
    *words = (spt_words){0};
}

void spt_gnuplot_quote(spt_text *script, const char *string)
{
    static const char active[] = "'\"`@#";
    if (strpbrk(string, active) == NULL) {
        spt_text_printf(script, "'%s'", string);
        return;
    }
    /* Octal escapes are decoded after commands and macros have been looked for. One that starts
     * with a zero takes four digits. */
    spt_text_add(script, "\"");
    for (; *string != '\0'; string++) {
        if (*string == '\\' || strchr(active, *string) != NULL) {
            spt_text_printf(script, "\\%0*o", *string < 0100 ? 4 : 3, (unsigned)*string);
        } else {
            spt_text_append(script, string, 1);
        }
    }
    spt_text_add(script, "\"");
}

void spt_words_point(spt_words *words, double complex z)
{
    enum { TYPED = 6 }; /* all that the user is likely to have typed */
    spt_words_printf(words, "$z = $");
    if (creal(z) != 0 || cimag(z) == 0) {
        spt_words_number(words, creal(z), TYPED);
    }
    if (cimag(z) != 0) {
        spt_words_printf(words, "%s", creal(z) == 0 ? "" : cimag(z) > 0 ? "$ + $" : "$ - $");
        spt_words_number(words, creal(z) == 0 ? cimag(z) : fabs(cimag(z)), TYPED);
        spt_words_printf(words, "$i$");
    }
}
