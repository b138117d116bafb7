/* What is known of infinitely many diagonals, from formulas in k or from a symbol. */
#ifndef SPT_OPERATOR_SERIES_H
#define SPT_OPERATOR_SERIES_H

#include "base/geometry.h"
#include "base/limits.h"
#include "formula/polynomial.h"

/* A symbol on a grid of the circle, at the angles spt_profile_angle(j). */
enum { SPT_PROFILE_POINTS = 1 << 13, SPT_MAX_SAMPLES = 1 << 18, SPT_DIRECTIONS = 16 };

/* Where the symbol can be between a point of the grid and the next. */
typedef struct spt_arc {
    double complex start;
    double stray;                 /* within this of the chord to the next start */
    double sampled_stray;         /* the part of that which the grid of the FFT shows */
    double reach[SPT_DIRECTIONS]; /* and in this polygon, which says more where it is rough */
} spt_arc;

typedef struct spt_symbol_profile {
    spt_arc arcs[SPT_PROFILE_POINTS];
    double complex directions[SPT_DIRECTIONS]; /* the polygons' normals, evenly spread */
    double hidden;                             /* allowance for frequencies that no sample shows */
} spt_symbol_profile;

/* Starts zeroed. The sums are of absolute values. */
typedef struct spt_series {
    double complex near[2 * SPT_MAX_BANDWIDTH + 1]; /* a symbol's a_k at SPT_MAX_BANDWIDTH + k */
    double far;    /* the sum of the computed diagonals past SPT_MAX_BANDWIDTH */
    double unseen; /* estimate for those that were not, and for aliasing; may be infinite */
    double noise;  /* by how much a sum of computed diagonals may be too large */
    bool sampled;  /* the diagonals come from samples of a symbol, and so carry aliasing */
    spt_symbol_profile *profile; /* NULL unless that symbol is a scalar one */
} spt_series;

/* Fills a zeroed series with the Fourier coefficients of the expansion's rest. Refuses one that
 * is unbounded, discontinuous or too fast to sample. */
spt_status spt_series_from_symbol(spt_series *series, const spt_expansion *symbol, spt_place place,
                                  spt_error *error);

/* The grid is turned by an irrational angle, to miss removable singularities at roots of unity. */
static inline double spt_profile_angle(double j)
{
    return 2 * M_PI * (j / SPT_PROFILE_POINTS + 3.618033988749895 / SPT_MAX_SAMPLES);
}

static inline double complex spt_unit(double angle)
{
    return CMPLX(cos(angle), sin(angle));
}

/* Given the sums over `count` >= 4 octaves 2^j <= k < 2^(j+1), estimates the sum over all later
 * ones, erring upwards. Infinite if they do not fall fast enough to tell. */
double spt_octaves_remainder(const double *sums, size_t count);

#endif
