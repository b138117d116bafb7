/* The least singular value of a direct sum of many small triangular matrices.
 *
 * It is the least of theirs. Lanczos on the whole sum would be slow to tell neighbouring parts
 * apart, whereas the Frobenius norm of each part's inverse rules out nearly all of them. */
#ifndef SPT_FINITE_SMALL_PARTS_H
#define SPT_FINITE_SMALL_PARTS_H

#include "finite/bracket.h"
#include "finite/sparse.h"

enum { SPT_SMALL_PART = 8 }; /* the largest order */

typedef struct spt_small_parts {
    int count;
    int *orders;
    double complex *entries; /* the upper triangles by columns, one after the other */
} spt_small_parts;

/* Takes the small parts out of a Schur factor, which keeps the rest. False if memory runs out;
 * freeing is safe either way. */
bool spt_small_parts_take(spt_sparse *t, spt_small_parts *parts);
void spt_small_parts_free(spt_small_parts *parts);

/* Sets the bracket's ceiling and its estimate, lowers its upper bound, and gives it a witness if it
 * needs one. `scratch` has a double for each part. */
void spt_small_parts_answer(const spt_small_parts *parts, double noise, double *scratch,
                            spt_bracket *bracket);

#endif
