/* The file formats of a finite matrix. Each has a test for its look, and a reader. */
#ifndef SPT_INPUT_FORMATS_H
#define SPT_INPUT_FORMATS_H

#include "input/import.h"

/* A file's bytes, or a part of them. */
typedef struct spt_bytes {
    const char *data;
    size_t length;
} spt_bytes;

/* Whether the bytes at `offset` spell `signature`. */
bool spt_bytes_match(spt_bytes bytes, size_t offset, const char *signature);

/* The unsigned number in `size` <= 8 bytes. */
uint64_t spt_unsigned_at(const char *at, size_t size, bool big_endian);

/* ---- Binary ---- */

bool spt_is_npy(spt_bytes bytes);
spt_status spt_read_npy(spt_import *in, spt_bytes bytes);

bool spt_is_zip(spt_bytes bytes);
spt_status spt_read_npz(spt_import *in, spt_bytes bytes);

bool spt_is_mat4(spt_bytes bytes);
spt_status spt_read_mat4(spt_import *in, spt_bytes bytes);

bool spt_is_mat(spt_bytes bytes);
spt_status spt_read_mat(spt_import *in, spt_bytes bytes);

/* Checks that a MAT-file of version 5 to 7 is whole, and copies it with nothing compressed. */
spt_status spt_unpack_mat(spt_import *in, spt_bytes bytes, spt_text *plain);
spt_status spt_refuse_damaged_mat(const spt_import *in);

/* ---- Decoded text ---- */

bool spt_is_market(const char *text);
spt_status spt_read_market(spt_import *in, const char *text);

bool spt_is_harwell_boeing(const char *text);
spt_status spt_read_harwell_boeing(spt_import *in, const char *text);

bool spt_is_octave_text(const char *text);
spt_status spt_read_octave_text(spt_import *in, const char *text);

bool spt_is_printed(const char *text);
spt_status spt_read_printed(spt_import *in, const char *text);

spt_status spt_read_table(spt_import *in, const char *text);

#endif
