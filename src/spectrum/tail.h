/* The solutions of the recurrence of conditions.h in a periodic tail.
 *
 * They are spanned by n Floquet solutions, x[j + period] = mu x[j], whose multipliers mu may be 0
 * or infinite. z is in the tail's spectrum exactly when a multiplier is on the unit circle. Those
 * inside it decay to the right, and the others to the left. */
#ifndef SPT_SPECTRUM_TAIL_H
#define SPT_SPECTRUM_TAIL_H

#include "spectrum/conditions.h"
#include "spectrum/roots.h"

typedef enum spt_direction { SPT_RIGHTWARDS, SPT_LEFTWARDS } spt_direction;

typedef struct spt_floquet_pencil spt_floquet_pencil;

typedef struct spt_tail {
    const spt_band *band;
    spt_range cell; /* one period, which starts where states are taken */
    int count;      /* of multipliers that are listed */
    int zeros;      /* of those that are not, since they are 0 for every z; the rest are infinite */
    /* For period 1 the multipliers are the roots of a polynomial, else eigenvalues of a pencil. */
    spt_root_finder polynomial;
    double complex *factor;
    spt_floquet_pencil *pencil;
} spt_tail;

/* States are taken at multiples of the period. False if memory runs out; free the tail either way.
 */
bool spt_tail_make(const spt_band *band, const spt_span *span, spt_tail *tail);
void spt_tail_free(spt_tail *tail);

/* With `warm`, they arrive as those of a nearby point. False on a numerical failure. */
bool spt_tail_multipliers(spt_tail *tail, double complex z, bool warm, double complex *multipliers);

/* The conditions below depend on the bases that LAPACK happens to give. Their determinant with any
 * other rows becomes analytic in z when multiplied by one of these. */
typedef struct spt_gauge {
    double complex one[2]; /* by direction, if only its conditions are used; has isolated zeros */
    double complex both;   /* if those of both directions are; has none */
} spt_gauge;

/* Splits the multipliers that were found last into those that count as inside and the rest. False
 * if the two sets cannot be told apart. */
bool spt_tail_split(spt_tail *tail, const bool *inside, spt_gauge *gauge);

/* After the split: adds the conditions for a state to start a solution that decays that way. */
void spt_tail_conditions(spt_tail *tail, const double complex *multipliers, const bool *inside,
                         spt_direction direction, spt_conditions *conditions);

/* Complex multiplications so far, roughly. */
double spt_tail_work(const spt_tail *tail);

#endif
