/* Lines and numbers in decoded text, as other programs write them. */
#ifndef SPT_INPUT_SCAN_H
#define SPT_INPUT_SCAN_H

#include "base/number.h"
#include "formula/place.h"

/* One line of a text, and the way to the next. */
typedef struct spt_line {
    const char *start;
    const char *end;  /* at its \n, or at the text's NUL */
    const char *next; /* NULL after the last line */
    spt_place place;
} spt_line;

/* Stands before the first line of `text`, which is at `place`. */
spt_line spt_before_lines(const char *text, spt_place place);
bool spt_next_line(spt_line *line);
spt_place spt_line_place(const spt_line *line, const char *at);

/* Where a file showed each way of writing decimals. Starts zeroed. */
typedef struct spt_marks {
    const char *point;
    const char *comma;
    bool comma_is_decimal; /* some comma could not have grouped thousands */
} spt_marks;

/* Each reads a number at `at` and returns its end, or NULL if none is there. NaN, infinity and
 * overflow are read as such. Decimal commas are allowed, and noted, only if `marks` is given. */
const char *spt_scan_real(const char *at, spt_marks *marks, double *value);

/* Also 2i, 1+2j, (1+2j) and 1 + 2im. If blanks separate entries, `1 -2i` is two of them. */
const char *spt_scan_complex(const char *at, spt_marks *marks, bool blanks_separate,
                             double complex *value);

/* Refuses a file whose commas or points might group thousands. `text` is at `place`. */
spt_status spt_check_marks(const spt_marks *marks, const char *text, spt_place place,
                           spt_error *error);

/* Whether the dots that stand for entries left out of a printout start here, and their refusal. */
bool spt_is_ellipsis(const char *at);
spt_status spt_refuse_ellipsis(spt_place place, spt_error *error);

/* Watches the last number of each line. Starts zeroed. */
typedef struct spt_endings {
    size_t usual; /* characters from the decimal mark on, while all lines agree */
    size_t last;
    size_t lines;
    bool varied;
} spt_endings;

void spt_note_ending(spt_endings *endings, const char *start, const char *end);

/* Refuses a last line that has no line end and stops short of the format of all the others. */
spt_status spt_check_ending(const spt_endings *endings, const spt_line *last, spt_error *error);

#endif
