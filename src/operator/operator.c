/* Making, naming and releasing operators. */
#include "base/memory.h"
#include "base/unicode.h"
#include "formula/characters.h"
#include "operator/model.h"

#include <string.h>

static const spt_place nowhere = {0};

spt_status spt_operator_new(spt_domain domain, spt_operator **op, spt_error *error)
{
    if (op == NULL) {
        return SPT_REFUSE(error, nowhere, "the pointer for the new operator is NULL");
    }
    *op = NULL;
    if (domain != SPT_LINE && domain != SPT_HALF_LINE) {
        return SPT_REFUSE(error, nowhere, "the domain must be SPT_LINE or SPT_HALF_LINE");
    }
    *op = spt_allocate(1, sizeof **op);
    if (*op == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    (*op)->domain = domain;
    (*op)->cell = 1;
    return SPT_OK;
}

void spt_block_free(spt_given_matrix *block)
{
    spt_matrix_free(&block->matrix);
    free(block->generator);
    *block = (spt_given_matrix){0};
}

void spt_operator_free(spt_operator *op)
{
    if (op == NULL) {
        return;
    }
    for (size_t i = 0; i < op->impurity_count; i++) {
        spt_block_free(&op->impurities[i]);
    }
    free(op->impurities);
    spt_text_free(&op->file_notes);
    spt_block_free(&op->finite);
    spt_pattern_free(&op->left);
    spt_pattern_free(&op->right);
    spt_formula_free(&op->c);
    spt_formula_free(&op->e);
    spt_formula_free(&op->tail);
    spt_sequences_free(&op->sequences);
    for (size_t i = 0; i < op->parameter_count; i++) {
        free(op->parameters[i].name);
    }
    free(op->parameters);
    for (size_t i = 0; i < SPT_SLIPS; i++) {
        free(op->notes[i]);
    }
    spt_document_free(&op->document);
    free(op->file);
    free(op->name);
    free(op);
}

spt_status spt_operator_keep_if_ok(spt_status status, spt_operator **op)
{
    if (status != SPT_OK) {
        spt_operator_free(*op);
        *op = NULL;
    }
    return status;
}

spt_status spt_operator_set_name(spt_operator *op, const char *name, spt_error *error)
{
    if (op == NULL || name == NULL) {
        return SPT_REFUSE(error, nowhere, "the operator or its name is NULL");
    }
    const char *end = name + strlen(name);
    if (end - name > SPT_MAX_NAME_BYTES) {
        return SPT_REFUSE(error, nowhere, "the name is longer than the limit of %d bytes",
                          SPT_MAX_NAME_BYTES);
    }
    for (const char *at = name; at < end; at += spt_utf8_width(at, end)) {
        if (spt_utf8_width(at, end) == 0) {
            return SPT_REFUSE(error, nowhere, "the name is not UTF-8");
        }
    }
    char *copy = strdup(name);
    if (copy == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    free(op->name);
    op->name = copy;
    return SPT_OK;
}

static spt_status make_room_for(spt_operator *op, const spt_given_matrix *block, spt_place place,
                                spt_error *error)
{
    if (block->matrix.rows != block->matrix.order) {
        return SPT_REFUSE(error, place,
                          "the impurity is %zu x %zu, but it must be square; fill it up with zeros",
                          block->matrix.rows, block->matrix.order);
    }
    if (block->at < -SPT_MAX_POSITION || block->at > SPT_MAX_POSITION) {
        return SPT_REFUSE(error, place, "the impurity's position is beyond the limit of %g",
                          (double)SPT_MAX_POSITION);
    }
    SPT_TRY(spt_check_impurity_fits(op, block, place, error));
    if (op->size == 0 && op->domain == SPT_HALF_LINE && block->at < 0) {
        return SPT_REFUSE(error, place,
                          "the impurity at %lld lies outside the half-line, which starts at 0",
                          (long long)block->at);
    }
    if (op->impurity_count == SPT_MAX_IMPURITIES) {
        return SPT_REFUSE(error, place,
                          "there are more impurities than the limit of %d; join neighbours into "
                          "one matrix",
                          SPT_MAX_IMPURITIES);
    }
    SPT_TRY(spt_check_size(1, (double)(op->impurity_entries + block->matrix.count), place, error));
    return SPT_RESERVE(op->impurities, op->impurity_capacity, op->impurity_count + 1)
               ? SPT_OK
               : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_operator_add_block(spt_operator *op, spt_given_matrix *block, spt_place place,
                                  spt_error *error)
{
    const spt_status status = make_room_for(op, block, place, error);
    if (status != SPT_OK) {
        spt_block_free(block);
        return status;
    }
    block->bandwidth = spt_matrix_bandwidth(&block->matrix);
    op->impurity_entries += block->matrix.count;
    op->impurities[op->impurity_count++] = *block;
    *block = (spt_given_matrix){0};
    return SPT_OK;
}

const char *spt_operator_name(const spt_operator *op)
{
    return op->name != NULL ? op->name : "";
}

const char *spt_operator_parameter(const spt_operator *op, size_t index, spt_complex *value)
{
    if (op == NULL || index >= op->parameter_count) {
        return NULL;
    }
    const spt_parameter *parameter = &op->parameters[index];
    if (value != NULL) {
        *value = (spt_complex){creal(parameter->value), cimag(parameter->value)};
    }
    return parameter->name;
}

const char *spt_operator_note(const spt_operator *op, size_t index)
{
    for (size_t i = 0; i < SPT_SLIPS; i++) {
        if (op->notes[i] != NULL && index-- == 0) {
            return op->notes[i];
        }
    }
    const spt_text *notes = &op->file_notes;
    for (size_t at = 0; at < notes->length; at += strlen(notes->data + at) + 1) {
        if (index-- == 0) {
            return notes->data + at;
        }
    }
    return NULL;
}

int64_t spt_operator_order(const spt_operator *op)
{
    return op->size > 0 ? op->size * op->cell : (int64_t)op->finite.matrix.order;
}

bool spt_operator_varies(const spt_operator *op)
{
    return op->left.varying_count + op->right.varying_count > 0;
}

spt_eta spt_operator_matrix_eta(const spt_operator *op)
{
    return op->stored_eta;
}

const spt_matrix *spt_operator_matrix(const spt_operator *op)
{
    return op->finite.matrix.order > 0 ? &op->finite.matrix : NULL;
}

int64_t spt_operator_bandwidth(const spt_operator *op)
{
    if (op->left.series != NULL || op->right.series != NULL) {
        return -1;
    }
    int64_t width = spt_max(spt_pattern_bandwidth(&op->left), spt_pattern_bandwidth(&op->right));
    for (size_t i = 0; i < op->impurity_count; i++) {
        width = spt_max(width, op->impurities[i].bandwidth);
    }
    return width;
}

spt_status spt_operator_check_cut(const spt_operator *op, int d, spt_error *error)
{
    if (spt_operator_matrix(op) != NULL) {
        return SPT_REFUSE(error, nowhere, "a finite matrix is not cut to a band");
    }
    if (d < 1 || d > SPT_MAX_BANDWIDTH) {
        return SPT_REFUSE(error, nowhere, "the bandwidth d must be from 1 to %d, not %d",
                          SPT_MAX_BANDWIDTH, d);
    }
    return SPT_OK;
}
