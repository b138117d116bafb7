/* Decides nu(z) = 1 / ||(A - z)^-1|| for a trial, with none of the product's numerical code: by
 * dense SVD, by the distance to the eigenvalues of a normal matrix, or by eliminating the Gram
 * matrix of a band in up to quadruple precision. All is in terms of A, not of scale A + shift. */
#ifndef SPT_TESTS_VERDICT_H
#define SPT_TESTS_VERDICT_H

#include "support/trial.h"

typedef enum verdict { UNDECIDED, YES, NO } verdict;

/* Whether nu(z) < tau, and whether nu(z) >= tau. Within rounding of tau, both are YES. */
verdict nu_is_below(const trial *t, double complex z, double tau);
verdict nu_is_above(const trial *t, double complex z, double tau);

/* How far rounding in the trial's text, and in the methods here, can move nu. */
double nu_rounding(const trial *t);

/* nu(z) rounded up by a relative `precision`, or the nearer of `least` and `most`. The trial's
 * band, if it has one, must be the operator itself. */
double nu_between(const trial *t, double complex z, double least, double most, double precision);

/* Whether an eigenvalue of the symbol of a band's tail is this near to z. */
bool is_near_symbol(const trial *t, double complex z, double distance);

#endif
