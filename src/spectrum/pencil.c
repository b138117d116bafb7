#include "spectrum/pencil.h"

#include "base/geometry.h"
#include "base/memory.h"

#include <lapacke.h>
#include <string.h>

/* Stands for an infinite multiplier. */
static const double HUGE_MULTIPLIER = 1e60;

/* Matrices of order n, stored by columns. */
enum {
    SCHUR_E, /* the generalised Schur form, and its right vectors */
    SCHUR_F,
    SCHUR_Z,
    MOVED_E, /* the same, reordered */
    MOVED_F,
    MOVED_Z,
    BASES,   /* [Y Y'], which span the states that decay to the right and to the left */
    DUALS,   /* its inverse */
    GENERIC, /* fixed rows W with no structure */
    VECTORS, /* alpha, beta and LAPACK's workspace */
    MATRICES
};

struct spt_floquet_pencil {
    int n, inside;
    spt_conditions relations, scratch;
    double complex *matrices[MATRICES];
    double *real;
    lapack_int *pivots;
    lapack_logical *selected;
    double work;
};

static lapack_int work_size(int n)
{
    return 4 * n + 4;
}

spt_floquet_pencil *spt_floquet_pencil_new(int n)
{
    spt_floquet_pencil *pencil = spt_allocate(1, sizeof *pencil);
    if (pencil == NULL) {
        return NULL;
    }
    const size_t order = (size_t)n;
    pencil->n = n;
    pencil->real = spt_allocate(8 * order + 8, sizeof *pencil->real);
    pencil->pivots = spt_allocate(order + 1, sizeof *pencil->pivots);
    pencil->selected = spt_allocate(order + 1, sizeof *pencil->selected);
    bool made = spt_conditions_make(n, n, &pencil->relations) &&
                spt_conditions_make(n, 0, &pencil->scratch) && pencil->real != NULL &&
                pencil->pivots != NULL && pencil->selected != NULL;
    for (int m = 0; m < MATRICES && made; m++) {
        pencil->matrices[m] = spt_allocate(order * (order + 8) + 8, sizeof(double complex));
        made = pencil->matrices[m] != NULL;
    }
    if (!made) {
        spt_floquet_pencil_free(pencil);
        return NULL;
    }
    uint64_t stream = 1;
    for (size_t i = 0; i < order * order; i++) {
        pencil->matrices[GENERIC][i] = cexp(2 * M_PI * I * spt_random(&stream));
    }
    return pencil;
}

void spt_floquet_pencil_free(spt_floquet_pencil *pencil)
{
    if (pencil != NULL) {
        spt_conditions_free(&pencil->relations);
        spt_conditions_free(&pencil->scratch);
        for (int m = 0; m < MATRICES; m++) {
            free(pencil->matrices[m]);
        }
        free(pencil->real);
        free(pencil->pivots);
        free(pencil->selected);
        free(pencil);
    }
}

/* Starts from s' = s, and moves s' on by one period. */
static bool form(spt_floquet_pencil *pencil, const spt_band *band, spt_range cell, double complex z)
{
    const ptrdiff_t n = pencil->n;
    spt_conditions_clear(&pencil->relations);
    for (ptrdiff_t i = 0; i < n; i++) {
        double complex *row = spt_conditions_add(&pencil->relations);
        row[i] = row[n + 1 + i] = 1;
    }
    spt_conditions_advance(&pencil->relations, band, cell, z);
    for (ptrdiff_t i = 0; i < n; i++) {
        const double complex *row = pencil->relations.rows[i];
        double square = 0;
        for (ptrdiff_t j = 0; j <= 2 * n; j++) {
            square += spt_abs2(row[j]);
        }
        if (!isnormal(square)) {
            return false;
        }
        for (ptrdiff_t j = 0; j < n; j++) {
            pencil->matrices[SCHUR_F][j * n + i] = row[j] / sqrt(square);
            pencil->matrices[SCHUR_E][j * n + i] = row[n + 1 + j] / sqrt(square);
        }
    }
    return pencil->relations.least_pivot > 0;
}

bool spt_floquet_pencil_solve(spt_floquet_pencil *pencil, const spt_band *band, spt_range cell,
                              double complex z, double complex *multipliers)
{
    const int n = pencil->n;
    double complex *const *m = pencil->matrices;
    double complex *alpha = m[VECTORS];
    double complex *beta = alpha + n;
    lapack_int sorted = 0;
    pencil->work += 2500 + (500 + 30.0 * n) * n * n;
    if (!form(pencil, band, cell, z) ||
        LAPACKE_zgges_work(LAPACK_COL_MAJOR, 'N', 'V', 'N', NULL, n, m[SCHUR_E], n, m[SCHUR_F], n,
                           &sorted, alpha, beta, NULL, 1, m[SCHUR_Z], n, beta + n, work_size(n),
                           pencil->real, pencil->selected) != 0) {
        return false;
    }
    for (int i = 0; i < n; i++) {
        const bool finite = spt_length(alpha[i]) < HUGE_MULTIPLIER * spt_length(beta[i]);
        multipliers[i] = finite ? spt_times(alpha[i], spt_reciprocal(beta[i])) : HUGE_MULTIPLIER;
    }
    return true;
}

/* An orthonormal basis of the deflating subspace of the multipliers on one side. */
static bool find_basis(spt_floquet_pencil *pencil, const bool *inside, bool side,
                       double complex *basis)
{
    const int n = pencil->n;
    double complex *const *m = pencil->matrices;
    for (int k = 0; k < 3; k++) {
        memcpy(m[MOVED_E + k], m[SCHUR_E + k], (size_t)n * (size_t)n * sizeof *basis);
    }
    int placed = 0;
    for (int i = 0; i < n; i++) {
        if (inside[i] == side && i > placed++ &&
            LAPACKE_ztgexc_work(LAPACK_COL_MAJOR, 0, 1, n, m[MOVED_E], n, m[MOVED_F], n, NULL, 1,
                                m[MOVED_Z], n, i + 1, placed) != 0) {
            return false;
        }
    }
    memcpy(basis, m[MOVED_Z], (size_t)placed * (size_t)n * sizeof *basis);
    return true;
}

/* det(W Y), for the first `count` rows of W and a basis Y of as many columns. */
static double complex generic_minor(spt_floquet_pencil *pencil, const double complex *basis,
                                    int count)
{
    const ptrdiff_t n = pencil->n;
    spt_conditions_clear(&pencil->scratch);
    for (ptrdiff_t i = 0; i < n; i++) {
        double complex *row = spt_conditions_add(&pencil->scratch);
        row[i] = i < count ? 0 : 1;
        for (ptrdiff_t j = 0; j < count && i < count; j++) {
            for (ptrdiff_t k = 0; k < n; k++) {
                row[j] += spt_times(pencil->matrices[GENERIC][i * n + k], basis[j * n + k]);
            }
        }
    }
    return cexp(spt_conditions_close(&pencil->scratch));
}

/* With [Y Y']^-1 = [L; L'], the conditions L' s = 0 say that s decays to the right. The spectral
 * projector Y' L' is analytic in z, and so is W Y' L'. Hence the gauge det(W Y'). */
bool spt_floquet_pencil_split(spt_floquet_pencil *pencil, const bool *inside, spt_gauge *gauge)
{
    const int n = pencil->n;
    double complex *const *m = pencil->matrices;
    pencil->inside = 0;
    for (int i = 0; i < n; i++) {
        pencil->inside += inside[i];
    }
    pencil->work += 2000 + (200 + 10.0 * n) * n * n;
    double complex *leftwards = m[BASES] + (ptrdiff_t)pencil->inside * n;
    if (!find_basis(pencil, inside, true, m[BASES]) ||
        !find_basis(pencil, inside, false, leftwards)) {
        return false;
    }
    gauge->one[SPT_RIGHTWARDS] = generic_minor(pencil, leftwards, n - pencil->inside);
    gauge->one[SPT_LEFTWARDS] = generic_minor(pencil, m[BASES], pencil->inside);
    memcpy(m[DUALS], m[BASES], (size_t)n * (size_t)n * sizeof *leftwards);
    if (LAPACKE_zgetf2_work(LAPACK_COL_MAJOR, n, n, m[DUALS], n, pencil->pivots) != 0) {
        return false;
    }
    gauge->both = 1;
    for (ptrdiff_t i = 0; i < n; i++) {
        gauge->both *= pencil->pivots[i] == i + 1 ? m[DUALS][i * (n + 1)] : -m[DUALS][i * (n + 1)];
    }
    return LAPACKE_zgetri_work(LAPACK_COL_MAJOR, n, m[DUALS], n, pencil->pivots, m[VECTORS],
                               work_size(n)) == 0;
}

void spt_floquet_pencil_conditions(const spt_floquet_pencil *pencil, spt_direction direction,
                                   spt_conditions *conditions)
{
    const ptrdiff_t n = pencil->n;
    const bool right = direction == SPT_RIGHTWARDS;
    for (ptrdiff_t i = right ? pencil->inside : 0; i < (right ? n : pencil->inside); i++) {
        double complex *row = spt_conditions_add(conditions);
        for (ptrdiff_t j = 0; j < n; j++) {
            row[j] = pencil->matrices[DUALS][j * n + i];
        }
    }
}

double spt_floquet_pencil_work(const spt_floquet_pencil *pencil)
{
    return pencil->work + pencil->relations.work;
}
