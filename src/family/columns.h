/* An operator's own columns, for the jobs that look along it and not across the plane. */
#ifndef SPT_FAMILY_COLUMNS_H
#define SPT_FAMILY_COLUMNS_H

#include "family/family.h"
#include "qh/pencil.h"
#include "screen/gram.h"

/* Without -N, no job's window is longer than both so many columns, which a figure can just resolve,
 * and so many blocks. No bound depends on them. */
enum { SPT_USUAL_WINDOW = 1000, SPT_FEWEST_BLOCKS = 4 };

/* What a family's `columns` gives. On failure the caller still frees its band. */
typedef struct spt_band_columns {
    spt_band band;       /* B, in the user's units */
    spt_range known;     /* the columns in which it, and its adjoint, are the operator's */
    bool is_sample;      /* the operator goes on beyond them, and is different there */
    bool wraps;          /* it is a ring, unrolled: column j stands for j mod the order */
    spt_heading heading; /* d, eta and its kind, and the order if it is finite */
} spt_band_columns;

/* The columns of an operator that spt_operator_cut can cut, at the d that its family would take. */
spt_status spt_cut_columns(const spt_brief *brief, spt_band_columns *columns, spt_error *error);

/* Those of a finite operator that is not stored, cut to bandwidth d. */
spt_status spt_sized_columns(const spt_brief *brief, int d, spt_band_columns *columns,
                             spt_error *error);

/* Those of an operator that does not repeat: enough for the windows that the options ask for. */
spt_status spt_sample_columns(const spt_brief *brief, spt_band_columns *columns, spt_error *error);

/* An operator's columns, ready to be factored. */
typedef struct spt_band_view {
    spt_band bands[SPT_KINDS]; /* in these units */
    spt_units units;
    spt_range known;
    bool is_sample, wraps;
    spt_heading heading;
} spt_band_view;

/* For the points in the brief's options. spt_band_view_free is safe even after a failure. */
spt_status spt_band_view_make(const spt_brief *brief, spt_band_view *view, spt_error *error);
void spt_band_view_free(spt_band_view *view);

/* B - z or its adjoint, for a z in the user's units. */
spt_pencil spt_band_view_pencil(const spt_band_view *view, spt_kind kind, double complex z);

/* By how much a fresh factorization may move a singular value of that, in the view's units. */
double spt_band_view_noise(const spt_band_view *view, const spt_pencil *pencil);

/* All of a finite operator, in the user's units. The caller frees the matrix. */
spt_status spt_band_view_matrix(const spt_band_view *view, spt_matrix *matrix, spt_error *error);

/* Sets b and N in the heading: as the options say, or else for about `usual` columns. */
spt_status spt_band_view_set_windows(spt_band_view *view, const spt_options *options, int64_t usual,
                                     spt_error *error);

static inline int64_t spt_band_view_window(const spt_band_view *view)
{
    return view->heading.blocks * view->heading.b;
}

#endif
