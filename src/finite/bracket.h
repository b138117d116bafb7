/* A question about sigma, the least singular value of A - z, and the interval found so far. */
#ifndef SPT_FINITE_BRACKET_H
#define SPT_FINITE_BRACKET_H

#include "base/query.h"

/* The relative width of interval that an answer near its level aims at. No bound rests on it. */
#define SPT_SHARP_PRECISION 1e-3

/* An interval of this relative width will do where a narrower one would take long. The estimate is
 * far better by then. No bound rests on it. */
#define SPT_AMPLE_PRECISION 1e-6

typedef struct spt_bracket {
    double complex z;
    double tau;       /* the level; with `wants_value`, that below which the value is of no use */
    double precision; /* an interval of this width, relative to its top, is narrow enough */
    bool wants_value;
    bool expect_below;
    double witness_below; /* a witness is wanted if sigma is below this */
    /* A direct sum is taken in two goes. This is the lower bound for the parts already done. */
    double ceiling;
    spt_answer answer; /* all but its side is kept up to date */
} spt_bracket;

/* Whether the question has its answer. */
bool spt_bracket_settled(const spt_bracket *bracket);

/* The width of interval to aim at. A side alone needs less, but a narrow interval also serves other
 * levels and nearby points. */
double spt_bracket_aim(const spt_bracket *bracket);

/* Whether it is settled, and as narrow as that. */
bool spt_bracket_sharp(const spt_bracket *bracket);

/* Whether it is known to SPT_AMPLE_PRECISION. */
bool spt_bracket_ample(const spt_bracket *bracket);

/* Takes in that low <= sigma <= high. */
void spt_bracket_narrow(spt_bracket *bracket, double low, double high);

bool spt_bracket_needs_witness(const spt_bracket *bracket);

/* Takes in a vector x, and r = (A - z) x to within noise ||x||. It spoils r. */
void spt_bracket_witness(spt_bracket *bracket, const double complex *x, int columns,
                         double complex *r, int rows, double noise);

#endif
