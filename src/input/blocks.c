/* The `matrix` and the `impurity` of an operator file. */
#include "base/memory.h"
#include "input/load.h"
#include "input/matrices.h"
#include "input/reader.h"

#include <string.h>
#include <unistd.h>

typedef enum impurity_key { MATRIX, SCALE, SHIFT, AT, IMPURITY_KEYS } impurity_key;

static spt_status read_rows(const spt_reader *in, const spt_yaml_node *list, spt_builder *builder)
{
    SPT_TRY(spt_check_size(list->count, 0, spt_place_of(in, list), in->error));
    const spt_yaml_node *first = spt_first_child(in, list);
    SPT_TRY(spt_check_size(first->kind == SPT_LIST ? first->count : 1, 0, spt_place_of(in, first),
                           in->error));
    size_t i = 0;
    for (const spt_yaml_node *row = first; row != NULL; row = spt_next_node(in, row), i++) {
        if (row->kind != SPT_LIST) {
            return SPT_REFUSE(in->error, spt_place_of(in, row),
                              "each row of a matrix is a list, as in [[1, 2], [3, 4]]");
        }
        if (row->count != first->count) {
            return SPT_REFUSE(in->error, spt_place_of(in, row),
                              "ragged rows: this one has %u entries, but the first has %u",
                              row->count, first->count);
        }
        size_t j = 0;
        for (const spt_yaml_node *item = spt_first_child(in, row); item != NULL;
             item = spt_next_node(in, item)) {
            double complex value = 0;
            SPT_TRY(spt_read_number(in, item, &value));
            spt_builder_add(builder, i, j++, value);
        }
    }
    return SPT_OK;
}

static spt_status read_list(const spt_reader *in, const spt_yaml_node *list, spt_matrix *matrix)
{
    spt_builder builder = {0};
    spt_status status = read_rows(in, list, &builder);
    if (status == SPT_OK) {
        status = spt_builder_finish_shape(&builder, list->count, spt_first_child(in, list)->count,
                                          spt_place_of(in, list), matrix, in->error);
    }
    spt_builder_free(&builder);
    return status;
}

/* A document that is kept must name no file. */
static spt_status write_into_document(spt_reader *in, const spt_yaml_node *node,
                                      const spt_matrix *matrix)
{
    spt_text text = {0};
    spt_write_market(&text, "", matrix);
    const spt_status status = text.failed
                                  ? SPT_OUT_OF_MEMORY(in->error)
                                  : spt_document_replace(&in->document, node, text.data, in->error);
    spt_text_free(&text);
    return status;
}

static spt_import import_at(const spt_reader *in, spt_place place)
{
    return (spt_import){.place = place,
                        .allowance = in->allowance,
                        .notes = &in->op->file_notes,
                        .error = in->error};
}

/* FILE:NAME picks a variable, unless a file is called just that. */
static spt_status import_file(spt_reader *in, char *path, spt_place asked, spt_matrix *matrix)
{
    spt_import import = import_at(in, (spt_place){.file = path, .line = 1});
    import.variable = in->variable;
    char *colon = strrchr(path, ':');
    if (colon != NULL && strchr(colon, '/') == NULL && strchr(colon, '\\') == NULL &&
        access(path, F_OK) != 0) {
        *colon = '\0';
        import.variable = colon + 1;
    }
    spt_text bytes = {0};
    spt_status status = spt_load(path, asked, &import.allowance, &bytes, in->error);
    if (status == SPT_OK) {
        status = spt_import_bytes(&import, (spt_bytes){bytes.data, bytes.length}, matrix);
    }
    in->allowance = import.allowance;
    spt_text_free(&bytes);
    return status;
}

static spt_status read_file(spt_reader *in, const spt_yaml_node *node, spt_matrix *matrix)
{
    const char *name = spt_text_of(in, node);
    if (in->folder == NULL) {
        return SPT_REFUSE(in->error, spt_place_of(in, node),
                          "'%s' would be a file, but this operator has no folder; give the rows",
                          spt_excerpt_of(name, strlen(name)).text);
    }
    spt_text path = {0};
    if (*name != '/' && *in->folder != '\0') {
        spt_text_add(&path, in->folder);
        spt_text_add(&path, spt_has_extension(in->folder, "/") ? "" : "/");
    }
    spt_text_add(&path, name);
    const spt_status status = path.failed
                                  ? SPT_OUT_OF_MEMORY(in->error)
                                  : import_file(in, path.data, spt_place_of(in, node), matrix);
    spt_text_free(&path);
    return status == SPT_OK && in->keeps_document ? write_into_document(in, node, matrix) : status;
}

spt_status spt_read_block(spt_reader *in, const spt_yaml_node *node, spt_given_matrix *block)
{
    const char *text = spt_text_of(in, node);
    const spt_place place = spt_place_of(in, node);
    if (node->kind == SPT_LIST) {
        return read_list(in, node, &block->matrix);
    }
    if (*text == '\0') {
        return SPT_REFUSE(in->error, place,
                          "a matrix is a list of rows, a generator such as grcar(10), or the path "
                          "of a matrix file");
    }
    if (spt_is_generator(text)) {
        const spt_scope scope = spt_parameter_scope(in);
        block->generator = strdup(text);
        return block->generator != NULL
                   ? spt_generate(text, &scope, place, &block->matrix, in->error)
                   : SPT_OUT_OF_MEMORY(in->error);
    }
    spt_import import = import_at(in, place);
    return strchr(text, '\n') != NULL ? spt_import_text(&import, text, &block->matrix)
                                      : read_file(in, node, &block->matrix);
}

static spt_status read_impurity_keys(const spt_reader *in, const spt_yaml_node *map,
                                     const spt_yaml_node **values)
{
    static const char *const keys[IMPURITY_KEYS] = {"matrix", "scale", "shift", "at"};
    SPT_TRY(spt_read_keys(in, map, "an impurity", keys, IMPURITY_KEYS, values));
    if (values[MATRIX] == NULL) {
        return SPT_REFUSE(in->error, spt_place_of(in, map),
                          "the impurity has no 'matrix'; for one site, write 'matrix: [[1]]'");
    }
    return SPT_OK;
}

static spt_status read_impurity(spt_reader *in, const spt_yaml_node *map, spt_given_matrix *block)
{
    const spt_yaml_node *values[IMPURITY_KEYS];
    SPT_TRY(read_impurity_keys(in, map, values));
    double complex numbers[IMPURITY_KEYS] = {[SCALE] = 1};
    for (size_t key = SCALE; key < IMPURITY_KEYS; key++) {
        if (values[key] != NULL) {
            SPT_TRY(spt_read_number(in, values[key], &numbers[key]));
        }
    }
    const spt_place place = spt_place_of(in, values[AT] != NULL ? values[AT] : map);
    if (!spt_is_integer(numbers[AT])) {
        return SPT_REFUSE(in->error, place, "'at' must be an integer, within the limit of %g",
                          (double)SPT_MAX_POSITION);
    }
    *block = (spt_given_matrix){
        .scale = numbers[SCALE], .shift = numbers[SHIFT], .at = (int64_t)creal(numbers[AT])};
    SPT_TRY(spt_read_block(in, values[MATRIX], block));
    SPT_TRY(spt_matrix_affine(&block->matrix, block->scale, block->shift, spt_place_of(in, map),
                              in->error));
    return spt_operator_add_block(in->op, block, place, in->error);
}

/* A few bytes can ask for many large matrices, so their sizes are summed before any is made. */
static spt_status check_generators(const spt_reader *in, const spt_yaml_node *item, size_t count)
{
    const spt_scope scope = spt_parameter_scope(in);
    double total = 0;
    for (size_t i = 0; i < count; i++, item = spt_next_node(in, item)) {
        const spt_yaml_node *values[IMPURITY_KEYS];
        SPT_TRY(read_impurity_keys(in, item, values));
        const char *text = spt_text_of(in, values[MATRIX]);
        const spt_place place = spt_place_of(in, values[MATRIX]);
        double entries = 0;
        if (spt_is_generator(text)) {
            SPT_TRY(spt_generator_size(text, &scope, place, &entries, in->error));
        }
        total += entries;
        SPT_TRY(spt_check_size(1, total, place, in->error));
    }
    return SPT_OK;
}

spt_status spt_read_impurities(spt_reader *in, const spt_yaml_node *node)
{
    const spt_yaml_node *item = node->kind == SPT_LIST ? spt_first_child(in, node) : node;
    const size_t count = node->kind == SPT_LIST ? node->count : 1;
    SPT_TRY(check_generators(in, item, count));
    for (size_t i = 0; i < count; i++, item = spt_next_node(in, item)) {
        spt_given_matrix block = {0};
        const spt_status status = read_impurity(in, item, &block);
        spt_block_free(&block);
        SPT_TRY(status);
    }
    return SPT_OK;
}
