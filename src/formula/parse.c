/* Recursive descent for
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed | power}
 *     signed  = ("+" | "-") signed | power
 *     power   = atom [("^" | "**") signed]
 *     atom    = number | name | function "(" sum ")" | "(" sum ")"
 */
#include "formula/formula.h"

#include "base/memory.h"
#include "base/text.h"
#include "formula/characters.h"

#include <string.h>

typedef struct parser {
    const char *text;
    const char *at; /* never on a blank */
    const spt_scope *scope;
    int depth;
    spt_place place;
    spt_formula *formula;
    size_t capacity;
    spt_error *error;
} parser;

static spt_status parse_sum(parser *p);
static spt_status parse_signed(parser *p);

static spt_place place_of(const parser *p, const char *at)
{
    return spt_place_within(p->place, p->text, (size_t)(at - p->text));
}

static void advance(parser *p, size_t bytes)
{
    p->at = spt_skip_blanks(p->at + bytes);
    while (*p->at == '\n' || *p->at == '\r') {
        p->at = spt_skip_blanks(p->at + 1);
    }
}

static spt_status unexpected(const parser *p, const char *wanted)
{
    const spt_place place = place_of(p, p->at);
    const char *cure = "";
    switch (*p->at) {
    case '\0':
        return SPT_REFUSE(p->error, place, "the formula ends where %s should follow", wanted);
    case ',':
        cure = "; decimals take a point, and functions one argument";
        break;
    case '|':
        cure = "; write abs(x) for |x|";
        break;
    case '!':
        cure = "; write factorial(k) for k!";
        break;
    case '{':
    case '[':
        cure = "; group with round brackets";
        break;
    default:
        break;
    }
    return SPT_REFUSE(p->error, place, "expected %s, not '%s'%s", wanted,
                      spt_excerpt_of(p->at, strlen(p->at)).text, cure);
}

/* Appends a step whose operands are in place, and folds it if they are constants. */
static spt_status emit(parser *p, spt_step step, const char *at)
{
    spt_formula *formula = p->formula;
    const size_t count = formula->count;
    step.first = (uint32_t)count;
    if (step.operation >= SPT_ADD) {
        const bool binary = spt_step_is_binary(&step);
        const spt_step *b = &formula->steps[count - 1];
        const spt_step *a = binary ? &formula->steps[spt_left_operand(formula->steps, count)] : b;
        step.first = a->first;
        if (a->operation == SPT_CONSTANT && b->operation == SPT_CONSTANT) {
            step.constant = spt_step_apply(&step, a->constant, binary ? b->constant : 0);
            step.operation = SPT_CONSTANT;
            formula->count = step.first;
        }
    }
    if (!spt_is_finite(step.constant)) {
        return SPT_REFUSE(p->error, place_of(p, at),
                          "this has no finite value; look for a division by zero or an overflow");
    }
    if (!SPT_RESERVE(formula->steps, p->capacity, formula->count + 1)) {
        return SPT_OUT_OF_MEMORY(p->error);
    }
    formula->steps[formula->count++] = step;
    return SPT_OK;
}

static spt_status emit_operation(parser *p, spt_operation operation, const char *at)
{
    return emit(p, (spt_step){.operation = operation}, at);
}

static spt_status emit_constant(parser *p, double complex value, size_t width)
{
    const char *at = p->at;
    advance(p, width);
    return emit(p, (spt_step){.operation = SPT_CONSTANT, .constant = value}, at);
}

/* i, j, or Julia's im where that is not the function. */
static bool is_imaginary_unit(const char *at, size_t length)
{
    static const char *const units[] = {"i", "j", "im"};
    return spt_find_word(at, length, units, SPT_COUNT(units)) >= 0 &&
           (length == 1 || *spt_skip_blanks(at + length) != '(');
}

static size_t digits_at(const char *at)
{
    return strspn(at, "0123456789");
}

static spt_status parse_number(parser *p)
{
    const char *end = p->at + digits_at(p->at);
    if (*end == '.') {
        end += 1 + digits_at(end + 1);
    }
    spt_text digits = {0};
    spt_text_append(&digits, p->at, (size_t)(end - p->at));
    if (spt_lower(*end) == 'e') {
        const size_t minus = spt_minus_width(end + 1);
        const char *exponent = end + 1 + (end[1] == '+' ? 1 : minus);
        if (spt_is_digit(*exponent)) {
            spt_text_add(&digits, minus > 0 ? "e-" : "e");
            spt_text_append(&digits, exponent, digits_at(exponent));
            end = exponent + digits_at(exponent);
        }
    }
    if (digits.failed) {
        spt_text_free(&digits);
        return SPT_OUT_OF_MEMORY(p->error);
    }
    const double value = spt_strtod(digits.data, NULL);
    spt_text_free(&digits);
    const size_t width = (size_t)(end - p->at);
    const size_t suffix = spt_name_length(end);
    const spt_name *factor = spt_scope_find(p->scope, end, suffix);
    if (factor != NULL && !(factor->any_case && is_imaginary_unit(end, suffix))) {
        return emit_constant(p, value, width);
    }
    if (spt_lower(*end) == 'd' && !spt_is_letter(end[1])) {
        return SPT_REFUSE(p->error, place_of(p, end), "write an exponent with e, as in 1.5e-3");
    }
    return is_imaginary_unit(end, suffix) ? emit_constant(p, CMPLX(0, value), width + suffix)
                                          : emit_constant(p, value, width);
}

static spt_status parse_brackets(parser *p)
{
    const char *opening = p->at;
    advance(p, 1);
    SPT_TRY(parse_sum(p));
    if (*p->at == '\0') {
        return SPT_REFUSE(p->error, place_of(p, opening), "this '(' is never closed; add a ')'");
    }
    if (*p->at != ')') {
        return unexpected(p, "an operator or ')'");
    }
    advance(p, 1);
    return SPT_OK;
}

static spt_status unknown_name(const parser *p, size_t length, const char *nearest)
{
    static const char *const not_numbers[] = {"nan", "inf", "infinity"};
    const spt_place place = place_of(p, p->at);
    const spt_excerpt name = spt_excerpt_of(p->at, length);
    if (*spt_skip_blanks(p->at + length) == '(' && length > 1) {
        return nearest != NULL
                   ? SPT_REFUSE(p->error, place, "unknown function '%s'; did you mean '%s'?",
                                name.text, nearest)
                   : SPT_REFUSE(p->error, place,
                                "unknown function '%s'; there are exp, log, sqrt, abs, conj, re, "
                                "im, arg, factorial and the trigonometric ones",
                                name.text);
    }
    if (spt_find_word(p->at, length, not_numbers, SPT_COUNT(not_numbers)) >= 0) {
        return SPT_REFUSE(p->error, place, "'%s' is not a finite number", name.text);
    }
    return spt_scope_refuse(p->scope, name.text, place, p->error);
}

/* As in exp(ik). Not so exp(it), whose t is seldom meant as the point on the circle. */
static bool is_i_times_name(const parser *p, size_t length)
{
    const spt_name *factor = spt_scope_find(p->scope, p->at + 1, length - 1);
    return *p->at == 'i' && factor != NULL &&
           (factor->variable == SPT_NO_VARIABLE || strcmp(factor->text, "t") != 0);
}

static spt_status parse_name(parser *p)
{
    const char *name = p->at;
    const size_t length = spt_name_length(name);
    const spt_name *known = spt_scope_find(p->scope, name, length);
    if (known != NULL && known->variable == SPT_NO_VARIABLE) {
        return emit_constant(p, known->value, length);
    }
    if (known != NULL) {
        advance(p, length);
        return emit(p, (spt_step){.operation = SPT_VARIABLE, .variable = known->variable}, name);
    }
    if (is_imaginary_unit(name, length)) {
        return emit_constant(p, CMPLX(0, 1), length);
    }
    if (length == 1 && spt_lower(*name) == 'e') {
        return emit_constant(p, M_E, length);
    }
    if (length == 2 && spt_starts_with(name, "pi")) {
        return emit_constant(p, M_PI, length);
    }
    spt_step step;
    const char *nearest = NULL;
    const bool sech = length == 4 && spt_starts_with(name, "sech"); /* stored as 1 / cosh */
    if (!spt_function_find(sech ? "cosh" : name, length, &step, &nearest)) {
        return is_i_times_name(p, length) ? emit_constant(p, CMPLX(0, 1), 1)
                                          : unknown_name(p, length, nearest);
    }
    if (sech) {
        SPT_TRY(emit_constant(p, 1, 0));
    }
    advance(p, length);
    if (*p->at != '(') {
        return unexpected(p, "the function's argument in brackets");
    }
    SPT_TRY(parse_brackets(p));
    SPT_TRY(emit(p, step, name));
    return sech ? emit_operation(p, SPT_DIVIDE, name) : SPT_OK;
}

static spt_status parse_atom(parser *p)
{
    if (spt_is_digit(*p->at) || (*p->at == '.' && spt_is_digit(p->at[1]))) {
        return parse_number(p);
    }
    if (spt_name_length(p->at) > 0) {
        return parse_name(p);
    }
    if (spt_pi_width(p->at) > 0) {
        return emit_constant(p, M_PI, spt_pi_width(p->at));
    }
    return *p->at == '(' ? parse_brackets(p) : unexpected(p, "a number, a name or '('");
}

static spt_status parse_power(parser *p)
{
    SPT_TRY(parse_atom(p));
    const char *at = p->at;
    if (*at != '^' && strncmp(at, "**", 2) != 0) {
        return SPT_OK;
    }
    advance(p, *at == '^' ? 1 : 2);
    SPT_TRY(parse_signed(p));
    const bool named = spt_name_length(p->at) > 0;
    if (spt_is_digit(p->at[-1]) ? named || spt_pi_width(p->at) > 0 : named && p->at[-1] == 'i') {
        return SPT_REFUSE(p->error, place_of(p, p->at),
                          "it is unclear whether this factor is part of the exponent; write "
                          "a^(2*b) or a^2*b");
    }
    return emit_operation(p, SPT_POWER, at);
}

static spt_status parse_signed(parser *p)
{
    const char *at = p->at;
    if (p->depth == SPT_MAX_FORMULA_NESTING) {
        return SPT_REFUSE(p->error, place_of(p, at),
                          "the formula is nested deeper than the limit of %d; multiply it out",
                          SPT_MAX_FORMULA_NESTING);
    }
    p->depth++;
    const size_t minus = spt_minus_width(at);
    if (minus > 0 || *at == '+') {
        advance(p, minus > 0 ? minus : 1);
        SPT_TRY(parse_signed(p));
    } else {
        SPT_TRY(parse_power(p));
    }
    p->depth--;
    return minus > 0 ? emit_operation(p, SPT_NEGATE, at) : SPT_OK;
}

static spt_status parse_product(parser *p)
{
    SPT_TRY(parse_signed(p));
    for (bool divided = false;;) {
        const char *at = p->at;
        const size_t width = *at == '/' ? 1 : spt_times_width(at);
        if (width == 0 && *at != '(' && spt_name_length(at) == 0 && spt_pi_width(at) == 0) {
            return SPT_OK;
        }
        if (width == 0 && divided) {
            return SPT_REFUSE(p->error, place_of(p, at),
                              "it is unclear whether this factor is part of the divisor; write "
                              "a/(b*c) or a/b*c");
        }
        divided = *at == '/';
        advance(p, width);
        SPT_TRY(parse_signed(p));
        SPT_TRY(emit_operation(p, divided ? SPT_DIVIDE : SPT_MULTIPLY, at));
    }
}

static spt_status parse_sum(parser *p)
{
    SPT_TRY(parse_product(p));
    while (*p->at == '+' || spt_minus_width(p->at) > 0) {
        const char *at = p->at;
        advance(p, *at == '+' ? 1 : spt_minus_width(at));
        SPT_TRY(parse_product(p));
        SPT_TRY(emit_operation(p, *at == '+' ? SPT_ADD : SPT_SUBTRACT, at));
    }
    return SPT_OK;
}

static spt_status parse_whole(parser *p)
{
    if (strlen(p->text) > SPT_MAX_FORMULA_BYTES) {
        return SPT_REFUSE(p->error, p->place,
                          "the formula is longer than the limit of %d bytes; list the diagonals",
                          SPT_MAX_FORMULA_BYTES);
    }
    advance(p, 0);
    SPT_TRY(parse_sum(p));
    if (*p->at == ')') {
        return SPT_REFUSE(p->error, place_of(p, p->at), "this ')' closes nothing; remove it");
    }
    if (*p->at != '\0') {
        return unexpected(p, "an operator such as + or *");
    }
    p->formula->text = strdup(p->text);
    return p->formula->text != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(p->error);
}

spt_status spt_formula_parse_in(const char *text, const spt_scope *scope, spt_place place,
                                spt_formula *formula, spt_error *error)
{
    *formula = (spt_formula){0};
    parser p = {text, text, scope, 0, place, formula, 0, error};
    const spt_status status = parse_whole(&p);
    if (status != SPT_OK) {
        spt_formula_free(formula);
    }
    return status;
}

spt_status spt_formula_parse(const char *text, char variable, spt_place place, spt_formula *formula,
                             spt_error *error)
{
    const char letter[] = {variable, '\0'};
    const spt_name name = {.text = letter, .any_case = true};
    const spt_scope scope = {&name, variable != '\0', NULL};
    return spt_formula_parse_in(text, &scope, place, formula, error);
}

spt_status spt_formula_constant(double complex value, spt_formula *formula, spt_error *error)
{
    *formula = (spt_formula){.steps = spt_allocate(1, sizeof *formula->steps)};
    if (formula->steps == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    formula->steps[formula->count++] = (spt_step){.operation = SPT_CONSTANT, .constant = value};
    return SPT_OK;
}

spt_status spt_formula_check_steps(size_t steps, spt_place place, spt_error *error)
{
    if (steps > SPT_MAX_SAMPLED_STEPS) {
        return SPT_REFUSE(error, place,
                          "the formula takes %zu steps to evaluate, above the limit of %d; "
                          "simplify it",
                          steps, SPT_MAX_SAMPLED_STEPS);
    }
    return SPT_OK;
}

void spt_formula_free(spt_formula *formula)
{
    free(formula->text);
    free(formula->steps);
    *formula = (spt_formula){0};
}

void spt_formulas_free(spt_formula *formulas, size_t count)
{
    for (size_t i = 0; i < count && formulas != NULL; i++) {
        spt_formula_free(&formulas[i]);
    }
    free(formulas);
}
