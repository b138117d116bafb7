/* A lower bound on nu that holds for every sequence of draws, from a Riccati inequality.
 *
 * Row i of T = B - z acts on w + 1 entries of x. Let y_i be the first w of them, so that y_(i+1) is
 * the last w. Suppose that there are Hermitian w x w matrices X_i with
 *
 *     y_i* X_i y_i + |(T x)_i|^2 - tau^2 |first entry of y_i|^2  >=  y_(i+1)* X_(i+1) y_(i+1)
 *
 * for all x. The sum over i telescopes to ||T x|| >= tau ||x||. The largest X_(i+1) that will do is
 * a Schur complement, which depends on all earlier draws. Here X_i depends only on a *context*, the
 * last few of them, and is a common lower bound for all that may have come before. So finitely many
 * inequalities serve for all sequences. docs/aperiodic.md has the details. */
#ifndef SPT_APERIODIC_RICCATI_H
#define SPT_APERIODIC_RICCATI_H

#include "aperiodic/columns.h"
#include "base/units.h"

/* Consecutive rows. A letter is a joint outcome of the draws in one column. */
typedef struct spt_riccati_stage {
    double complex *entries; /* entry e of row i, for letter a, at (i (w + 1) + e) K + a */
    int64_t rows;
    int64_t repeats; /* SPT_FAR for a stage that never ends or never began */
    int64_t absent;  /* so many of its first rows lie above the half-line, and are zero */
} spt_riccati_stage;

/* All the rows of B, or of its adjoint. */
typedef struct spt_riccati_course {
    spt_riccati_stage *stages;
    size_t count;
    bool adjoint;
    int diagonal; /* which entry of a row is on it */
    int *lags;    /* entry e depends on the letter this many before the row's latest */
    int longest_lag;
    bool backwards_first; /* the direction that is likelier to succeed */
} spt_riccati_course;

/* Starts zeroed, as no bound. All is in the units that it was made for, but for the distance. */
typedef struct spt_riccati {
    spt_riccati_course courses[2];
    int course_count;
    bool both_ways;    /* a course that fails is tried in the other direction */
    int width;         /* w */
    int letters;       /* K */
    int classes;       /* of letters; a context tells only these apart */
    int contexts;      /* a power of `classes` */
    double speed;      /* the sum over the diagonals k of |k| times the supremum */
    double norm;       /* at least that of B */
    int64_t most_rows; /* that a stage is given to settle */
    double distance;   /* of B from the matrix with these rows, in the user's units */
} spt_riccati;

/* No bound depends on these. */
typedef struct spt_riccati_budget {
    double time;  /* for one row in all its contexts, in microseconds */
    int64_t rows; /* becomes most_rows */
    double decay; /* what a decaying part may add to the distance, in the user's units */
} spt_riccati_budget;

/* B's diagonal k lies in hull[d + k]. Gives no bound if the budget does not allow one. The caller
 * frees the result, even on failure. */
spt_status spt_riccati_make(spt_column_source *source, const spt_box *hull, const spt_units *units,
                            spt_riccati_budget budget, spt_riccati *riccati, spt_error *error);
void spt_riccati_free(spt_riccati *riccati);

/* The rough time for one row in one context with one letter, in microseconds. */
double spt_riccati_step_cost(int width);

/* The rough time for a test that is only just decided, in microseconds. */
double spt_riccati_cost(const spt_riccati *riccati, double tau, double precision);

/* How many complex numbers a test needs for scratch. */
size_t spt_riccati_scratch(const spt_riccati *riccati);

/* Yes only if the lower norms of the matrix less z, and of its adjoint, are at least tau for all
 * draws, in spite of rounding. It gives up at least the share `precision` of tau to settle sooner.
 */
bool spt_riccati_above(const spt_riccati *riccati, double complex z, double tau, double precision,
                       double complex *scratch);

#endif
