/* The spectrum of an infinite band B. It is made of
 *
 *   - the essential spectrum, which is the curves of the tails' symbols;
 *   - some of the regions into which those curves cut the plane: each in which B - z has a nonzero
 *     index, and rarely one of index 0;
 *   - isolated eigenvalues, in the other regions.
 *
 * The band's norm must be at most about 1, as it is in a family's units. docs/questions.md has the
 * method. */
#ifndef SPT_SPECTRUM_SPECTRUM_H
#define SPT_SPECTRUM_SPECTRUM_H

#include "bounds/symbol.h"

typedef struct spt_spectrum_request {
    double tol;        /* for the curves */
    double near;       /* eigenvalues this near to the essential spectrum may be left out */
    double resolution; /* those this near to each other may be listed as one; at most tol / 8 */
    double most_work;  /* in complex multiplications, of which a core does about 1e9 a second */
} spt_spectrum_request;

typedef struct spt_eigenvalue {
    double complex z;
    double error;     /* an estimate */
    int multiplicity; /* algebraic */
} spt_eigenvalue;

typedef struct spt_spectrum {
    spt_symbol symbol;
    spt_eigenvalue *eigenvalues;
    size_t count, capacity;
    double near; /* the request's, or more where rounding or a long gap between cores forced that */
    /* Every point of the spectrum is within max(tol, near) of the symbol's polylines, or within its
     * error of a listed eigenvalue, or in a region between the curves that is all spectrum. */
    bool complete;
    bool filled; /* some region of index 0 may be all spectrum */
} spt_spectrum;

/* The spectrum refers to the band. Running out of work is no error: the result is not complete. */
spt_status spt_spectrum_make(const spt_band *band, const spt_spectrum_request *request,
                             spt_spectrum *spectrum, spt_error *error);
void spt_spectrum_free(spt_spectrum *spectrum);

/* False if the band's structure alone rules out eigenvalues. */
spt_status spt_spectrum_needs_search(const spt_band *band, bool *needed, spt_error *error);

/* Whether a disc of index 0, which the essential spectrum does not meet, is all spectrum. */
spt_status spt_spectrum_fills(const spt_band *band, double complex centre, double radius,
                              bool *filled, spt_error *error);

#endif
