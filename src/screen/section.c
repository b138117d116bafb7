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

typedef struct decisive_levels {
    double high, low;
} decisive_levels;

/* With m the margin and t the tolerance, passing at high = (tau - t)^2 + m proves "above", and
 * failing at low = (tau + t)^2 - m proves "below". If high <= low, one level between them does
 * both.
 */
static decisive_levels levels_for(const spt_threshold *threshold, double margin)
{
    const double tau = threshold->tau;
    const double least = fmax(tau - threshold->tolerance, 0);
    const double most = tau + threshold->tolerance;
    const double high = least * least + margin;
    const double low = most * most - margin;
    const double both = fmin(fmax(tau * tau, high), low);
    return high <= low ? (decisive_levels){both, both} : (decisive_levels){high, low};
}

/* What the screen can tell. After "unsure", `failure` is a hint only. */
static spt_side screened_side(spt_sections *sections, const spt_threshold *threshold, spt_kind kind,
                              spt_range columns, spt_failure *failure)
{
    const trial t = {sections, threshold, kind, columns, failure};
    spt_screen *screens = sections->screens;
    const spt_gram *gram = screens[0].elimination.gram;
    const double modulus = spt_length(threshold->z);
    const decisive_levels levels =
        levels_for(threshold, threshold->unproved ? spt_gram_usual_error(gram, modulus)
                                                  : spt_gram_margin(gram, modulus));
    if (levels.high == levels.low) {
        return passes(&t, &screens[0], levels.high) ? SPT_ABOVE : SPT_BELOW;
    }
    const bool low_first = threshold->expect_below && levels.low > 0;
    if (low_first && !passes(&t, &screens[1], levels.low)) {
        return SPT_BELOW;
    }
    if (passes(&t, &screens[0], levels.high)) {
        return SPT_ABOVE;
    }
    return low_first || levels.low <= 0 || passes(&t, &screens[1], levels.low) ? SPT_UNSURE
                                                                               : SPT_BELOW;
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
    const spt_side side = screened_side(sections, threshold, kind, columns, failure);
    return side == SPT_UNSURE ? spt_section_unsquared(sections, threshold, kind, columns, failure)
                              : side == SPT_ABOVE;
}

/* Each factor's residual is at most a quarter of the margin m. Each P(k, p) is off by at most
 * 1.5 (w + 3) u g, and a row of G meets 2w + 1 of them for each tail, which is under m / 2 in all.
 * With the elimination's own m, a test is then exact for a matrix within 2m. */
static spt_side test_whole(spt_sections *sections, double complex z, double level, double margin,
                           bool wants_below)
{
    spt_screen *screen = &sections->screens[1];
    const spt_gram *gram = screen->elimination.gram;
    spt_spectral_factor *ends[2] = {NULL, NULL};
    sections->tests++;
    for (int right = gram->layout.domain.lo > -SPT_FAR; right < 2; right++) {
        const size_t s = right ? gram->layout.count - 1 : 0;
        spt_spectral_factor *factor = &sections->factors[gram->patterns[s]];
        if (factor != ends[0]) {
            spt_gram_row(gram, screen->elimination.kernels, SPT_DIRECT, z, level,
                         gram->layout.spans[s].slot, factor->g);
            if (!spt_spectral_solve(factor, margin / 4)) {
                return SPT_UNSURE;
            }
        }
        ends[right] = factor;
    }
    spt_screen_aim(screen, z, level);
    screen->elimination.measuring = false;
    const bool above = spt_screen_whole(screen, ends[0], ends[1]);
    sections->out_of_memory = sections->out_of_memory || screen->out_of_memory;
    if (above) {
        return SPT_ABOVE;
    }
    const bool outer = wants_below && spt_spectral_is_outer(ends[1]) &&
                       (ends[0] == NULL || ends[0] == ends[1] || spt_spectral_is_outer(ends[0]));
    return outer ? SPT_BELOW : SPT_UNSURE;
}

spt_side spt_section_whole(spt_sections *sections, const spt_threshold *threshold, bool wants_below)
{
    const double complex z = threshold->z;
    const double margin = spt_gram_margin(sections->screens[1].elimination.gram, spt_length(z));
    const decisive_levels levels = levels_for(threshold, 2 * margin);
    const spt_side side = test_whole(sections, z, levels.high, margin, wants_below);
    if (side != SPT_BELOW || levels.low == levels.high) {
        return side;
    }
    return levels.low > 0 && test_whole(sections, z, levels.low, margin, true) == SPT_BELOW
               ? SPT_BELOW
               : SPT_UNSURE;
}
