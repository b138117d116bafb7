/* Witnesses for a band: unit vectors within one window that B - z, or its adjoint, makes small. */
#ifndef SPT_WINDOW_WITNESS_H
#define SPT_WINDOW_WITNESS_H

#include "qh/lanczos.h"
#include "window/workspace.h"

/* Starts zeroed, and grows as longer sections need it. */
typedef struct spt_witness_workspace {
    ptrdiff_t columns;
    bool out_of_memory;
    spt_triangle r;
    spt_planar row, x;
    double complex *image;
    spt_lanczos lanczos;
    double time; /* the sections' microseconds by a fixed model, since the caller zeroed it */
} spt_witness_workspace;

void spt_witness_workspace_free(spt_witness_workspace *scratch);

/* What a witness needs to know of a band. */
typedef struct spt_witness_band {
    const spt_band *bands; /* by spt_kind */
    const spt_kernels *kernels;
    double norm, noise; /* the second at the query's point */
} spt_witness_band;

/* A witness on these columns, which is likely to be below the query's level if they are. */
spt_witness spt_section_witness(const spt_witness_band *band, spt_witness_workspace *scratch,
                                const spt_query *query, spt_section section);

/* ||(B - z) x|| for the witness x. */
double spt_witness_residual(spt_witness witness, double complex z);

/* As spt_window_compare, with the best witness that a wave or a moderate section gives. If a
 * wave puts z in the pseudospectrum, the windows are not asked, and the side is unsure. */
spt_answer spt_window_witness(spt_window_workspace *work, spt_witness_workspace *scratch,
                              const spt_query *query);

#endif
