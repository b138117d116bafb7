/* The periodic columns of one side of an operator. */
#ifndef SPT_OPERATOR_PATTERN_H
#define SPT_OPERATOR_PATTERN_H

#include "operator/series.h"

enum { SPT_MAX_DIAGONALS = 100000 };

/* A[j + k, j] = values[j mod period], with the least such period. */
typedef struct spt_diagonal {
    int64_t k;
    size_t period;
    double complex *values;
    double supremum;
    bool derived; /* from a rule */
} spt_diagonal;

/* A[j + k, j] = formulas[j mod period] at k, on one side of the main diagonal. */
typedef struct spt_rule {
    spt_formula *formulas;
    size_t period; /* 0 if there is no rule */
} spt_rule;

/* The variables of a formula that depends on the column: n, then the sequences in the order of
 * their declaration, and in an entrywise rule the diagonal k. */
enum { SPT_MAX_SEQUENCES = 16 };
enum {
    SPT_COLUMN_N,
    SPT_COLUMN_SEQUENCES,
    SPT_COLUMN_K = SPT_COLUMN_SEQUENCES + SPT_MAX_SEQUENCES,
    SPT_COLUMN_VARIABLES
};

/* The keys k>0 and k<0, which sort after all integer ones. */
enum { SPT_ALL_BELOW = SPT_MAX_DEGREE + 1, SPT_ALL_ABOVE };

/* A[n + k, n] = formulas[n mod period], which does not repeat. Only in an operator with a size can
 * k be SPT_ALL_BELOW or SPT_ALL_ABOVE: an entrywise rule for all diagonals there with no key. */
typedef struct spt_varying {
    int64_t k;
    spt_formula *formulas;
    size_t period;
    spt_place place;
} spt_varying;

/* A[n + k, n], where x holds the variables of column n that the formulas use. Refuses an entry that
 * is not finite. */
spt_status spt_varying_entry(const spt_varying *diagonal, int64_t k, const double complex *x,
                             double complex *entry, spt_error *error);

/* The sum of listed diagonals and a series. Starts zeroed, as the zero matrix. */
typedef struct spt_pattern {
    spt_diagonal *diagonals; /* by rising k */
    size_t count;
    size_t capacity;
    int64_t period;     /* a common one of all that were ever listed, or 0 before the first */
    spt_series *series; /* or NULL; has coefficients only if no listed diagonal is periodic */
    char *symbol;       /* the formula that gave all this, or NULL */
    spt_rule below, above;
    /* By rising k, which no listed diagonal has, but for a zero that keeps a rule off it. The
     * functions below see only the rest, which is periodic. */
    spt_varying *varying;
    size_t varying_count, varying_capacity;
} spt_pattern;

/* Lists diagonal k, in place of any earlier one. Cheapest in order of rising k. */
spt_status spt_pattern_set(spt_pattern *pattern, int64_t k, const double complex *values,
                           size_t period, spt_place place, spt_error *error);

/* Fills the unlisted diagonals below (direction 1) or above (-1) the main one from the pattern's
 * rule for them. Refuses diagonals that do not sum, or, unless the user has `vouched` for their
 * sum, that fall too slowly to tell. */
spt_status spt_pattern_apply_rule(spt_pattern *pattern, int direction, bool vouched,
                                  spt_place place, spt_error *error);

/* Makes a zeroed pattern that of the symbol c + sign * e; `e` may be NULL. */
spt_status spt_pattern_from_symbol(spt_pattern *pattern, const spt_formula *c, double sign,
                                   const spt_formula *e, spt_place place, spt_error *error);

/* Makes a zeroed pattern that of an m x m symbol, whose entries come by rows, each with its place:
 * the coefficient of t^K in entry (a, b) is A[m (J + K) + a, m J + b]. */
spt_status spt_pattern_from_matrix_symbol(spt_pattern *pattern, const spt_formula *entries,
                                          const spt_place *places, size_t m, spt_error *error);

/* The index of the first listed diagonal from k on. */
size_t spt_pattern_seek(const spt_pattern *pattern, int64_t k);

bool spt_pattern_lists(const spt_pattern *pattern, int64_t k);

/* Sets column[d + k] = A[j + k, j] for |k| <= d <= SPT_MAX_BANDWIDTH. */
void spt_pattern_column(const spt_pattern *pattern, int64_t j, int d, double complex *column);

/* The least common period of the diagonals |k| <= d. */
int64_t spt_pattern_period(const spt_pattern *pattern, int64_t d);

/* Of the listed diagonals that are not zero. */
int64_t spt_pattern_bandwidth(const spt_pattern *pattern);

void spt_pattern_free(spt_pattern *pattern);

#endif
