/* Keys, numbers and formulas in an operator file. */
#include "formula/characters.h"
#include "input/reader.h"
#include "input/scan.h"

#include <string.h>

static spt_status unknown_key(const spt_reader *in, const spt_yaml_node *key, const char *what,
                              const char *const *keys, size_t count)
{
    const char *text = spt_text_of(in, key);
    const spt_excerpt shown = spt_excerpt_of(text, strlen(text));
    const char *nearest = spt_nearest_word(spt_plain_word(text).text, keys, count);
    if (nearest != NULL) {
        return SPT_REFUSE(in->error, spt_place_of(in, key), "unknown key '%s'; did you mean '%s'?",
                          shown.text, nearest);
    }
    char known[200] = "";
    for (size_t i = 0; i < count; i++) {
        const size_t used = strlen(known);
        (void)spt_format(known + used, sizeof known - used, "%s%s", i > 0 ? ", " : "", keys[i]);
    }
    return SPT_REFUSE(in->error, spt_place_of(in, key), "unknown key '%s'; %s takes %s", shown.text,
                      what, known);
}

spt_status spt_read_keys(const spt_reader *in, const spt_yaml_node *map, const char *what,
                         const char *const *keys, size_t count, const spt_yaml_node **values)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = NULL;
    }
    if (map->kind != SPT_MAP) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "%s needs keys, as in '%s: ...', with a space after the colon", what,
                          keys[0]);
    }
    for (const spt_yaml_node *key = spt_first_child(in, map); key != NULL;
         key = spt_next_node(in, spt_value_of(in, key))) {
        const spt_excerpt word = spt_plain_word(spt_text_of(in, key));
        const int index = spt_find_word(word.text, strlen(word.text), keys, count);
        if (index < 0) {
            return unknown_key(in, key, what, keys, count);
        }
        if (values[index] != NULL) {
            return SPT_REFUSE(in->error, spt_place_of(in, key),
                              "duplicate key '%s': line %u has it already; keep one%s", keys[index],
                              (values[index] - 1)->line,
                              strcmp(keys[index], "impurity") == 0 ? ", with a list under it" : "");
        }
        values[index] = spt_value_of(in, key);
    }
    return SPT_OK;
}

spt_status spt_read_formula(const spt_reader *in, const spt_yaml_node *node,
                            const spt_name *variables, size_t count, spt_formula *formula)
{
    *formula = (spt_formula){0};
    if (node->kind != SPT_SCALAR) {
        return SPT_REFUSE(in->error, spt_place_of(in, node),
                          "expected a number or a formula, not %s",
                          node->kind == SPT_LIST ? "a list" : "more keys");
    }
    if (*spt_text_of(in, node) == '\0') {
        return SPT_REFUSE(in->error, spt_place_of(in, node),
                          "the value is missing; give a number or a formula");
    }
    /* The sequences go with the column n, which is then the first variable. */
    const bool by_column = count > 0 && strcmp(variables->text, "n") == 0;
    const spt_scope own = {in->names, by_column ? in->name_count : in->op->parameter_count, NULL};
    const spt_scope scope = {variables, count, &own};
    return spt_formula_parse_in(spt_text_of(in, node), &scope, spt_place_of(in, node), formula,
                                in->error);
}

bool spt_is_plain_number(const spt_reader *in, const spt_yaml_node *node, double complex *value)
{
    const char *text = spt_text_of(in, node);
    /* YAML's own .nan and .inf get the same message as other spellings. */
    const char *end = spt_scan_complex(text + (*text == '.' && spt_is_letter(text[1]) &&
                                               spt_is_letter(text[2]) && spt_is_letter(text[3])),
                                       NULL, false, value);
    bool plain = end != NULL && *end == '\0';
    const spt_scope own = {in->names, in->name_count, NULL};
    for (const char *at = text; plain && *at != '\0'; at++) {
        plain = !spt_is_letter(*at) || spt_scope_find(&own, at, spt_name_length(at)) == NULL;
    }
    return plain;
}

spt_status spt_read_number(const spt_reader *in, const spt_yaml_node *node, double complex *value)
{
    if (!spt_is_plain_number(in, node, value)) {
        spt_formula formula;
        SPT_TRY(spt_read_formula(in, node, NULL, 0, &formula));
        *value = spt_formula_value(&formula, 0);
        spt_formula_free(&formula);
    }
    return spt_check_entry(*value, spt_place_of(in, node), in->error);
}
