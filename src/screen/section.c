#include "screen/section.h"

bool spt_sections_allocate(spt_sections *sections, const spt_gram *gram, const spt_kernels *kernels)
{
    *sections = (spt_sections){0};
    return spt_screen_allocate(&sections->screens[0], gram, kernels) &&
           spt_screen_allocate(&sections->screens[1], gram, kernels);
}

void spt_sections_free(spt_sections *sections)
{
    spt_screen_free(&sections->screens[0]);
    spt_screen_free(&sections->screens[1]);
    spt_screen_free(&sections->unsquared);
}

static bool passes(spt_sections *sections, spt_screen *screen, double complex z, double level,
                   spt_kind kind, spt_range columns, spt_failure *failure)
{
    sections->tests++;
    spt_screen_aim(screen, z, level);
    const bool above = spt_screen_section(screen, kind, columns, failure);
    sections->out_of_memory = sections->out_of_memory || screen->out_of_memory;
    return above;
}

/* With m the margin and t the tolerance, passing at high = (tau - t)^2 + m proves "above", and
 * failing at low = (tau + t)^2 - m proves "below". If high <= low, one test between them decides.
 */
spt_side spt_section_screen(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                            spt_range columns, spt_failure *failure)
{
    const double complex z = threshold->z;
    const double tau = threshold->tau;
    const double margin = spt_gram_margin(sections->screens[0].elimination.gram, sqrt(spt_abs2(z)));
    const double least = fmax(tau - threshold->tolerance, 0);
    const double most = tau + threshold->tolerance;
    const double high = least * least + margin;
    const double low = most * most - margin;
    spt_screen *screens = sections->screens;
    if (high <= low) {
        const double level = fmin(fmax(tau * tau, high), low);
        return passes(sections, &screens[0], z, level, kind, columns, failure) ? SPT_ABOVE
                                                                               : SPT_BELOW;
    }
    const bool low_first = threshold->expect_below && low > 0;
    if (low_first && !passes(sections, &screens[1], z, low, kind, columns, failure)) {
        return SPT_BELOW;
    }
    if (passes(sections, &screens[0], z, high, kind, columns, failure)) {
        return SPT_ABOVE;
    }
    return low_first || low <= 0 || passes(sections, &screens[1], z, low, kind, columns, failure)
               ? SPT_UNSURE
               : SPT_BELOW;
}

bool spt_section_unsquared(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                           spt_range columns, spt_failure *failure)
{
    const spt_elimination *e = &sections->screens[0].elimination;
    if (sections->unsquared.form == NULL &&
        !spt_screen_allocate_unsquared(&sections->unsquared, e->gram, e->kernels)) {
        sections->out_of_memory = true;
    }
    *failure = (spt_failure){columns, columns.lo};
    return !sections->out_of_memory &&
           passes(sections, &sections->unsquared, threshold->z, threshold->tau * threshold->tau,
                  kind, columns, failure);
}

bool spt_section_above(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                       spt_range columns, spt_failure *failure)
{
    const spt_side side = spt_section_screen(sections, threshold, kind, columns, failure);
    return side == SPT_UNSURE ? spt_section_unsquared(sections, threshold, kind, columns, failure)
                              : side == SPT_ABOVE;
}
