/* The band matrix B of an operator. */
#include "base/memory.h"
#include "operator/model.h"

/* Within an impurity, this many untouched columns in a row start a new core. */
enum { LONG_GAP = 1024 };

typedef struct core_list {
    spt_range *at;
    size_t count;
    size_t capacity;
} core_list;

typedef struct cutting {
    const spt_operator *op;
    int d;
} cutting;

static bool add_cores(const spt_given_matrix *block, int d, core_list *cores)
{
    const size_t first = cores->count;
    for (size_t i = 0; i < block->matrix.count; i++) {
        const spt_entry *entry = &block->matrix.entries[i];
        const int64_t j = block->at + entry->column;
        if (abs(entry->row - entry->column) > d) {
            continue;
        }
        if (cores->count > first && j < cores->at[cores->count - 1].hi + LONG_GAP) {
            cores->at[cores->count - 1].hi = j + 1;
        } else if (SPT_RESERVE(cores->at, cores->capacity, cores->count + 1)) {
            cores->at[cores->count++] = (spt_range){j, j + 1};
        } else {
            return false;
        }
    }
    return true;
}

static void pattern_column(int64_t j, double complex *column, const void *context)
{
    const cutting *job = context;
    spt_pattern_column(job->op->split && j < 0 ? &job->op->left : &job->op->right, j, job->d,
                       column);
}

static void add_entries(const spt_given_matrix *block, spt_band *band)
{
    for (size_t i = 0; i < block->matrix.count; i++) {
        const spt_entry *entry = &block->matrix.entries[i];
        const int k = entry->row - entry->column;
        if (abs(k) <= band->d) {
            const double complex *column = spt_band_column(band, block->at + entry->column);
            band->entries[column - band->entries + k] += entry->value;
        }
    }
}

/* Applies the truncation's weights, and finds the outermost diagonals that are left. */
static void weigh(spt_band *band, spt_truncation truncation)
{
    double complex *entry = band->entries;
    band->lower = 0;
    band->upper = 0;
    for (size_t slot = 0; slot < band->layout.slots; slot++) {
        for (int k = -band->d; k <= band->d; k++, entry++) {
            *entry *= spt_kept_share(k, band->d, truncation);
            if (*entry != 0) {
                band->lower = (int)spt_max(band->lower, k);
                band->upper = (int)spt_max(band->upper, -k);
            }
        }
    }
}

spt_status spt_operator_cut_to(const spt_operator *op, spt_range domain, int d,
                               spt_truncation truncation, spt_band *band, spt_error *error)
{
    *band = (spt_band){0};
    core_list cores = {0};
    for (size_t i = 0; i < op->impurity_count; i++) {
        if (!add_cores(&op->impurities[i], d, &cores)) {
            free(cores.at);
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    const spt_shape shape = {
        .domain = domain,
        .left_period = spt_pattern_period(op->split ? &op->left : &op->right, d),
        .right_period = spt_pattern_period(&op->right, d),
        .split = op->split,
        .cores = cores.at,
        .core_count = cores.count,
    };
    const cutting job = {op, d};
    const spt_status status = spt_band_make(&shape, d, pattern_column, &job, band, error);
    free(cores.at);
    SPT_TRY(status);
    for (size_t i = 0; i < op->impurity_count; i++) {
        add_entries(&op->impurities[i], band);
    }
    weigh(band, truncation);
    return SPT_OK;
}

spt_status spt_operator_cut(const spt_operator *op, int d, spt_truncation truncation,
                            spt_band *band, spt_error *error)
{
    *band = (spt_band){0};
    SPT_TRY(spt_operator_check_cut(op, d, error));
    if (op->size > 0) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "this is for infinite operators; remove 'size'");
    }
    const spt_range domain = {op->domain == SPT_LINE ? -SPT_FAR : 0, SPT_FAR};
    return spt_operator_cut_to(op, domain, d, truncation, band, error);
}
