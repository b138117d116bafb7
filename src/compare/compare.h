/* The parts of a comparison. */
#ifndef SPT_COMPARE_COMPARE_H
#define SPT_COMPARE_COMPARE_H

#include "result/result.h"

/* The Hausdorff distance between two sets that are not empty, to within `tol` and a hundredth.
 * False if memory runs out. */
bool spt_hausdorff(const spt_curves *a, const spt_curves *b, double tol, double *distance);

/* Fits the orders of convergence, and says whether d or N is the limit. */
void spt_comparison_fit(spt_comparison *comparison);

/* Rows that an earlier run of the same operator and options left in a folder. A run saves its
 * rows in the folder itself, unless that holds another result, which must stay whole until the
 * run is over; then it uses the subfolder "unfinished". */
typedef struct spt_checkpoint {
    const char *folder;
    char *aside;
    bool in_place;
    spt_result *earlier[2];
} spt_checkpoint;

/* With no folder the others do nothing. spt_checkpoint_free is safe even if this fails. */
spt_status spt_checkpoint_open(const char *folder, const spt_result *result,
                               spt_checkpoint *checkpoint, spt_error *error);
void spt_checkpoint_free(spt_checkpoint *checkpoint);

/* Moves the saved row with the same d, N and bound into `row`; false if there is none. */
bool spt_checkpoint_take(spt_checkpoint *checkpoint, spt_row *row);

spt_status spt_checkpoint_save(const spt_checkpoint *checkpoint, const spt_result *result,
                               spt_error *error);

#endif
