/* The columns of the band matrix B of an operator that does not repeat: all its varying diagonals,
 * and the rest cut to the bandwidth d. Everything here is in the user's units. */
#ifndef SPT_APERIODIC_COLUMNS_H
#define SPT_APERIODIC_COLUMNS_H

#include "aperiodic/dependence.h"

/* It has scratch, and so serves one thread. */
typedef struct spt_column_source {
    const spt_dependence *dependence;
    spt_band rest;
    int d;
    spt_box *boxes; /* of the last column: diagonal k at d + k */
} spt_column_source;

/* For d from the dependence's reach on. The caller frees the source, even on failure. */
spt_status spt_column_source_make(const spt_dependence *dependence, int d,
                                  spt_truncation truncation, spt_column_source *source,
                                  spt_error *error);
void spt_column_source_free(spt_column_source *source);

/* Sets the source's boxes. */
spt_status spt_column_enclose(spt_column_source *source, const spt_column_site *site,
                              spt_error *error);

/* Sets column[d + k] to the centres of the source's boxes, or to 0 if they are unbounded. */
void spt_column_centres(const spt_column_source *source, double complex *column);

/* A band with the operator's own columns in this range of its domain, with the seed's draws, and
 * zeros elsewhere. Gives a whole band or an empty one. */
spt_status spt_own_band(spt_column_source *source, spt_range columns, spt_band *band,
                        spt_error *error);

/* How far the boxes of some columns reach from the entries that stand for them. */
typedef struct spt_deviation {
    double *radii; /* the largest on diagonal k, at d + k */
    int d;
} spt_deviation;

/* False if memory runs out. The caller frees the radii. */
bool spt_deviation_make(int d, spt_deviation *deviation);

/* Takes in the source's boxes, for which `column` stands. */
void spt_deviation_include(spt_deviation *deviation, const spt_column_source *source,
                           const double complex *column);

/* The sum of the radii, which bounds the norm of any matrix with such differences for entries. */
double spt_deviation_norm(const spt_deviation *deviation);

/* The columns that are not far: those nearer to 0 than `radius`, the seam of a two-sided operator
 * or the end of the half-line, and the impurities. Each part is widened by `margin` on both sides,
 * within the domain; parts that then meet are joined. NULL if memory runs out. */
spt_range *spt_near_columns(const spt_dependence *dependence, int64_t radius, int64_t margin,
                            size_t *count);

/* How many sides have far columns of their own: 1 for the right alone, or 2. */
int spt_far_sides(const spt_dependence *dependence);

/* The least radius up to `most` from which on the boxes of far columns are at most `excess` wider
 * than in the limit; 0 if nothing is slow. It only guides a choice. */
int64_t spt_settling_radius(const spt_dependence *dependence, double excess, int64_t most);

#endif
