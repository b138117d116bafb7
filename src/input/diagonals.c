/* The `diagonals` of an operator file. */
#include "base/memory.h"
#include "formula/characters.h"
#include "formula/wave.h"
#include "input/reader.h"
#include "input/scan.h"

#include <string.h>

typedef struct keyed {
    int64_t k;
    const spt_yaml_node *key;
} keyed;

static spt_status read_key(const spt_reader *in, const spt_yaml_node *key, int64_t *k)
{
    const char *text = spt_text_of(in, key);
    const char *at = spt_skip_blanks(text);
    double number = 0;
    if (spt_lower(*at) == 'k') {
        const char *relation = spt_skip_blanks(at + 1);
        if (*relation == '>' || *relation == '<') {
            at = spt_skip_blanks(relation + 1);
            *k = *relation == '>' ? SPT_ALL_BELOW : SPT_ALL_ABOVE;
            if (*at == '0' && *spt_skip_blanks(at + 1) == '\0') {
                return SPT_OK;
            }
        }
    } else if ((at = spt_scan_real(at, NULL, &number)) != NULL && *spt_skip_blanks(at) == '\0' &&
               number == floor(number)) {
        if (fabs(number) > SPT_MAX_DEGREE) {
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "the diagonal is beyond the limit of %d", SPT_MAX_DEGREE);
        }
        *k = (int64_t)number;
        return SPT_OK;
    }
    return SPT_REFUSE(in->error, spt_place_of(in, key),
                      "unknown key '%s'; a diagonal's key is an integer, 'k>0' or 'k<0'",
                      spt_excerpt_of(text, strlen(text)).text);
}

static int by_key(const void *a, const void *b)
{
    const keyed *first = a;
    const keyed *second = b;
    const int64_t gap = first->k != second->k ? first->k - second->k : first->key - second->key;
    return (gap > 0) - (gap < 0);
}

/* A lone value is a list of one. */
static spt_status open_list(const spt_reader *in, const spt_yaml_node *value,
                            const spt_yaml_node **item, size_t *count)
{
    *item = value->kind == SPT_LIST ? spt_first_child(in, value) : value;
    *count = value->kind == SPT_LIST ? value->count : 1;
    if (*count < 1 || *count > SPT_MAX_PERIOD) {
        return SPT_REFUSE(in->error, spt_place_of(in, value),
                          "the list has %zu values; a period is from 1 to the limit of %d", *count,
                          SPT_MAX_PERIOD);
    }
    return SPT_OK;
}

/* The formulas of a key's value, in the variables of a column. The caller frees them, even on
 * failure. */
static spt_status read_formulas(const spt_reader *in, const spt_yaml_node *value,
                                spt_varying *diagonal)
{
    const spt_yaml_node *item = NULL;
    size_t count = 0;
    SPT_TRY(open_list(in, value, &item, &count));
    diagonal->formulas = spt_allocate(count, sizeof *diagonal->formulas);
    if (diagonal->formulas == NULL) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    diagonal->period = count;
    const bool rule = diagonal->k >= SPT_ALL_BELOW;
    const spt_name variables[] = {
        {.text = "n", .variable = SPT_COLUMN_N},
        {"k", rule ? SPT_COLUMN_K : SPT_NO_VARIABLE, (double)diagonal->k, true}};
    for (size_t j = 0; j < count; j++, item = spt_next_node(in, item)) {
        spt_formula *formula = &diagonal->formulas[j];
        double complex number = 0;
        spt_status status = SPT_OK;
        if (spt_is_plain_number(in, item, &number)) {
            SPT_TRY(spt_check_entry(number, spt_place_of(in, item), in->error));
            status = spt_formula_constant(number, formula, in->error);
        } else {
            status = spt_read_formula(in, item, variables, SPT_COUNT(variables), formula);
        }
        SPT_TRY(spt_note_slips(in, item, rule ? SPT_IN_RULE : SPT_IN_DIAGONAL, status));
    }
    return SPT_OK;
}

/* The number of columns after which the diagonal is seen to repeat, or 0. */
static spt_status find_period(const spt_reader *in, const spt_varying *diagonal, int64_t *period)
{
    *period = (int64_t)diagonal->period;
    for (size_t j = 0; j<diagonal->period && * period> 0; j++) {
        int64_t own = 0;
        SPT_TRY(spt_formula_period(&diagonal->formulas[j], &own, in->error));
        *period = own > 0 && spt_lcm(*period, own) <= SPT_MAX_PERIOD ? spt_lcm(*period, own) : 0;
    }
    return SPT_OK;
}

static spt_status list_values(const spt_reader *in, const spt_varying *diagonal, int64_t period,
                              spt_pattern *pattern)
{
    double complex *values = spt_allocate((size_t)period, sizeof *values);
    spt_status status = values != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(in->error);
    for (int64_t n = 0; n < period && status == SPT_OK; n++) {
        const double complex column = (double)n;
        status = spt_varying_entry(diagonal, diagonal->k, &column, &values[n], in->error);
    }
    if (status == SPT_OK) {
        status = spt_pattern_set(pattern, diagonal->k, values, (size_t)period, diagonal->place,
                                 in->error);
    }
    free(values);
    return status;
}

static bool depends_on_column(const spt_varying *diagonal)
{
    for (size_t j = 0; j < diagonal->period; j++) {
        const spt_formula *formula = &diagonal->formulas[j];
        for (size_t i = 0; i < formula->count; i++) {
            const spt_step *step = &formula->steps[i];
            if (step->operation == SPT_VARIABLE && step->variable != SPT_COLUMN_K) {
                return true;
            }
        }
    }
    return false;
}

static spt_status check_steps(const spt_reader *in, const spt_varying *diagonal)
{
    for (size_t j = 0; j < diagonal->period; j++) {
        SPT_TRY(spt_formula_check_steps(diagonal->formulas[j].count, diagonal->place, in->error));
    }
    return SPT_OK;
}

/* Takes over the formulas. */
static spt_status keep_varying(spt_reader *in, spt_varying *diagonal, spt_pattern *pattern)
{
    if (diagonal->k < SPT_ALL_BELOW) {
        const double complex zero = 0;
        SPT_TRY(spt_pattern_set(pattern, diagonal->k, &zero, 1, diagonal->place, in->error));
    }
    if (!SPT_RESERVE(pattern->varying, pattern->varying_capacity, pattern->varying_count + 1)) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    pattern->varying[pattern->varying_count++] = *diagonal;
    diagonal->formulas = NULL;
    in->keeps_document = true;
    return SPT_OK;
}

static spt_status add_diagonal(spt_reader *in, spt_varying *diagonal, spt_pattern *pattern)
{
    int64_t period = 0;
    SPT_TRY(find_period(in, diagonal, &period));
    /* Two formulas in n may each repeat, and yet not together within the limit. */
    const bool repeats =
        !depends_on_column(diagonal) ||
        (period > 0 && spt_lcm(spt_max(pattern->period, 1), period) <= SPT_MAX_PERIOD);
    return repeats ? list_values(in, diagonal, period, pattern)
                   : keep_varying(in, diagonal, pattern);
}

/* Takes over the formulas, as those of a rule in k alone. */
static spt_status add_rule(const spt_reader *in, const spt_yaml_node *value, spt_varying *diagonal,
                           spt_pattern *pattern)
{
    if (depends_on_column(diagonal)) {
        return SPT_REFUSE(in->error, diagonal->place,
                          "a formula for many diagonals can depend on the column only with open "
                          "ends and a 'size' up to %d; give each diagonal a key of its own",
                          SPT_MAX_DENSE_ORDER);
    }
    const int direction = diagonal->k == SPT_ALL_BELOW ? 1 : -1;
    spt_rule *rule = direction > 0 ? &pattern->below : &pattern->above;
    *rule = (spt_rule){diagonal->formulas, diagonal->period};
    diagonal->formulas = NULL;
    const spt_yaml_node *item = value->kind == SPT_LIST ? spt_first_child(in, value) : value;
    const spt_name k = {.text = "k", .any_case = true};
    for (size_t j = 0; j < rule->period; j++, item = spt_next_node(in, item)) {
        spt_formula_free(&rule->formulas[j]);
        SPT_TRY(spt_read_formula(in, item, &k, 1, &rule->formulas[j]));
    }
    return spt_pattern_apply_rule(pattern, direction, in->op->tail.count > 0, diagonal->place,
                                  in->error);
}

static spt_status read_value(spt_reader *in, int64_t k, const spt_yaml_node *value, bool entrywise,
                             spt_pattern *pattern)
{
    spt_varying diagonal = {.k = k, .place = spt_place_of(in, value)};
    spt_status status = read_formulas(in, value, &diagonal);
    if (status == SPT_OK) {
        status = check_steps(in, &diagonal);
    }
    if (status == SPT_OK) {
        status = k < SPT_ALL_BELOW ? add_diagonal(in, &diagonal, pattern)
                 : entrywise       ? keep_varying(in, &diagonal, pattern)
                                   : add_rule(in, value, &diagonal, pattern);
    }
    spt_formulas_free(diagonal.formulas, diagonal.period);
    return status;
}

static spt_status read_in_order(spt_reader *in, const spt_yaml_node *map, keyed *keys,
                                bool entrywise, spt_pattern *pattern)
{
    size_t count = 0;
    for (const spt_yaml_node *key = spt_first_child(in, map); key != NULL;
         key = spt_next_node(in, spt_value_of(in, key))) {
        keys[count].key = key;
        SPT_TRY(read_key(in, key, &keys[count++].k));
    }
    qsort(keys, count, sizeof *keys, by_key);
    for (size_t i = 0; i < count; i++) {
        const spt_yaml_node *key = keys[i].key;
        if (i > 0 && keys[i].k == keys[i - 1].k) {
            const char *text = spt_text_of(in, key);
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "duplicate key '%s': line %u has it already; keep one",
                              spt_excerpt_of(text, strlen(text)).text, keys[i - 1].key->line);
        }
        SPT_TRY(read_value(in, keys[i].k, spt_value_of(in, key), entrywise, pattern));
    }
    return SPT_OK;
}

spt_status spt_read_diagonals(spt_reader *in, const spt_yaml_node *map, spt_pattern *pattern)
{
    if (map->kind != SPT_MAP || map->count == 0) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "'diagonals' needs indented keys, as in '1: 0.5' or 'k>0: 2^-k', with a "
                          "space after the colon");
    }
    keyed *keys = spt_allocate(map->count / 2, sizeof *keys);
    if (keys == NULL) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    spt_status status = read_in_order(in, map, keys, false, pattern);
    /* A finite matrix needs no sum over its diagonals, if it is small enough to be dense. */
    const spt_operator *op = in->op;
    if (status == SPT_BAD_INPUT && op->size > 0 && op->size <= SPT_MAX_DENSE_ORDER && !op->ring) {
        spt_pattern_free(pattern);
        status = read_in_order(in, map, keys, true, pattern);
    }
    free(keys);
    return status;
}
