/* The factorization Q A = H of a sliding window, and the evaluators built on it. */
#include "qh/evaluator.h"
#include "qh/givens.h"
#include "qh/shift.h"
#include "support/oracle.h"

typedef struct fixture {
    random_operator r;
    spt_band band, adjoint;
    spt_pencil pencil;
} fixture;

static void set_up(fixture *f, operator_class kind, int d, uint64_t *seed)
{
    spt_error error;
    f->r = random_operator_make(kind, d, seed);
    f->band = random_band(&f->r);
    CHECK_OK(spt_band_transform(&f->band, 0, 1, true, &f->adjoint, &error));
    f->pencil = (spt_pencil){&f->band, &f->adjoint, random_complex(seed), 30};
}

static void tear_down(fixture *f)
{
    spt_band_free(&f->band);
    spt_band_free(&f->adjoint);
}

/* Applies the stored rotations to column j of the window, and compares that with H. */
static void check_column(const fixture *f, const spt_qh *qh, ptrdiff_t j)
{
    spt_planar column;
    CHECK(spt_planar_allocate(&column, qh->n + qh->w));
    for (ptrdiff_t i = 0; i < qh->n + qh->w; i++) {
        const int64_t row = qh->start - f->band.upper + i;
        spt_planar_set(column, i,
                       random_entry(&f->r, row, qh->start + j) -
                           (row == qh->start + j ? f->pencil.z : 0));
    }
    for (ptrdiff_t t = qh->w - 1; t >= 1; t--) {
        CHECK(spt_qh_first(qh, t) >= 1);
        for (ptrdiff_t i = spt_qh_first(qh, t); i < t + qh->n; i++) {
            const spt_rotation g = spt_qh_rotation(qh, t, i);
            CHECK_NEAR(g.cr * g.cr + g.ci * g.ci + g.sr * g.sr + g.si * g.si, 1, 2e-15);
            spt_rotate_pair(g, spt_planar_at(column, i));
        }
    }
    for (ptrdiff_t i = 0; i < qh->n + qh->w; i++) {
        const bool in_band = i <= j + 1 && j <= i + qh->w - 1;
        const bool stored = i <= qh->n && i - 2 <= j && j <= i + qh->w;
        const double complex h = stored ? spt_planar_get(spt_qh_entry(qh, i, j), 0) : 0;
        CHECK_NEAR(cabs(spt_planar_get(column, i) - h), 0, 1e-13);
        CHECK(in_band || cabs(h) < 1e-13);
    }
    spt_planar_free(&column);
}

static void q_times_a_is_a_banded_hessenberg_matrix_at_every_step(void **state)
{
    (void)state;
    uint64_t seed = 1;
    const int lengths[] = {1, 2, 5, 19};
    for (int k = 0; k < 4 * RANDOM_D; k++) {
        fixture f;
        set_up(&f, k % 2 == 0 ? TWO_SIDED : TWO_IMPURITIES, 1 + k / 4, &seed);
        spt_qh qh;
        CHECK(spt_qh_allocate(&qh, k % 3 == 0 ? spt_kernels_plain() : spt_kernels_best(),
                              lengths[k % 4], spt_pencil_width(&f.band)));
        spt_qh_start(&qh, &f.pencil, -40);
        for (int step = 0; step < 150; step++) {
            for (ptrdiff_t j = 0; j < qh.n; j++) {
                check_column(&f, &qh, j);
            }
            spt_qh_shift(&qh);
        }
        spt_qh_free(&qh);
        tear_down(&f);
    }
}

/* R is unique up to the phases of its rows, and both routes make its diagonal positive. */
static void five_thousand_shifts_do_not_drift_from_a_fresh_qr(void **state)
{
    (void)state;
    enum { N = 40 };
    uint64_t seed = 2;
    for (int d = 1; d <= RANDOM_D; d += RANDOM_D - 1) {
        fixture f;
        set_up(&f, PERIODIC, d, &seed);
        const ptrdiff_t w = spt_pencil_width(&f.band);
        spt_qh qh;
        spt_triangle recycled;
        spt_triangle fresh;
        CHECK(spt_qh_allocate(&qh, spt_kernels_best(), N, w));
        CHECK(spt_triangle_allocate(&recycled, N, w) && spt_triangle_allocate(&fresh, N, w));
        spt_qh_start(&qh, &f.pencil, -2500);
        for (int step = 1; step <= 5000; step++) {
            spt_qh_shift(&qh);
            if (step % 500 == 0) {
                spt_qh_triangle(&qh, &recycled);
                spt_pencil_factor(&f.pencil, qh.kernels, (spt_range){qh.start, qh.start + N},
                                  qh.scratch, &fresh);
                for (ptrdiff_t i = 0; i < N * fresh.stride; i++) {
                    CHECK_NEAR(cabs(spt_planar_get(recycled.entries, i) -
                                    spt_planar_get(fresh.entries, i)),
                               0, 1e-12);
                }
            }
        }
        spt_planar_free(&recycled.entries);
        spt_planar_free(&fresh.entries);
        spt_qh_free(&qh);
        tear_down(&f);
    }
}

static const spt_evaluator_type *const TYPES[] = {&spt_evaluator_qh, &spt_evaluator_qh_timed,
                                                  &spt_evaluator_qh_modelled, &spt_evaluator_qr,
                                                  &spt_evaluator_svd};

static void check_slide(const fixture *f, const spt_evaluator_type *type, ptrdiff_t n)
{
    void *evaluator = type->allocate(
        &(spt_evaluator_size){.kernels = spt_kernels_best(), n, spt_pencil_width(&f->band)});
    CHECK(evaluator != NULL);
    for (int64_t start = 1 - n; start < 12; start++) {
        const spt_range window = {start, start + n};
        const double expected = oracle_section(&f->r, false, window, f->pencil.z);
        type->visit(evaluator, &f->pencil, window, start > 1 - n);
        const spt_interval value = type->value(evaluator, 1e-15);
        CHECK(value.low <= expected + 2e-14 && expected - 2e-14 <= value.high);
        CHECK(value.high - value.low <= fmax(SPT_VALUE_PRECISION * value.high, 1e-15));
        CHECK(expected < 3e-14 || type->compare(evaluator, expected - 2e-14) == SPT_ABOVE);
        CHECK(type->compare(evaluator, expected + 2e-14) == SPT_BELOW);
    }
    type->free(evaluator);
}

static void every_evaluator_agrees_with_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int k = 0; k < 3 * CLASSES; k++) {
        fixture f;
        set_up(&f, (operator_class)(k % CLASSES), 1 + k % 5, &seed);
        for (size_t t = 0; t < SPT_COUNT(TYPES); t++) {
            check_slide(&f, TYPES[t], k < CLASSES ? 1 : k + 6);
        }
        tear_down(&f);
    }
}

/* The first column of the backward shift on the half-line is zero. */
static void a_zero_on_the_diagonal_of_r_is_an_ordinary_answer(void **state)
{
    (void)state;
    spt_error error;
    fixture f = {.r = {.d = 1, .upper = 1, .half_line = true, .periods = {1, 1}}};
    f.r.tails[1][0][RANDOM_D - 1] = 1;
    f.band = random_band(&f.r);
    CHECK_OK(spt_band_transform(&f.band, 0, 1, true, &f.adjoint, &error));
    f.pencil = (spt_pencil){&f.band, &f.adjoint, 0, 1};
    CHECK(oracle_section(&f.r, false, (spt_range){0, 5}, 0) == 0);
    for (size_t t = 0; t < SPT_COUNT(TYPES); t++) {
        check_slide(&f, TYPES[t], 5);
    }
    tear_down(&f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(q_times_a_is_a_banded_hessenberg_matrix_at_every_step),
        cmocka_unit_test(five_thousand_shifts_do_not_drift_from_a_fresh_qr),
        cmocka_unit_test(every_evaluator_agrees_with_dense_svd),
        cmocka_unit_test(a_zero_on_the_diagonal_of_r_is_an_ordinary_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
