/* The Evans function of a band: a finite determinant f(z) whose zeros are the eigenvalues.
 *
 * Its rows are the conditions for decay to the left, or for the edge of the half-line, the
 * equations of the core, and the conditions for decay to the right. They are as many as the
 * unknowns exactly when B - z has index 0. Then f is analytic, and the order of a zero is the
 * algebraic multiplicity. Nothing is truncated, so there are no spurious eigenvalues.
 *
 * The caller says which multipliers count as inside the unit circle. Keeping that choice while z
 * crosses the essential spectrum continues f analytically, onto another sheet. */
#ifndef SPT_SPECTRUM_EVANS_H
#define SPT_SPECTRUM_EVANS_H

#include "spectrum/tail.h"

/* Columns that are not those of a tail, and the tails on either side of them. */
typedef struct spt_evans_core {
    spt_range columns;
    int left, right; /* -1 for the edge of the half-line */
} spt_evans_core;

typedef struct spt_evans {
    const spt_band *band;
    /* Cores that are far enough apart do not feel each other, and f is the product of theirs. */
    spt_evans_core *cores;
    size_t core_count;
    int64_t least_gap; /* between two of them, or SPT_FAR */
    bool half_line;
    int tail_count;    /* 1 on the half-line, and on the line if the tails are the same */
    spt_tail tails[2]; /* right, then left */
    int count;         /* of multipliers: the right tail's, and then the left one's */
    spt_conditions conditions;
} spt_evans;

typedef struct spt_evans_value {
    double complex log;
    double least_pivot; /* at the level of rounding if B - z is singular, though not only then */
    double gauge;       /* the modulus of a factor of f whose zeros are no eigenvalues */
} spt_evans_value;

/* The band must be infinite, with a norm of at most about 1. Periodic stretches of more than
 * `longest_gap` columns part the cores. */
spt_status spt_evans_make(const spt_band *band, double longest_gap, spt_evans *evans,
                          spt_error *error);
void spt_evans_free(spt_evans *evans);

/* In all the cores. */
int64_t spt_evans_columns(const spt_evans *evans);

/* Whether f is known to have no zeros. */
bool spt_evans_is_trivial(const spt_evans *evans);

/* With `warm`, they arrive as those of a nearby point. False on a numerical failure. */
bool spt_evans_multipliers(spt_evans *evans, double complex z, bool warm,
                           double complex *multipliers);

/* The Fredholm index of B - z, if these are the multipliers inside the circle. */
int spt_evans_index(const spt_evans *evans, const bool *inside);

/* At the point whose multipliers were found last, for a choice of index 0. False on a numerical
 * failure. */
bool spt_evans_evaluate(spt_evans *evans, double complex z, const double complex *multipliers,
                        const bool *inside, spt_evans_value *value);

/* Complex multiplications so far, roughly. */
double spt_evans_work(const spt_evans *evans);

#endif
