/* Complex formulas in named variables, compiled to steps for a stack machine. */
#ifndef SPT_FORMULA_FORMULA_H
#define SPT_FORMULA_FORMULA_H

#include "formula/scope.h"

enum {
    SPT_MAX_FORMULA_BYTES = 1 << 20,
    SPT_MAX_FORMULA_NESTING = 100,
    SPT_MAX_SAMPLED_STEPS = 1000, /* of a formula that is evaluated at many points */
    /* A level of nesting leaves at most a summand, a factor and a base waiting. */
    SPT_FORMULA_STACK = 3 * SPT_MAX_FORMULA_NESTING + 4
};

typedef enum spt_operation {
    SPT_CONSTANT,
    SPT_VARIABLE,
    SPT_ADD, /* two operands from here */
    SPT_SUBTRACT,
    SPT_MULTIPLY,
    SPT_DIVIDE,
    SPT_POWER,
    SPT_NEGATE, /* one operand from here */
    SPT_CONJ,
    SPT_RE,
    SPT_IM,
    SPT_ABS,
    SPT_FUNCTION
} spt_operation;

typedef double complex (*spt_builtin_fn)(double complex z);

/* The steps first .. this one compute a subexpression. Its last operand is the step before. */
typedef struct spt_step {
    spt_operation operation;
    uint32_t first;
    int variable; /* which one, for SPT_VARIABLE */
    double complex constant;
    spt_builtin_fn function;
} spt_step;

/* Starts zeroed, which means no formula. Subexpressions without a variable are one constant. */
typedef struct spt_formula {
    char *text;
    spt_step *steps;
    size_t count;
} spt_formula;

spt_status spt_formula_parse_in(const char *text, const spt_scope *scope, spt_place place,
                                spt_formula *formula, spt_error *error);

/* The same with one variable, which is a lower-case letter, or 0 for none. */
spt_status spt_formula_parse(const char *text, char variable, spt_place place, spt_formula *formula,
                             spt_error *error);
/* One with no text. */
spt_status spt_formula_constant(double complex value, spt_formula *formula, spt_error *error);
void spt_formula_free(spt_formula *formula);
/* Frees each of them, and the array, which may be NULL. */
void spt_formulas_free(spt_formula *formulas, size_t count);

/* Refuses `steps` above SPT_MAX_SAMPLED_STEPS. */
spt_status spt_formula_check_steps(size_t steps, spt_place place, spt_error *error);

/* Whether the variable occurs in the subexpression that ends with step `last`. */
bool spt_formula_uses(const spt_formula *formula, size_t last, int variable);

/* The value of that subexpression, where variable v is x[v]. A pole or an overflow gives
 * infinity, and NaN stands for any value that an overflow has made unknowable. */
double complex spt_formula_at(const spt_formula *formula, size_t last, const double complex *x);

/* The same for a formula whose only variable is number 0: all of it, or a subexpression. */
double complex spt_formula_value(const spt_formula *formula, double complex x);
double complex spt_formula_part(const spt_formula *formula, size_t last, double complex x);

/* One step on its operands; a step with one operand ignores `b`. */
double complex spt_step_apply(const spt_step *step, double complex a, double complex b);

/* The step for a function's name in any case; false, with the nearest name or NULL, if unknown. */
bool spt_function_find(const char *name, size_t length, spt_step *step, const char **nearest);

/* The name of an SPT_FUNCTION step, such as "cos"; "log" for ln too. */
const char *spt_function_name(const spt_step *step);

static inline bool spt_step_is_binary(const spt_step *step)
{
    return step->operation >= SPT_ADD && step->operation <= SPT_POWER;
}

/* The last step of the first operand of the binary step `last`. */
static inline size_t spt_left_operand(const spt_step *steps, size_t last)
{
    return steps[last - 1].first - 1;
}

static inline bool spt_is_finite(double complex z)
{
    return isfinite(creal(z)) && isfinite(cimag(z));
}

static inline bool spt_is_integer(double complex z)
{
    return cimag(z) == 0 && fabs(creal(z)) <= 0x1p53 && creal(z) == floor(creal(z));
}

#endif
