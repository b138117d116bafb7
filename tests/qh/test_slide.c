/* A sliding window: its sides, its values, and the drift of a recycled factor. */
#include "qh/shift.h"
#include "qh/slide.h"
#include "support/oracle.h"

typedef struct fixture {
    random_operator r;
    spt_band bands[2];
    spt_pencil pencils[2];
} fixture;

/* About the norm of B - z, and at least that of a column. */
static double ceiling(const random_operator *r, double complex z)
{
    double most = 0;
    for (int64_t j = -60; j < 60; j++) {
        double sum = 0;
        for (int64_t i = j - r->d; i <= j + r->d; i++) {
            sum += cabs(random_entry(r, i, j)) + cabs(random_entry(r, j, i));
        }
        most = fmax(most, sum / 2);
    }
    return 1.5 * most + cabs(z);
}

static void set_up(fixture *f, int k, int d, uint64_t *seed)
{
    spt_error error;
    f->r = random_operator_make((operator_class)(k % CLASSES), d, seed);
    f->bands[0] = random_band(&f->r);
    CHECK_OK(spt_band_transform(&f->bands[0], 0, 1, true, &f->bands[1], &error));
    const double complex z = (1 + k % 4) * random_complex(seed);
    f->pencils[0] = (spt_pencil){&f->bands[0], &f->bands[1], z, ceiling(&f->r, z)};
    f->pencils[1] = (spt_pencil){&f->bands[1], &f->bands[0], conj(z), f->pencils[0].ceiling};
}

static void tear_down(fixture *f)
{
    spt_band_free(&f->bands[0]);
    spt_band_free(&f->bands[1]);
}

static spt_slide slide_for(const fixture *f, const spt_evaluator_type *type, ptrdiff_t n)
{
    return (spt_slide){
        .type = type,
        .size = {.kernels = spt_kernels_best(), .n = n, .width = spt_pencil_width(&f->bands[0])}};
}

/* The levels lie just beside the windows' own values, so that sides alternate. */
static void each_window_is_on_the_side_that_dense_svd_gives(void **state)
{
    (void)state;
    enum { WINDOWS = 70 };
    uint64_t seed = 1;
    for (int k = 0; k < 4 * CLASSES; k++) {
        fixture f;
        set_up(&f, k, 1 + k % 5, &seed);
        const int64_t n = k < CLASSES ? 1 + k : k;
        double sigma[WINDOWS];
        for (int64_t i = 0; i < WINDOWS; i++) {
            sigma[i] = oracle_section(&f.r, false, (spt_range){i + 1 - n, i + 1}, f.pencils[0].z);
        }
        const double whole =
            oracle_section(&f.r, false, (spt_range){1 - n, WINDOWS}, f.pencils[0].z);
        spt_slide slide = slide_for(&f, &spt_evaluator_qh_modelled, n);
        for (int level = 0; level < 8; level++) {
            const double tau = fabs(sigma[(5 * level) % WINDOWS] + (level % 2 ? 1e-12 : -1e-12));
            spt_slide_aim(&slide, &f.pencils[0], tau);
            const bool passes = spt_slide_passes(&slide, (spt_range){1 - n, WINDOWS + 1 - n});
            CHECK(fabs(whole - tau) < 3e-13 || passes == (whole > tau));
            for (int64_t i = 0; i < WINDOWS; i += 1 + level / 3) {
                const spt_side side =
                    (k % 3 == 0 ? spt_slide_test : spt_slide_compare)(&slide, i + 1 - n);
                CHECK(fabs(sigma[i] - tau) < 3e-14 ||
                      side == (sigma[i] > tau ? SPT_ABOVE : SPT_BELOW));
            }
        }
        spt_slide_free(&slide);
        tear_down(&f);
    }
}

static void check_values(const fixture *f, spt_slide *slide, int b, int offset,
                         const double expected[2])
{
    const int64_t n = slide->size.n;
    const spt_range starts = {f->r.half_line ? 1 - b : -n - 100, 140};
    const spt_window_run runs[] = {{f->pencils[0], starts}, {f->pencils[1], starts}};
    spt_interval values[2];
    spt_slide_values(slide, runs, 2, b, offset, 1e-15, values);
    const double tie = fmax(SPT_VALUE_PRECISION * expected[1], 1e-15);
    for (int i = 0; i < 2; i++) {
        CHECK(values[i].low <= expected[i] + 2e-14 && expected[i] - 2e-14 <= values[i].high);
        CHECK(values[i].high - values[i].low <= 3 * tie);
    }
    spt_slide_free(slide);
}

static void values_enclose_those_of_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int k = 0; k < 5 * CLASSES; k++) {
        fixture f;
        set_up(&f, k, 1 + k % 5, &seed);
        const int b = f.r.d + k % 2;
        const int blocks = 1 + k / CLASSES;
        const int offset = k % 7 == 0 ? b - 1 : -1;
        double expected[2];
        oracle_values(&f.r, b, blocks, offset, f.pencils[0].z, expected);
        spt_slide slide = slide_for(&f, &spt_evaluator_qh, (ptrdiff_t)b * blocks);
        check_values(&f, &slide, b, offset, expected);
        tear_down(&f);
    }
}

static void a_recycled_factor_drifts_less_than_is_allowed_for(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int k = 0; k < 4 * CLASSES; k++) {
        fixture f;
        set_up(&f, k, 1 + k % 3, &seed);
        const int64_t n = k < 3 * CLASSES ? 25 : 300;
        const int64_t last = f.r.half_line ? 2 * n : -n / 4;
        const double room = spt_qh_drift(&f.pencils[0], n) / 2;
        spt_slide slide = slide_for(&f, &spt_evaluator_qh, n);
        spt_slide_aim(&slide, &f.pencils[0], 0);
        CHECK(spt_slide_visit(&slide, last));
        spt_interval fresh = slide.type->value(slide.state, room / 8);
        while (fresh.high - fresh.low > room / 4) {
            const double tau = (fresh.low + fresh.high) / 2;
            *(slide.type->compare(slide.state, tau) == SPT_BELOW ? &fresh.high : &fresh.low) = tau;
        }
        for (int64_t start = last - 2 * n; start <= last; start++) {
            CHECK(spt_slide_visit(&slide, start));
        }
        CHECK(fresh.low < room || slide.type->compare(slide.state, fresh.low - room) == SPT_ABOVE);
        CHECK(slide.type->compare(slide.state, fresh.high + room) == SPT_BELOW);
        spt_slide_free(&slide);
        tear_down(&f);
    }
}

static void a_pencil_that_is_not_finite_leaves_all_unsure(void **state)
{
    (void)state;
    uint64_t seed = 4;
    fixture f;
    set_up(&f, TWO_SIDED, 2, &seed);
    f.pencils[0].z = NAN;
    spt_slide slide = slide_for(&f, &spt_evaluator_qh, 8);
    spt_slide_aim(&slide, &f.pencils[0], 0.1);
    CHECK(!spt_slide_passes(&slide, (spt_range){0, 5}));
    CHECK(spt_slide_compare(&slide, 0) == SPT_UNSURE && spt_slide_compare(&slide, 1) == SPT_UNSURE);
    spt_interval values[2];
    spt_slide_values(&slide, &(spt_window_run){f.pencils[0], {0, 9}}, 1, 2, -1, 1e-15, values);
    CHECK(values[0].low == 0 && isinf(values[0].high) && isinf(values[1].high));
    spt_slide_free(&slide);
    tear_down(&f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_window_is_on_the_side_that_dense_svd_gives),
        cmocka_unit_test(values_enclose_those_of_dense_svd),
        cmocka_unit_test(a_recycled_factor_drifts_less_than_is_allowed_for),
        cmocka_unit_test(a_pencil_that_is_not_finite_leaves_all_unsure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
