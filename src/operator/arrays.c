/* Operators from a program's arrays and callbacks. */
#include "base/memory.h"
#include "operator/model.h"

static const spt_place nowhere = {0};

static double complex native(spt_complex z)
{
    return CMPLX(z.re, z.im);
}

static spt_status check_infinite(const spt_operator *op, const void *array, spt_error *error)
{
    if (op == NULL || array == NULL) {
        return SPT_REFUSE(error, nowhere, "the operator or the array is NULL");
    }
    if (op->size == 0 && spt_operator_matrix(op) != NULL) {
        return SPT_REFUSE(error, nowhere, "a finite matrix cannot be changed; make a new one");
    }
    return SPT_OK;
}

static spt_status check_period(size_t period, spt_error *error)
{
    if (period < 1 || period > SPT_MAX_PERIOD) {
        return SPT_REFUSE(error, nowhere, "a period must be from 1 to %d, not %zu", SPT_MAX_PERIOD,
                          period);
    }
    return SPT_OK;
}

static spt_status copy_diagonals(const spt_pattern *from, spt_pattern *to, spt_error *error)
{
    for (size_t i = 0; i < from->count; i++) {
        const spt_diagonal *diagonal = &from->diagonals[i];
        SPT_TRY(
            spt_pattern_set(to, diagonal->k, diagonal->values, diagonal->period, nowhere, error));
    }
    return SPT_OK;
}

/* The formulas no longer describe the operator. Its listed diagonals do. */
static void forget_formulas(spt_operator *op)
{
    free(op->left.symbol);
    free(op->right.symbol);
    op->left.symbol = NULL;
    op->right.symbol = NULL;
    spt_formula_free(&op->c);
    spt_formula_free(&op->e);
    spt_formula_free(&op->tail);
    for (size_t i = 0; i < op->impurity_count && op->document.count > 0; i++) {
        free(op->impurities[i].generator); /* its arguments may be parameters */
        op->impurities[i].generator = NULL;
    }
    for (; op->parameter_count > 0; op->parameter_count--) {
        free(op->parameters[op->parameter_count - 1].name);
    }
    spt_document_free(&op->document);
    op->size *= op->cell;
    op->cell = 1;
}

static spt_status set_sides(spt_operator *op, spt_columns columns, int k,
                            const double complex *values, size_t period, spt_error *error)
{
    const bool splits =
        op->domain == SPT_LINE && op->size == 0 && (op->split || columns != SPT_BOTH);
    if (!splits || (op->split && columns != SPT_BOTH)) {
        spt_pattern *side = columns == SPT_LEFT ? &op->left : &op->right;
        return spt_pattern_set(side, k, values, period, nowhere, error);
    }
    /* Work on a copy of the left side, so that a failure changes nothing. */
    spt_pattern left = {0};
    spt_status status = copy_diagonals(op->split ? &op->left : &op->right, &left, error);
    if (status == SPT_OK && columns != SPT_RIGHT) {
        status = spt_pattern_set(&left, k, values, period, nowhere, error);
    }
    if (status == SPT_OK && columns != SPT_LEFT) {
        status = spt_pattern_set(&op->right, k, values, period, nowhere, error);
    }
    spt_pattern_free(status == SPT_OK ? &op->left : &left);
    if (status == SPT_OK) {
        op->left = left;
        op->split = true;
    }
    return status;
}

spt_status spt_operator_set_diagonal(spt_operator *op, spt_columns columns, int k,
                                     const spt_complex *values, size_t period, spt_error *error)
{
    SPT_TRY(check_infinite(op, values, error));
    SPT_TRY(check_period(period, error));
    if (columns != SPT_LEFT && columns != SPT_RIGHT && columns != SPT_BOTH) {
        return SPT_REFUSE(error, nowhere, "the columns must be SPT_LEFT, SPT_RIGHT or SPT_BOTH");
    }
    if (columns == SPT_LEFT && (op->domain == SPT_HALF_LINE || op->size > 0)) {
        return SPT_REFUSE(error, nowhere, "%s has no columns j < 0; use SPT_RIGHT",
                          op->size > 0 ? "an operator with a size" : "the half-line");
    }
    if (spt_operator_varies(op)) {
        return SPT_REFUSE(error, nowhere,
                          "formulas give this operator entry by entry; change its file");
    }
    if (op->left.series != NULL || op->right.series != NULL) {
        return SPT_REFUSE(error, nowhere,
                          "formulas give this operator infinitely many diagonals; change its file");
    }
    double complex *copy = spt_allocate(period, sizeof *copy);
    if (copy == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t j = 0; j < period; j++) {
        copy[j] = native(values[j]);
    }
    const spt_status status = set_sides(op, columns, k, copy, period, error);
    free(copy);
    SPT_TRY(status);
    forget_formulas(op);
    return spt_operator_store(op, nowhere, error);
}

spt_status spt_operator_add_impurity(spt_operator *op, int64_t at, const spt_complex *entries,
                                     size_t order, spt_error *error)
{
    SPT_TRY(check_infinite(op, entries, error));
    spt_given_matrix block = {.at = at};
    SPT_TRY(spt_matrix_from_rows(entries, order, order, &block.matrix, error));
    SPT_TRY(spt_operator_add_block(op, &block, nowhere, error));
    return spt_operator_store(op, nowhere, error);
}
