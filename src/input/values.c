/* Keys, numbers and formulas in an operator file. */
#include "formula/characters.h"
#include "input/reader.h"
#include "input/scan.h"

#include <string.h>

spt_excerpt spt_plain_word(const char *text)
{
    spt_excerpt word = {""};
    size_t length = 0;
    for (const char *at = spt_skip_blanks(text);
         *spt_skip_blanks(at) != '\0' && length + 1 < sizeof word.text;) {
        const size_t dash = *at == '_' ? 1 : spt_minus_width(at) + spt_blank_width(at);
        word.text[length++] = (char)(dash > 0 ? '-' : spt_lower(*at));
        at += dash > 0 ? dash : 1;
    }
    return word;
}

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

spt_status spt_read_formula(const spt_reader *in, const spt_yaml_node *node, char variable,
                            spt_formula *formula)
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
    return spt_formula_parse(spt_text_of(in, node), variable, spt_place_of(in, node), formula,
                             in->error);
}

spt_status spt_read_number(const spt_reader *in, const spt_yaml_node *node, char variable, double x,
                           double complex *value)
{
    const char *text = spt_text_of(in, node);
    /* YAML's own .nan and .inf get the same message as other spellings. */
    const char *end = spt_scan_complex(text + (*text == '.' && spt_is_letter(text[1]) &&
                                               spt_is_letter(text[2]) && spt_is_letter(text[3])),
                                       NULL, false, value);
    if (end == NULL || *end != '\0') {
        spt_formula formula;
        SPT_TRY(spt_read_formula(in, node, variable, &formula));
        *value = spt_formula_value(&formula, x);
        spt_formula_free(&formula);
    }
    return spt_check_entry(*value, spt_place_of(in, node), in->error);
}
