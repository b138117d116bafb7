/* Writing an operator as an operator file. */
#include "base/text.h"
#include "base/unicode.h"
#include "formula/characters.h"
#include "operator/model.h"

#include <string.h>

/* A few small matrices are written as rows, for people; the others as Matrix Market text. */
enum { SMALL_ORDER = 12, FEW_BLOCKS = 100 };

/* Escapes all that YAML would fold, drop or reject, and the blanks that the reader tidies. */
static void write_string(spt_text *out, const char *string)
{
    const char *end = string + strlen(string);
    spt_text_add(out, "\"");
    while (string < end) {
        uint32_t code = 0;
        const size_t width =
            (size_t)spt_max((int64_t)spt_utf8_decode(string, (size_t)(end - string), &code), 1);
        if (code == '\n') {
            spt_text_add(out, "\\n");
        } else if (spt_is_control(code) || (width > 1 && spt_blank_width(string) > 0)) {
            spt_text_printf(out, "\\u%04X", code);
        } else {
            spt_text_add(out, code == '"' || code == '\\' ? "\\" : "");
            spt_text_append(out, string, width);
        }
        string += width;
    }
    spt_text_add(out, "\"");
}

static void write_field(spt_text *out, const char *indent, const char *key, const char *value)
{
    spt_text_printf(out, "%s%s: ", indent, key);
    write_string(out, value);
    spt_text_add(out, "\n");
}

void spt_write_complex(spt_text *out, double complex value)
{
    if (creal(value) != 0 || cimag(value) == 0) {
        spt_text_number(out, creal(value));
        spt_text_add(out, cimag(value) > 0 ? "+" : "");
    }
    if (cimag(value) != 0) {
        spt_text_number(out, cimag(value));
        spt_text_add(out, "i");
    }
}

static void write_list(spt_text *out, const double complex *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        spt_text_add(out, i == 0 ? "[" : ", ");
        spt_write_complex(out, values[i]);
    }
    spt_text_add(out, "]\n");
}

static void write_rule(spt_text *out, const char *indent, const char *key, const spt_rule *rule)
{
    if (rule->period == 0) {
        return;
    }
    spt_text_printf(out, "%s  %s: %s", indent, key, rule->period > 1 ? "[" : "");
    for (size_t j = 0; j < rule->period; j++) {
        spt_text_add(out, j > 0 ? ", " : "");
        write_string(out, rule->formulas[j].text);
    }
    spt_text_add(out, rule->period > 1 ? "]\n" : "\n");
}

static void write_pattern(spt_text *out, const char *indent, const spt_pattern *pattern)
{
    if (pattern->symbol != NULL ||
        pattern->count + pattern->below.period + pattern->above.period == 0) {
        write_field(out, indent, "symbol", pattern->symbol != NULL ? pattern->symbol : "0");
        return;
    }
    spt_text_printf(out, "%sdiagonals:\n", indent);
    for (size_t i = 0; i < pattern->count; i++) {
        const spt_diagonal *diagonal = &pattern->diagonals[i];
        if (diagonal->derived) {
            continue;
        }
        spt_text_printf(out, "%s  %lld: ", indent, (long long)diagonal->k);
        if (diagonal->period > 1) {
            write_list(out, diagonal->values, diagonal->period);
        } else {
            spt_write_complex(out, diagonal->values[0]);
            spt_text_add(out, "\n");
        }
    }
    write_rule(out, indent, "k>0", &pattern->below);
    write_rule(out, indent, "k<0", &pattern->above);
}

static void write_rows(spt_text *out, const char *indent, const spt_matrix *matrix)
{
    double complex rows[SMALL_ORDER][SMALL_ORDER] = {{0}};
    for (size_t i = 0; i < matrix->count; i++) {
        rows[matrix->entries[i].row][matrix->entries[i].column] = matrix->entries[i].value;
    }
    spt_text_printf(out, "%smatrix:\n", indent);
    for (size_t row = 0; row < matrix->rows; row++) {
        spt_text_printf(out, "%s  - ", indent);
        write_list(out, rows[row], matrix->order);
    }
}

/* A row or column and a space. By printf, this takes half as long as factoring a sparse matrix. */
static void write_index(spt_text *out, int32_t index)
{
    char digits[12];
    size_t first = sizeof digits;
    digits[--first] = ' ';
    for (int32_t rest = index + 1; rest > 0; rest /= 10) {
        digits[--first] = (char)('0' + rest % 10);
    }
    spt_text_append(out, digits + first, sizeof digits - first);
}

void spt_write_market(spt_text *out, const char *indent, const spt_matrix *matrix)
{
    bool real = true;
    for (size_t i = 0; i < matrix->count; i++) {
        real = real && cimag(matrix->entries[i].value) == 0;
    }
    spt_text_printf(out, "%s  %%%%MatrixMarket matrix coordinate %s general\n", indent,
                    real ? "real" : "complex");
    spt_text_printf(out, "%s  %zu %zu %zu\n", indent, matrix->rows, matrix->order, matrix->count);
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry *entry = &matrix->entries[i];
        spt_text_add(out, indent);
        spt_text_add(out, "  ");
        write_index(out, entry->row);
        write_index(out, entry->column);
        spt_text_number(out, creal(entry->value));
        if (!real) {
            spt_text_add(out, " ");
            spt_text_number(out, cimag(entry->value));
        }
        spt_text_add(out, "\n");
    }
}

static void write_block(spt_text *out, const char *indent, const spt_given_matrix *block, bool few)
{
    if (block->generator != NULL) {
        write_field(out, indent, "matrix", block->generator);
    } else if (few && block->matrix.order <= SMALL_ORDER && block->matrix.rows <= SMALL_ORDER) {
        write_rows(out, indent, &block->matrix);
    } else {
        spt_text_printf(out, "%smatrix: |\n", indent);
        spt_write_market(out, indent, &block->matrix);
    }
}

static void write_impurities(spt_text *out, const spt_operator *op, size_t first)
{
    for (size_t i = first; i < op->impurity_count; i++) {
        const spt_given_matrix *block = &op->impurities[i];
        spt_text_printf(out, "  - at: %lld\n", (long long)block->at);
        write_block(out, "    ", block, op->impurity_count <= FEW_BLOCKS);
        if (block->generator != NULL) {
            spt_text_add(out, "    scale: ");
            spt_write_complex(out, block->scale);
            spt_text_add(out, "\n    shift: ");
            spt_write_complex(out, block->shift);
            spt_text_add(out, "\n");
        }
    }
}

/* The size is in units of `cell` rows. */
static void write_domain(spt_text *out, const spt_operator *op, int64_t cell)
{
    spt_text_add(out, op->ring                      ? "domain: ring\n"
                      : op->domain == SPT_HALF_LINE ? "domain: half-line\n"
                                                    : "");
    if (op->size > 0) {
        spt_text_printf(out, "size: %lld\n", (long long)(spt_operator_order(op) / cell));
    }
}

static void write_columns(spt_text *out, const spt_operator *op)
{
    write_domain(out, op, 1);
    if (op->c.count > 0) {
        spt_text_add(out, "singular-integral:\n");
        write_field(out, "  ", "c", op->c.text);
        write_field(out, "  ", "e", op->e.text);
    } else if (op->split) {
        spt_text_add(out, "left:\n");
        write_pattern(out, "  ", &op->left);
        spt_text_add(out, "right:\n");
        write_pattern(out, "  ", &op->right);
    } else {
        write_pattern(out, "", &op->right);
    }
    if (op->tail.count > 0) {
        write_field(out, "", "tail", op->tail.text);
    }
    spt_text_add(out, op->impurity_count > 0 ? "impurity:\n" : "");
    write_impurities(out, op, 0);
}

/* In YAML's flow style. Text goes without quotes where no reader could mistake it. */
static void write_node(spt_text *out, const spt_document *document, const spt_yaml_node *node)
{
    const char *text = spt_node_text(document, node);
    if (node->kind == SPT_SCALAR) {
        bool plain = spt_is_letter(text[*text == '-']) || spt_is_digit(text[*text == '-']);
        for (const char *at = text; *at != '\0' && plain; at++) {
            plain = spt_is_letter(*at) || spt_is_digit(*at) || strchr("+-*/^()._", *at) != NULL;
        }
        (plain ? spt_text_add : write_string)(out, text);
        return;
    }
    const bool map = node->kind == SPT_MAP;
    spt_text_add(out, map ? "{" : "[");
    size_t index = 0;
    for (const spt_yaml_node *child = spt_node_at(document, node->child); child != NULL;
         child = spt_node_at(document, child->next), index++) {
        spt_text_add(out, index == 0 ? "" : map && index % 2 == 1 ? ": " : ", ");
        write_node(out, document, child);
    }
    spt_text_add(out, map ? "}" : "]");
}

static void write_impurity_nodes(spt_text *out, const spt_operator *op, const spt_yaml_node *node)
{
    const spt_document *document = &op->document;
    spt_text_add(out, op->impurity_count > 0 ? "impurity:\n" : "");
    const spt_yaml_node *item =
        node != NULL && node->kind == SPT_LIST ? spt_node_at(document, node->child) : node;
    for (size_t i = 0; i < op->impurities_read && item != NULL; i++) {
        spt_text_add(out, "  - ");
        write_node(out, document, item);
        spt_text_add(out, "\n");
        item = spt_node_at(document, item->next);
    }
    write_impurities(out, op, op->impurities_read);
}

/* The file as it was read, so that its formulas still follow its parameters, with what a program
 * has changed since. */
static void write_document(spt_text *out, const spt_operator *op)
{
    const spt_document *document = &op->document;
    const spt_yaml_node *impurities = NULL;
    for (const spt_yaml_node *key = spt_node_at(document, document->nodes[1].child); key != NULL;
         key = spt_node_at(document, document->nodes[key->next].next)) {
        const spt_excerpt word = spt_plain_word(spt_node_text(document, key));
        const bool extent = strcmp(word.text, "size") == 0 || strcmp(word.text, "domain") == 0;
        if (strcmp(word.text, "impurity") == 0) {
            impurities = &document->nodes[key->next];
        } else if (strcmp(word.text, "name") != 0 && !(extent && op->resized)) {
            spt_text_printf(out, "%s: ", word.text);
            write_node(out, document, &document->nodes[key->next]);
            spt_text_add(out, "\n");
        }
    }
    if (op->resized) {
        write_domain(out, op, op->cell);
    }
    write_impurity_nodes(out, op, impurities);
}

spt_status spt_operator_source(const spt_operator *op, char **text, spt_error *error)
{
    if (text != NULL) {
        *text = NULL;
    }
    if (op == NULL || text == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_operator_source: an argument is NULL");
    }
    spt_text out = {0};
    write_field(&out, "", "name", spt_operator_name(op));
    if (op->document.count > 0) {
        write_document(&out, op);
    } else if (op->size == 0 && spt_operator_matrix(op) != NULL) {
        write_block(&out, "", &op->finite, true);
    } else {
        write_columns(&out, op);
    }
    *text = spt_text_take(&out);
    return *text != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}
