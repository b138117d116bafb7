/* What its symbol a(t) = sum a_k t^k tells about a tail of period 1, with no elimination. */
#ifndef SPT_SCREEN_LAURENT_H
#define SPT_SCREEN_LAURENT_H

#include "kernel/planar.h"
#include "operator/band.h"

/* The sum of at[k] t^k over k = -upper .. lower. */
typedef struct spt_laurent_polynomial {
    double complex *at;
    int lower, upper;
} spt_laurent_polynomial;

/* With s the unit half sine wave on n columns and |t| = 1, the wave x_j = s_j t^-j is close to a
 * singular vector of those columns. Let e_k be half the squared distance from s to its shift by k,
 * and g_k the coefficients of |a|^2. Then, with E = sum a_k e_k t^k and G = sum g_k e_k t^k,
 *
 *     x* B x = a - E,     ||(B - x* B x) x||^2 = 2 Re(conj(a) E) - G - |E|^2. */
typedef struct spt_laurent {
    spt_laurent_polynomial a, e, g; /* a, E and G */
    double a_error, error;          /* of a computed a, and of a - E */
    double square_error;            /* of that computed square */
    int arcs;                       /* of equal angle, into which the circle is cut */
    spt_planar circle, curve;       /* t and a(t) at their ends; the first is repeated last */
    double sag;                     /* no arc of the curve is further than this from its chord */
    double longest_chord;
    double complex *storage;
} spt_laurent;

/* For n columns of the span. False if memory runs out; spt_laurent_free is safe either way, and on
 * a zeroed struct. */
bool spt_laurent_make(const spt_band *band, const spt_span *span, int64_t n, spt_laurent *laurent);
void spt_laurent_free(spt_laurent *laurent);

/* The symbol's curve as seen from z. The bounds allow for rounding. */
typedef struct spt_laurent_view {
    double distance; /* at most that from z to the curve, and as a rule within a hundredth of it */
    double nearest;  /* that distance as well as it is known, with no guarantee */
    int winding;     /* of the curve round z; it means nothing if the distance is 0 */
    /* A wave has ||(B - y) x|| <= sqrt(residual^2 + |y - centre|^2) + error, for every y. */
    double complex centre;
    double residual;
} spt_laurent_view;

/* The wave is that of the curve's nearest point. If the distance is above `level`, its bound is
 * sharpened until it is so too, as far as rounding and a limit on the work allow. */
spt_laurent_view spt_laurent_look(const spt_laurent *laurent, double complex z, double level);

#endif
