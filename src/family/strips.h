/* The family of an operator that does not repeat: the windows in its strips.
 *
 * It has two forms. If one set of strips is both a cover and a sample, F_l = F_u is their least
 * singular value. Otherwise, as for a random operator, the two functions enclose B's lower norm:
 * F_u is the least singular value of the samples, and F_l the largest of the lower bounds from the
 * cover, the Riccati inequality and the numerical range. */
#ifndef SPT_FAMILY_STRIPS_H
#define SPT_FAMILY_STRIPS_H

#include "aperiodic/cover_bound.h"
#include "aperiodic/numerical_range.h"
#include "aperiodic/riccati.h"
#include "aperiodic/strip.h"
#include "family/family.h"

typedef struct spt_strip_family {
    spt_family family;
    bool encloses; /* it has the second form */
    bool cover_is_sample;
    spt_strips strips;
    int64_t window;
    spt_riccati riccati;
    double precision; /* the share of a level that the Riccati inequality may give up */
    spt_numerical_range range;

    /* In the user's units: */
    double eta;             /* at least ||A - B|| */
    double sample_distance; /* of the samples from parts of B */
    spt_cover_bound cover;
} spt_strip_family;

/* Fills a zeroed family, which the caller releases even on failure. */
spt_status spt_strip_family_lay_out(const spt_brief *brief, const spt_dependence *dependence,
                                    spt_strip_family *self, spt_error *error);

/* Adds the class to the description, and any proviso. `settles` if the entries tend to limits. */
spt_status spt_tell_class(const spt_brief *brief, const spt_dependence *dependence, bool settles,
                          spt_error *error);

/* Refuses a --gap that the strips miss, and notes where their bounds are wide or missing. */
spt_status spt_strips_review(const spt_brief *brief, const spt_dependence *dependence,
                             const spt_strip_family *self, spt_error *error);

/* The rough time to take one column through a test at this bandwidth, in microseconds. */
double spt_strip_column_cost(int d);

/* Testing in lanes takes about this many times less for each point. */
enum { SPT_LANE_GAIN = 8 };

/* Rows of the family's type. */
spt_levels spt_strips_levels(const spt_family *family, double eps);
spt_interval spt_strips_enclose_nu(const spt_family *family, const spt_values *values);
double spt_strips_cost(const spt_family *family, double tau);
spt_workspace *spt_strips_new_workspace(const spt_family *family);
void spt_strips_free_workspace(spt_workspace *workspace);
void spt_strips_answer(spt_workspace *workspace, const spt_query *queries, size_t count,
                       spt_answer *answers);
double spt_strips_slack(const spt_family *family, double modulus, double tau, double precision);
void spt_strips_values(spt_workspace *workspace, const double complex *points, size_t count,
                       const spt_request *request, spt_values *values);

#endif
