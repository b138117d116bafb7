/* What a band loses of the impurities. */
#include "base/memory.h"
#include "operator/model.h"

typedef struct block_loss {
    spt_range indices;
    double norm;
} block_loss;

/* The least of three bounds on the spectral norm: Frobenius's, Schur's, and the sum of the
 * diagonals' suprema. `scratch` has three zeros for each row. */
static double lost_norm(const spt_matrix *matrix, int d, spt_truncation truncation, double *scratch)
{
    double *rows = scratch;
    double *diagonals = scratch + 2 * matrix->order;
    double column = 0;
    double largest_row = 0;
    double largest_column = 0;
    double squares = 0;
    double wiener = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry *entry = &matrix->entries[i];
        const int k = entry->row - entry->column;
        column = i > 0 && entry[-1].column == entry->column ? column : 0;
        const double lost = 1 - spt_kept_share(k, d, truncation);
        if (lost == 0) {
            continue;
        }
        const double size = lost * cabs(entry->value);
        column += size;
        rows[entry->row] += size;
        squares += size * size;
        largest_column = fmax(largest_column, column);
        largest_row = fmax(largest_row, rows[entry->row]);
        if (size > diagonals[k]) {
            wiener += size - diagonals[k];
            diagonals[k] = size;
        }
    }
    const double frobenius = squares > 1e-280 ? sqrt(squares) : INFINITY; /* underflow */
    return fmin(fmin(frobenius, wiener), sqrt(largest_row) * sqrt(largest_column));
}

static int by_first_index(const void *a, const void *b)
{
    const int64_t gap = ((const block_loss *)a)->indices.lo - ((const block_loss *)b)->indices.lo;
    return (gap > 0) - (gap < 0);
}

/* Norms add where blocks overlap. Blocks apart form a direct sum, with the norm of the largest. */
static double combine(block_loss *losses, size_t count)
{
    qsort(losses, count, sizeof *losses, by_first_index);
    double largest = 0;
    double cluster = 0;
    int64_t end = -SPT_FAR;
    for (size_t i = 0; i < count; i++) {
        cluster = (losses[i].indices.lo < end ? cluster : 0) + losses[i].norm;
        end = spt_max(end, losses[i].indices.hi);
        largest = fmax(largest, cluster);
    }
    return largest;
}

spt_status spt_impurities_loss(const spt_operator *op, int d, spt_truncation truncation,
                               double *loss, spt_error *error)
{
    block_loss *losses = spt_allocate(op->impurity_count, sizeof *losses);
    size_t count = 0;
    bool failed = losses == NULL;
    for (size_t i = 0; i < op->impurity_count && !failed; i++) {
        const spt_given_matrix *block = &op->impurities[i];
        if (spt_kept_share(block->bandwidth, d, truncation) == 1) {
            continue;
        }
        double *scratch = spt_allocate(3 * block->matrix.order, sizeof *scratch);
        failed = scratch == NULL;
        if (!failed) {
            const spt_range indices = {block->at, block->at + (int64_t)block->matrix.order};
            losses[count++] =
                (block_loss){indices, lost_norm(&block->matrix, d, truncation, scratch)};
        }
        free(scratch);
    }
    *loss = failed ? INFINITY : combine(losses, count);
    free(losses);
    return failed ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}
