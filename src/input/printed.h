/* Matrices as MATLAB, Octave, NumPy and Julia print them, or as people type them there. */
#ifndef SPT_INPUT_PRINTED_H
#define SPT_INPUT_PRINTED_H

#include "input/formats.h"
#include "input/scan.h"

/* One printed value: a part of the text, and the place that has been reached in it. */
typedef struct spt_printout {
    spt_import *import;
    spt_line line;
    const char *at;
    const char *end; /* the start of the line after it, or the end of the text */
    double scale;    /* the common factor */
} spt_printout;

/* Moves to the start of the next line; false if the value has none. */
bool spt_printout_next_line(spt_printout *in);

/* Whether only blanks or a comment are left of the line. */
bool spt_printout_line_is_over(const char *at);

/* Reads a common factor such as "1.0e+03 *", and returns its end, or NULL. */
const char *spt_scan_factor(const char *at, double *factor);

/* Reads an entry: a real or complex number, a fraction, a truth value, or Julia's dot for zero.
 * Returns its end, or NULL. If blanks separate entries, `1 -2i` is two of them. */
const char *spt_scan_printed(const char *at, bool blanks_separate, double complex *value);

/* Reads the entry at in->at, which must be followed by a blank or one of `borders`, and adds it. */
spt_status spt_printout_entry(spt_printout *in, bool blanks_separate, const char *borders,
                              size_t row, size_t column);

/* Refuses the text at in->at, where `wanted` should be. */
spt_status spt_printout_refuse(const spt_printout *in, const char *wanted);

/* Whether a matrix in brackets starts here, and its reader. */
bool spt_starts_literal(const char *at);
spt_status spt_read_literal(spt_printout *in);

/* Whether a line is one that stands above displayed rows, and whether it gives a sparse entry.
 * The reader takes either kind of display. */
bool spt_is_display_heading(const char *at);
bool spt_is_display_position(const char *at);
spt_status spt_read_display(spt_printout *in);

#endif
