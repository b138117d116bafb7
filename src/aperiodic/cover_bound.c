#include "aperiodic/cover_bound.h"

#include "aperiodic/interval.h"
#include "base/error.h"

typedef struct hull_view {
    const spt_box *boxes;
    int d;
} hull_view;

static void supremum_column(int64_t j, double complex *column, const void *context)
{
    const hull_view *hull = context;
    (void)j;
    for (int i = 0; i <= 2 * hull->d; i++) {
        column[i] = spt_box_radius(hull->boxes[i], 0);
    }
}

/* The norm of a block is at most that of any block of numbers above its entries' moduli. */
spt_status spt_suprema_make(const spt_box *hull, int d, spt_suprema *suprema, spt_error *error)
{
    const spt_shape laurent = {{-SPT_FAR, SPT_FAR}, 1, 1, false, NULL, 0};
    const hull_view view = {hull, d};
    SPT_TRY(spt_band_make(&laurent, d, supremum_column, &view, &suprema->band, error));
    return spt_block_coupling(&suprema->band, d, -1, &suprema->coupling, error);
}

spt_cover_bound spt_cover_bound_make(const spt_suprema *suprema, int64_t columns, int b,
                                     double distance)
{
    return (spt_cover_bound){spt_quadratic_make(&suprema->band, columns),
                             columns >= b ? spt_delta(suprema->coupling, columns / b) : INFINITY,
                             distance};
}

double spt_cover_level(const spt_cover_bound *cover, spt_bound bound, double e)
{
    const double excess = bound == SPT_NO_BOUND ? 0
                          : bound == SPT_LINEAR
                              ? cover->delta
                              : fmin(spt_quadratic_excess(cover->quadratic, e), cover->delta);
    return e + excess + cover->distance;
}

double spt_cover_floor(const spt_cover_bound *cover, spt_bound bound, double v)
{
    const double window = fmax(v - cover->distance, 0);
    const double linear = fmax(window - cover->delta, 0);
    return bound == SPT_NO_BOUND ? window
           : bound == SPT_LINEAR ? linear
                                 : fmax(spt_quadratic_floor(cover->quadratic, window), linear);
}
