/* Section tests are right outside their margin. */
#include "screen/screen.h"
#include "support/oracle.h"

typedef struct rig {
    spt_gram gram;
    spt_screen screen;
} rig;

static void set_up(rig *r, const random_operator *op, const spt_kernels *kernels)
{
    spt_error error;
    spt_band band = random_band(op);
    spt_band adjoint;
    CHECK_OK(spt_band_transform(&band, 0, 1, true, &adjoint, &error));
    CHECK_OK(spt_gram_make(&band, &adjoint, &r->gram, &error));
    CHECK(spt_screen_allocate(&r->screen, &r->gram, kernels));
    spt_band_free(&band);
    spt_band_free(&adjoint);
}

static void tear_down(rig *r)
{
    spt_screen_free(&r->screen);
    spt_gram_free(&r->gram);
}

/* The margin is a worst case, so a tenth of it is room enough. Returns the failure above it. */
static spt_failure check_both_sides(rig *r, spt_kind kind, spt_range columns, double complex z,
                                    double square)
{
    const double margin = spt_gram_margin(&r->gram, cabs(z)) / 10;
    spt_failure failure;
    spt_screen_aim(&r->screen, z, square - margin);
    CHECK(spt_screen_section(&r->screen, kind, columns, &failure));
    spt_screen_aim(&r->screen, z, square + margin);
    CHECK(!spt_screen_section(&r->screen, kind, columns, &failure));
    CHECK(columns.lo <= failure.columns.lo && failure.columns.hi <= columns.hi);
    return failure;
}

static void sections_agree_with_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int k = 0; k < 10 * CLASSES; k++) {
        const random_operator op =
            random_operator_make((operator_class)(k % CLASSES), 1 + k / CLASSES % RANDOM_D, &seed);
        rig r;
        set_up(&r, &op, k % 5 == 0 ? spt_kernels_plain() : spt_kernels_best());
        for (int trial = 0; trial < 4; trial++) {
            const int64_t lo = (int64_t)(100 * pow(spt_random(&seed), 2)) - (op.half_line ? 0 : 70);
            const spt_range columns = {lo, lo + 1 + (int64_t)(130 * spt_random(&seed))};
            const double complex z = 2 * random_complex(&seed);
            const bool adjoint = trial % 2 == 1;
            const double sigma = oracle_section(&op, adjoint, columns, z);
            for (int far = 0; far < 2; far++) {
                spt_failure failure = check_both_sides(&r, adjoint, columns, z, sigma * sigma);
                spt_screen_aim(&r.screen, z, pow(sigma + far * 0.1, 2) + 1e-9);
                CHECK(!spt_screen_section(&r.screen, adjoint, columns, &failure));
                CHECK(oracle_section(&op, adjoint, failure.columns, z) < sigma + far * 0.1 + 1e-4);
            }
        }
        tear_down(&r);
    }
}

/* n columns of the shift less z have sigma^2 = (1 - |z|)^2 + 4 |z| sin^2(pi / (2n + 2)). */
static void doubling_meets_the_closed_form_at_any_length(void **state)
{
    (void)state;
    random_operator shift = {.d = 1, .lower = 1, .periods = {1, 1}};
    shift.tails[0][0][RANDOM_D + 1] = shift.tails[1][0][RANDOM_D + 1] = 1;
    rig r;
    set_up(&r, &shift, spt_kernels_best());
    for (int64_t n = 3; n < INT64_C(1) << 58; n = 5 * n + 1) {
        for (int k = 0; k < 4; k++) {
            const double complex z = (0.5 + k / 4.0) * cexp(I * (k + 1.0));
            const double wave = sin(M_PI / (2 * (double)n + 2));
            check_both_sides(&r, SPT_DIRECT, (spt_range){-n / 3, n - n / 3}, z,
                             pow(1 - cabs(z), 2) + 4 * cabs(z) * wave * wave);
        }
    }
    tear_down(&r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sections_agree_with_dense_svd),
        cmocka_unit_test(doubling_meets_the_closed_form_at_any_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
