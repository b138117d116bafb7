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
        if (spt_is_control(code) || (width > 1 && spt_blank_width(string) > 0)) {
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

static void write_number(spt_text *out, double complex value)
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
        write_number(out, values[i]);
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
            write_number(out, diagonal->values[0]);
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

static void write_market(spt_text *out, const char *indent, const spt_matrix *matrix)
{
    bool real = true;
    for (size_t i = 0; i < matrix->count; i++) {
        real = real && cimag(matrix->entries[i].value) == 0;
    }
    spt_text_printf(out, "%smatrix: |\n%s  %%%%MatrixMarket matrix coordinate %s general\n", indent,
                    indent, real ? "real" : "complex");
    spt_text_printf(out, "%s  %zu %zu %zu\n", indent, matrix->rows, matrix->order, matrix->count);
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry *entry = &matrix->entries[i];
        spt_text_printf(out, "%s  %d %d ", indent, entry->row + 1, entry->column + 1);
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
        write_market(out, indent, &block->matrix);
    }
}

static void write_impurities(spt_text *out, const spt_operator *op)
{
    spt_text_add(out, op->impurity_count > 0 ? "impurity:\n" : "");
    for (size_t i = 0; i < op->impurity_count; i++) {
        const spt_given_matrix *block = &op->impurities[i];
        spt_text_printf(out, "  - at: %lld\n", (long long)block->at);
        write_block(out, "    ", block, op->impurity_count <= FEW_BLOCKS);
        if (block->generator != NULL) {
            spt_text_add(out, "    scale: ");
            write_number(out, block->scale);
            spt_text_add(out, "\n    shift: ");
            write_number(out, block->shift);
            spt_text_add(out, "\n");
        }
    }
}

static void write_infinite(spt_text *out, const spt_operator *op)
{
    spt_text_add(out, op->domain == SPT_HALF_LINE ? "domain: half-line\n" : "");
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
    write_impurities(out, op);
}

spt_status spt_operator_source(const spt_operator *op, char **text, spt_error *error)
{
    spt_text out = {0};
    write_field(&out, "", "name", spt_operator_name(op));
    if (spt_operator_matrix(op) != NULL) {
        write_block(&out, "", &op->finite, true);
    } else {
        write_infinite(&out, op);
    }
    *text = spt_text_take(&out);
    return *text != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}
