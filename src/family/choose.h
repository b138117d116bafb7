/* The bandwidth d and the window length N of an infinite operator, where the user gives none. */
#ifndef SPT_FAMILY_CHOOSE_H
#define SPT_FAMILY_CHOOSE_H

#include "family/family.h"
#include "window/enclosure.h"

/* A band cut from the operator, with its windows set. */
typedef struct spt_cut {
    spt_model model;
    spt_window_bounds bounds;
    spt_heading heading;
} spt_cut;

/* Gives a whole cut, whose model the caller frees, or an empty one. */
spt_status spt_choose_cut(const spt_brief *brief, spt_eps_range eps, spt_cut *cut,
                          spt_error *error);

/* The least d up to `most` with eta at most `target`; 0 if there is none. */
spt_status spt_least_d(const spt_brief *brief, double target, int most, int *d, spt_error *error);

/* A rough time for one question, in microseconds, on a band with this many diagonals beside the
 * main one. It is the same on every processor. */
double spt_probe_cost(ptrdiff_t width, const spt_layout *layout);

#endif
