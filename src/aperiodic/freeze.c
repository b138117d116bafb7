#include "aperiodic/freeze.h"

#include "aperiodic/columns.h"
#include "base/memory.h"

#include <string.h>

typedef struct freezing {
    const spt_dependence *dependence;
    int64_t radius;
    spt_column_source source; /* only for its boxes, which hold the varying diagonals alone */
    spt_deviation deviation;
    double complex *limits; /* by side, right and left; by residue; by diagonal */
} freezing;

static const spt_pattern *original_side(const spt_operator *op, bool left)
{
    return left && op->split ? &op->left : &op->right;
}

static double complex *limit_column(const freezing *job, bool left, int64_t column)
{
    const int64_t period = job->dependence->period;
    return job->limits + (left * period + spt_mod(column, period)) * (2 * job->source.d + 1);
}

static spt_status enclose_varying(freezing *job, spt_column_site site, spt_error *error)
{
    for (int i = 0; i <= 2 * job->source.d; i++) {
        job->source.boxes[i] = spt_box_point(0);
    }
    return spt_dependence_add(job->dependence, &site, job->source.boxes + job->source.d, error);
}

static spt_status find_limits(freezing *job, bool left, spt_error *error)
{
    const double sign = left ? -1 : 1;
    for (int64_t j = 0; j < job->dependence->period; j++) {
        SPT_TRY(
            enclose_varying(job, (spt_column_site){j, sign * SPT_REMOTE, 0, -1, NULL, 0}, error));
        spt_column_centres(&job->source, limit_column(job, left, j));
        const double from = sign * (double)job->radius;
        SPT_TRY(enclose_varying(job, (spt_column_site){j, from, 0, -1, NULL, 0}, error));
        spt_deviation_include(&job->deviation, &job->source, limit_column(job, left, j));
    }
    return SPT_OK;
}

/* The pattern has its own list of diagonals, but owns the values of the varying ones only. */
static spt_status list_limits(const freezing *job, bool left, spt_pattern *pattern,
                              spt_error *error)
{
    const spt_pattern *from = original_side(job->dependence->op, left);
    const int64_t period = job->dependence->period;
    double complex *values = spt_allocate((size_t)period, sizeof *values);
    spt_diagonal *diagonals = spt_allocate(from->count + 1, sizeof *diagonals);
    if (values == NULL || diagonals == NULL) {
        free(values);
        free(diagonals);
        return SPT_OUT_OF_MEMORY(error);
    }
    *pattern = *from;
    pattern->diagonals = diagonals;
    pattern->capacity = from->count + 1;
    pattern->varying_count = 0;
    for (size_t i = 0; i < from->count; i++) {
        diagonals[i] = from->diagonals[i];
    }
    for (size_t v = 0; v < from->varying_count; v++) {
        diagonals[spt_pattern_seek(from, from->varying[v].k)].values = NULL;
    }
    spt_status status = SPT_OK;
    for (size_t v = 0; v < from->varying_count && status == SPT_OK; v++) {
        const spt_varying *diagonal = &from->varying[v];
        for (int64_t j = 0; j < period; j++) {
            values[j] = limit_column(job, left, j)[job->source.d + diagonal->k];
        }
        status =
            spt_pattern_set(pattern, diagonal->k, values, (size_t)period, diagonal->place, error);
    }
    free(values);
    return status;
}

static void free_limits(spt_pattern *pattern, const spt_pattern *from)
{
    for (size_t v = 0; v < from->varying_count && pattern->diagonals != NULL; v++) {
        free(pattern->diagonals[spt_pattern_seek(from, from->varying[v].k)].values);
    }
    free(pattern->diagonals);
}

/* What the columns of the core have beyond their limits. */
static spt_status fill_core(freezing *job, int64_t first, int64_t at, spt_builder *builder,
                            spt_error *error)
{
    const int d = job->source.d;
    for (int64_t j = first; j < job->radius; j++) {
        SPT_TRY(enclose_varying(job, (spt_column_site){.column = j}, error));
        for (int k = (int)spt_max(-d, at - j); k <= d; k++) {
            const double complex rest =
                spt_box_middle(job->source.boxes[d + k]) - limit_column(job, j < 0, j)[d + k];
            if (rest != 0) {
                spt_builder_add(builder, (size_t)(j + k - at), (size_t)(j - at), rest);
            }
        }
    }
    return SPT_OK;
}

static spt_status add_core(freezing *job, spt_operator *op, spt_error *error)
{
    const spt_operator *original = job->dependence->op;
    const bool line = op->domain == SPT_LINE;
    op->impurities = spt_allocate(original->impurity_count + 1, sizeof *op->impurities);
    if (op->impurities == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < original->impurity_count; i++) {
        op->impurities[i] = original->impurities[i];
    }
    spt_given_matrix *core = &op->impurities[original->impurity_count];
    const int64_t first = line ? 1 - job->radius : 0;
    core->at = line ? first - job->source.d : 0;
    spt_builder builder = {0};
    spt_status status = fill_core(job, first, core->at, &builder, error);
    if (status == SPT_OK) {
        const size_t order = (size_t)(job->radius + job->source.d - core->at);
        status = spt_builder_finish(&builder, order, op->place, &core->matrix, error);
    }
    spt_builder_free(&builder);
    core->bandwidth = spt_matrix_bandwidth(&core->matrix);
    op->impurity_count += core->matrix.count > 0;
    return status;
}

static spt_status freeze(freezing *job, spt_operator *op, spt_error *error)
{
    SPT_TRY(find_limits(job, false, error));
    if (op->domain == SPT_LINE) {
        SPT_TRY(find_limits(job, true, error));
        const size_t side = (size_t)(limit_column(job, true, 0) - job->limits);
        for (size_t i = 0; i < side; i++) {
            op->split = op->split || job->limits[i] != job->limits[side + i];
        }
    }
    /* An entry of the core is rounded once as a difference, and once more as a sum. */
    op->distance = spt_deviation_norm(&job->deviation) + 4 * SPT_ROUNDOFF * job->dependence->size;
    SPT_TRY(list_limits(job, false, &op->right, error));
    if (op->split) {
        SPT_TRY(list_limits(job, true, &op->left, error));
    }
    return add_core(job, op, error);
}

spt_status spt_freeze(const spt_dependence *dependence, int64_t radius, spt_frozen **frozen,
                      spt_error *error)
{
    const size_t rows = 2 * (size_t)dependence->reach + 1;
    freezing job = {dependence,
                    radius,
                    {.d = dependence->reach, .boxes = spt_allocate(rows, sizeof(spt_box))},
                    .limits =
                        spt_allocate(2 * (size_t)dependence->period * rows, sizeof *job.limits)};
    *frozen = spt_allocate(1, sizeof **frozen);
    spt_status status = SPT_OK;
    if (*frozen != NULL) {
        **frozen = (spt_frozen){*dependence->op, dependence->op};
        (*frozen)->op.left = (*frozen)->op.right = (spt_pattern){0};
        (*frozen)->op.impurities = NULL;
    }
    if (*frozen == NULL || job.source.boxes == NULL || job.limits == NULL ||
        !spt_deviation_make(dependence->reach, &job.deviation)) {
        status = SPT_OUT_OF_MEMORY(error);
    } else {
        status = freeze(&job, &(*frozen)->op, error);
    }
    free(job.source.boxes);
    free(job.limits);
    free(job.deviation.radii);
    return status;
}

void spt_frozen_free(spt_frozen *frozen)
{
    if (frozen == NULL) {
        return;
    }
    free_limits(&frozen->op.left, original_side(frozen->original, true));
    free_limits(&frozen->op.right, original_side(frozen->original, false));
    if (frozen->op.impurities != NULL) {
        spt_matrix_free(&frozen->op.impurities[frozen->original->impurity_count].matrix);
    }
    free(frozen->op.impurities);
    free(frozen);
}
