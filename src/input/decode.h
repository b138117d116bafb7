/* The one place where bytes become text. */
#ifndef SPT_INPUT_DECODE_H
#define SPT_INPUT_DECODE_H

#include "formula/place.h"

/* Gives UTF-8 with no byte-order mark and no control character but tab and \n, the only line end.
 * Reads UTF-8, UTF-16 and UTF-32, and takes other bytes as Windows-1252, which includes Latin-1.
 * The caller frees the text. */
spt_status spt_decode(const char *bytes, size_t length, const char *file, char **text,
                      spt_error *error);

#endif
