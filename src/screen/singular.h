/* The smallest singular value of one section, from section tests and their determinants. */
#ifndef SPT_SCREEN_SINGULAR_H
#define SPT_SCREEN_SINGULAR_H

#include "screen/section.h"

/* How well a value is wanted. */
typedef struct spt_accuracy {
    double relative, absolute; /* a bracket may be as wide as the larger; `absolute` is positive */
    double least;              /* values below this positive number need not be told apart */
    bool unproved;             /* as in spt_threshold */
} spt_accuracy;

static inline double spt_accuracy_width(const spt_accuracy *accuracy, double value)
{
    return fmax(accuracy->relative * value, accuracy->absolute);
}

/* A test at tau whose doubt is small beside that width. */
spt_threshold spt_accuracy_threshold(const spt_accuracy *accuracy, double complex z, double tau);

/* The bracket that tests at its two ends have proved: widened by their tolerance, and if they were
 * unproved by the screen's margin. The unsquared form's allowance is still to be added. */
spt_interval spt_accuracy_enclose(const spt_accuracy *accuracy, const spt_gram *gram,
                                  double complex z, spt_interval bracket);

/* A value that is likely to be within a factor 1 + spread of the true one. */
typedef struct spt_guess {
    double value, spread;
} spt_guess;

/* The spread to try after one that was too small. A few steps lead from rounding to any ratio. */
static inline double spt_spread_widen(double spread)
{
    return fmax(spread * (4 + spread), cbrt(spread * spread));
}

typedef struct spt_singular_task {
    double complex z;
    spt_kind kind;
    spt_range columns;
    spt_interval bracket; /* no test is made outside it; the value may lie there */
    spt_guess guess;
    /* Stop once a test has failed just above where the value is predicted. That saves a test for a
     * caller that goes on to test the lower end anyway. */
    bool upper_end_only;
} spt_singular_task;

/* Narrows the bracket. An end that has moved is a level at which a test has passed or failed. */
spt_interval spt_section_value(spt_sections *sections, const spt_singular_task *task,
                               const spt_accuracy *accuracy);

#endif
