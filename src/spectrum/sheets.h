/* The sheets of the Evans function over a cell that the essential spectrum may cross.
 *
 * Over a small cell most multipliers keep to their side of the unit circle. Each of the others, a
 * crossing multiplier, stays in a disc of its own, unless the cell holds a branch point. Counting
 * each as inside or outside then gives a function that is analytic in the whole cell: a sheet. At
 * every point of the cell the Evans function is one of them. So cells need not shrink to fit
 * between the curves, and an eigenvalue is found however near to a curve it is.
 *
 * Distances between multipliers are chords of the Riemann sphere. */
#ifndef SPT_SPECTRUM_SHEETS_H
#define SPT_SPECTRUM_SHEETS_H

#include "spectrum/evans.h"

enum { SPT_MAX_CROSSINGS = 64 };

/* Bit c says that crossing c counts as inside. */
typedef uint64_t spt_sheet;

typedef struct spt_sphere_point {
    double complex across;
    double height; /* negative inside the unit circle */
} spt_sphere_point;

typedef struct spt_crossing_disc {
    int tail;
    int multiplicity;
    spt_sphere_point centre;
    double radius;
} spt_crossing_disc;

/* With no crossings, the one sheet 0 is the Evans function itself. */
typedef struct spt_sheets {
    int count;
    spt_crossing_disc crossings[SPT_MAX_CROSSINGS];
} spt_sheets;

/* Scratch for one multiplier. */
typedef struct spt_multiplier_path {
    spt_sphere_point centre;
    double reach;                  /* it stays this near to the centre */
    double gap;                    /* the squared distance to the nearest one at a corner */
    const spt_crossing_disc *disc; /* NULL unless it crosses */
} spt_multiplier_path;

/* When several multipliers may share a disc, and so count as one. */
typedef struct spt_merging {
    /* If their distance is everywhere at most this share of their movement. */
    double coincidence;
    /* If the curves lie on one straight line, the corners show all that happens on either side of
     * it. It is then enough that at each corner they are on the same side of the circle. */
    bool straight;
} spt_merging;

/* From the multipliers at a cell's centre and corners. False if the cell is too large. */
bool spt_sheets_make(const spt_evans *evans, const double complex *centre,
                     const double complex *const corners[4], spt_merging merging,
                     spt_multiplier_path *scratch, spt_sheets *sheets);

/* Whether a tail's multiplier is that of a crossing. */
bool spt_sheets_expect(const spt_sheets *sheets, int tail, double complex multiplier);

/* Which multipliers count as inside on a sheet. False if they have left their discs. */
bool spt_sheets_choose(const spt_evans *evans, const spt_sheets *sheets, spt_sheet sheet,
                       const double complex *multipliers, bool *inside);

/* The sheet that is the Evans function at a point. `clearance` is the least distance of a crossing
 * multiplier from the circle, as a share of its disc's radius. */
spt_sheet spt_sheets_physical(const spt_evans *evans, const spt_sheets *sheets,
                              const double complex *multipliers, double *clearance);

#endif
