/* The arithmetic of formulas. */
#include "formula/formula.h"

#include "base/memory.h"
#include "base/text.h"
#include "formula/characters.h"

/* Adding zero turns -0 into 0, so that sqrt(-1) is i however the -1 came about. */
static double complex principal(double complex z)
{
    return CMPLX(creal(z) + 0.0, cimag(z) + 0.0);
}

static double complex argument(double complex z)
{
    return carg(z);
}

static double complex sign(double complex z)
{
    return z == 0 ? 0 : z / cabs(z);
}

static double complex gamma_function(double complex z)
{
    return cimag(z) == 0 ? tgamma(creal(z)) : NAN;
}

static double complex factorial(double complex z)
{
    if (!spt_is_integer(z) || creal(z) < 0 || creal(z) > 22) {
        return gamma_function(z + 1);
    }
    double product = 1; /* exact up to 22! */
    for (int factor = 2; factor <= (int)creal(z); factor++) {
        product *= factor;
    }
    return product;
}

static double complex floor_parts(double complex z)
{
    return CMPLX(floor(creal(z)), floor(cimag(z)));
}

static double complex ceil_parts(double complex z)
{
    return CMPLX(ceil(creal(z)), ceil(cimag(z)));
}

static double complex log_two(double complex z)
{
    return clog(z) / M_LN2;
}

static double complex log_ten(double complex z)
{
    return clog(z) / M_LN10;
}

static double complex cotangent(double complex z)
{
    return 1 / ctan(z);
}

typedef struct named_function {
    const char *name;
    spt_operation operation;
    spt_builtin_fn function;
} named_function;

static const named_function functions[] = {
    {"exp", SPT_FUNCTION, cexp},
    {"log", SPT_FUNCTION, clog},
    {"ln", SPT_FUNCTION, clog},
    {"log2", SPT_FUNCTION, log_two},
    {"log10", SPT_FUNCTION, log_ten},
    {"sqrt", SPT_FUNCTION, csqrt},
    {"abs", SPT_ABS, NULL},
    {"conj", SPT_CONJ, NULL},
    {"re", SPT_RE, NULL},
    {"real", SPT_RE, NULL},
    {"im", SPT_IM, NULL},
    {"imag", SPT_IM, NULL},
    {"arg", SPT_FUNCTION, argument},
    {"sin", SPT_FUNCTION, csin},
    {"cos", SPT_FUNCTION, ccos},
    {"tan", SPT_FUNCTION, ctan},
    {"cot", SPT_FUNCTION, cotangent},
    {"asin", SPT_FUNCTION, casin},
    {"acos", SPT_FUNCTION, cacos},
    {"atan", SPT_FUNCTION, catan},
    {"sinh", SPT_FUNCTION, csinh},
    {"cosh", SPT_FUNCTION, ccosh},
    {"tanh", SPT_FUNCTION, ctanh},
    {"asinh", SPT_FUNCTION, casinh},
    {"acosh", SPT_FUNCTION, cacosh},
    {"atanh", SPT_FUNCTION, catanh},
    {"sign", SPT_FUNCTION, sign},
    {"floor", SPT_FUNCTION, floor_parts},
    {"ceil", SPT_FUNCTION, ceil_parts},
    {"gamma", SPT_FUNCTION, gamma_function},
    {"factorial", SPT_FUNCTION, factorial},
};

bool spt_function_find(const char *name, size_t length, spt_step *step, const char **nearest)
{
    const char *names[SPT_COUNT(functions)];
    for (size_t i = 0; i < SPT_COUNT(functions); i++) {
        names[i] = functions[i].name;
    }
    const int found = spt_find_word(name, length, names, SPT_COUNT(names));
    if (found < 0) {
        *nearest = spt_nearest_word(spt_excerpt_of(name, length).text, names, SPT_COUNT(names));
        return false;
    }
    *step =
        (spt_step){.operation = functions[found].operation, .function = functions[found].function};
    return true;
}

const char *spt_function_name(const spt_step *step)
{
    for (size_t i = 0; i < SPT_COUNT(functions); i++) {
        if (functions[i].operation == step->operation && functions[i].function == step->function) {
            return functions[i].name;
        }
    }
    return "";
}

static bool is_huge(double complex z)
{
    return isinf(creal(z)) || isinf(cimag(z));
}

static double complex quotient(double complex a, double complex b)
{
    return cimag(b) == 0 ? a / creal(b) : a / b;
}

/* cpow goes through logarithms, which would make i^2 inexact and 0^0 NaN. */
static double complex power(double complex base, double complex exponent)
{
    if (cimag(base) == 0 && cimag(exponent) == 0 &&
        (creal(base) >= 0 || spt_is_integer(exponent))) {
        return pow(creal(base), creal(exponent));
    }
    if (!spt_is_integer(exponent)) {
        return base == 0 && creal(exponent) > 0 ? 0 : cpow(principal(base), exponent);
    }
    double complex square = creal(exponent) < 0 ? quotient(1, base) : base;
    double complex product = 1;
    for (uint64_t bits = (uint64_t)fabs(creal(exponent)); bits > 0; bits >>= 1U) {
        if (!spt_is_finite(square)) {
            return INFINITY;
        }
        product = (bits & 1U) != 0 ? product * square : product;
        square *= square;
    }
    return product;
}

/* An infinity is a number beyond 1e308 of unknown phase. 1/factorial(200) may be taken for 0,
 * but 2^1020/2.01^1020 may not. */
static double complex apply_to_overflow(spt_operation operation, double complex a, double complex b)
{
    const double other = cabs(is_huge(a) ? b : a);
    switch (operation) {
    case SPT_ADD:
    case SPT_SUBTRACT:
        return other <= 1e300 ? INFINITY : NAN;
    case SPT_MULTIPLY:
        return other >= 1e-20 ? INFINITY : NAN;
    case SPT_DIVIDE:
        if (is_huge(b)) {
            return other <= 1e150 ? 0 : NAN;
        }
        return other <= 1e20 ? INFINITY : NAN;
    case SPT_POWER:
        if (cimag(b) != 0 || !isfinite(creal(b)) || fabs(creal(b)) < 1) {
            return NAN;
        }
        return creal(b) > 0 ? INFINITY : 0;
    case SPT_NEGATE:
    case SPT_CONJ:
    case SPT_ABS:
        return INFINITY;
    default:
        return NAN;
    }
}

double complex spt_step_apply(const spt_step *step, double complex a, double complex b)
{
    if (!spt_is_finite(a) || !spt_is_finite(b)) {
        const bool known = (spt_is_finite(a) || is_huge(a)) && (spt_is_finite(b) || is_huge(b));
        return known ? apply_to_overflow(step->operation, a, b) : NAN;
    }
    switch (step->operation) {
    case SPT_ADD:
        return a + b;
    case SPT_SUBTRACT:
        return a - b;
    case SPT_MULTIPLY:
        return a * b;
    case SPT_DIVIDE:
        return quotient(a, b);
    case SPT_POWER:
        return power(a, b);
    case SPT_NEGATE:
        return -a;
    case SPT_CONJ:
        return conj(a);
    case SPT_RE:
        return creal(a);
    case SPT_IM:
        return cimag(a);
    case SPT_ABS:
        return cabs(a);
    default:
        return step->function(principal(a));
    }
}

bool spt_formula_uses(const spt_formula *formula, size_t last, int variable)
{
    for (size_t i = formula->steps[last].first; i <= last; i++) {
        if (formula->steps[i].operation == SPT_VARIABLE && formula->steps[i].variable == variable) {
            return true;
        }
    }
    return false;
}

double complex spt_formula_at(const spt_formula *formula, size_t last, const double complex *x)
{
    double complex waiting[SPT_FORMULA_STACK];
    size_t depth = 0;
    double complex top = 0;
    for (size_t i = formula->steps[last].first; i <= last; i++) {
        const spt_step *step = &formula->steps[i];
        if (step->operation == SPT_CONSTANT || step->operation == SPT_VARIABLE) {
            waiting[depth++] = top;
            top = step->operation == SPT_CONSTANT ? step->constant : x[step->variable];
        } else if (spt_step_is_binary(step) && depth > 0) {
            top = spt_step_apply(step, waiting[--depth], top);
        } else {
            top = spt_step_apply(step, top, 0);
        }
    }
    return principal(top);
}

double complex spt_formula_part(const spt_formula *formula, size_t last, double complex x)
{
    return spt_formula_at(formula, last, &x);
}

double complex spt_formula_value(const spt_formula *formula, double complex x)
{
    return spt_formula_part(formula, formula->count - 1, x);
}
