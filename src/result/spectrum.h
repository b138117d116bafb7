/* The own fields of a result of `spectrum`. Its curves and eigenvalues are in the common ones. */
#ifndef SPT_RESULT_SPECTRUM_H
#define SPT_RESULT_SPECTRUM_H

#include "result/result.h"

/* A region between the curves that is all spectrum. Its index is seldom 0. */
typedef struct spt_index_region {
    int index;
    double complex point;
    spt_curves border;
} spt_index_region;

typedef struct spt_spectrum_fields {
    spt_index_region *regions;
    size_t region_count;
    int *multiplicities; /* algebraic; empty for a finite matrix, whose eigenvalues are repeated */
    size_t multiplicity_count;
    bool complete; /* no eigenvalue or region was missed, but for those within `near` of the curves
                    */
    double near;
} spt_spectrum_fields;

#endif
