/* An m x m symbol as diagonals of period m. The coefficient of t^K in entry (a, b) lies on diagonal
 * m K + a - b, in the columns that are b mod m. */
#include "base/memory.h"
#include "operator/pattern.h"

/* Each entry that is no polynomial takes an FFT of up to SPT_MAX_SAMPLES points. */
enum { MOST_SAMPLED_ENTRIES = 256 };

typedef struct cell_term {
    int64_t k;
    size_t column;
    double complex value;
} cell_term;

typedef struct cell_terms {
    cell_term *at;
    size_t count, capacity;
    size_t sampled_entries;
} cell_terms;

static spt_status add_term(cell_terms *terms, cell_term term, spt_error *error)
{
    if (!SPT_RESERVE(terms->at, terms->capacity, terms->count + 1)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    terms->at[terms->count++] = term;
    return SPT_OK;
}

/* `entry` is the scalar pattern of entry (a, b). */
static spt_status add_entry(const spt_pattern *entry, int64_t m, int64_t a, int64_t b,
                            cell_terms *terms, spt_series *sum, spt_error *error)
{
    for (size_t i = 0; i < entry->count; i++) {
        const spt_diagonal *diagonal = &entry->diagonals[i];
        SPT_TRY(add_term(terms, (cell_term){m * diagonal->k + a - b, (size_t)b, *diagonal->values},
                         error));
    }
    const spt_series *series = entry->series;
    if (series == NULL) {
        return SPT_OK;
    }
    double far = series->far;
    for (int64_t power = -SPT_MAX_BANDWIDTH; power <= SPT_MAX_BANDWIDTH; power++) {
        const cell_term term = {m * power + a - b, (size_t)b,
                                series->near[SPT_MAX_BANDWIDTH + power]};
        if (llabs(term.k) > SPT_MAX_BANDWIDTH) {
            far += cabs(term.value);
        } else if (term.value != 0) {
            SPT_TRY(add_term(terms, term, error));
        }
    }
    /* Entries that share a diagonal are summed here, where its supremum would do. */
    sum->far += far;
    sum->noise += series->noise + far;
    sum->unseen += series->unseen;
    sum->sampled = true;
    terms->sampled_entries++;
    return SPT_OK;
}

static int by_diagonal(const void *a, const void *b)
{
    const int64_t gap = ((const cell_term *)a)->k - ((const cell_term *)b)->k;
    return (gap > 0) - (gap < 0);
}

/* At most two terms share a position, so their order does not change the sum. */
static spt_status list_terms(cell_terms *terms, size_t m, spt_place place, spt_pattern *pattern,
                             spt_error *error)
{
    double complex *values = spt_allocate(m, sizeof *values);
    spt_status status = values != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    if (terms->count > 1) {
        qsort(terms->at, terms->count, sizeof *terms->at, by_diagonal);
    }
    for (size_t i = 0; i < terms->count && status == SPT_OK;) {
        const int64_t k = terms->at[i].k;
        for (size_t b = 0; b < m; b++) {
            values[b] = 0;
        }
        for (; i < terms->count && terms->at[i].k == k; i++) {
            values[terms->at[i].column] += terms->at[i].value;
        }
        status = spt_pattern_set(pattern, k, values, m, place, error);
    }
    free(values);
    return status;
}

static spt_status collect_terms(const spt_formula *entries, const spt_place *places, size_t m,
                                cell_terms *terms, spt_series *sum, spt_error *error)
{
    for (size_t i = 0; i < m * m; i++) {
        spt_pattern entry = {0};
        spt_status status = spt_pattern_from_symbol(&entry, &entries[i], 0, NULL, places[i], error);
        if (status == SPT_OK) {
            status = add_entry(&entry, (int64_t)m, (int64_t)(i / m), (int64_t)(i % m), terms, sum,
                               error);
        }
        spt_pattern_free(&entry);
        SPT_TRY(status);
        if (terms->sampled_entries > MOST_SAMPLED_ENTRIES || terms->count > SPT_MAX_BAND_ENTRIES) {
            return SPT_REFUSE(error, places[i],
                              "the matrix symbol is past the limit of %d entries that are no "
                              "polynomials, or of %d terms; use a smaller cell or fewer powers",
                              MOST_SAMPLED_ENTRIES, SPT_MAX_BAND_ENTRIES);
        }
    }
    return SPT_OK;
}

spt_status spt_pattern_from_matrix_symbol(spt_pattern *pattern, const spt_formula *entries,
                                          const spt_place *places, size_t m, spt_error *error)
{
    pattern->series = spt_allocate(1, sizeof *pattern->series);
    if (pattern->series == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    cell_terms terms = {0};
    spt_status status = collect_terms(entries, places, m, &terms, pattern->series, error);
    if (status == SPT_OK) {
        status = list_terms(&terms, m, *places, pattern, error);
    }
    if (terms.sampled_entries == 0) {
        free(pattern->series);
        pattern->series = NULL;
    }
    free(terms.at);
    return status;
}
