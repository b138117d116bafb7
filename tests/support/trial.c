#include "support/trial_kinds.h"

#include <lapacke.h>

static const struct {
    const char *name;
    void (*make)(trial *t, uint64_t *seed);
} kinds[] = {
    {"Laurent", trial_laurent},
    {"half-line", trial_half_line},
    {"two-sided", trial_two_sided},
    {"periodic", trial_periodic},
    {"impurities", trial_impurities},
    {"matrix symbol", trial_matrix_symbol},
    {"rational", trial_rational},
    {"sized", trial_sized},
    {"ring", trial_ring},
    {"islands", trial_islands},
    {"band pinhole", trial_band_pinhole},
    {"decaying", trial_decaying},
    {"quasi-periodic", trial_quasi_periodic},
    {"substitution", trial_substitution},
    {"random", trial_random},
    {"dense", trial_dense},
    {"badly scaled", trial_badly_scaled},
    {"defective", trial_defective},
    {"rectangular", trial_rectangular},
    {"banded", trial_banded},
    {"sparse", trial_sparse},
    {"pinholes", trial_pinholes},
};

int random_int(uint64_t *seed, int least, int most)
{
    return least + (int)(spt_random(seed) * (most - least + 1));
}

double random_magnitude(uint64_t *seed, double least, double most)
{
    return least * pow(most / least, spt_random(seed));
}

double complex random_direction(uint64_t *seed)
{
    return cexp(2 * M_PI * I * spt_random(seed));
}

void dense_eigenvalues(double complex *matrix, int order, spt_points *values)
{
    double complex *found = spt_allocate(5 * (size_t)order, sizeof *found);
    double *work = spt_allocate(2 * (size_t)order, sizeof *work);
    CHECK(found != NULL && work != NULL);
    CHECK(LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', order, matrix, order, found, NULL, 1, NULL,
                             1, found + order, 3 * order, work) == 0);
    for (int i = 0; i < order; i++) {
        CHECK(spt_points_add(values, found[i]));
    }
    free(found);
    free(work);
}

void trial_write_number(trial *t, double complex value)
{
    spt_text_printf(&t->text, "(%.17g%+.17gi)", creal(value), cimag(value));
}

void trial_write_entry(trial *t, double complex value, bool on_diagonal)
{
    trial_write_number(t, t->scale * value + (on_diagonal ? t->shift : 0));
}

void trial_mark(trial *t, double complex z)
{
    CHECK(spt_points_add(&t->marks, z));
}

static int64_t wrapped(const trial_band *band, int64_t j)
{
    return band->ring ? spt_mod(j, band->end) : j;
}

/* Entry (j + k, j) of K - z. */
static double complex local_entry(const trial_band *band, int k, int64_t j, double complex z)
{
    double complex entry = k == 0 ? -z : 0;
    if (j >= band->table_first && j < band->table_end && abs(k) <= TRIAL_D) {
        entry += band->table[j - band->table_first].at[TRIAL_D + k];
    }
    for (int m = 0; m < band->impurity_count; m++) {
        const trial_impurity *impurity = &band->impurities[m];
        const int64_t column = wrapped(band, j - impurity->at);
        if (spt_min(column, column + k) >= 0 && spt_max(column, column + k) < impurity->order) {
            entry += impurity->entries[column + k][column];
        }
    }
    return entry;
}

double complex trial_entry(const trial_band *band, int k, int64_t j, double complex z)
{
    if (!band->ring && (spt_min(j, j + k) < band->first || spt_max(j, j + k) >= band->end)) {
        return 0;
    }
    j = wrapped(band, j);
    const int64_t phase = band->period > 1 ? spt_mod(j, band->period) : 0;
    const double complex entry =
        band->tails[j >= 0][phase].at[TRIAL_D + k] + local_entry(band, k, j, z);
    return band->pole == 0 ? entry : entry - band->pole * local_entry(band, k - 1, j + 1, z);
}

trial trial_make(uint64_t seed)
{
    const size_t kind = seed % SPT_COUNT(kinds);
    trial t = {.kind = kinds[kind].name, .scale = 1};
    seed *= UINT64_C(0xD1342543DE82EF95);
    if (one_in(&seed, 2)) {
        t.scale = one_in(&seed, 4) ? random_magnitude(&seed, 1e-60, 1e60)
                                   : random_magnitude(&seed, 1e-4, 1e4);
    }
    if (one_in(&seed, 3)) {
        t.shift = t.scale * random_magnitude(&seed, 0.1, 1e5);
        t.shift *= random_direction(&seed);
    }
    t.eps = one_in(&seed, 2) ? random_magnitude(&seed, 1e-3, 0.6)
                             : random_magnitude(&seed, 1e-12, 1e-3);
    kinds[kind].make(&t, &seed);
    t.eps = fmax(t.eps, 1e-12 * (t.norm + cabs(t.shift) / t.scale));
    CHECK(!t.text.failed);
    return t;
}

void trial_free(trial *t)
{
    spt_text_free(&t->text);
    spt_points_free(&t->marks);
    free(t->band.table);
    free(t->dense);
}
