#include "input/decode.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/unicode.h"
#include "input/load.h"

#include <stdint.h>
#include <string.h>

enum { NO_CHARACTER = 0x110000, END_OF_FILE_MARK = 0x1A };

typedef struct decoder {
    const char *at;
    const char *end;
    size_t unit; /* bytes in a code unit */
    bool big_endian;
} decoder;

typedef struct signature {
    size_t offset;
    const char *bytes;
    const char *advice;
} signature;

static const char *binary_advice(const char *bytes, size_t length)
{
    static const signature known[] = {
        {0, "\x1F\x8B", "it is compressed; unpack it with gunzip"},
        {0, "BZh", "it is compressed; unpack it with bunzip2"},
        {0, "\3757zXZ", "it is compressed; unpack it with unxz"},
        {0, "\x28\xB5\x2F\xFD", "it is compressed; unpack it with unzstd"},
        {257, "ustar", "it is an archive; take the matrix out of it with tar"},
        {0, "\xD0\xCF\x11\xE0", "it is a workbook; save the table as CSV"},
        {0, "\x89HDF", "it is plain HDF5; save the matrix as .mat, .npy or .mtx"},
        {0, "Octave-1-", "it is in Octave's binary format; use save -text or save -v7"},
        {0, "\x80", "it may be a Python pickle, which is never read; use numpy.save"},
    };
    for (size_t i = 0; i < SPT_COUNT(known); i++) {
        if (spt_bytes_match((spt_bytes){bytes, length}, known[i].offset, known[i].bytes)) {
            return known[i].advice;
        }
    }
    return "save it as plain UTF-8";
}

static uint32_t next_unit(decoder *in)
{
    if ((size_t)(in->end - in->at) < in->unit) {
        in->at = in->end;
        return NO_CHARACTER;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < in->unit; i++) {
        unit = unit << 8U | (unsigned char)in->at[in->big_endian ? i : in->unit - 1 - i];
    }
    in->at += in->unit;
    return unit;
}

/* A wide encoding shows in its mark, or else in the zeros round a first character in ASCII. */
static decoder recognise(const char *bytes, size_t length)
{
    for (size_t unit = 4; unit >= 2; unit /= 2) {
        for (int big = 0; big <= 1; big++) {
            const decoder guess = {bytes, bytes + length, unit, big == 1};
            decoder probe = guess;
            const uint32_t first = next_unit(&probe);
            if (first == 0xFEFF || (first > 0 && first < 0x80)) {
                return guess;
            }
        }
    }
    return (decoder){bytes, bytes + length, 1, false};
}

static uint32_t next_character(decoder *in)
{
    static const uint16_t windows[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    if (in->unit == 1) {
        uint32_t code = 0;
        const size_t width = spt_utf8_decode(in->at, (size_t)(in->end - in->at), &code);
        in->at += width > 0 ? width : 1;
        return width == 0 && code < 0xA0 ? windows[code & 0x1FU] : code;
    }
    const uint32_t code = next_unit(in);
    if (code < 0xD800 || code > 0xDFFF) {
        return code;
    }
    const uint32_t low = in->unit == 2 && code < 0xDC00 ? next_unit(in) : 0;
    return low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00)
                                          : NO_CHARACTER;
}

/* Copies a run of ordinary ASCII at once. */
static void copy_plain(decoder *in, spt_text *out)
{
    const char *start = in->at;
    while (in->unit == 1 && in->at < in->end &&
           ((*in->at >= ' ' && *in->at <= '~') || *in->at == '\n' || *in->at == '\t')) {
        in->at++;
    }
    spt_text_append(out, start, (size_t)(in->at - start));
}

/* Returns false at something that is no text. */
static bool convert(decoder *in, spt_text *out)
{
    for (copy_plain(in, out); in->at < in->end; copy_plain(in, out)) {
        uint32_t code = next_character(in);
        decoder ahead = *in;
        if (code == '\r') {
            uint32_t next = '\r';
            while (next == '\r' && ahead.at < ahead.end) { /* \r\r\n comes of converting twice */
                *in = ahead;
                next = next_character(&ahead);
            }
            *in = next == '\n' ? ahead : *in;
            code = '\n';
        }
        if (code == 0xFEFF || (code == END_OF_FILE_MARK && in->at == in->end)) {
            continue;
        }
        if (code >= NO_CHARACTER || (code < ' ' && code != '\n' && code != '\t')) {
            return false;
        }
        spt_utf8_append(out, code);
    }
    return true;
}

spt_status spt_decode(const char *bytes, size_t length, const char *file, char **text,
                      spt_error *error)
{
    *text = NULL;
    if (length > SPT_MAX_FILE_BYTES) {
        return spt_refuse_size(file, error);
    }
    decoder in = recognise(bytes, length);
    spt_text out = {0};
    if (convert(&in, &out) || out.failed) {
        *text = spt_text_take(&out);
        return *text != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    }
    spt_place place = {.file = file, .line = 1};
    for (size_t i = 0; i < out.length; i++) {
        place.line += out.data[i] == '\n';
    }
    spt_text_free(&out);
    return SPT_REFUSE(
        error, place,
        "a control byte or a broken character: this is not text, or it is damaged or cut short; %s",
        binary_advice(bytes, length));
}
