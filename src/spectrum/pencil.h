/* The multipliers of a tail of any period. Eliminating the interior of one period leaves n
 * relations E s = F s' between the states at its ends, and the multipliers are the eigenvalues of
 * the pencil E - mu F. Nothing is inverted, so outer diagonals may have zeros. See tail.h for the
 * contracts. */
#ifndef SPT_SPECTRUM_PENCIL_H
#define SPT_SPECTRUM_PENCIL_H

#include "spectrum/tail.h"

/* NULL if memory runs out. */
spt_floquet_pencil *spt_floquet_pencil_new(int n);
void spt_floquet_pencil_free(spt_floquet_pencil *pencil);

bool spt_floquet_pencil_solve(spt_floquet_pencil *pencil, const spt_band *band, spt_range cell,
                              double complex z, double complex *multipliers);
bool spt_floquet_pencil_split(spt_floquet_pencil *pencil, const bool *inside, spt_gauge *gauge);
void spt_floquet_pencil_conditions(const spt_floquet_pencil *pencil, spt_direction direction,
                                   spt_conditions *conditions);
double spt_floquet_pencil_work(const spt_floquet_pencil *pencil);

#endif
