/* Witnesses from the Bloch waves of a periodic tail. A wave is a limit of unit vectors, so it says
 * that nu is small, but nothing of windows of a given length. */
#ifndef SPT_WINDOW_BLOCH_H
#define SPT_WINDOW_BLOCH_H

#include "base/query.h"
#include "operator/band.h"

/* For a longer period, a section is the cheaper way to a witness. */
enum { SPT_MOST_BLOCH_PERIOD = 12 };

/* The wave with about the least residual at z. Rounding is not allowed for. */
spt_witness spt_bloch_witness(const spt_band *band, const spt_span *tail, double complex z);

#endif
