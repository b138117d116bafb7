/* The search for a spike so narrow that it falls between the samples of a symbol. */
#include "formula/ball.h"
#include "operator/samples.h"

enum {
    DEEPEST = 18,      /* halvings of an arc, to about 3e-9; below, rounding passes for a spike */
    ARC_BUDGET = 4000, /* discs */
    WHOLE_BUDGET = 5 * SPT_PROFILE_POINTS,
    ROOTS = 240
};

typedef struct hunt {
    const spt_symbol_samples *samples;
    size_t arc;
    double complex start, end;
    double calm;    /* a disc this small is not split */
    double allowed; /* distance from the chord */
    int budget;
} hunt;

static spt_ball symbol_ball(const spt_expansion *symbol, spt_ball t)
{
    spt_ball sum = {0, 0};
    for (size_t i = 0; i < symbol->rest_count; i++) {
        const spt_summand *part = &symbol->rest[i];
        const spt_ball ball = spt_formula_ball(part->formula, part->last, &t);
        sum.centre += part->factor * ball.centre;
        sum.radius += cabs(part->factor) * ball.radius;
    }
    return sum;
}

/* Looks at the part of the arc round `middle`, which runs from 0 to 1. */
static bool has_spike(hunt *search, double middle, int depth, double *found)
{
    const double half = ldexp(0.5, -depth);
    const double angle = spt_profile_angle((double)search->arc + middle);
    const spt_ball t = {spt_unit(angle), half * 2 * M_PI / SPT_PROFILE_POINTS};
    const spt_ball value = symbol_ball(search->samples->symbol, t);
    const double complex chord = search->start + middle * (search->end - search->start);
    search->budget--;
    if (cabs(value.centre - chord) > search->allowed) {
        *found = angle;
        return true;
    }
    return value.radius > search->calm && depth < DEEPEST && search->budget > 0 &&
           (has_spike(search, middle - half / 2, depth + 1, found) ||
            has_spike(search, middle + half / 2, depth + 1, found));
}

static hunt start_hunt(const spt_symbol_samples *samples, const spt_symbol_profile *profile,
                       size_t j)
{
    const spt_arc *arc = &profile->arcs[j];
    const double complex end = profile->arcs[(j + 1) % SPT_PROFILE_POINTS].start;
    return (hunt){
        .samples = samples,
        .arc = j,
        .start = arc->start,
        .end = end,
        .calm = 8 * (cabs(end - arc->start) + arc->stray) + 0.01 * samples->size,
        .allowed = 8 * arc->stray + 1e-5 * samples->size,
        .budget = ARC_BUDGET,
    };
}

bool spt_samples_hide_spike(const spt_symbol_samples *samples, const spt_symbol_profile *profile,
                            double *angle)
{
    /* Formulas favour roots of unity. Look just beside them, since they may hold a 0/0. */
    for (int root = 1; root <= ROOTS; root++) {
        const double turns = (2 * M_PI * root / ROOTS + 1e-9 - spt_profile_angle(0)) / (2 * M_PI);
        const double position = turns * SPT_PROFILE_POINTS;
        hunt search = start_hunt(samples, profile, (size_t)position);
        if (has_spike(&search, position - floor(position), DEEPEST, angle)) {
            return true;
        }
    }
    int budget = WHOLE_BUDGET;
    for (size_t j = 0; j < SPT_PROFILE_POINTS && budget > 0; j++) {
        hunt search = start_hunt(samples, profile, j);
        if (has_spike(&search, 0.5, 0, angle)) {
            return true;
        }
        budget -= ARC_BUDGET - search.budget;
    }
    return false;
}
