/* Operators with a size: their checks, and the matrix of one that is stored. */
#include "base/memory.h"
#include "operator/model.h"

/* Up to this order a periodic operator is stored, since all its eigenvalues then take a moment. No
 * bound depends on it, nor on the bandwidth past which doubling is slower than a sparse matrix. */
enum { LARGEST_STORED = 512, WIDEST_DOUBLED = 64 };

static const spt_place nowhere = {0};

spt_status spt_check_cells(double complex size, spt_place place, spt_error *error)
{
    const double whole = round(creal(size));
    if (whole > (double)SPT_MAX_SIZE) {
        return SPT_REFUSE(error, place,
                          "the size %.15g is above the limit of %g; leave 'size' out for the "
                          "infinite operator",
                          whole, (double)SPT_MAX_SIZE);
    }
    /* A formula such as 0.1*L, or a step of a sweep, may miss a whole number by its rounding. */
    if (!(whole >= 1) || !(cabs(size - whole) <= 8 * SPT_ROUNDOFF * whole)) {
        return SPT_REFUSE(error, place,
                          "the size must be a whole number from 1 to %g; floor(x) makes one",
                          (double)SPT_MAX_SIZE);
    }
    return SPT_OK;
}

spt_status spt_check_impurity_fits(const spt_operator *op, const spt_given_matrix *block,
                                   spt_place place, spt_error *error)
{
    const int64_t order = spt_operator_order(op);
    const int64_t own = (int64_t)block->matrix.order;
    const bool inside = op->ring ? block->at >= -order && block->at < order
                                 : block->at >= 0 && block->at + own <= order;
    if (op->size == 0 || (inside && own <= order)) {
        return SPT_OK;
    }
    return SPT_REFUSE(error, place,
                      "the impurity covers the rows %lld to %lld, but the operator has only 0 to "
                      "%lld; move it with 'at', or raise 'size'",
                      (long long)block->at, (long long)(block->at + own - 1),
                      (long long)(order - 1));
}

typedef struct filling {
    const spt_operator *op;
    int64_t order;
    spt_builder builder;
} filling;

static bool has_row(const filling *job, int64_t row)
{
    return job->op->ring || (row >= 0 && row < job->order);
}

static void add(filling *job, int64_t row, int64_t column, double complex value)
{
    if (has_row(job, row)) {
        spt_builder_add(&job->builder, (size_t)spt_mod(row, job->order),
                        (size_t)spt_mod(column, job->order), value);
    }
}

/* The diagonals that a varying one stands for, as far as they meet column n. */
static spt_range diagonals_of(const filling *job, const spt_varying *diagonal, int64_t n)
{
    return diagonal->k == SPT_ALL_BELOW   ? (spt_range){1, job->order - n}
           : diagonal->k == SPT_ALL_ABOVE ? (spt_range){-n, 0}
                                          : (spt_range){diagonal->k, diagonal->k + 1};
}

/* A formula is not evaluated where its entry falls outside the matrix, as 1/n does on diagonal -1.
 */
static spt_status add_varying(filling *job, int64_t n, double complex *x, spt_error *error)
{
    const spt_pattern *pattern = &job->op->right;
    for (size_t i = 0; i < pattern->varying_count; i++) {
        const spt_varying *diagonal = &pattern->varying[i];
        const spt_range range = diagonals_of(job, diagonal, n);
        for (int64_t k = range.lo; k < range.hi; k++) {
            if (has_row(job, n + k) && (k == diagonal->k || !spt_pattern_lists(pattern, k))) {
                double complex entry = 0;
                x[SPT_COLUMN_K] = (double)k;
                SPT_TRY(spt_varying_entry(diagonal, k, x, &entry, error));
                add(job, n + k, n, entry);
            }
        }
    }
    return SPT_OK;
}

static void add_periodic(filling *job, int64_t n)
{
    const spt_pattern *pattern = &job->op->right;
    const size_t first = job->op->ring ? 0 : spt_pattern_seek(pattern, -n);
    for (size_t i = first; i < pattern->count && has_row(job, n + pattern->diagonals[i].k); i++) {
        const spt_diagonal *diagonal = &pattern->diagonals[i];
        add(job, n + diagonal->k, n, diagonal->values[n % (int64_t)diagonal->period]);
    }
    for (int k = -SPT_MAX_BANDWIDTH; k <= SPT_MAX_BANDWIDTH && pattern->series != NULL; k++) {
        add(job, n + k, n, pattern->series->near[SPT_MAX_BANDWIDTH + k]);
    }
}

static spt_status fill(filling *job, spt_error *error)
{
    const spt_operator *op = job->op;
    double complex x[SPT_COLUMN_VARIABLES] = {0};
    for (int64_t n = 0; n < job->order; n++) {
        x[SPT_COLUMN_N] = (double)n;
        spt_sequences_at(&op->sequences, n, x + SPT_COLUMN_SEQUENCES);
        add_periodic(job, n);
        SPT_TRY(add_varying(job, n, x, error));
    }
    for (size_t i = 0; i < op->impurity_count; i++) {
        const spt_given_matrix *block = &op->impurities[i];
        for (size_t k = 0; k < block->matrix.count; k++) {
            const spt_entry *entry = &block->matrix.entries[k];
            add(job, block->at + entry->row, block->at + entry->column, entry->value);
        }
    }
    return SPT_OK;
}

/* What the stored matrix lacks: the aliasing of a sampled symbol, and diagonals beyond
 * SPT_MAX_BANDWIDTH that come from a series and reach it. */
static spt_status stored_eta(const spt_operator *op, spt_eta *eta, spt_error *error)
{
    const spt_series *series = op->right.series;
    const bool reached = op->ring || spt_operator_order(op) > SPT_MAX_BANDWIDTH + 1;
    *eta = (spt_eta){0, SPT_ETA_EXACT};
    if (series != NULL && (reached || series->sampled)) {
        *eta = (spt_eta){(reached ? series->far : 0) + series->unseen, SPT_ETA_ESTIMATED};
    }
    if (!isfinite(eta->value)) {
        return SPT_REFUSE(error, op->place,
                          "the diagonals fall too slowly for the entries of a finite matrix to be "
                          "known; use open ends, and give them by formulas under 'k>0' and 'k<0'");
    }
    return SPT_OK;
}

static spt_status check_storage(const spt_operator *op, spt_place place, spt_error *error)
{
    const spt_pattern *pattern = &op->right;
    const int64_t order = spt_operator_order(op);
    if (order > SPT_MAX_ORDER) {
        return SPT_REFUSE(error, place,
                          "the size %lld is above the limit of %d for diagonals that depend on n "
                          "and do not repeat; lower it, or leave 'size' out",
                          (long long)order, SPT_MAX_ORDER);
    }
    const bool entrywise = pattern->varying_count > 0 &&
                           pattern->varying[pattern->varying_count - 1].k >= SPT_ALL_BELOW;
    if (entrywise && op->ring) {
        return SPT_REFUSE(error, place,
                          "these diagonals do not sum, so they cannot wrap round a ring; keep "
                          "open ends");
    }
    const double column = entrywise                 ? (double)order
                          : pattern->series != NULL ? (double)pattern->count + 2 * SPT_MAX_BANDWIDTH
                                                    : (double)pattern->count;
    const double entries = (double)order * (op->ring ? column : fmin(column, (double)order));
    return spt_check_size((double)order, entries, place, error);
}

spt_status spt_operator_store(spt_operator *op, spt_place place, spt_error *error)
{
    if (op->size == 0) {
        return SPT_OK;
    }
    spt_matrix_free(&op->finite.matrix);
    op->stored_eta = (spt_eta){0, SPT_ETA_EXACT};
    filling job = {op, spt_operator_order(op), {.failed = false}};
    /* With infinitely many diagonals, the matrix is better than any band while all are known. */
    const int64_t bandwidth = spt_operator_bandwidth(op);
    const int64_t largest = bandwidth < 0                ? SPT_MAX_BANDWIDTH + 1
                            : bandwidth > WIDEST_DOUBLED ? SPT_MAX_ORDER
                                                         : LARGEST_STORED;
    if (job.order > largest && !spt_operator_varies(op)) {
        return SPT_OK;
    }
    SPT_TRY(check_storage(op, place, error));
    SPT_TRY(stored_eta(op, &op->stored_eta, error));
    spt_status status = fill(&job, error);
    if (status == SPT_OK) {
        status = spt_builder_finish(&job.builder, (size_t)job.order, op->place, &op->finite.matrix,
                                    error);
    }
    spt_builder_free(&job.builder);
    return status;
}

static spt_status check_and_store(spt_operator *op, spt_error *error)
{
    for (size_t i = 0; i < op->impurity_count; i++) {
        SPT_TRY(spt_check_impurity_fits(op, &op->impurities[i], nowhere, error));
    }
    return spt_operator_store(op, nowhere, error);
}

spt_status spt_operator_set_size(spt_operator *op, int64_t size, int ring, spt_error *error)
{
    if (op == NULL || op->split || (op->size == 0 && spt_operator_matrix(op) != NULL)) {
        return SPT_REFUSE(error, nowhere,
                          "a size needs an operator with the same diagonals on both sides, not %s",
                          op == NULL  ? "NULL"
                          : op->split ? "one with a left and a right side"
                                      : "a finite matrix");
    }
    SPT_TRY(spt_check_cells((double)size, nowhere, error));
    /* A shallow copy, so that a failure changes nothing. */
    spt_operator changed = *op;
    changed.size = size;
    changed.ring = ring != 0;
    changed.resized = true;
    changed.finite.matrix = (spt_matrix){0};
    SPT_TRY(check_and_store(&changed, error));
    spt_matrix_free(&op->finite.matrix);
    *op = changed;
    return SPT_OK;
}
