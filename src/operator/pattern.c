#include "operator/pattern.h"

#include "base/memory.h"
#include "operator/matrix.h"

#include <string.h>

size_t spt_pattern_seek(const spt_pattern *pattern, int64_t k)
{
    size_t first = 0;
    for (size_t left = pattern->count; left > 0;) {
        const size_t half = left / 2;
        const bool before = pattern->diagonals[first + half].k < k;
        first += before ? half + 1 : 0;
        left = before ? left - half - 1 : half;
    }
    return first;
}

bool spt_pattern_lists(const spt_pattern *pattern, int64_t k)
{
    const size_t index = spt_pattern_seek(pattern, k);
    return index < pattern->count && pattern->diagonals[index].k == k;
}

static size_t least_period(const double complex *values, size_t length)
{
    for (size_t period = 1; period <= length / 2; period++) {
        size_t j = period;
        while (length % period == 0 && j < length && values[j] == values[j - period]) {
            j++;
        }
        if (j == length) {
            return period;
        }
    }
    return length;
}

/* The common period once diagonal k has the given one. */
static int64_t period_with(const spt_pattern *pattern, int64_t k, size_t period)
{
    int64_t common = spt_lcm(spt_max(pattern->period, 1), (int64_t)period);
    if (common > SPT_MAX_PERIOD) { /* perhaps only because of diagonals since replaced */
        common = (int64_t)period;
        for (size_t i = 0; i < pattern->count; i++) {
            if (pattern->diagonals[i].k != k) {
                common = spt_lcm(common, (int64_t)pattern->diagonals[i].period);
            }
        }
    }
    return common;
}

spt_status spt_pattern_set(spt_pattern *pattern, int64_t k, const double complex *values,
                           size_t period, spt_place place, spt_error *error)
{
    spt_diagonal diagonal = {k, least_period(values, period), NULL, 0, false};
    const int64_t common = period_with(pattern, k, diagonal.period);
    const bool replaces = spt_pattern_lists(pattern, k);
    if (common > SPT_MAX_PERIOD) {
        return SPT_REFUSE(error, place,
                          "the diagonals repeat together only after %lld columns, above the limit "
                          "of %d; use periods with more factors in common",
                          (long long)common, SPT_MAX_PERIOD);
    }
    if (llabs(k) > SPT_MAX_DEGREE) {
        return SPT_REFUSE(error, place, "diagonal %lld is beyond the limit of %d", (long long)k,
                          SPT_MAX_DEGREE);
    }
    if (!replaces && pattern->count == SPT_MAX_DIAGONALS) {
        return SPT_REFUSE(error, place,
                          "there are more diagonals than the limit of %d; use a formula in k",
                          SPT_MAX_DIAGONALS);
    }
    for (size_t j = 0; j < diagonal.period; j++) {
        SPT_TRY(spt_check_entry(values[j], place, error));
        diagonal.supremum = fmax(diagonal.supremum, cabs(values[j]));
    }
    diagonal.values = spt_allocate(diagonal.period, sizeof *values);
    if (diagonal.values == NULL ||
        !SPT_RESERVE(pattern->diagonals, pattern->capacity, pattern->count + 1)) {
        free(diagonal.values);
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t j = 0; j < diagonal.period; j++) {
        diagonal.values[j] += values[j]; /* added to 0, which turns -0 into 0 */
    }
    const size_t index = spt_pattern_seek(pattern, k);
    spt_diagonal *slot = &pattern->diagonals[index];
    if (replaces) {
        free(slot->values);
    } else {
        memmove(slot + 1, slot, (pattern->count++ - index) * sizeof *slot);
    }
    *slot = diagonal;
    pattern->period = common;
    return SPT_OK;
}

spt_status spt_varying_entry(const spt_varying *diagonal, int64_t k, const double complex *x,
                             double complex *entry, spt_error *error)
{
    const int64_t n = (int64_t)creal(x[SPT_COLUMN_N]);
    const spt_formula *formula = &diagonal->formulas[spt_mod(n, (int64_t)diagonal->period)];
    *entry = spt_formula_at(formula, formula->count - 1, x);
    if (spt_entry_fits(*entry) || formula->count == 1) {
        return spt_check_entry(*entry, diagonal->place, error);
    }
    return SPT_REFUSE(
        error, diagonal->place,
        "diagonal %lld is not finite, or above %g, at n = %lld; columns count from 0, "
        "so shift n or change the formula to avoid a division by zero or an overflow",
        (long long)k, SPT_MAX_MAGNITUDE, (long long)n);
}

static spt_status from_expansion(spt_pattern *pattern, const spt_expansion *symbol, spt_place place,
                                 spt_error *error)
{
    for (size_t i = 0; i < symbol->polynomial.count; i++) {
        const spt_monomial *term = &symbol->polynomial.terms[i];
        SPT_TRY(spt_pattern_set(pattern, term->degree, &term->coefficient, 1, place, error));
    }
    if (symbol->rest_count == 0) {
        return SPT_OK;
    }
    pattern->series = spt_allocate(1, sizeof *pattern->series);
    return pattern->series != NULL ? spt_series_from_symbol(pattern->series, symbol, place, error)
                                   : SPT_OUT_OF_MEMORY(error);
}

spt_status spt_pattern_from_symbol(spt_pattern *pattern, const spt_formula *c, double sign,
                                   const spt_formula *e, spt_place place, spt_error *error)
{
    spt_expansion symbol = {0};
    spt_status status = spt_expansion_add(&symbol, c, 1, place, error);
    if (status == SPT_OK && e != NULL) {
        status = spt_expansion_add(&symbol, e, sign, place, error);
    }
    if (status == SPT_OK) {
        status = from_expansion(pattern, &symbol, place, error);
    }
    spt_expansion_free(&symbol);
    return status;
}

void spt_pattern_column(const spt_pattern *pattern, int64_t j, int d, double complex *column)
{
    for (int k = -d; k <= d; k++) {
        column[d + k] = pattern->series != NULL ? pattern->series->near[SPT_MAX_BANDWIDTH + k] : 0;
    }
    const size_t end = spt_pattern_seek(pattern, d + 1);
    for (size_t i = spt_pattern_seek(pattern, -d); i < end; i++) {
        const spt_diagonal *diagonal = &pattern->diagonals[i];
        column[d + diagonal->k] += diagonal->values[spt_mod(j, (int64_t)diagonal->period)];
    }
}

int64_t spt_pattern_period(const spt_pattern *pattern, int64_t d)
{
    int64_t period = 1;
    const size_t end = spt_pattern_seek(pattern, d + 1);
    for (size_t i = spt_pattern_seek(pattern, -d); i < end; i++) {
        period = spt_lcm(period, (int64_t)pattern->diagonals[i].period);
    }
    return period;
}

int64_t spt_pattern_bandwidth(const spt_pattern *pattern)
{
    int64_t width = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        if (pattern->diagonals[i].supremum > 0) {
            width = spt_max(width, llabs(pattern->diagonals[i].k));
        }
    }
    return width;
}

void spt_pattern_free(spt_pattern *pattern)
{
    for (size_t i = 0; i < pattern->count; i++) {
        free(pattern->diagonals[i].values);
    }
    if (pattern->series != NULL) {
        free(pattern->series->profile);
    }
    free(pattern->series);
    free(pattern->diagonals);
    free(pattern->symbol);
    spt_formulas_free(pattern->below.formulas, pattern->below.period);
    spt_formulas_free(pattern->above.formulas, pattern->above.period);
    for (size_t i = 0; i < pattern->varying_count; i++) {
        spt_formulas_free(pattern->varying[i].formulas, pattern->varying[i].period);
    }
    free(pattern->varying);
    *pattern = (spt_pattern){0};
}
