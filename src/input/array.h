/* Arrays of binary numbers, as NumPy and MATLAB store them, and the matrices made of them. */
#ifndef SPT_INPUT_ARRAY_H
#define SPT_INPUT_ARRAY_H

#include "input/formats.h"

enum { SPT_MAX_ARRAY_RANK = 3 }; /* of the blocks of SciPy's format bsr */

/* A view of `count` numbers; it owns nothing. */
typedef struct spt_array {
    char kind;   /* NumPy's letter: b(ool), i(nteger), u(nsigned) or f(loat); else no numbers */
    size_t size; /* bytes of a real number */
    bool big_endian;
    size_t stride;         /* bytes from one number to the next */
    const char *real;      /* the first real part */
    const char *imaginary; /* NULL if the numbers are real */
    size_t count;
    size_t rank;
    size_t shape[SPT_MAX_ARRAY_RANK]; /* 1 from `rank` on */
    bool by_columns;                  /* the first index runs fastest */
} spt_array;

/* Whether the array's numbers are of a type that the next two functions convert. */
bool spt_array_is_numeric(const spt_array *array);

/* The number at an offset below `count`, and the one at index (i, j, k). */
double complex spt_array_at(const spt_array *array, size_t offset);
double complex spt_array_entry(const spt_array *array, size_t i, size_t j, size_t k);

/* Takes a two-dimensional array, or a single number, as the matrix. */
spt_status spt_import_dense(spt_import *in, const spt_array *array);

/* Adds the entries of compressed columns: column j has values[k] in row indices[k], for
 * starts[j] <= k < starts[j + 1]. With `by_rows`, rows and columns change places. If `values` has
 * rank 3, each values[k] is a block, and the indices count blocks. The shape is already set. */
spt_status spt_import_compressed(spt_import *in, const spt_array *starts, const spt_array *indices,
                                 const spt_array *values, bool by_rows);

/* Reads the header of a .npy file. Unless `whole`, the bytes may end after it, and the numbers must
 * not be used. */
spt_status spt_npy_view(spt_bytes bytes, bool whole, spt_place place, spt_array *array,
                        spt_error *error);

#endif
