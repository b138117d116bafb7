/* The user's own names, and copies of an operator with other values for its parameters. */
#include "base/memory.h"
#include "formula/characters.h"
#include "input/reader.h"

#include <string.h>

enum { MOST_PARAMETERS = 1000, LONGEST_NAME = 40 /* bytes */ };

static const spt_place nowhere = {0};

static const spt_yaml_node *next_key(const spt_reader *in, const spt_yaml_node *key)
{
    return spt_next_node(in, spt_value_of(in, key));
}

/* Makes room for one more name, and gives a copy of the key as its text. */
static spt_status new_name(spt_reader *in, const spt_yaml_node *key, char **name)
{
    const char *text = spt_text_of(in, key);
    const size_t length = strlen(text);
    const spt_scope own = {in->names, in->name_count, NULL};
    if (length == 0 || length > LONGEST_NAME || spt_name_length(text) != length) {
        return SPT_REFUSE(
            in->error, spt_place_of(in, key),
            "'%s' cannot be a name; use a letter and then letters, digits or _, up to "
            "%d in all, and put a space after the colon",
            spt_excerpt_of(text, length).text, LONGEST_NAME);
    }
    if (spt_scope_find(&own, text, length) != NULL) {
        return SPT_REFUSE(in->error, spt_place_of(in, key),
                          "the name '%s' is given twice; keep one, or rename it", text);
    }
    /* Complex values are stored as text such as 2i, which must keep its meaning. */
    if (strcmp(text, "i") == 0) {
        return SPT_REFUSE(
            in->error, spt_place_of(in, key), "%s",
            "'i' is the imaginary unit, and cannot be a name; use another, such as I");
    }
    *name = SPT_RESERVE(in->names, in->name_capacity, in->name_count + 1) ? strdup(text) : NULL;
    in->keeps_document = true;
    return *name != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(in->error);
}

/* A parameter wins over a built-in name everywhere, so its own value and those before it cannot
 * fall back on that name's usual meaning. */
static spt_status check_order(const spt_reader *in, const spt_yaml_node *key)
{
    const spt_yaml_node *value = spt_value_of(in, key);
    const char *name = spt_text_of(in, key);
    if (spt_formula_mentions(spt_text_of(in, value), name)) {
        return SPT_REFUSE(in->error, spt_place_of(in, value),
                          "the parameter '%s' is circular: its value uses itself; give it a "
                          "number, or a formula in the parameters before it",
                          name);
    }
    for (const spt_yaml_node *later = next_key(in, key); later != NULL;
         later = next_key(in, later)) {
        const char *other = spt_text_of(in, later);
        if (*other == '\0' || !spt_formula_mentions(spt_text_of(in, value), other)) {
            continue;
        }
        return spt_formula_mentions(spt_text_of(in, spt_value_of(in, later)), name)
                   ? SPT_REFUSE(in->error, spt_place_of(in, value),
                                "the parameters '%s' and '%s' are circular: each uses the other; "
                                "give one of them a number",
                                name, other)
                   : SPT_REFUSE(in->error, spt_place_of(in, value),
                                "the parameter '%s' uses '%s', which comes after it; move '%s' up, "
                                "since using only earlier ones keeps them from being circular",
                                name, other, other);
    }
    return SPT_OK;
}

static spt_status read_parameter(spt_reader *in, const spt_yaml_node *key)
{
    spt_parameter parameter = {0};
    SPT_TRY(new_name(in, key, &parameter.name));
    spt_status status = check_order(in, key);
    if (status == SPT_OK) {
        status = spt_read_number(in, spt_value_of(in, key), &parameter.value);
    }
    if (status != SPT_OK) {
        free(parameter.name);
        return status;
    }
    in->op->parameters[in->op->parameter_count++] = parameter;
    in->names[in->name_count++] =
        (spt_name){parameter.name, SPT_NO_VARIABLE, parameter.value, false};
    return SPT_OK;
}

spt_status spt_read_parameters(spt_reader *in, const spt_yaml_node *map)
{
    if (map->kind != SPT_MAP || map->count / 2 > MOST_PARAMETERS) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "'parameters' takes up to %d names with their values, as in {g: 0.5, "
                          "W: 2}, with a space after each colon",
                          MOST_PARAMETERS);
    }
    in->op->parameters = spt_allocate(map->count / 2, sizeof *in->op->parameters);
    if (in->op->parameters == NULL) {
        return SPT_OUT_OF_MEMORY(in->error);
    }
    for (const spt_yaml_node *key = spt_first_child(in, map); key != NULL;
         key = next_key(in, key)) {
        SPT_TRY(read_parameter(in, key));
    }
    return SPT_OK;
}

spt_status spt_declare_sequence(spt_reader *in, const spt_yaml_node *key)
{
    const size_t index = in->name_count - in->op->parameter_count;
    if (index == SPT_MAX_SEQUENCES) {
        return SPT_REFUSE(in->error, spt_place_of(in, key),
                          "there are more sequences than the limit of %d; merge some",
                          SPT_MAX_SEQUENCES);
    }
    SPT_TRY(new_name(in, key, &in->sequence_names[index]));
    in->names[in->name_count++] = (spt_name){.text = in->sequence_names[index],
                                             .variable = SPT_COLUMN_SEQUENCES + (int)index};
    return SPT_OK;
}

static spt_status refuse_parameter(const spt_operator *op, const char *name, size_t length,
                                   spt_error *error)
{
    const spt_excerpt shown = spt_excerpt_of(name, length);
    const spt_place place = {.file = op->file};
    if (op->parameter_count == 0) {
        return SPT_REFUSE(error, place,
                          "unknown parameter '%s'; the operator has none, so name it in the file, "
                          "as in 'parameters: {%s: 1}'",
                          shown.text, shown.text);
    }
    char known[400] = "";
    for (size_t i = 0; i < op->parameter_count; i++) {
        const size_t used = strlen(known);
        (void)spt_format(known + used, sizeof known - used, "%s%s", i > 0 ? ", " : "",
                         op->parameters[i].name);
    }
    const spt_yaml_node *map = spt_document_find(&op->document, "parameters");
    return SPT_REFUSE(error, map != NULL ? spt_node_place(&op->document, map) : place,
                      "unknown parameter '%s'; add it here, or choose from: %s", shown.text, known);
}

/* Writes NAME=FORMULA into the reader's copy of the operator's document. */
static spt_status apply_setting(spt_reader *in, const spt_operator *op, const char *setting)
{
    const char *equals = setting != NULL ? strchr(setting, '=') : NULL;
    if (equals == NULL) {
        return SPT_REFUSE(in->error, nowhere, "a parameter is set as NAME=VALUE, such as g=0.5");
    }
    const char *name = spt_skip_blanks(setting);
    size_t length = (size_t)(equals - name);
    while (length > 0 && name[length - 1] == ' ') {
        length--;
    }
    const spt_yaml_node *map = spt_document_find(&in->document, "parameters");
    const spt_yaml_node *key = map != NULL ? spt_first_child(in, map) : NULL;
    while (key != NULL && (strlen(spt_text_of(in, key)) != length ||
                           strncmp(spt_text_of(in, key), name, length) != 0)) {
        key = next_key(in, key);
    }
    return key != NULL ? spt_document_replace(&in->document, spt_value_of(in, key),
                                              spt_skip_blanks(equals + 1), in->error)
                       : refuse_parameter(op, name, length, in->error);
}

static spt_status copy_impurity(const spt_given_matrix *from, spt_operator *to, spt_error *error)
{
    spt_given_matrix block = *from;
    block.matrix.entries = spt_allocate(from->matrix.count, sizeof *from->matrix.entries);
    if (block.matrix.entries == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < from->matrix.count; i++) {
        block.matrix.entries[i] = from->matrix.entries[i];
    }
    return spt_operator_add_block(to, &block, nowhere, error);
}

/* Does to the copy what a program did to the operator after reading it. */
static spt_status repeat_changes(const spt_operator *op, spt_operator *copy, spt_error *error)
{
    SPT_TRY(spt_operator_set_name(copy, spt_operator_name(op), error));
    if (op->resized) {
        SPT_TRY(spt_operator_set_size(copy, op->size, op->ring, error));
    }
    for (size_t i = op->impurities_read; i < op->impurity_count; i++) {
        SPT_TRY(copy_impurity(&op->impurities[i], copy, error));
    }
    return op->impurity_count > op->impurities_read ? spt_operator_store(copy, nowhere, error)
                                                    : SPT_OK;
}

/* Says which settings brought a refusal about, since the file alone was accepted. */
static spt_status blame(spt_status status, const char *const *settings, size_t count,
                        spt_error *error)
{
    for (size_t i = 0; i < count && status == SPT_BAD_INPUT && error != NULL; i++) {
        const size_t used = strlen(error->message);
        const spt_excerpt setting = spt_excerpt_of(settings[i], strlen(settings[i]));
        if (used + sizeof setting.text + sizeof " (with )" < sizeof error->message) {
            (void)spt_format(error->message + used, sizeof error->message - used, "%s%s%s",
                             i == 0 ? " (with " : ", ", setting.text, i + 1 == count ? ")" : "");
        }
    }
    return status;
}

static spt_status read_again(const spt_operator *op, const char *const *settings, size_t count,
                             spt_operator *copy, spt_error *error)
{
    spt_reader in = {.op = copy, .error = error};
    spt_status status =
        op->document.count > 0 ? spt_document_copy(&op->document, &in.document, error) : SPT_OK;
    for (size_t i = 0; i < count && status == SPT_OK; i++) {
        status = apply_setting(&in, op, settings[i]);
    }
    if (status == SPT_OK) {
        copy->file = strdup(op->file);
        in.document.file = copy->file;
        status = copy->file != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    }
    if (status != SPT_OK) {
        spt_document_free(&in.document);
        return status;
    }
    SPT_TRY(blame(spt_read_operator(&in), settings, count, error));
    return repeat_changes(op, copy, error);
}

spt_status spt_operator_with(const spt_operator *op, const char *const *settings, size_t count,
                             spt_operator **copy, spt_error *error)
{
    if (copy != NULL) {
        *copy = NULL;
    }
    if (op == NULL || copy == NULL || settings == NULL || count == 0) {
        return SPT_REFUSE(error, nowhere, "an argument is NULL, or there are no settings");
    }
    SPT_TRY(spt_operator_new(SPT_LINE, copy, error));
    return spt_operator_keep_if_ok(read_again(op, settings, count, *copy, error), copy);
}

spt_status spt_operator_with_parameter(const spt_operator *op, const char *name, spt_complex value,
                                       spt_operator **copy, spt_error *error)
{
    if (copy != NULL) {
        *copy = NULL;
    }
    if (name == NULL) {
        return SPT_REFUSE(error, nowhere, "the parameter's name is NULL");
    }
    SPT_TRY(spt_check_entry(CMPLX(value.re, value.im), nowhere, error));
    spt_text text = {0};
    spt_text_printf(&text, "%s=", name);
    spt_write_complex(&text, CMPLX(value.re, value.im));
    const char *setting = text.data;
    const spt_status status =
        text.failed ? SPT_OUT_OF_MEMORY(error) : spt_operator_with(op, &setting, 1, copy, error);
    spt_text_free(&text);
    return status;
}
