/* Formulas that are lawful, but probably say what their author did not mean. Each is read once
 * more, with the names that may be mistaken as variables, to see how those are used. */
#include "base/memory.h"
#include "formula/wave.h"
#include "input/reader.h"

#include <string.h>

/* T is first, as the one variable in which affine forms are sought. */
enum { T, UNIT_I, UNIT_J, CAPITAL_J, CAPITAL_E, K, THETA, COLUMN, SUSPECTS };

static const spt_name suspects[] = {{.text = "t", .variable = T, .any_case = true},
                                    {.text = "J", .variable = CAPITAL_J},
                                    {.text = "E", .variable = CAPITAL_E},
                                    {.text = "i", .variable = UNIT_I, .any_case = true},
                                    {.text = "j", .variable = UNIT_J, .any_case = true},
                                    {.text = "k", .variable = K, .any_case = true},
                                    {.text = "n", .variable = COLUMN},
                                    {.text = "theta", .variable = THETA},
                                    {.text = u8"\u03B8", .variable = THETA}};

static bool uses(const spt_formula *formula, int variable)
{
    return spt_formula_uses(formula, formula->count - 1, variable);
}

static bool is_function(const spt_step *step, const char *names)
{
    char name[16];
    (void)spt_format(name, sizeof name, " %s ", spt_function_name(step));
    return step->operation > SPT_NEGATE && strstr(names, name) != NULL;
}

static bool is_power_of_e(const spt_formula *formula, size_t last)
{
    if (formula->steps[last].operation != SPT_POWER) {
        return false;
    }
    const spt_step *base = &formula->steps[spt_left_operand(formula->steps, last)];
    return base->operation == SPT_CONSTANT
               ? base->constant == M_E
               : base->operation == SPT_VARIABLE && base->variable == CAPITAL_E;
}

/* Whether t is used as only a real number would be: in cos(2t), exp(i t) or abs(t). */
static bool is_angle(const spt_formula *formula, const spt_affine *forms)
{
    for (size_t i = 1; i < formula->count; i++) {
        const spt_step *step = &formula->steps[i];
        const spt_affine argument = forms[i - 1];
        if (!argument.known || argument.slope == 0) {
            continue;
        }
        const bool imaginary = creal(argument.slope) == 0;
        if (is_function(step, " sin cos tan cot sign floor ceil ") ||
            (imaginary && (is_function(step, " exp cosh sinh ") || is_power_of_e(formula, i))) ||
            (step->operation == SPT_ABS &&
             (argument.intercept == 0 || cabs(argument.intercept) == M_PI))) {
            return true;
        }
    }
    return false;
}

/* Whether the imaginary unit is used as only an index would be: in cos(0.6 j), (-1)^j or j^2. */
static bool is_index(const spt_formula *formula, int unit)
{
    const spt_step *steps = formula->steps;
    for (size_t i = 1; i < formula->count; i++) {
        const bool in_last = spt_formula_uses(formula, i - 1, unit);
        if (in_last && is_function(&steps[i], " sin cos tan cot tanh atan sign floor ceil abs "
                                              "factorial gamma ")) {
            return true;
        }
        if (steps[i].operation == SPT_POWER) {
            const size_t base = spt_left_operand(steps, i);
            if ((in_last && !is_power_of_e(formula, i)) ||
                (steps[base].operation == SPT_VARIABLE && steps[base].variable == unit &&
                 steps[i - 1].operation == SPT_CONSTANT)) {
                return true;
            }
        }
    }
    return false;
}

/* Engineers write a + b*j and exp(j*phi). Anything else, such as 1/(2 + j), exp(-j/5) or a formula
 * with i too, takes j for an index. So does a multiple of j in a finite chain: a linear potential.
 */
static bool is_j_an_index(const spt_formula *formula, bool finite)
{
    bool exponential = false;
    for (size_t i = 1; i < formula->count; i++) {
        const spt_step *step = &formula->steps[i];
        if (step->operation < SPT_ADD || !spt_formula_uses(formula, i - 1, UNIT_J)) {
            continue;
        }
        exponential = exponential || is_function(step, " exp ") || is_power_of_e(formula, i);
        if (step->operation == SPT_DIVIDE || is_function(step, " sqrt log ")) {
            return true;
        }
    }
    return is_index(formula, UNIT_J) ||
           (uses(formula, UNIT_J) && (uses(formula, UNIT_I) || (finite && !exponential)));
}

/* E is Euler's number in E^x, and else likely an energy. */
static bool has_bare_e(const spt_formula *formula)
{
    int bare = 0;
    for (size_t i = 0; i < formula->count; i++) {
        const spt_step *step = &formula->steps[i];
        bare += step->operation == SPT_VARIABLE && step->variable == CAPITAL_E;
        bare -= is_power_of_e(formula, i) &&
                formula->steps[spt_left_operand(formula->steps, i)].operation == SPT_VARIABLE;
    }
    return bare > 0;
}

/* The name of a variable of symbols that a parameter hides in this text, or NULL. */
static const char *hidden_variable(const spt_reader *in, const char *text)
{
    static const char *const variables[] = {"t", "theta", "k"};
    const spt_scope own = spt_parameter_scope(in);
    for (size_t i = 0; i < SPT_COUNT(variables); i++) {
        if (spt_scope_find(&own, variables[i], strlen(variables[i])) != NULL &&
            spt_formula_mentions(text, variables[i])) {
            return variables[i];
        }
    }
    return NULL;
}

typedef struct finding {
    spt_slip kind;
    char text[400]; /* empty for none */
} finding;

static finding found(spt_slip kind, const char *format, const char *name)
{
    finding result = {.kind = kind};
    const char *gap = strstr(format, "%s");
    (void)spt_format(result.text, sizeof result.text, "%.*s%s%s", (int)(gap - format), format, name,
                     gap + 2);
    return result;
}

/* Whether a symbol has the same value a whole turn further on, at an angle of no special kind. */
static bool repeats(const spt_formula *formula)
{
    const double angle = 0.7;
    double complex values[2];
    for (int turn = 0; turn < 2; turn++) {
        const double theta = angle + 2 * M_PI * turn;
        const double complex x[SUSPECTS] = {
            [T] = cexp(I * angle), [CAPITAL_E] = M_E, [K] = -theta, [THETA] = theta};
        values[turn] = spt_formula_at(formula, formula->count - 1, x);
    }
    return !(cabs(values[1] - values[0]) > 1e-6 * cabs(values[0]));
}

static spt_status find_in_symbol(const spt_reader *in, spt_formula *formula, finding *slip)
{
    if (uses(formula, COLUMN)) {
        *slip = found(
            SPT_SLIP_MISPLACED_VARIABLE,
            "a symbol is the same in every column; what depends on '%s' goes under 'diagonals'",
            "n");
        return SPT_OK;
    }
    const bool constant = !uses(formula, T) && !uses(formula, K) && !uses(formula, THETA);
    const char *hidden = hidden_variable(in, formula->text);
    if (constant && hidden != NULL && in->op->cell == 1) {
        *slip = found(SPT_SLIP_HIDDEN_VARIABLE,
                      "'%s' is a parameter here, so the symbol is a constant; rename the "
                      "parameter, or write the symbol in another of t, theta and k",
                      hidden);
        return SPT_OK;
    }
    for (size_t i = 0; i < formula->count; i++) {
        spt_step *step = &formula->steps[i];
        if (step->operation == SPT_VARIABLE &&
            (step->variable == UNIT_I || step->variable == UNIT_J)) {
            *step = (spt_step){.operation = SPT_CONSTANT, .first = step->first, .constant = I};
        }
    }
    const double slope = 1;
    spt_affine *forms = spt_formula_affine(formula, &slope, 1);
    if (forms == NULL) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    if (is_angle(formula, forms)) {
        *slip = found(SPT_SLIP_T_AS_ANGLE,
                      "'%s' is the point on the unit circle, not the angle; if you mean the angle, "
                      "write theta, as in 2*cos(theta), or the momentum k",
                      "t");
    } else if ((uses(formula, K) || in->op->cell > 1) && !repeats(formula)) {
        *slip =
            found(SPT_SLIP_NOT_PERIODIC,
                  "the period in %s is not 2 pi, so only its values from -pi to pi are used; if "
                  "the phases hold the orbitals' positions, as exp(i*k/2) does, leave those out",
                  uses(formula, K) ? "k" : "theta");
    }
    free(forms);
    return SPT_OK;
}

static finding find_in_diagonal(const spt_reader *in, const spt_formula *formula,
                                spt_context context)
{
    if (uses(formula, T) || uses(formula, THETA)) {
        return found(SPT_SLIP_MISPLACED_VARIABLE,
                     "'%s' is a variable of 'symbol', which gives all the diagonals at once",
                     uses(formula, T) ? "t" : "theta");
    }
    if (uses(formula, COLUMN)) { /* who writes n knows the column's name */
        return (finding){0};
    }
    const bool j = is_j_an_index(formula, in->op->size > 0 && context == SPT_IN_DIAGONAL);
    if (j || is_index(formula, UNIT_I)) {
        return found(SPT_SLIP_UNIT_AS_INDEX,
                     "'%s' is the imaginary unit, not the site; if you mean the column, write n",
                     j ? "j" : "i");
    }
    if (context == SPT_IN_DIAGONAL && uses(formula, K)) {
        return found(SPT_SLIP_K_AS_INDEX,
                     "'%s' is the number of the diagonal, so this entry is the same in every "
                     "column; if you mean the column, write n, and if the momentum, use 'symbol'",
                     "k");
    }
    return (finding){0};
}

static spt_status find_slip(const spt_reader *in, spt_formula *formula, spt_context context,
                            finding *slip)
{
    if (uses(formula, CAPITAL_J)) {
        *slip = found(SPT_SLIP_CONSTANT_AS_PARAMETER,
                      "'%s' is the imaginary unit; if you mean a coupling, give it a value under "
                      "'parameters', and if the column, write n",
                      "J");
    } else if (has_bare_e(formula)) {
        *slip = found(SPT_SLIP_CONSTANT_AS_PARAMETER,
                      "'%s' is Euler's number; if you mean an energy, give it a value under "
                      "'parameters'",
                      "E");
    } else if (context == SPT_IN_SYMBOL) {
        return find_in_symbol(in, formula, slip);
    } else {
        *slip = find_in_diagonal(in, formula, context);
    }
    return SPT_OK;
}

static spt_status keep_note(const spt_reader *in, const spt_yaml_node *node, const finding *slip)
{
    char **note = &in->op->notes[slip->kind];
    if (*note == NULL) {
        const char *text = spt_text_of(in, node);
        spt_text line = {0};
        spt_text_printf(&line, "line %u: in %s, %s", node->line,
                        spt_excerpt_of(text, strlen(text)).text, slip->text);
        *note = spt_text_take(&line);
    }
    return *note != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(in->error);
}

spt_status spt_note_slips(const spt_reader *in, const spt_yaml_node *node, spt_context context,
                          spt_status status)
{
    const char *text = spt_text_of(in, node);
    if ((status != SPT_OK && status != SPT_BAD_INPUT) || strpbrk(text, "tTiIjJEkKn") == NULL) {
        return status;
    }
    spt_name own_names[SPT_MAX_SEQUENCES];
    const size_t sequences = in->name_count - in->op->parameter_count;
    for (size_t i = 0; i < sequences; i++) {
        own_names[i] = (spt_name){.text = in->sequence_names[i], .variable = COLUMN};
    }
    const spt_scope parameters = spt_parameter_scope(in);
    const spt_scope own = {own_names, sequences, &parameters};
    const spt_scope scope = {suspects, SPT_COUNT(suspects), &own};
    spt_formula formula;
    const spt_status parsed = spt_formula_parse_in(text, &scope, (spt_place){0}, &formula, NULL);
    finding slip = {0};
    spt_status searched = parsed == SPT_NO_MEMORY ? SPT_OUT_OF_MEMORY(in->error) : SPT_OK;
    /* The search takes a time that is quadratic in the steps. */
    if (parsed == SPT_OK && formula.count <= SPT_MAX_SAMPLED_STEPS) {
        searched = find_slip(in, &formula, context, &slip);
    }
    spt_formula_free(&formula);
    SPT_TRY(searched);
    if (*slip.text == '\0') {
        return status;
    }
    if (status == SPT_OK) {
        return keep_note(in, node, &slip);
    }
    if (in->error != NULL) {
        const size_t used = strlen(in->error->message);
        (void)spt_format(in->error->message + used, sizeof in->error->message - used,
                         ". Note that %s", slip.text);
    }
    return status;
}
