/* The band of an operator with a size.
 *
 * A ring is no band matrix, since its ends touch. Folded in half, with its indices in the order
 *
 *     0, n - 1, 1, n - 2, 2, ...,
 *
 * it is one of twice the bandwidth and twice the period, with a core at each fold. A permutation
 * changes no singular value of A - z. */
#include "base/memory.h"
#include "operator/model.h"

typedef struct folding {
    const spt_operator *op;
    int64_t order;
    int d;
    double complex *column; /* room for one of the pattern's */
} folding;

int64_t spt_ring_fold(int64_t j, int64_t order)
{
    const int64_t site = spt_mod(j, order);
    return 2 * site < order ? 2 * site : 2 * (order - 1 - site) + 1;
}

static void folded_column(int64_t f, double complex *column, const void *context)
{
    const folding *job = context;
    const int64_t j = f % 2 == 0 ? f / 2 : job->order - 1 - f / 2;
    spt_pattern_column(&job->op->right, j, job->d, job->column);
    for (int k = -job->d; k <= job->d; k++) {
        column[2 * (int64_t)job->d + spt_ring_fold(j + k, job->order) - f] +=
            job->column[job->d + k];
    }
}

/* The two folds, and then each column that an impurity touches. NULL if memory runs out. */
static spt_range *list_cores(const folding *job, size_t *count)
{
    const spt_operator *op = job->op;
    size_t most = 2;
    for (size_t i = 0; i < op->impurity_count; i++) {
        const spt_matrix *matrix = &op->impurities[i].matrix;
        most += matrix->count < matrix->order ? matrix->count : matrix->order;
    }
    spt_range *cores = spt_allocate(most, sizeof *cores);
    if (cores == NULL) {
        return NULL;
    }
    const int64_t reach = 2 * (int64_t)job->d + 2;
    cores[0] = (spt_range){0, reach};
    cores[1] = (spt_range){job->order - reach, job->order};
    *count = 2;
    for (size_t i = 0; i < op->impurity_count; i++) {
        const spt_given_matrix *block = &op->impurities[i];
        for (size_t k = 0; k < block->matrix.count; k++) {
            const spt_entry *entry = &block->matrix.entries[k];
            const int64_t f = spt_ring_fold(block->at + entry->column, job->order);
            if (k == 0 || entry[-1].column != entry->column) {
                cores[(*count)++] = (spt_range){f, f + 1};
            }
        }
    }
    return cores;
}

static void add_impurity(const folding *job, const spt_given_matrix *block, spt_band *band)
{
    for (size_t i = 0; i < block->matrix.count; i++) {
        const spt_entry *entry = &block->matrix.entries[i];
        if (abs(entry->row - entry->column) <= job->d) {
            const int64_t f = spt_ring_fold(block->at + entry->column, job->order);
            const int64_t k = spt_ring_fold(block->at + entry->row, job->order) - f;
            band->entries[spt_band_column(band, f) - band->entries + k] += entry->value;
            band->lower = (int)spt_max(band->lower, k);
            band->upper = (int)spt_max(band->upper, -k);
        }
    }
}

static spt_status fold_ring(const spt_operator *op, int d, spt_band *band, spt_error *error)
{
    const folding job = {op, spt_operator_order(op), d,
                         spt_allocate(2 * (size_t)d + 1, sizeof *job.column)};
    const int64_t period = 2 * spt_pattern_period(&op->right, d);
    spt_shape shape = {.domain = {0, job.order}, .left_period = period, .right_period = period};
    spt_range *cores = list_cores(&job, &shape.core_count);
    shape.cores = cores;
    const spt_status status = cores != NULL && job.column != NULL
                                  ? spt_band_make(&shape, 2 * d, folded_column, &job, band, error)
                                  : SPT_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < op->impurity_count && status == SPT_OK; i++) {
        add_impurity(&job, &op->impurities[i], band);
    }
    free(cores);
    free(job.column);
    return status;
}

spt_status spt_operator_cut_sized(const spt_operator *op, int d, spt_band *band, spt_error *error)
{
    *band = (spt_band){0};
    SPT_TRY(spt_operator_check_cut(op, d, error));
    if (spt_operator_varies(op)) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "an earlier change to this operator failed; make it again");
    }
    return op->ring ? fold_ring(op, d, band, error)
                    : spt_operator_cut_to(op, (spt_range){0, spt_operator_order(op)}, d, SPT_CUT,
                                          band, error);
}

spt_status spt_operator_cut_bulk(const spt_operator *op, int d, spt_band *band, spt_error *error)
{
    spt_operator bulk = *op;
    bulk.impurity_count = 0;
    const spt_range domain = {op->ring ? -SPT_FAR : 0, SPT_FAR};
    return spt_operator_cut_to(&bulk, domain, d, SPT_CUT, band, error);
}

bool spt_operator_is_ring(const spt_operator *op)
{
    return op->ring;
}

bool spt_operator_is_circulant(const spt_operator *op)
{
    return op->ring && op->impurity_count == 0 &&
           spt_operator_order(op) % spt_pattern_period(&op->right, SPT_MAX_BANDWIDTH) == 0;
}
