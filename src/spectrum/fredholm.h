/* The Fredholm index at one point, for every operator near to a band. */
#ifndef SPT_SPECTRUM_FREDHOLM_H
#define SPT_SPECTRUM_FREDHOLM_H

#include "operator/band.h"

/* The index of A - z for all A with ||A - B|| <= eta, where B is infinite and has a norm of at most
 * about 1. It is not `known` if some such A - z may have none, or if z is too near to the essential
 * spectrum to tell in a fraction of a second. */
spt_status spt_band_index(const spt_band *band, double complex z, double eta, bool *known,
                          int *index, spt_error *error);

#endif
