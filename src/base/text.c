#include "base/text.h"

#include "base/memory.h"
#include "spectrace.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#include <xlocale.h>
#endif

typedef struct locale_swap {
    locale_t plain;
    locale_t host;
} locale_swap;

/* Affects this thread only. The C locale is built in, so making it allocates nothing. */
static locale_swap enter_c_locale(void)
{
    locale_swap swap = {newlocale(LC_ALL_MASK, "C", (locale_t)0), (locale_t)0};
    if (swap.plain != (locale_t)0) {
        swap.host = uselocale(swap.plain);
    }
    return swap;
}

static void leave_c_locale(locale_swap swap)
{
    if (swap.plain != (locale_t)0) {
        uselocale(swap.host);
        freelocale(swap.plain);
    }
}

int spt_vformat(char *buffer, size_t size, const char *format, va_list arguments)
{
    const locale_swap swap = enter_c_locale();
    const int length = vsnprintf(buffer, size, format, arguments);
    leave_c_locale(swap);
    return length;
}

int spt_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = spt_vformat(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

double spt_strtod(const char *string, const char **end)
{
    const locale_swap swap = enter_c_locale();
    char *stop = NULL;
    const double value = strtod(string, &stop);
    leave_c_locale(swap);
    if (end != NULL) {
        *end = stop;
    }
    return value;
}

static bool make_room(spt_text *text, size_t extra)
{
    if (!text->failed && !SPT_RESERVE(text->data, text->capacity, text->length + extra + 1)) {
        text->failed = true;
    }
    return !text->failed;
}

void spt_text_append(spt_text *text, const char *bytes, size_t length)
{
    if (make_room(text, length)) {
        if (length > 0) {
            memcpy(text->data + text->length, bytes, length);
        }
        text->length += length;
        text->data[text->length] = '\0';
    }
}

void spt_text_add(spt_text *text, const char *string)
{
    spt_text_append(text, string, strlen(string));
}

void spt_text_vprintf(spt_text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = spt_vformat(NULL, 0, format, arguments);
    if (length < 0) {
        text->failed = true;
    } else if (make_room(text, (size_t)length)) {
        (void)spt_vformat(text->data + text->length, (size_t)length + 1, format, again);
        text->length += (size_t)length;
    }
    va_end(again);
}

void spt_text_printf(spt_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    spt_text_vprintf(text, format, arguments);
    va_end(arguments);
}

void spt_text_number(spt_text *text, double value)
{
    char digits[32];
    for (int precision = 15; precision <= 17; precision++) {
        (void)spt_format(digits, sizeof digits, "%.*g", precision, value);
        if (spt_strtod(digits, NULL) == value) {
            break;
        }
    }
    spt_text_add(text, digits);
}

char *spt_text_take(spt_text *text)
{
    spt_text_append(text, "", 0);
    char *string = NULL;
    if (!text->failed) {
        string = text->data;
        text->data = NULL;
    }
    spt_text_free(text);
    return string;
}

void spt_text_free(spt_text *text)
{
    free(text->data);
    *text = (spt_text){0};
}

void spt_string_free(char *text)
{
    free(text);
}
