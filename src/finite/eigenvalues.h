/* The eigenvalues of a finite matrix, as accurate as its structure allows.
 *
 * The QR algorithm gives the eigenvalues of a matrix within rounding of A, and for the matrices of
 * interest here those may be far from A's. So A is split into irreducible blocks, and each is
 * brought as close to normal as a diagonal similarity can bring it. */
#ifndef SPT_FINITE_EIGENVALUES_H
#define SPT_FINITE_EIGENVALUES_H

#include "finite/ordering.h"

/* Starts zeroed. */
typedef struct spt_eigenvalues {
    spt_points values;
    spt_doubles errors; /* an estimate for each; no bound rests on them */
    /* Unless some are missing, every piece of the pseudospectrum holds one of these, at the level
     * that was asked for and above. They are the values, or those of a matrix within that level. */
    spt_points seeds;
    int missing; /* the eigenvalues of blocks that are too large */
} spt_eigenvalues;

/* `schur` is NULL, or the Schur factor of the form's parts, which saves finding it again. With a
 * level of INFINITY no work is spent on the seeds. Freeing is safe even after a failure. */
spt_status spt_eigenvalues_find(const spt_block_form *form, const spt_sparse *schur, double level,
                                spt_eigenvalues *found, spt_error *error);

/* The same for a band's square section. A block of an order above `most_dense` is solved only if it
 * is a Hermitian band after scaling. */
spt_status spt_eigenvalues_of_band(const spt_band *band, spt_range range, double level,
                                   int most_dense, spt_eigenvalues *found, spt_error *error);

/* Appends those of a band's square section on these rows and columns, and their errors. */
spt_status spt_eigenvalues_of_section(const spt_band *band, spt_range range, spt_points *values,
                                      spt_doubles *errors, spt_error *error);

/* Appends the values and their errors. False if memory runs out. */
bool spt_eigenvalues_export(const spt_eigenvalues *found, spt_points *values, spt_doubles *errors);

void spt_eigenvalues_free(spt_eigenvalues *found);

#endif
