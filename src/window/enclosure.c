#include "window/enclosure.h"

spt_window_bounds spt_window_bounds_make(const spt_model *model, const spt_windows *windows,
                                         double coupling, double eta, spt_bound bound)
{
    const spt_band *band = &model->bands[SPT_DIRECT];
    const int64_t n = windows->blocks * windows->b;
    /* Any n - b + 1 columns lie within a window of a given offset. */
    const spt_quadratic every_offset = spt_quadratic_make(band, n - windows->b + 1);
    return (spt_window_bounds){.bound = bound,
                               .eta = eta,
                               .delta = spt_delta(coupling, windows->blocks) / model->units.scale,
                               .scale = model->units.scale,
                               .quadratic = windows->offset >= 0 ? every_offset
                                                                 : spt_quadratic_make(band, n),
                               .every_offset = every_offset,
                               .one_offset = windows->b == 1 || windows->offset >= 0};
}

/*     F_l < eps - eta   =>   nu < eps   =>   F_u < e + delta  and  F_l < e + excess(e),
 *
 * where e = eps + eta. The linear bound tests the first of the two, and the quadratic one both. */
spt_levels spt_window_levels(const spt_window_bounds *bounds, double eps)
{
    const double scale = bounds->scale;
    const double e = eps + bounds->eta;
    const double linear = e + bounds->delta;
    const double quadratic =
        e + fmin(spt_quadratic_excess(bounds->quadratic, e * scale) / scale, bounds->delta);
    const double outer = bounds->bound == SPT_LINEAR      ? linear
                         : bounds->bound == SPT_QUADRATIC ? quadratic
                                                          : e;
    const bool both = bounds->bound == SPT_QUADRATIC && quadratic < linear;
    /* F_l is at least the lower norm, so it bounds F_u through the quadratic bound. */
    const bool implied =
        both && outer + spt_quadratic_excess(bounds->every_offset, outer * scale) / scale <= linear;
    return (spt_levels){.inner = eps - bounds->eta,
                        .outer = outer,
                        .linear = linear,
                        .quadratic = quadratic,
                        .tests = {both || bounds->one_offset ? outer : INFINITY,
                                  bounds->one_offset || implied ? INFINITY
                                  : both                        ? linear
                                                                : outer},
                        .clearer = SPT_F_L,
                        .clearing = fmin(quadratic, outer)};
}

/* nu is at most F_l + eta, and at least what either outer bound leaves. */
spt_interval spt_window_enclosure(const spt_window_bounds *bounds, const spt_values *values)
{
    const double largest_square_root = 1e100; /* the quadratic bound squares its argument */
    const spt_value *lower = &values->of[SPT_F_L];
    double least = values->of[SPT_F_U].low / bounds->scale - bounds->delta;
    if (bounds->bound == SPT_QUADRATIC && lower->low < largest_square_root) {
        least = fmax(least, spt_quadratic_floor(bounds->quadratic, lower->low) / bounds->scale);
    }
    return (spt_interval){bounds->bound == SPT_NO_BOUND ? 0 : fmax(least - bounds->eta, 0),
                          lower->high / bounds->scale + bounds->eta};
}
