/* A symbol's values round the circle, and a close look at where it is rough. */
#ifndef SPT_OPERATOR_SAMPLES_H
#define SPT_OPERATOR_SAMPLES_H

#include "operator/series.h"

typedef struct spt_symbol_samples {
    const spt_expansion *symbol; /* of which only the rest is sampled */
    double complex *at;          /* the first is at spt_profile_angle(0) */
    size_t count;                /* a multiple of SPT_PROFILE_POINTS */
    double size;   /* the largest sum of the summands' moduli: the scale of rounding */
    double spread; /* the largest distance from the mean: the scale of features */
} spt_symbol_samples;

double complex spt_symbol_value(const spt_expansion *symbol, double angle);

/* Fills `at`, which has room for `count` values, and the scales. */
spt_status spt_samples_take(spt_symbol_samples *samples, spt_place place, spt_error *error);

/* Fills the profile. Zooms in on the roughest spots, and refuses a pole, a jump or a spike. */
spt_status spt_samples_profile(const spt_symbol_samples *samples, spt_symbol_profile *profile,
                               spt_place place, spt_error *error);

/* Whether the symbol is seen to leave its profile between the samples, and at what angle. */
bool spt_samples_hide_spike(const spt_symbol_samples *samples, const spt_symbol_profile *profile,
                            double *angle);

#endif
