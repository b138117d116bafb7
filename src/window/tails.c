#include "window/tails.h"

#include "base/geometry.h"

/* Up to its sign, the index is the winding number of the right tail less that of the left one. */
bool spt_tails_make(const spt_band *band, const spt_gram *gram, int64_t n, double gamma,
                    spt_tails *tails)
{
    const spt_layout *layout = &gram->layout;
    *tails = (spt_tails){.gamma = gamma};
    bool all_laurent = true;
    for (int right = 0; right < 2; right++) {
        const size_t s = right ? layout->count - 1 : 0;
        const spt_span *span = &layout->spans[s];
        if (right ? span->hi < SPT_FAR : span->lo > -SPT_FAR) {
            continue;
        }
        spt_laurent *symbol = &tails->symbols[gram->patterns[s]];
        if (span->period == 1 && symbol->arcs == 0 && !spt_laurent_make(band, span, n, symbol)) {
            return false;
        }
        all_laurent = all_laurent && span->period == 1;
        tails->signs[gram->patterns[s]] += right ? 1 : -1;
    }
    tails->all = all_laurent && layout->domain.hi == SPT_FAR;
    tails->whole = layout->count == 1 && tails->symbols[0].arcs > 0;
    return true;
}

void spt_tails_free(spt_tails *tails)
{
    for (int k = 0; k < SPT_MAX_PATTERNS; k++) {
        spt_laurent_free(&tails->symbols[k]);
    }
    *tails = (spt_tails){0};
}

spt_tails_view spt_tails_look(const spt_tails *tails, double complex z, double level)
{
    spt_tails_view all = {.wave = {0, INFINITY}, .wave_bound = INFINITY};
    int index = 0;
    bool fredholm = tails->all;
    double nearest = INFINITY;
    for (int k = 0; k < SPT_MAX_PATTERNS; k++) {
        const spt_laurent *symbol = &tails->symbols[k];
        if (symbol->arcs == 0) {
            continue;
        }
        const spt_laurent_view view = spt_laurent_look(symbol, z, tails->whole ? level : 0);
        /* The sum of squares and its root add a few roundoffs, and so does z - centre. */
        const double bound =
            spt_length(CMPLX(view.residual, spt_length(z - view.centre))) * (1 + 8 * SPT_ROUNDOFF) +
            symbol->error;
        if (bound < all.wave_bound) {
            all.wave = (spt_witness){view.centre, view.residual};
            all.wave_error = symbol->error;
            all.wave_bound = bound;
        }
        all.distances[k] = view.distance;
        nearest = fmin(nearest, view.nearest);
        index += tails->signs[k] * view.winding;
        fredholm = fredholm && view.distance > 0;
    }
    all.low = tails->whole ? all.distances[0] : 0;
    all.high = fredholm && index != 0 ? fmin(tails->gamma, all.wave_bound) : all.wave_bound;
    all.clearance = fredholm && index == 0 ? nearest : 0;
    return all;
}
