#include "input/load.h"

#include "base/memory.h"
#include "base/system.h"

#define ZLIB_CONST
#include <zlib.h>

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    CHUNK = 1 << 16,
    EITHER_HEADER = 32,  /* added to zlib's window bits, accepts a zlib or a gzip header */
    DEFLATE_RATIO = 1032 /* no stream unpacks to more than this many times its size */
};

static const char gzip_signature[] = "\x1F\x8B";

spt_status spt_refuse_size(const char *file, spt_error *error)
{
    return SPT_REFUSE(error, (spt_place){.file = file},
                      "the input is larger than the limit of %d MiB, once unpacked; save the one "
                      "matrix alone, and in a sparse format if it is sparse",
                      SPT_MAX_FILE_BYTES >> 20U);
}

/* Unpacks into `out`, or with NULL only counts. Stops once `*size` is past `most`.
 * Returns zlib's code, which is Z_STREAM_END if all is well. */
static int inflate_all(spt_bytes packed, char *out, size_t most, size_t *size)
{
    z_stream stream = {.next_in = (const Bytef *)packed.data, .avail_in = (uInt)packed.length};
    Bytef chunk[CHUNK / 4];
    int code = inflateInit2(&stream, MAX_WBITS + EITHER_HEADER);
    for (*size = 0; code == Z_OK && *size <= most;) {
        const size_t room = out != NULL ? most + 1 - *size : sizeof chunk;
        stream.next_out = out != NULL ? (Bytef *)out + *size : chunk;
        stream.avail_out = (uInt)room;
        code = inflate(&stream, Z_NO_FLUSH);
        *size += room - stream.avail_out;
        /* Zeros may pad the end; anything else must be a further member. */
        while (code == Z_STREAM_END && stream.avail_in > 0 && *stream.next_in == 0) {
            stream.next_in++;
            stream.avail_in--;
        }
        if (code == Z_STREAM_END && stream.avail_in > 0) {
            code = inflateReset(&stream);
        }
    }
    (void)inflateEnd(&stream);
    return code;
}

spt_status spt_inflate(spt_bytes packed, size_t limit, const char *file, spt_text *out,
                       spt_error *error)
{
    size_t size = 0;
    int code = inflate_all(packed, NULL, limit, &size);
    if (out->length + size > limit) {
        return spt_refuse_size(file, error);
    }
    if (code == Z_STREAM_END) {
        code = SPT_RESERVE(out->data, out->capacity, out->length + size + 1)
                   ? inflate_all(packed, out->data + out->length, size, &size)
                   : Z_MEM_ERROR;
    }
    if (code == Z_MEM_ERROR) {
        return SPT_OUT_OF_MEMORY(error);
    }
    if (code != Z_STREAM_END) {
        return SPT_REFUSE(error, (spt_place){.file = file},
                          "the compressed data are %s; copy or save the file again",
                          code == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    out->length += size;
    out->data[out->length] = '\0';
    return SPT_OK;
}

static spt_status gunzip(spt_text *bytes, const char *file, size_t limit, spt_error *error)
{
    const spt_bytes packed = {bytes->data, bytes->length};
    if (!spt_bytes_match(packed, 0, gzip_signature)) {
        return SPT_OK;
    }
    /* The last four bytes state the size modulo 2^32, unless the file is cut short. */
    const uint64_t stated =
        packed.length >= 4 ? spt_unsigned_at(packed.data + packed.length - 4, 4, false) : 0;
    if (stated > limit && stated / DEFLATE_RATIO <= packed.length) {
        return SPT_REFUSE(error, (spt_place){.file = file},
                          "the file is cut short, or it unpacks to %.0f MiB, which is past the "
                          "limit of %d MiB",
                          ceil(ldexp((double)stated, -20)), SPT_MAX_FILE_BYTES >> 20U);
    }
    spt_text unpacked = {0};
    const spt_status status = spt_inflate(packed, limit, file, &unpacked, error);
    spt_text_free(bytes);
    *bytes = unpacked;
    return status;
}

static spt_status cannot_read(const char *path, spt_place asked, int number, spt_error *error)
{
    if (number == ENOMEM) {
        return SPT_OUT_OF_MEMORY(error);
    }
    return SPT_REFUSE(error, asked, "cannot read '%.600s': %s%s", path, spt_reason_for(number).text,
                      number == ENOENT && asked.file != NULL
                          ? "; paths start from the operator file's folder"
                          : "");
}

static spt_status read_all(int file, const char *path, spt_place asked, size_t allowance,
                           spt_text *bytes, spt_error *error)
{
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return cannot_read(path, asked, errno, error);
    }
    if (!S_ISREG(facts.st_mode) && asked.file != NULL) {
        return SPT_REFUSE(error, asked, "'%.600s' is not an ordinary file", path);
    }
    if (S_ISREG(facts.st_mode) && (uint64_t)facts.st_size > allowance) {
        return spt_refuse_size(path, error);
    }
    /* No format starts with eight zeros, so reading on would be in vain. */
    static const char zeros[8] = {0};
    for (bool more = true; more;) {
        if (!SPT_RESERVE(bytes->data, bytes->capacity, bytes->length + CHUNK + 1)) {
            return SPT_OUT_OF_MEMORY(error);
        }
        const ssize_t got = read(file, bytes->data + bytes->length, CHUNK);
        if (got < 0 && errno != EINTR) {
            return cannot_read(path, asked, errno, error);
        }
        bytes->length += got > 0 ? (size_t)got : 0;
        bytes->data[bytes->length] = '\0';
        if (bytes->length > allowance) {
            return spt_refuse_size(path, error);
        }
        more = got != 0 &&
               (bytes->length < sizeof zeros || memcmp(bytes->data, zeros, sizeof zeros) != 0);
    }
    return SPT_OK;
}

const char *spt_file_label(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

spt_status spt_load(const char *path, spt_place asked, size_t *allowance, spt_text *bytes,
                    spt_error *error)
{
    const bool piped = asked.file == NULL && strcmp(path, "-") == 0;
    const char *label = piped ? spt_file_label(path) : path;
    const int file = piped
                         ? STDIN_FILENO
                         : open(path, O_RDONLY | O_CLOEXEC | (asked.file != NULL ? O_NONBLOCK : 0));
    if (file < 0) {
        return cannot_read(path, asked, errno, error);
    }
    const spt_status status = read_all(file, label, asked, *allowance, bytes, error);
    if (!piped) {
        (void)close(file);
    }
    SPT_TRY(status);
    if (piped && bytes->length == 0) {
        return SPT_REFUSE(error, (spt_place){.file = label},
                          "it is empty; pipe a file into it, or name the file, as you must under "
                          "MPI");
    }
    SPT_TRY(gunzip(bytes, label, *allowance, error));
    *allowance -= bytes->length;
    return SPT_OK;
}
