/* Bringing a file's bytes into memory, unpacked and within a limit. */
#ifndef SPT_INPUT_LOAD_H
#define SPT_INPUT_LOAD_H

#include "input/formats.h"

enum { SPT_MAX_FILE_BYTES = 1 << 29 };

/* Refuses `file` for being past that limit. */
spt_status spt_refuse_size(const char *file, spt_error *error);

/* What messages call the file: its path, or "standard input" for "-". */
const char *spt_file_label(const char *path);

/* Reads a file into `bytes`, which starts zeroed and which the caller frees, unpacks it if it is
 * gzip, and takes the size off `allowance`. `asked` is where an operator file named it; if nowhere,
 * the file may also be a pipe, or "-". */
spt_status spt_load(const char *path, spt_place asked, size_t *allowance, spt_text *bytes,
                    spt_error *error);

/* Appends what a zlib stream, or a series of gzip members, unpacks to. Refuses, before any memory
 * is set aside for it, if `out` would grow past `limit` bytes. */
spt_status spt_inflate(spt_bytes packed, size_t limit, const char *file, spt_text *out,
                       spt_error *error);

#endif
