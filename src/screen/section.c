#include "screen/section.h"

#include "base/geometry.h"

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

/* What the tests of one section share. */
typedef struct trial {
    spt_sections *sections;
    const spt_threshold *threshold;
    spt_kind kind;
    spt_range columns;
    spt_failure *failure;
} trial;

static bool passes(const trial *t, spt_screen *screen, double level)
{
    spt_sections *sections = t->sections;
    sections->tests++;
    spt_screen_aim(screen, t->threshold->z, level);
    screen->elimination.measuring = t->threshold->measured;
    const bool above = spt_screen_section(screen, t->kind, t->columns, t->failure);
    if (above) {
        sections->determinant = (spt_determinant){level, screen->elimination.log_determinant,
                                                  screen->form, screen->crossings};
    }
    sections->out_of_memory = sections->out_of_memory || screen->out_of_memory;
    return above;
}

/* With m the margin and t the tolerance, passing at high = (tau - t)^2 + m proves "above", and
 * failing at low = (tau + t)^2 - m proves "below". If high <= low, one test between them decides.
 */
spt_side spt_section_screen(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                            spt_range columns, spt_failure *failure)
{
    const trial t = {sections, threshold, kind, columns, failure};
    const spt_gram *gram = sections->screens[0].elimination.gram;
    const double modulus = spt_length(threshold->z);
    const double tau = threshold->tau;
    const double margin =
        threshold->unproved ? spt_gram_usual_error(gram, modulus) : spt_gram_margin(gram, modulus);
    const double least = fmax(tau - threshold->tolerance, 0);
    const double most = tau + threshold->tolerance;
    const double high = least * least + margin;
    const double low = most * most - margin;
    spt_screen *screens = sections->screens;
    if (high <= low) {
        const double level = fmin(fmax(tau * tau, high), low);
        return passes(&t, &screens[0], level) ? SPT_ABOVE : SPT_BELOW;
    }
    const bool low_first = threshold->expect_below && low > 0;
    if (low_first && !passes(&t, &screens[1], low)) {
        return SPT_BELOW;
    }
    if (passes(&t, &screens[0], high)) {
        return SPT_ABOVE;
    }
    return low_first || low <= 0 || passes(&t, &screens[1], low) ? SPT_UNSURE : SPT_BELOW;
}

bool spt_section_unsquared(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                           spt_range columns, spt_failure *failure)
{
    const trial t = {sections, threshold, kind, columns, failure};
    const spt_elimination *e = &sections->screens[0].elimination;
    if (sections->unsquared.form == NULL &&
        !spt_screen_allocate_unsquared(&sections->unsquared, e->gram, e->kernels)) {
        sections->out_of_memory = true;
    }
    *failure = (spt_failure){columns, columns.lo};
    return !sections->out_of_memory &&
           passes(&t, &sections->unsquared, threshold->tau * threshold->tau);
}

bool spt_section_above(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                       spt_range columns, spt_failure *failure)
{
    const spt_side side = spt_section_screen(sections, threshold, kind, columns, failure);
    return side == SPT_UNSURE ? spt_section_unsquared(sections, threshold, kind, columns, failure)
                              : side == SPT_ABOVE;
}
