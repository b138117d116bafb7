/* Guesses at where the least singular value sigma of A - z is small, for when the eigenvalues do
 * not say: if A is rectangular, or too large to find them all. No bound rests on them. */
#ifndef SPT_FINITE_DESCENT_H
#define SPT_FINITE_DESCENT_H

#include "finite/solver.h"

/* Goes downhill from some of `starts`, and from points all over the solver's box, until sigma is
 * well below `level` or has a minimum. Appends the points where it ends. False if memory runs out.
 */
bool spt_descend(const spt_solver *solver, const spt_points *starts, double level,
                 spt_points *ends);

#endif
