/* Questions about F_l and F_u, and their answers. Every claim holds in spite of rounding. */
#ifndef SPT_BASE_QUERY_H
#define SPT_BASE_QUERY_H

#include "base/number.h"
#include "base/side.h"

#include <stdbool.h>

/* The least and the largest, over the offsets, of the least singular value of a window. */
typedef enum spt_function { SPT_F_L, SPT_F_U } spt_function;

/* Is the function below tau at z? */
typedef struct spt_query {
    double complex z;
    double tau;
    spt_function function;
    /* The side that the caller needs proved. The other one may come back as unsure, since proving
     * it could take a second test. */
    spt_side sought;
    double precision;   /* the sought side may be missed within this share of tau */
    bool expect_below;  /* a hint: z is likely to be well inside the set */
    bool wants_witness; /* if the answer is "below" */
} spt_query;

/* A unit vector x with ||(B - centre) x|| <= residual, where centre = x* B x. Since
 *
 *     ||(B - z) x||^2 = ||(B - centre) x||^2 + |z - centre|^2,
 *
 * the disc round the centre of radius sqrt(tau^2 - residual^2) is in the tau-pseudospectrum of B.
 * The same goes for the adjoint. Without such a vector the residual is INFINITY. */
typedef struct spt_witness {
    double complex centre;
    double residual;
} spt_witness;

typedef struct spt_answer {
    spt_side side;
    double low, high; /* enclose the value, and so may settle other levels and nearby points */
    double estimate;  /* of the value, if one came for free; else NAN. No bound rests on it. */
    spt_witness witness;
    double witness_time; /* roughly, in microseconds, if it can take many times the usual query */
} spt_answer;

/* The answer that follows from low <= value < high. */
static inline spt_answer spt_answer_between(double low, double high, double tau)
{
    const spt_side side = high <= tau ? SPT_BELOW : low >= tau ? SPT_ABOVE : SPT_UNSURE;
    return (spt_answer){side, low, high, NAN, {0, INFINITY}, 0};
}

/* What is the value? */
typedef struct spt_request {
    double precision; /* relative */
    double floor;     /* a value below it is given as 0 */
    /* The precision need only hold in practice, which costs less. The enclosure may be wider. */
    bool unproved;
} spt_request;

typedef struct spt_value {
    double value;
    double low, high; /* enclose it */
} spt_value;

typedef struct spt_values {
    spt_value of[2]; /* by spt_function */
} spt_values;

/* The levels for one eps, in the user's units:
 *
 *     {F_l < inner}  in  {nu < eps}  in  {F_l < tests[SPT_F_L] and F_u < tests[SPT_F_U]}.
 *
 * A test at INFINITY is no condition. */
typedef struct spt_levels {
    double inner;
    double outer, linear, quadratic; /* as reported: that in use, and those of the two bounds */
    double tests[2];
    /* Where this function is at least `clearing`, nu >= eps. It must be a minimum over windows, so
     * that its square less |z|^2 is concave. */
    spt_function clearer;
    double clearing;
    /* F_l, as above, unless the two functions enclose nu. Then F_l is only a lower bound on nu, for
     * which the concavity of nu itself serves, and the inner set is {F_u < inner}. */
    spt_function inner_of;
} spt_levels;

#endif
