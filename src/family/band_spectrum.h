/* What a family that rests on an infinite band answers from that band's spectrum. The band is in
 * the family's units. */
#ifndef SPT_FAMILY_BAND_SPECTRUM_H
#define SPT_FAMILY_BAND_SPECTRUM_H

#include "family/family.h"

/* If they are complete, every point of the band's spectrum is within tol of one of the points, or
 * within max(tol, eps / 2) of the curves for the family's least eps, or in a region between the
 * curves that is all spectrum. The points are then eigenvalues to within tol / 4. */
spt_status spt_band_landmarks(const spt_family *family, const spt_band *band, double tol,
                              spt_landmarks *landmarks, spt_error *error);

/* For a family's `index`. The operator is within the heading's eta of the band. */
spt_status spt_band_fredholm(const spt_family *family, const spt_band *band, double complex z,
                             spt_fredholm_index *index, spt_error *error);

/* For a family's `spectrum`. It cuts a band of its own from the brief's operator. */
spt_status spt_band_spectrum(const spt_brief *brief, spt_result *result, spt_error *error);

/* The same for an operator that varies, if it tends to periodic limits. */
spt_status spt_settling_spectrum(const spt_brief *brief, spt_result *result, spt_error *error);

/* Says that an operator has no symbol. */
#define SPT_REFUSE_SPECTRUM(error)                                                                 \
    SPT_FAIL((error), SPT_BAD_INPUT,                                                               \
             "spectrum: this operator never becomes periodic, so it has no symbol to give its "    \
             "spectrum; trace with a small --eps encloses it")

#endif
