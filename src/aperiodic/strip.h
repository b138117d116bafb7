/* Strips: runs of columns, each with all their rows. A strip holds its windows, so its least
 * singular value is at most theirs; and if it is part of B, that value is at least B's lower norm.
 */
#ifndef SPT_APERIODIC_STRIP_H
#define SPT_APERIODIC_STRIP_H

#include "aperiodic/strip_lanes.h"
#include "base/units.h"
#include "screen/gram.h"

/* What a strip is for. It may be both. */
typedef enum spt_purpose {
    SPT_COVER = 1, /* with its fellows, it comes near every window of B: for the outer bound */
    SPT_SAMPLE = 2 /* it is near a part of B: for the inner bound */
} spt_purpose;

typedef struct spt_strip {
    spt_band bands[SPT_KINDS];
    spt_gram gram;
    spt_gram_rows rows[SPT_KINDS]; /* without entries, unless it is tested in lanes */
    spt_range columns; /* the band has d more at each end, for the rows of the adjoint */
    int64_t period;    /* 0 if the band is finite */
    bool split;        /* a periodic band has another pattern left of column 0 */
    unsigned purposes;
    int kinds; /* 1 if the adjoint has the same singular values */
} spt_strip;

typedef struct spt_strips {
    spt_strip *at;
    size_t count, capacity;
} spt_strips;

/* Columns in the user's units, with 2d + 1 entries each. */
typedef struct spt_strip_entries {
    const double complex *at;
    int64_t count;
    int d;
    /* 0 for a finite band. Else they repeat without end: all of them if this is `count`, or the
     * first half left of column 0 and the second half from there on. */
    int64_t period;
    spt_range columns; /* the strip's */
} spt_strip_entries;

/* Copies the entries, unless a strip has them already. */
spt_status spt_strips_add(spt_strips *strips, const spt_strip_entries *entries, unsigned purposes,
                          spt_error *error);

/* Takes all strips to these units, and makes them ready for tests; `in_lanes` if many points will
 * come at once. */
spt_status spt_strips_prepare(spt_strips *strips, const spt_units *units, bool in_lanes,
                              spt_error *error);
void spt_strips_free(spt_strips *strips);

/* Appends the eigenvalues of some short parts, closed into rings: guesses at the spectrum. */
spt_status spt_strips_eigenvalues(const spt_strips *strips, spt_points *values, spt_error *error);

#endif
