/* The error of a Fejer mean, measured on the circle. It needs no sum of coefficients. */
#include "base/memory.h"
#include "operator/model.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>

enum { NEAR = SPT_MAX_BANDWIDTH, POINTS = SPT_PROFILE_POINTS };

/* The error is the profile's function, if there is one, plus a polynomial. Sets `values` to that
 * polynomial on the profile's grid, and returns how far it can leave the chords between them. */
static double polynomial_part(const spt_pattern *pattern, int d, double complex *values)
{
    double complex *column = values + POINTS;
    spt_pattern_column(pattern, 0, NEAR, column);
    double curvature = 0;
    for (int k = -NEAR; k <= NEAR; k++) {
        const double complex sampled =
            pattern->series != NULL ? pattern->series->near[NEAR + k] : 0;
        const double lost = 1 - spt_kept_share(k, d, SPT_FEJER);
        const double complex a = lost * column[NEAR + k] - sampled;
        values[spt_mod(k, POINTS)] = a * spt_unit(k * spt_profile_angle(0));
        curvature += k * k * cabs(a);
    }
    if (gsl_fft_complex_radix2_backward((double *)values, 1, POINTS) != GSL_SUCCESS) {
        return INFINITY; /* no bound */
    }
    const double spacing = 2 * M_PI / POINTS;
    return curvature * spacing * spacing / 8;
}

/* The largest modulus of the profile's function plus the chords between `values`. */
static double largest_sum(const spt_symbol_profile *profile, const double complex *values)
{
    double largest = 0;
    for (size_t j = 0; j < POINTS; j++) {
        const size_t next = (j + 1) % POINTS;
        const spt_arc *arc = &profile->arcs[j];
        const double ends = fmax(spt_abs2(arc->start + values[j]),
                                 spt_abs2(profile->arcs[next].start + values[next]));
        const double by_chord = sqrt(ends) + arc->stray;
        double reach = 0;
        for (size_t i = 0; i < SPT_DIRECTIONS && by_chord > largest; i++) {
            const double complex direction = profile->directions[i];
            reach = fmax(reach, arc->reach[i] + fmax(spt_dot(direction, values[j]),
                                                     spt_dot(direction, values[next])));
        }
        largest = fmax(largest, fmin(by_chord, reach / cos(M_PI / SPT_DIRECTIONS)));
    }
    return largest + profile->hidden;
}

spt_status spt_fejer_error(const spt_pattern *pattern, int d, double far, double *bound,
                           spt_error *error)
{
    *bound = INFINITY;
    if (spt_pattern_period(pattern, NEAR) > 1) {
        return SPT_OK;
    }
    double complex *values = spt_allocate(POINTS + 2 * NEAR + 1, sizeof *values);
    if (values == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const double bulge = polynomial_part(pattern, d, values);
    const spt_symbol_profile *profile = pattern->series != NULL ? pattern->series->profile : NULL;
    double largest = profile != NULL ? largest_sum(profile, values) : 0;
    for (size_t j = 0; j < POINTS && profile == NULL; j++) {
        largest = fmax(largest, cabs(values[j]));
    }
    free(values);
    *bound = largest + bulge + far;
    return SPT_OK;
}
