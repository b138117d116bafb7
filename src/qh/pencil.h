/* B - z, or its adjoint, as the factorizations read it. */
#ifndef SPT_QH_PENCIL_H
#define SPT_QH_PENCIL_H

#include "kernel/planar.h"
#include "operator/band.h"

typedef struct spt_pencil {
    const spt_band *band;
    const spt_band *adjoint; /* its columns are the rows of `band`, conjugated */
    double complex z;
    double ceiling; /* at least the norm of any column */
} spt_pencil;

/* The subdiagonals of a window and the superdiagonals of its R: 2d, or fewer if B is lopsided. */
ptrdiff_t spt_pencil_width(const spt_band *band);

/* Row i in the columns lo .. hi - 1, into out[0 .. hi - lo). Outside the domain the matrix is
 * continued by `ceiling` times the identity, which gives a window that is clipped there its full
 * size and leaves its smallest singular value as it is. */
void spt_pencil_row(const spt_pencil *pencil, int64_t i, int64_t lo, int64_t hi, spt_planar out);

/* Column j in the rows lo .. hi - 1, continued likewise. */
void spt_pencil_column(const spt_pencil *pencil, int64_t j, int64_t lo, int64_t hi, spt_planar out);

/* A p for which these columns are the same matrix as the ones p before them, since all lie in one
 * periodic span; 0 if there is none. */
int64_t spt_pencil_repeats(const spt_pencil *pencil, spt_range columns);

/* The triangular factor of the columns lo .. hi - 1, by a fresh Givens QR in O((hi - lo) d^2).
 * `scratch` holds a row. */
void spt_pencil_factor(const spt_pencil *pencil, const spt_kernels *kernels, spt_range columns,
                       spt_planar scratch, spt_triangle *r);

#endif
