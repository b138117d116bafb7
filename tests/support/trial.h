/* Seeded random operators of every class, each as the text of an operator file and as numbers from
 * which tests/support/verdict.h decides its pseudospectrum.
 *
 * The numbers describe an operator A with entries of about 1. The text describes scale A + shift.
 */
#ifndef SPT_TESTS_TRIAL_H
#define SPT_TESTS_TRIAL_H

#include "base/shapes.h"
#include "base/text.h"
#include "support/check.h"

enum {
    TRIAL_D = 3, /* no diagonal is further out */
    TRIAL_DIAGONALS = 2 * TRIAL_D + 1,
    TRIAL_PERIOD = 4,
    TRIAL_IMPURITIES = 4
};

/* Stands for an infinite index. Cutting a vector off there changes nu^2 by about 1e-31. */
#define TRIAL_FAR (INT64_C(1) << 53)

typedef struct trial_impurity {
    int64_t at;
    int order;
    double complex entries[TRIAL_DIAGONALS][TRIAL_DIAGONALS];
} trial_impurity;

typedef struct trial_column {
    double complex at[TRIAL_DIAGONALS]; /* diagonal k is at TRIAL_D + k */
} trial_column;

/* A = P Q^-1 + K. P has the tails, K the impurities and the table, and Q the symbol 1 - pole t. */
typedef struct trial_band {
    int lower, upper;   /* the diagonals of (A - z) Q are from -upper to lower */
    int64_t first, end; /* A's indices */
    bool ring;
    int period;
    trial_column tails[2][TRIAL_PERIOD]; /* for j < 0 and j >= 0 */
    double complex pole;
    int impurity_count;
    trial_impurity impurities[TRIAL_IMPURITIES];
    trial_column *table; /* for the columns from table_first to table_end */
    int64_t table_first, table_end;

    /* If `sampled`, only the table's columns are known. The least singular value s of those has
     * nu <= s <= hypot(nu + distance, cutoff). Otherwise the operator is within `distance` of A. */
    bool sampled;
    double distance, cutoff;
} trial_band;

typedef enum trial_form { TRIAL_BAND, TRIAL_DENSE, TRIAL_NORMAL } trial_form;

typedef struct trial {
    const char *kind;
    spt_text text;
    double scale;
    double complex shift;
    double norm; /* at least A's */
    double eps;  /* one that suits A */
    bool has_windows, is_random;
    spt_points marks; /* where a small piece or hole may be; of a normal A, first its eigenvalues */

    trial_form form;
    trial_band band;
    int rows, columns;
    double complex *dense; /* by columns */
} trial;

/* Consecutive seeds go through the kinds of operator. */
trial trial_make(uint64_t seed);
void trial_free(trial *t);

/* Entry (j + k, j) of (A - z) Q. On a ring, j may be any integer. */
double complex trial_entry(const trial_band *band, int k, int64_t j, double complex z);

int random_int(uint64_t *seed, int least, int most);
double random_magnitude(uint64_t *seed, double least, double most); /* its logarithm is uniform */
double complex random_direction(uint64_t *seed);

/* Appends the eigenvalues of a matrix, which is spoilt and needs room for a spare column. */
void dense_eigenvalues(double complex *matrix, int order, spt_points *values);

#endif
