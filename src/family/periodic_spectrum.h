/* Where the eigenvalues of a long periodic matrix are, without storing it. */
#ifndef SPT_FAMILY_PERIODIC_SPECTRUM_H
#define SPT_FAMILY_PERIODIC_SPECTRUM_H

#include "base/shapes.h"
#include "operator/band.h"

/* Each of these appends to `values`. */

/* All the eigenvalues of a triangular band, each once. */
spt_status spt_triangular_spectrum(const spt_band *band, spt_points *values, spt_error *error);

/* All those of a ring of this order, which is a whole number of periods of the band `bulk`. */
spt_status spt_circulant_spectrum(const spt_band *bulk, int64_t order, spt_points *values,
                                  spt_error *error);

/* Those of the band with its long periodic stretches cut short by whole periods. As the stretches
 * grow, most tend to the limiting spectrum of the sections, and the rest tend exponentially fast to
 * the eigenvalues that belong to the ends and the impurities. */
spt_status spt_shortened_spectrum(const spt_band *band, spt_points *values, spt_error *error);

#endif
