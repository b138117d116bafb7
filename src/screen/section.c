#include "screen/section.h"

#include "base/geometry.h"

bool spt_sections_allocate(spt_sections *sections, const spt_gram *gram, const spt_kernels *kernels)
{
    *sections = (spt_sections){0};
    return spt_screen_allocate(&sections->screens[0], gram, kernels) &&
           spt_screen_allocate(&sections->screens[1], gram, kernels) &&
           spt_spectral_allocate(&sections->factors[0], gram->width) &&
           spt_spectral_allocate(&sections->factors[1], gram->width);
}

void spt_sections_free(spt_sections *sections)
{
    spt_screen_free(&sections->screens[0]);
    spt_screen_free(&sections->screens[1]);
    spt_screen_free(&sections->unsquared);
    spt_spectral_free(&sections->factors[0]);
    spt_spectral_free(&sections->factors[1]);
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

/* A factor's residual may be this share of tau^2. A smaller one would cost a step more, and a
 * larger one would leave more points to doubling. No bound depends on it. */
#define RESIDUAL_SHARE 1e-6

/* With m the margin and r the residual of each factor, the level is tau^2 + 2 r + 3 m / 2. The last
 * half margin is for the P(k, p): each is off by at most 1.5 (w + 3) u g, and a row of G meets
 * 2w + 1 of them for each tail. */
bool spt_section_whole_above(spt_sections *sections, const spt_threshold *threshold)
{
    spt_screen *screen = &sections->screens[1];
    const spt_gram *gram = screen->elimination.gram;
    const double square = threshold->tau * threshold->tau;
    const double margin = spt_gram_margin(gram, spt_length(threshold->z));
    const double residual = fmax(RESIDUAL_SHARE * square, margin / 4);
    const double level = square + 2 * residual + 1.5 * margin;
    const spt_spectral_factor *ends[2] = {NULL, NULL};
    sections->tests++;
    for (int right = gram->layout.domain.lo > -SPT_FAR; right < 2; right++) {
        const size_t s = right ? gram->layout.count - 1 : 0;
        spt_spectral_factor *factor = &sections->factors[gram->patterns[s]];
        if (factor != ends[0]) {
            spt_gram_row(gram, screen->elimination.kernels, SPT_DIRECT, threshold->z, level,
                         gram->layout.spans[s].slot, factor->g);
            if (!spt_spectral_solve(factor, residual)) {
                return false;
            }
        }
        ends[right] = factor;
    }
    spt_screen_aim(screen, threshold->z, level);
    screen->elimination.measuring = false;
    const bool above = spt_screen_whole(screen, ends[0], ends[1]);
    sections->out_of_memory = sections->out_of_memory || screen->out_of_memory;
    return above;
}
