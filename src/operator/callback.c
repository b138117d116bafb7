/* An operator from a function for its entries: two patterns, and the core as an impurity. */
#include "base/memory.h"
#include "operator/model.h"

static const spt_place nowhere = {0};

typedef struct promise {
    spt_entry_fn entry;
    void *user;
    int bandwidth;
    spt_range core;
    int64_t left_period, right_period;
    double complex *scratch; /* room for a period or a column */
} promise;

static spt_status ask(const promise *given, int64_t row, int64_t column, double complex *value,
                      spt_error *error)
{
    const spt_complex entry = given->entry(row, column, given->user);
    *value = CMPLX(entry.re, entry.im);
    if (!spt_entry_fits(*value)) {
        return SPT_REFUSE(error, nowhere,
                          "the entry at row %lld, column %lld is NaN or above %g in size",
                          (long long)row, (long long)column, SPT_MAX_MAGNITUDE);
    }
    return SPT_OK;
}

static spt_status sample(const promise *given, int64_t first, int64_t period, spt_pattern *pattern,
                         spt_error *error)
{
    for (int k = -given->bandwidth; k <= given->bandwidth; k++) {
        for (int64_t j = first; j < first + period; j++) {
            SPT_TRY(ask(given, j + k, j, &given->scratch[spt_mod(j, period)], error));
        }
        SPT_TRY(spt_pattern_set(pattern, k, given->scratch, (size_t)period, nowhere, error));
    }
    return SPT_OK;
}

static bool same_diagonals(const spt_pattern *a, const spt_pattern *b)
{
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++) {
        same = a->diagonals[i].period == b->diagonals[i].period;
        for (size_t j = 0; same && j < a->diagonals[i].period; j++) {
            same = a->diagonals[i].values[j] == b->diagonals[i].values[j];
        }
    }
    return same;
}

/* Collects what must be added to the patterns in these columns. Where the difference would be
 * rounded, parts[0] cancels the pattern's entry and parts[1] holds the true one. */
static spt_status subtract_patterns(const promise *given, const spt_operator *op, spt_range columns,
                                    int64_t at, spt_builder *parts, spt_error *error)
{
    const int d = given->bandwidth;
    for (int64_t j = columns.lo; j < columns.hi; j++) {
        spt_pattern_column(op->split && j < 0 ? &op->left : &op->right, j, d, given->scratch);
        for (int64_t i = spt_max(j - d, at); i <= j + d; i++) {
            const double complex usual = given->scratch[d + i - j];
            double complex value = 0;
            SPT_TRY(ask(given, i, j, &value, error));
            const bool exact = usual + (value - usual) == value;
            spt_builder_add(&parts[0], (size_t)(i - at), (size_t)(j - at),
                            exact ? value - usual : -usual);
            spt_builder_add(&parts[1], (size_t)(i - at), (size_t)(j - at), exact ? 0 : value);
        }
    }
    return SPT_OK;
}

static spt_status add_core(const promise *given, spt_operator *op, spt_range columns,
                           spt_error *error)
{
    const int64_t d = given->bandwidth;
    const int64_t at = op->domain == SPT_LINE ? columns.lo - d : spt_max(columns.lo - d, 0);
    const int64_t order = columns.hi + d - at;
    if (order > SPT_MAX_ORDER || (columns.hi - columns.lo) * (2 * d + 1) > SPT_MAX_BAND_ENTRIES) {
        return SPT_REFUSE(error, nowhere,
                          "columns %lld to %lld follow neither tail, which is past the limit of "
                          "%d columns or %d entries; if the tails differ, number the columns so "
                          "that the core is near 0",
                          (long long)columns.lo, (long long)columns.hi - 1, SPT_MAX_ORDER,
                          SPT_MAX_BAND_ENTRIES);
    }
    spt_builder parts[2] = {0};
    spt_status status = subtract_patterns(given, op, columns, at, parts, error);
    for (size_t i = 0; i < SPT_COUNT(parts); i++) {
        if (status == SPT_OK && (parts[i].matrix.count > 0 || parts[i].failed)) {
            spt_given_matrix block = {.at = at};
            status = spt_builder_finish(&parts[i], (size_t)order, nowhere, &block.matrix, error);
            status = status == SPT_OK ? spt_operator_add_block(op, &block, nowhere, error) : status;
        }
        spt_builder_free(&parts[i]);
    }
    return status;
}

static spt_status fill(const promise *given, spt_operator *op, spt_error *error)
{
    const bool line = op->domain == SPT_LINE;
    spt_range core = given->core;
    const int64_t left_first = core.lo - given->left_period;
    SPT_TRY(sample(given, line ? core.hi : spt_max(core.hi, given->bandwidth), given->right_period,
                   &op->right, error));
    if (line || left_first >= given->bandwidth) {
        SPT_TRY(sample(given, left_first, given->left_period, &op->left, error));
    }
    /* Patterns meet at column 0, so if they differ, the core must reach it. */
    if (!same_diagonals(&op->left, &op->right)) {
        op->split = line;
        core = (spt_range){line ? spt_min(core.lo, 0) : 0, spt_max(core.hi, 0)};
    }
    if (!op->split) {
        spt_pattern_free(&op->left);
    }
    return add_core(given, op, core, error);
}

static spt_status check_and_fill(promise *given, spt_operator *op, spt_error *error)
{
    if (given->entry == NULL) {
        return SPT_REFUSE(error, nowhere, "the function for the entries is NULL");
    }
    if (given->bandwidth < 0 || given->bandwidth > SPT_MAX_BANDWIDTH) {
        return SPT_REFUSE(error, nowhere, "the bandwidth must be from 0 to %d, not %d",
                          SPT_MAX_BANDWIDTH, given->bandwidth);
    }
    if (given->core.lo > given->core.hi || given->core.lo < -SPT_MAX_POSITION ||
        given->core.hi > SPT_MAX_POSITION) {
        return SPT_REFUSE(error, nowhere, "core_first must be at most core_end, and both within %g",
                          (double)SPT_MAX_POSITION);
    }
    if (op->domain == SPT_HALF_LINE && given->core.lo <= 0) {
        given->left_period = 1; /* there are no such columns */
    }
    if (spt_min(given->left_period, given->right_period) < 1 ||
        spt_max(given->left_period, given->right_period) > SPT_MAX_PERIOD) {
        return SPT_REFUSE(error, nowhere, "a period must be from 1 to %d", SPT_MAX_PERIOD);
    }
    given->scratch = spt_allocate(SPT_MAX_PERIOD + 2 * SPT_MAX_BANDWIDTH, sizeof *given->scratch);
    const spt_status status =
        given->scratch != NULL ? fill(given, op, error) : SPT_OUT_OF_MEMORY(error);
    free(given->scratch);
    return status;
}

spt_status spt_operator_from_callback(spt_domain domain, spt_entry_fn entry, void *user,
                                      int bandwidth, int64_t core_first, int64_t core_end,
                                      size_t left_period, size_t right_period, spt_operator **op,
                                      spt_error *error)
{
    SPT_TRY(spt_operator_new(domain, op, error));
    promise given = {
        entry, user, bandwidth, {core_first, core_end}, (int64_t)left_period, (int64_t)right_period,
        NULL};
    return spt_operator_keep_if_ok(check_and_fill(&given, *op, error), op);
}
