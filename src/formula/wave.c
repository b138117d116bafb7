#include "formula/wave.h"

#include "base/limits.h"
#include "base/memory.h"

/* By how much, relatively, the arithmetic of a formula such as 2*pi*n*5/13 moves a frequency. No
 * irrational number that people use is so near a fraction with a denominator up to 10,000. */
#define FREQUENCY_ROUNDING (8 * SPT_ROUNDOFF)

static bool is_whole(double x)
{
    return fabs(x - round(x)) <= FREQUENCY_ROUNDING * fabs(x);
}

static spt_affine affine_step(const spt_step *step, spt_affine a, spt_affine b)
{
    const double complex intercept = spt_step_apply(step, a.intercept, b.intercept);
    switch (step->operation) {
    case SPT_ADD:
    case SPT_SUBTRACT:
    case SPT_NEGATE:
        return (spt_affine){true, spt_step_apply(step, a.slope, b.slope), intercept};
    case SPT_MULTIPLY:
        return (spt_affine){a.slope == 0 || b.slope == 0,
                            a.slope * b.intercept + b.slope * a.intercept, intercept};
    case SPT_DIVIDE:
        return (spt_affine){b.slope == 0, spt_step_apply(step, a.slope, b.intercept), intercept};
    default:
        return (spt_affine){a.slope == 0 && b.slope == 0, 0, intercept};
    }
}

/* As exp(i*m*k) is for m = 0. */
static bool is_constant(spt_affine form)
{
    return form.known && form.slope == 0 && spt_is_finite(form.intercept);
}

spt_affine *spt_formula_affine(const spt_formula *formula, const double *slopes, int count)
{
    spt_affine *forms = spt_allocate(formula->count, sizeof *forms);
    for (size_t i = 0; i < formula->count && forms != NULL; i++) {
        const spt_step *step = &formula->steps[i];
        if (step->operation == SPT_CONSTANT) {
            forms[i] = (spt_affine){true, 0, step->constant};
        } else if (step->operation == SPT_VARIABLE) {
            const double slope = step->variable < count ? slopes[step->variable] : 0;
            forms[i] = (spt_affine){slope != 0, slope, 0};
        } else {
            const bool binary = spt_step_is_binary(step);
            const spt_affine a = forms[binary ? spt_left_operand(formula->steps, i) : i - 1];
            const spt_affine b = binary ? forms[i - 1] : (spt_affine){true, 0, 0};
            forms[i] = a.known && b.known ? affine_step(step, a, b) : forms[i];
        }
    }
    return forms;
}

/* plus exp(rate y) + minus exp(-rate y), of the argument y. */
typedef struct exponentials {
    double complex rate, plus, minus;
} exponentials;

static exponentials exponentials_of(const spt_step *steps, size_t last)
{
    const spt_step *step = &steps[last];
    if (step->operation == SPT_POWER) {
        const spt_step *base = &steps[spt_left_operand(steps, last)];
        if (base->operation != SPT_CONSTANT || base->constant == 0) {
            return (exponentials){0};
        }
        const double complex rate = clog(CMPLX(creal(base->constant), cimag(base->constant) + 0.0));
        /* A base such as exp(2i) is on the circle only up to rounding. */
        const bool turns = cimag(rate) != 0 && fabs(creal(rate)) <= FREQUENCY_ROUNDING;
        return (exponentials){turns ? CMPLX(0, cimag(rate)) : rate, 1, 0};
    }
    const spt_builtin_fn f = step->operation == SPT_FUNCTION ? step->function : NULL;
    return f == cexp    ? (exponentials){1, 1, 0}
           : f == ccosh ? (exponentials){1, 0.5, 0.5}
           : f == csinh ? (exponentials){1, 0.5, -0.5}
           : f == ccos  ? (exponentials){I, 0.5, 0.5}
           : f == csin  ? (exponentials){I, -0.5 * I, 0.5 * I}
                        : (exponentials){0};
}

/* plus exp(i frequency x) + minus exp(-i frequency x) */
typedef struct plane_wave {
    double frequency; /* 0 if the subexpression is no wave */
    double complex plus, minus;
} plane_wave;

static plane_wave wave_of(const spt_formula *formula, const spt_affine *forms, size_t last)
{
    const exponentials f = exponentials_of(formula->steps, last);
    if (f.rate == 0 || !forms[last - 1].known) {
        return (plane_wave){0};
    }
    const double complex slope = f.rate * forms[last - 1].slope;
    const double complex phase = f.rate * forms[last - 1].intercept;
    const plane_wave wave = {cimag(slope), f.plus * cexp(phase),
                             f.minus != 0 ? f.minus * cexp(-phase) : 0};
    const bool finite = spt_is_finite(wave.plus) && spt_is_finite(wave.minus);
    return creal(slope) == 0 && isfinite(wave.frequency) && finite ? wave : (plane_wave){0};
}

/* The steps of a new formula. */
typedef struct step_list {
    spt_step *at;
    size_t count, capacity;
    bool failed;
} step_list;

static void push(step_list *list, spt_step step)
{
    list->failed = list->failed || !SPT_RESERVE(list->at, list->capacity, list->count + 1);
    if (list->failed) {
        return;
    }
    size_t first = list->count;
    if (step.operation >= SPT_ADD) {
        first = list->at[spt_step_is_binary(&step) ? spt_left_operand(list->at, first) : first - 1]
                    .first;
    }
    step.first = (uint32_t)first;
    list->at[list->count++] = step;
}

static void push_operation(step_list *list, spt_operation operation)
{
    push(list, (spt_step){.operation = operation});
}

/* Applies a binary operation to what is there and a constant. */
static void push_with(step_list *list, spt_operation operation, double complex constant)
{
    push(list, (spt_step){.operation = SPT_CONSTANT, .constant = constant});
    push_operation(list, operation);
}

static void push_monomial(step_list *list, double complex coefficient, double degree)
{
    push_operation(list, SPT_VARIABLE);
    push_with(list, SPT_POWER, degree);
    push_with(list, SPT_MULTIPLY, coefficient);
}

static void push_wave(step_list *list, plane_wave wave)
{
    push_monomial(list, wave.plus, round(wave.frequency));
    if (wave.minus != 0) {
        push_monomial(list, wave.minus, -round(wave.frequency));
        push_operation(list, SPT_ADD);
    }
}

/* The wave of half a whole frequency that step `last` raises to an even power, as in
 * sin(theta/2)^2; else no wave. */
static plane_wave half_wave(const spt_formula *formula, const spt_affine *forms, size_t last)
{
    const spt_step *steps = formula->steps;
    if (steps[last].operation != SPT_POWER || steps[last - 1].operation != SPT_CONSTANT ||
        !spt_is_integer(steps[last - 1].constant / 2)) {
        return (plane_wave){0};
    }
    const plane_wave wave = wave_of(formula, forms, spt_left_operand(steps, last));
    return is_whole(2 * wave.frequency) && !is_whole(wave.frequency) ? wave : (plane_wave){0};
}

/* `starts` takes, for each old step, where its subexpression starts among the new ones. */
static void rewrite(const spt_formula *formula, const spt_affine *forms, size_t *starts,
                    step_list *list)
{
    for (size_t i = 0; i < formula->count; i++) {
        const spt_step *step = &formula->steps[i];
        starts[i] = step->first == i ? list->count : starts[step->first];
        const plane_wave wave = wave_of(formula, forms, i);
        const plane_wave half = half_wave(formula, forms, i);
        if (is_constant(forms[i])) {
            list->count = starts[i];
            push(list, (spt_step){.operation = SPT_CONSTANT, .constant = forms[i].intercept});
        } else if (wave.frequency != 0 && is_whole(wave.frequency)) {
            list->count = starts[i];
            push_wave(list, wave);
        } else if (half.frequency != 0) {
            list->count = starts[i];
            push_wave(list, (plane_wave){2 * half.frequency, half.plus * half.plus,
                                         half.minus * half.minus});
            push_with(list, SPT_ADD, 2 * half.plus * half.minus);
            push_with(list, SPT_POWER, step[-1].constant / 2);
        } else if (step->operation == SPT_VARIABLE && step->variable != SPT_SYMBOL_T) {
            spt_step argument;
            const char *nearest = NULL;
            (void)spt_function_find("arg", 3, &argument, &nearest);
            argument.variable = step->variable; /* marks it as made here */
            push_operation(list, SPT_VARIABLE);
            push(list, argument);
            push_with(list, SPT_MULTIPLY, step->variable == SPT_SYMBOL_K ? -1 : 1);
        } else {
            push(list, *step);
        }
    }
}

spt_status spt_formula_on_circle(spt_formula *formula, bool *by_argument, spt_error *error)
{
    static const double slopes[SPT_SYMBOL_VARIABLES] = {
        [SPT_SYMBOL_THETA] = 1, [SPT_SYMBOL_K] = -1};
    spt_affine *forms = spt_formula_affine(formula, slopes, SPT_SYMBOL_VARIABLES);
    size_t *starts = spt_allocate(formula->count, sizeof *starts);
    step_list list = {.failed = forms == NULL || starts == NULL};
    if (!list.failed) {
        rewrite(formula, forms, starts, &list);
    }
    free(forms);
    free(starts);
    if (list.failed) {
        free(list.at);
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < list.count; i++) {
        *by_argument = *by_argument || list.at[i].variable != SPT_SYMBOL_T;
    }
    free(formula->steps);
    formula->steps = list.at;
    formula->count = list.count;
    return SPT_OK;
}

/* The least q up to SPT_MAX_PERIOD for which q turns is whole, or 0. */
static int64_t denominator(double turns)
{
    /* Past this, rounding leaves too few digits after the point to tell fractions apart. */
    const double most_turns = 100;
    for (int64_t q = 1; q <= SPT_MAX_PERIOD && fabs(turns) <= most_turns; q++) {
        if (is_whole((double)q * turns)) {
            return q;
        }
    }
    return 0;
}

spt_status spt_formula_period(const spt_formula *formula, int64_t *period, spt_error *error)
{
    const double slope = 1;
    spt_affine *forms = spt_formula_affine(formula, &slope, 1);
    if (forms == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    /* Every variable must lie inside a wave. */
    *period = 1;
    for (size_t i = formula->count; i-- > 0 && *period > 0;) {
        const plane_wave wave = wave_of(formula, forms, i);
        if (is_constant(forms[i])) {
            i = formula->steps[i].first;
        } else if (wave.frequency != 0) {
            const int64_t own = denominator(wave.frequency / (2 * M_PI));
            *period =
                own > 0 && spt_lcm(*period, own) <= SPT_MAX_PERIOD ? spt_lcm(*period, own) : 0;
            i = formula->steps[i].first;
        } else if (formula->steps[i].operation == SPT_VARIABLE) {
            *period = 0;
        }
    }
    free(forms);
    return SPT_OK;
}
