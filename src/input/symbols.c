/* The symbols of an operator file: in t, theta or k, and scalar or a matrix. */
#include "base/memory.h"
#include "formula/wave.h"
#include "input/reader.h"

#include <string.h>

/* A hop to the next cell must stay within SPT_MAX_BANDWIDTH. */
enum { LARGEST_CELL = SPT_MAX_BANDWIDTH / 2 };

spt_status spt_read_scalar_symbol(const spt_reader *in, const spt_yaml_node *node,
                                  bool *by_argument, spt_formula *formula)
{
    static const spt_name variables[] = {{.text = "t", .variable = SPT_SYMBOL_T, .any_case = true},
                                         {.text = "theta", .variable = SPT_SYMBOL_THETA},
                                         {.text = u8"\u03B8", .variable = SPT_SYMBOL_THETA},
                                         {.text = "k", .variable = SPT_SYMBOL_K}};
    SPT_TRY(spt_note_slips(in, node, SPT_IN_SYMBOL,
                           spt_read_formula(in, node, variables, SPT_COUNT(variables), formula)));
    return spt_formula_on_circle(formula, by_argument, in->error);
}

spt_status spt_explain_angle(const spt_reader *in, bool by_argument, spt_status status)
{
    if (status == SPT_BAD_INPUT && by_argument && in->error != NULL) {
        char *message = in->error->message;
        const size_t used = strlen(message);
        (void)spt_format(message + used, sizeof in->error->message - used,
                         ". Here theta and k run from -pi to pi, and the two ends must agree");
    }
    return status;
}

static spt_status check_square(const spt_reader *in, const spt_yaml_node *list)
{
    if (list->count < 1 || list->count > LARGEST_CELL) {
        return SPT_REFUSE(in->error, spt_place_of(in, list),
                          "the matrix symbol has %u rows; it may have from 1 to %d", list->count,
                          LARGEST_CELL);
    }
    for (const spt_yaml_node *row = spt_first_child(in, list); row != NULL;
         row = spt_next_node(in, row)) {
        if (row->kind != SPT_LIST) {
            return SPT_REFUSE(in->error, spt_place_of(in, row),
                              "each row of a matrix symbol is a list, as in [[0, t], [1/t, 0]]");
        }
        if (row->count != list->count) {
            return SPT_REFUSE(in->error, spt_place_of(in, row),
                              "the matrix symbol is ragged or not square: this row has %u "
                              "entries, but there are %u rows; write 0 for an empty entry",
                              row->count, list->count);
        }
    }
    return SPT_OK;
}

static spt_status read_entries(const spt_reader *in, const spt_yaml_node *list,
                               spt_formula *entries, spt_place *places, spt_pattern *pattern)
{
    bool by_argument = false;
    size_t index = 0;
    for (const spt_yaml_node *row = spt_first_child(in, list); row != NULL;
         row = spt_next_node(in, row)) {
        for (const spt_yaml_node *item = spt_first_child(in, row); item != NULL;
             item = spt_next_node(in, item), index++) {
            places[index] = spt_place_of(in, item);
            SPT_TRY(spt_read_scalar_symbol(in, item, &by_argument, &entries[index]));
        }
    }
    return spt_explain_angle(
        in, by_argument,
        list->count == 1
            ? spt_pattern_from_symbol(pattern, entries, 0, NULL, *places, in->error)
            : spt_pattern_from_matrix_symbol(pattern, entries, places, list->count, in->error));
}

static spt_status read_matrix_symbol(spt_reader *in, const spt_yaml_node *list,
                                     spt_pattern *pattern)
{
    SPT_TRY(check_square(in, list));
    in->keeps_document = true;
    in->op->cell = list->count;
    const size_t count = (size_t)list->count * list->count;
    spt_formula *entries = spt_allocate(count, sizeof *entries);
    spt_place *places = spt_allocate(count, sizeof *places);
    const spt_status status = entries != NULL && places != NULL
                                  ? read_entries(in, list, entries, places, pattern)
                                  : SPT_OUT_OF_MEMORY(in->error);
    spt_formulas_free(entries, count);
    free(places);
    return status;
}

spt_status spt_read_symbol(spt_reader *in, const spt_yaml_node *node, spt_pattern *pattern)
{
    if (node->kind == SPT_LIST) {
        return read_matrix_symbol(in, node, pattern);
    }
    spt_formula symbol;
    bool by_argument = false;
    spt_status status = spt_read_scalar_symbol(in, node, &by_argument, &symbol);
    if (status == SPT_OK) {
        status = spt_explain_angle(
            in, by_argument,
            spt_pattern_from_symbol(pattern, &symbol, 0, NULL, spt_place_of(in, node), in->error));
    }
    pattern->symbol = symbol.text;
    symbol.text = NULL;
    spt_formula_free(&symbol);
    return status;
}
