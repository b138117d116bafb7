/* What the strips prove about nu, and what asking them costs. */
#include "family/strips.h"

/* An outer set that follows a lower bound on nu is drawn this share of eps further out, which gives
 * concavity room to prove the strip beside it. */
#define ROOM 0.005

static const spt_strip_family *self_of(const spt_family *family)
{
    return (const spt_strip_family *)family;
}

/* Where the second form's F_l is below e, the windows that it tested are within their distance of
 * true ones, so nu is below the level that is reported. */
static double reported_level(const spt_strip_family *self, spt_bound bound, double e)
{
    return spt_cover_level(&self->cover, bound, e) +
           (self->cover_is_sample ? 0 : self->cover.distance);
}

spt_levels spt_strips_levels(const spt_family *family, double eps)
{
    const spt_strip_family *self = self_of(family);
    const double e = eps + self->eta;
    spt_levels found = spt_exact_levels(family, eps);
    found.inner = eps - self->eta - self->sample_distance;
    if (family->heading.no_outer_bound) {
        return found;
    }
    const double tested = self->encloses ? e + ROOM * eps : e;
    found.outer = reported_level(self, family->heading.bound, tested);
    found.linear = reported_level(self, SPT_LINEAR, tested);
    found.quadratic = reported_level(self, SPT_QUADRATIC, tested);
    found.tests[SPT_F_L] = self->encloses ? tested : found.outer;
    found.clearing = self->encloses ? e : fmin(found.quadratic, found.outer);
    found.inner_of = self->encloses ? SPT_F_U : SPT_F_L;
    return found;
}

spt_interval spt_strips_enclose_nu(const spt_family *family, const spt_values *values)
{
    const spt_strip_family *self = self_of(family);
    const spt_heading *heading = &family->heading;
    const double lower = values->of[SPT_F_L].low / family->units.scale;
    const double least = heading->no_outer_bound || heading->bound == SPT_NO_BOUND ? 0
                         : self->encloses                                          ? lower
                                          : spt_cover_floor(&self->cover, heading->bound, lower);
    return (spt_interval){fmax(least - self->eta, 0),
                          values->of[SPT_F_U].high / family->units.scale + self->sample_distance +
                              self->eta};
}

double spt_strips_cost(const spt_family *family, double tau)
{
    /* A periodic strip is doubled, which takes about as long as this many columns. */
    const double doubling = 60;
    const spt_strip_family *self = self_of(family);
    double columns = 0;
    for (size_t s = 0; s < self->strips.count; s++) {
        const spt_strip *strip = &self->strips.at[s];
        columns += strip->kinds * (strip->period > 0
                                       ? doubling + (double)strip->period
                                       : (double)(strip->columns.hi - strip->columns.lo) /
                                             (strip->rows->entries != NULL ? SPT_LANE_GAIN : 1));
    }
    return columns * spt_strip_column_cost(family->heading.d) +
           spt_riccati_cost(&self->riccati, tau, self->precision) + 1;
}
