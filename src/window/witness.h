/* Witnesses for a band: unit vectors within one window that B - z, or its adjoint, makes small. */
#ifndef SPT_WINDOW_WITNESS_H
#define SPT_WINDOW_WITNESS_H

#include "qh/lanczos.h"
#include "window/workspace.h"

/* Starts zeroed, and grows as longer sections need it. */
typedef struct spt_witness_workspace {
    ptrdiff_t columns;
    spt_triangle r;
    spt_planar row, x;
    double complex *image;
    spt_lanczos lanczos;
} spt_witness_workspace;

void spt_witness_workspace_free(spt_witness_workspace *scratch);

/* As spt_window_compare, with the best witness that a moderate section gives. */
spt_answer spt_window_witness(spt_window_workspace *work, spt_witness_workspace *scratch,
                              const spt_query *query);

#endif
