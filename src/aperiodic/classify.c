/* Reading the class of an operator off its formulas. */
#include "aperiodic/dependence.h"

#include "aperiodic/factors.h"
#include "base/memory.h"

#include <string.h>

/* By how much, relatively, the arithmetic of a formula such as 2*pi*n*5/13 moves a frequency. A
 * frequency, or a ratio of two, that is so near to a fraction is taken to be that fraction. */
#define FREQUENCY_ROUNDING (8 * SPT_ROUNDOFF)

/* A box whose radius is this small beside the entries counts as a point, in choosing the class. */
#define NEGLIGIBLE 1e-12
enum { NEARBY = 16 }; /* the entries from this column on set that scale */

/* Two frequencies share a phase if their ratio is p / q with q up to MOST_HARMONIC. Of unrelated
 * ones, the first MOST_PHASES are tried. */
enum { MOST_HARMONIC = 12, MOST_PHASES = 8 };

/* ---- Waves ---- */

/* The c for which step `last` is a function of exp(c y), with y its last operand; else 0. */
static double complex rate_of(const spt_step *steps, size_t last)
{
    static const char *const circular[] = {"sin", "cos", "tan", "cot"};
    static const char *const hyperbolic[] = {"exp", "sinh", "cosh", "tanh"};
    if (steps[last].operation == SPT_POWER) {
        const spt_step *base = &steps[spt_left_operand(steps, last)];
        const bool constant = base->operation == SPT_CONSTANT && base->constant != 0;
        return constant ? spt_base_logarithm(base->constant) : 0;
    }
    for (size_t i = 0; i < SPT_COUNT(circular) && steps[last].operation == SPT_FUNCTION; i++) {
        const char *name = spt_function_name(&steps[last]);
        if (strcmp(name, circular[i]) == 0 || strcmp(name, hyperbolic[i]) == 0) {
            return strcmp(name, circular[i]) == 0 ? I : 1;
        }
    }
    return 0;
}

/* A subexpression y is a summand, with this weight, of the exponent of the step `wave`. */
typedef struct summand {
    double complex weight; /* 0 if it is no such summand */
    size_t wave;
    double complex slope; /* for a wave: the sum of the weights of its n */
} summand;

static void pass_weight_down(const spt_step *steps, size_t i, summand *summands)
{
    const summand own = summands[i];
    const double complex rate = rate_of(steps, i);
    const size_t left = spt_step_is_binary(&steps[i]) ? spt_left_operand(steps, i) : i - 1;
    const spt_operation operation = steps[i].operation;
    if (rate != 0) {
        summands[i - 1] = (summand){rate, i, 0};
    } else if (operation == SPT_ADD || operation == SPT_SUBTRACT || operation == SPT_NEGATE) {
        summands[left] = (summand){own.weight, own.wave, 0};
        summands[i - 1] = (summand){operation == SPT_ADD ? own.weight : -own.weight, own.wave, 0};
    } else if (operation == SPT_MULTIPLY && steps[left].operation == SPT_CONSTANT) {
        summands[i - 1] = (summand){own.weight * steps[left].constant, own.wave, 0};
    } else if ((operation == SPT_MULTIPLY || operation == SPT_DIVIDE) &&
               steps[i - 1].operation == SPT_CONSTANT) {
        summands[left] =
            (summand){spt_step_apply(&steps[i], own.weight, steps[i - 1].constant), own.wave, 0};
    }
}

static bool is_n(const spt_step *step)
{
    return step->operation == SPT_VARIABLE && step->variable == SPT_COLUMN_N;
}

/* A function of exp(i f n + anything) has the period 2 pi / f in those n. */
static bool find_frequencies(spt_term *term)
{
    const spt_formula *formula = term->formula;
    summand *summands = spt_allocate(formula->count, sizeof *summands);
    if (summands == NULL) {
        return false;
    }
    for (size_t i = formula->count; i-- > 0;) {
        if (formula->steps[i].operation >= SPT_ADD) {
            pass_weight_down(formula->steps, i, summands);
        } else if (is_n(&formula->steps[i])) {
            summands[summands[i].wave].slope += summands[i].weight;
        }
    }
    for (size_t i = 0; i < formula->count; i++) {
        const double complex slope = summands[summands[i].wave].slope;
        if (is_n(&formula->steps[i]) && summands[i].weight != 0 && creal(slope) == 0 &&
            isfinite(cimag(slope))) {
            term->frequencies[i] = fabs(cimag(slope)) / (2 * M_PI);
        }
    }
    free(summands);
    return true;
}

/* The least q up to `most` for which q x is whole, or 0. */
static int64_t denominator(double x, int64_t most)
{
    /* Past this, rounding leaves too few digits after the point to tell fractions apart. */
    const double largest = 1e3;
    for (int64_t q = 1; q <= most && x <= largest; q++) {
        const double multiple = (double)q * x;
        if (fabs(multiple - round(multiple)) <= FREQUENCY_ROUNDING * multiple) {
            return q;
        }
    }
    return 0;
}

static void absorb_periodic_waves(spt_dependence *dependence, spt_term *term)
{
    for (size_t i = 0; i < term->formula->count; i++) {
        const double frequency = term->frequencies[i];
        const int64_t own = frequency > 0 ? denominator(frequency, SPT_MAX_PERIOD) : 0;
        if (own > 0 && spt_lcm(dependence->period, own) <= SPT_MAX_PERIOD) {
            dependence->period = spt_lcm(dependence->period, own);
            term->roles[i] = SPT_ROLE_PERIODIC;
            term->frequencies[i] = 0;
        }
    }
}

/* ---- Terms ---- */

static spt_status include_period(spt_dependence *dependence, int64_t period, spt_place place,
                                 spt_error *error)
{
    dependence->period = spt_lcm(dependence->period, spt_max(period, 1));
    return dependence->period <= SPT_MAX_PERIOD
               ? SPT_OK
               : SPT_REFUSE(error, place,
                            "beside a diagonal that does not repeat, the lists of both sides need "
                            "a common period within the limit of %d; shorten them",
                            SPT_MAX_PERIOD);
}

static spt_status add_terms(spt_dependence *dependence, const spt_pattern *pattern, bool left,
                            spt_error *error)
{
    SPT_TRY(include_period(dependence, spt_pattern_period(pattern, SPT_MAX_BANDWIDTH),
                           dependence->op->place, error));
    for (size_t v = 0; v < pattern->varying_count; v++) {
        const spt_varying *diagonal = &pattern->varying[v];
        if (llabs(diagonal->k) > SPT_MAX_BANDWIDTH) {
            return SPT_REFUSE(error, diagonal->place,
                              "a diagonal that depends on n must lie within the limit of %d from "
                              "the main one, unless the operator has a 'size'",
                              SPT_MAX_BANDWIDTH);
        }
        dependence->reach = (int)spt_max(dependence->reach, llabs(diagonal->k));
        SPT_TRY(include_period(dependence, (int64_t)diagonal->period, diagonal->place, error));
        for (size_t j = 0; j < diagonal->period; j++) {
            const spt_formula *formula = &diagonal->formulas[j];
            spt_term *term = &dependence->terms[dependence->count++];
            *term = (spt_term){diagonal, formula, left,
                               spt_allocate(formula->count, sizeof *term->frequencies),
                               spt_allocate(formula->count, sizeof *term->roles)};
            if (term->frequencies == NULL || term->roles == NULL || !find_frequencies(term)) {
                return SPT_OUT_OF_MEMORY(error);
            }
        }
    }
    return SPT_OK;
}

static size_t count_terms(const spt_pattern *pattern)
{
    size_t count = 0;
    for (size_t v = 0; v < pattern->varying_count; v++) {
        count += pattern->varying[v].period;
    }
    return count;
}

/* ---- The ordering ---- */

typedef struct candidate {
    spt_ordering ordering;
    double frequency;
    const spt_substitution *substitution;
} candidate;

/* Makes a phase of every wave whose frequency is a fraction of this one. They all repeat with the
 * frequency that is returned. */
static double follow_harmonics(spt_dependence *dependence, double frequency)
{
    int64_t common = 1;
    for (size_t t = 0; t < dependence->count; t++) {
        spt_term *term = &dependence->terms[t];
        for (size_t i = 0; i < term->formula->count; i++) {
            if (term->frequencies[i] > 0) {
                const int64_t own =
                    frequency > 0 ? denominator(term->frequencies[i] / frequency, MOST_HARMONIC)
                                  : 0;
                term->roles[i] = own > 0 ? SPT_ROLE_PHASE : SPT_ROLE_SLOW;
                common = own > 0 ? spt_lcm(common, own) : common;
            }
        }
    }
    return frequency / (double)common;
}

static spt_spread adopt(spt_dependence *dependence, candidate choice)
{
    const spt_sequences *sequences = &dependence->op->sequences;
    dependence->ordering = choice.ordering;
    dependence->frequency = follow_harmonics(dependence, choice.frequency);
    dependence->substitution = choice.substitution;
    for (size_t i = 0; i < sequences->count; i++) {
        dependence->follows[i] =
            choice.substitution != NULL && sequences->at[i].kind == SPT_SEQUENCE_SUBSTITUTION &&
            spt_substitution_equal(choice.substitution, &sequences->at[i].substitution);
    }
    return spt_dependence_spread(dependence, (spt_column_site){.from = SPT_REMOTE});
}

static size_t list_candidates(const spt_dependence *dependence, candidate *candidates)
{
    size_t count = 0;
    for (size_t t = 0; t < dependence->count; t++) {
        const spt_term *term = &dependence->terms[t];
        for (size_t i = 0; i < term->formula->count && count < MOST_PHASES; i++) {
            bool unseen = term->frequencies[i] > 0;
            for (size_t c = 0; c < count && unseen; c++) {
                unseen =
                    denominator(term->frequencies[i] / candidates[c].frequency, MOST_HARMONIC) == 0;
            }
            if (unseen) {
                candidates[count++] = (candidate){SPT_BY_PHASE, term->frequencies[i], NULL};
            }
        }
    }
    const spt_sequences *sequences = &dependence->op->sequences;
    for (size_t i = 0; i < sequences->count; i++) {
        const spt_substitution *s = &sequences->at[i].substitution;
        if (sequences->at[i].kind == SPT_SEQUENCE_SUBSTITUTION &&
            spt_factors_follow(s, dependence->period)) {
            candidates[count++] = (candidate){SPT_BY_LETTER, 0, s};
        }
    }
    return count;
}

/* Takes the ordering that leaves the least to the boxes, and the simplest among equals. */
static void choose_ordering(spt_dependence *dependence, double negligible)
{
    candidate candidates[MOST_PHASES + SPT_MAX_SEQUENCES];
    const size_t count = list_candidates(dependence, candidates);
    candidate best = {SPT_BY_RESIDUE, 0, NULL};
    spt_spread least = adopt(dependence, best);
    for (size_t c = 0; c < count; c++) {
        const spt_spread spread = adopt(dependence, candidates[c]);
        if (spread.radius + negligible + NEGLIGIBLE * spread.size < least.radius) {
            best = candidates[c];
            least = spread;
        }
    }
    (void)adopt(dependence, best);
    dependence->size = isfinite(least.size) ? least.size : 0;
    dependence->noise = least.radius;
}

/* ---- Randomness ---- */

/* Draws matter if knowing them narrows the boxes. */
static void find_draws(spt_dependence *dependence, double negligible)
{
    const spt_sequences *sequences = &dependence->op->sequences;
    spt_box drawn[2][SPT_MAX_SEQUENCES];
    for (size_t i = 0; i < sequences->count; i++) {
        const spt_points *values = &sequences->at[i].values;
        drawn[0][i] = spt_box_point(values->at[0]);
        drawn[1][i] = spt_box_point(values->at[values->count - 1]);
        for (size_t t = 0; t < dependence->count && !dependence->random[i]; t++) {
            dependence->random[i] = sequences->at[i].kind != SPT_SEQUENCE_SUBSTITUTION &&
                                    !spt_box_is_point(dependence->ranges[i]) &&
                                    spt_term_uses(&dependence->terms[t], i);
        }
        dependence->seeded = dependence->seeded || dependence->random[i];
    }
    for (int end = 0; end < 2; end++) {
        const spt_column_site site = {.from = SPT_REMOTE, .drawn = drawn[end]};
        dependence->unknown =
            fmax(dependence->unknown, spt_dependence_spread(dependence, site).radius);
    }
    dependence->is_random =
        dependence->unknown + negligible + NEGLIGIBLE * dependence->size < dependence->noise;
    if (dependence->is_random) {
        dependence->seeded = false;
    } else {
        memset(dependence->random, 0, sizeof dependence->random);
    }
}

static bool has_slow_part(const spt_dependence *dependence, const spt_term *term)
{
    for (size_t i = 0; i < term->formula->count; i++) {
        const spt_step *step = &term->formula->steps[i];
        const int sequence = step->variable - SPT_COLUMN_SEQUENCES;
        if (step->operation == SPT_VARIABLE &&
            (is_n(step) ? term->roles[i] == SPT_ROLE_SLOW
                        : !dependence->follows[sequence] && !dependence->random[sequence])) {
            return true;
        }
    }
    return false;
}

spt_status spt_dependence_make(const spt_operator *op, spt_dependence *dependence, spt_error *error)
{
    *dependence = (spt_dependence){.op = op, .period = 1};
    dependence->terms =
        spt_allocate(count_terms(&op->left) + count_terms(&op->right), sizeof *dependence->terms);
    if (dependence->terms == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    SPT_TRY(add_terms(dependence, &op->left, true, error));
    SPT_TRY(add_terms(dependence, &op->right, false, error));
    for (size_t t = 0; t < dependence->count; t++) {
        absorb_periodic_waves(dependence, &dependence->terms[t]);
    }
    for (size_t i = 0; i < op->sequences.count; i++) {
        const spt_points *values = &op->sequences.at[i].values;
        dependence->ranges[i] = SPT_NO_BOX;
        spt_box_include(&dependence->ranges[i], values->at, values->count);
    }
    /* Entries that tend to 0 have no size of their own far out. */
    const double size = spt_dependence_spread(dependence, (spt_column_site){.from = NEARBY}).size;
    const double negligible = (isfinite(size) ? NEGLIGIBLE * size : 0) + 1 / SPT_MAX_MAGNITUDE;
    choose_ordering(dependence, negligible);
    find_draws(dependence, negligible);
    for (size_t t = 0; t < dependence->count; t++) {
        dependence->has_slow =
            dependence->has_slow || has_slow_part(dependence, &dependence->terms[t]);
    }
    return SPT_OK;
}

void spt_dependence_free(spt_dependence *dependence)
{
    for (size_t t = 0; t < dependence->count; t++) {
        free(dependence->terms[t].frequencies);
        free(dependence->terms[t].roles);
    }
    free(dependence->terms);
    *dependence = (spt_dependence){0};
}
