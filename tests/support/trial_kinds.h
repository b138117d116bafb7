/* The kinds of trial. Each fills in the numbers and the text, given the scale, the shift and an eps
 * that it may change. */
#ifndef SPT_TESTS_TRIAL_KINDS_H
#define SPT_TESTS_TRIAL_KINDS_H

#include "support/oracle.h"
#include "support/trial.h"

void trial_laurent(trial *t, uint64_t *seed);
void trial_half_line(trial *t, uint64_t *seed);
void trial_two_sided(trial *t, uint64_t *seed);
void trial_periodic(trial *t, uint64_t *seed);
void trial_impurities(trial *t, uint64_t *seed);
void trial_matrix_symbol(trial *t, uint64_t *seed);
void trial_rational(trial *t, uint64_t *seed);
void trial_sized(trial *t, uint64_t *seed);
void trial_ring(trial *t, uint64_t *seed);
void trial_islands(trial *t, uint64_t *seed);
void trial_band_pinhole(trial *t, uint64_t *seed);

void trial_decaying(trial *t, uint64_t *seed);
void trial_quasi_periodic(trial *t, uint64_t *seed);
void trial_substitution(trial *t, uint64_t *seed);
void trial_random(trial *t, uint64_t *seed);

void trial_dense(trial *t, uint64_t *seed);
void trial_badly_scaled(trial *t, uint64_t *seed);
void trial_defective(trial *t, uint64_t *seed);
void trial_rectangular(trial *t, uint64_t *seed);
void trial_banded(trial *t, uint64_t *seed);
void trial_sparse(trial *t, uint64_t *seed);
void trial_pinholes(trial *t, uint64_t *seed);

static inline bool one_in(uint64_t *seed, int n)
{
    return random_int(seed, 1, n) == 1;
}

/* Writes a number as it is; and an entry of A as one of scale A + shift. */
void trial_write_number(trial *t, double complex value);
void trial_write_entry(trial *t, double complex value, bool on_diagonal);

void trial_mark(trial *t, double complex z);

/* Makes A a band on the line with random tails, the same on both sides. */
void trial_draw_tails(trial *t, uint64_t *seed, int period, int most_d);

/* Gives the band a table of zeros. */
void trial_add_table(trial *t, int64_t first, int64_t end);

#endif
