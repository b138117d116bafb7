/* Orders of the rows and columns that show a matrix's structure. A permutation applied to both
 * changes neither the eigenvalues nor the pseudospectra. */
#ifndef SPT_FINITE_ORDERING_H
#define SPT_FINITE_ORDERING_H

#include "finite/sparse.h"

/* Reverse Cuthill-McKee on the top square, if that narrows the band; else the order that it has.
 * Both arrays have an entry for each column. part[j] numbers the connected part of the matrix's
 * graph that holds j; `part` may be NULL. False if memory runs out. */
bool spt_band_order(const spt_sparse *a, int *order, int *part);

/* An order that keeps the Cholesky factor of A* A sparse: approximate minimum degree. The work is
 * the sum of the squares of the rows' lengths. False if memory runs out. */
bool spt_gram_order(const spt_sparse *a, int *order);

/* What the LU factors of a square A - z would take, if no pivot left the diagonal. */
typedef struct spt_lu_size {
    double entries, products;
} spt_lu_size;

/* Also gives the order: approximate minimum degree on A + A*. False if memory runs out. */
bool spt_lu_measure(const spt_sparse *a, int *order, spt_lu_size *size);

/* A square matrix, permuted to a direct sum of *parts*, each of which is block upper triangular
 * with irreducible *blocks*. Each block keeps the band order. The eigenvalues are those of the
 * blocks. Block k is the rows and columns from blocks[k] to blocks[k + 1] - 1, and so for parts. */
typedef struct spt_block_form {
    spt_sparse matrix;
    int *parts, *blocks;
    int part_count, block_count;
} spt_block_form;

/* Takes the top square of a tall matrix. False if memory runs out; freeing is safe either way. */
bool spt_block_form_make(const spt_sparse *a, spt_block_form *form);
void spt_block_form_free(spt_block_form *form);

#endif
