/* The top level of an operator file: which keys go together, and what they make. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/reader.h"

#include <string.h>

typedef enum top_key {
    SYMBOL,
    DIAGONALS,
    LEFT,
    RIGHT,
    SINGULAR_INTEGRAL,
    MATRIX,
    DOMAIN_KEY,
    IMPURITY,
    TAIL,
    SIZE,
    SEQUENCES,
    SEED,
    NAME, /* those from here on may go with a finite matrix */
    PARAMETERS,
    TOP_KEYS
} top_key;

static const char *const top_keys[TOP_KEYS] = {
    "symbol",    "diagonals", "left",     "right",     "singular-integral",
    "matrix",    "domain",    "impurity", "tail",      "size",
    "sequences", "seed",      "name",     "parameters"};

static spt_status read_name(const spt_reader *in, const spt_yaml_node *node)
{
    const char *name = spt_text_of(in, node);
    if (node->kind != SPT_SCALAR || strlen(name) > SPT_MAX_NAME_BYTES) {
        return SPT_REFUSE(in->error, spt_place_of(in, node),
                          "'name' must be text, within the limit of %d bytes; put it in quotes",
                          SPT_MAX_NAME_BYTES);
    }
    return spt_operator_set_name(in->op, name, in->error);
}

static spt_status read_domain(const spt_reader *in, const spt_yaml_node *node)
{
    static const char *const domains[] = {"line", "ring", "half-line", "halfline"};
    const char *text = spt_text_of(in, node);
    const spt_excerpt word = spt_plain_word(text);
    const int index = spt_find_word(word.text, strlen(word.text), domains, SPT_COUNT(domains));
    if (index < 0) {
        return SPT_REFUSE(in->error, spt_place_of(in, node),
                          "unknown domain '%s'; it is 'line' or 'half-line', or 'ring' with a "
                          "'size'; a 'size' alone gives open ends",
                          spt_excerpt_of(text, strlen(text)).text);
    }
    in->op->ring = index == 1;
    in->op->domain = index <= 1 ? SPT_LINE : SPT_HALF_LINE;
    if (in->op->ring && in->op->size == 0) {
        return SPT_REFUSE(in->error, spt_place_of(in, node),
                          "a ring needs a length; add 'size', or use 'domain: line'");
    }
    return SPT_OK;
}

static spt_status read_size(spt_reader *in, const spt_yaml_node *node, top_key form)
{
    const spt_place place = spt_place_of(in, node);
    if (form != SYMBOL && form != DIAGONALS) {
        return SPT_REFUSE(in->error, place,
                          "'size' keeps the columns from 0 on, so it cannot go with '%s'; use "
                          "'symbol' or 'diagonals', where sign(n - 50.5) makes a wall",
                          top_keys[form]);
    }
    double complex size = 0;
    if (!spt_is_plain_number(in, node, &size)) {
        SPT_TRY(spt_read_number(in, node, &size));
    }
    SPT_TRY(spt_check_cells(size, place, in->error));
    in->op->size = llround(creal(size));
    in->keeps_document = true;
    return SPT_OK;
}

static spt_status read_pattern(spt_reader *in, const spt_yaml_node *const *values,
                               spt_pattern *pattern)
{
    return values[SYMBOL] != NULL ? spt_read_symbol(in, values[SYMBOL], pattern)
                                  : spt_read_diagonals(in, values[DIAGONALS], pattern);
}

static spt_status read_side(spt_reader *in, const spt_yaml_node *map, spt_pattern *pattern)
{
    const spt_yaml_node *values[DIAGONALS + 1];
    SPT_TRY(spt_read_keys(in, map, "a side", top_keys, DIAGONALS + 1, values));
    if ((values[SYMBOL] == NULL) == (values[DIAGONALS] == NULL)) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "a side takes either 'symbol' or 'diagonals'; keep one");
    }
    return read_pattern(in, values, pattern);
}

static spt_status read_singular_integral(const spt_reader *in, const spt_yaml_node *map)
{
    static const char *const keys[] = {"c", "e"};
    const spt_yaml_node *values[SPT_COUNT(keys)];
    const spt_place place = spt_place_of(in, map);
    spt_operator *op = in->op;
    SPT_TRY(spt_read_keys(in, map, "'singular-integral'", keys, SPT_COUNT(keys), values));
    if (values[0] == NULL || values[1] == NULL) {
        return SPT_REFUSE(in->error, place,
                          "'singular-integral' lacks the symbol '%s'; it may be 0",
                          keys[values[0] != NULL]);
    }
    bool by_argument = false;
    SPT_TRY(spt_read_scalar_symbol(in, values[0], &by_argument, &op->c));
    SPT_TRY(spt_read_scalar_symbol(in, values[1], &by_argument, &op->e));
    spt_status status = spt_pattern_from_symbol(&op->left, &op->c, -1, &op->e, place, in->error);
    if (status == SPT_OK) {
        status = spt_pattern_from_symbol(&op->right, &op->c, 1, &op->e, place, in->error);
    }
    return spt_explain_angle(in, by_argument, status);
}

/* A key's node comes just before its value's. */
static spt_place key_place(const spt_reader *in, const spt_yaml_node *value)
{
    return spt_place_of(in, value - 1);
}

/* Finds the one key that gives the operator; `left` and `right` count as one. */
static spt_status find_form(const spt_reader *in, const spt_yaml_node *root,
                            const spt_yaml_node *const *values, top_key *form)
{
    *form = TOP_KEYS;
    for (top_key key = SYMBOL; key < NAME; key++) {
        if (values[key] == NULL || (key > MATRIX && *form != MATRIX)) {
            continue;
        }
        if (*form != TOP_KEYS && (*form != LEFT || key != RIGHT)) {
            const bool finite = key == MATRIX || *form == MATRIX;
            return SPT_REFUSE(in->error, key_place(in, values[key]), "'%s' cannot go with '%s'; %s",
                              top_keys[key], top_keys[*form],
                              finite ? "'matrix' here is a finite matrix and stands alone, so "
                                       "indent it under 'impurity' to add it to an operator"
                                     : "each gives the operator, so keep one");
        }
        *form = *form == TOP_KEYS ? key : *form;
    }
    if (*form == TOP_KEYS) {
        return SPT_REFUSE(in->error, spt_place_of(in, root),
                          "the file gives no operator; add 'symbol' (which may be 0), 'diagonals', "
                          "'left' and 'right', 'singular-integral' or 'matrix'");
    }
    return SPT_OK;
}

static spt_status read_columns(spt_reader *in, const spt_yaml_node *const *values, top_key form)
{
    spt_operator *op = in->op;
    const spt_place place = key_place(in, values[form]);
    if (form == SYMBOL || form == DIAGONALS) {
        return read_pattern(in, values, &op->right);
    }
    if (op->domain == SPT_HALF_LINE) {
        return form == RIGHT ? read_side(in, values[RIGHT], &op->right)
                             : SPT_REFUSE(in->error, place,
                                          "the half-line has no columns j < 0 for '%s' to give; "
                                          "use 'symbol' or 'diagonals'",
                                          top_keys[form]);
    }
    op->split = true;
    if (form == SINGULAR_INTEGRAL) {
        return read_singular_integral(in, values[form]);
    }
    if (values[LEFT] == NULL || values[RIGHT] == NULL) {
        return SPT_REFUSE(in->error, place, "'%s' needs '%s' too; its symbol may be 0",
                          top_keys[form], top_keys[form == LEFT ? RIGHT : LEFT]);
    }
    SPT_TRY(read_side(in, values[LEFT], &op->left));
    return read_side(in, values[RIGHT], &op->right);
}

static spt_status read_top_level(spt_reader *in)
{
    const spt_yaml_node *root = &in->document.nodes[1];
    const spt_yaml_node *values[TOP_KEYS];
    top_key form = TOP_KEYS;
    spt_operator *op = in->op;
    SPT_TRY(spt_read_keys(in, root, "an operator file", top_keys, TOP_KEYS, values));
    SPT_TRY(find_form(in, root, values, &form));
    op->place = spt_place_of(in, values[form]);
    if (values[NAME] != NULL) {
        SPT_TRY(read_name(in, values[NAME]));
    }
    if (values[PARAMETERS] != NULL) {
        SPT_TRY(spt_read_parameters(in, values[PARAMETERS]));
    }
    if (form == MATRIX) {
        return spt_read_block(in, values[MATRIX], &op->finite);
    }
    SPT_TRY(spt_read_sequences(in, values[SEQUENCES], values[SEED]));
    if (values[SIZE] != NULL) {
        SPT_TRY(read_size(in, values[SIZE], form));
    }
    if (values[DOMAIN_KEY] != NULL) {
        SPT_TRY(read_domain(in, values[DOMAIN_KEY]));
    }
    if (values[TAIL] != NULL) {
        op->tail_place = spt_place_of(in, values[TAIL]);
        const spt_name d = {.text = "d", .any_case = true};
        SPT_TRY(spt_read_formula(in, values[TAIL], &d, 1, &op->tail));
        SPT_TRY(spt_formula_check_steps(op->tail.count, op->tail_place, in->error));
    }
    SPT_TRY(read_columns(in, values, form));
    if (values[IMPURITY] != NULL) {
        SPT_TRY(spt_read_impurities(in, values[IMPURITY]));
    }
    op->impurities_read = op->impurity_count;
    return values[SIZE] != NULL ? spt_operator_store(op, spt_place_of(in, values[SIZE]), in->error)
                                : SPT_OK;
}

spt_status spt_read_operator(spt_reader *in)
{
    const spt_status status = read_top_level(in);
    for (size_t i = in->op->parameter_count; i < in->name_count; i++) {
        free(in->sequence_names[i - in->op->parameter_count]);
    }
    free(in->names);
    if (in->keeps_document) {
        in->op->document = in->document;
    } else {
        spt_document_free(&in->document);
    }
    return status;
}
