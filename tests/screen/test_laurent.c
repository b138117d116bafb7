/* What the symbol tells, against closed forms and dense SVD. */
#include "screen/laurent.h"
#include "support/oracle.h"

static spt_laurent laurent_of(const random_operator *op, int64_t n)
{
    spt_band band = random_band(op);
    spt_laurent laurent;
    CHECK(spt_laurent_make(&band, &band.layout.spans[0], n, &laurent));
    spt_band_free(&band);
    return laurent;
}

static double wave_bound(const spt_laurent *laurent, spt_laurent_view view, double complex z)
{
    return hypot(view.residual, cabs(z - view.centre)) + laurent->error;
}

static double complex symbol_at(const random_operator *op, double angle)
{
    double complex sum = 0;
    for (int k = -op->d; k <= op->d; k++) {
        sum += op->tails[1][0][RANDOM_D + k] * cexp(I * (k * angle));
    }
    return sum;
}

static void random_symbols_agree_with_sampling_and_dense_svd(void **state)
{
    (void)state;
    enum { SAMPLES = 4000 };
    uint64_t seed = 1;
    for (int k = 0; k < 60; k++) {
        const random_operator op = random_operator_make(LAURENT, 1 + k % RANDOM_D, &seed);
        const int64_t n = 1 + k * k / 30;
        const double complex z =
            symbol_at(&op, 7 * spt_random(&seed)) + pow(0.5, k % 7 - 1) * random_complex(&seed);
        double distance = INFINITY;
        double turns = 0;
        double complex last = symbol_at(&op, 0) - z;
        for (int i = 1; i <= SAMPLES; i++) {
            const double complex next = symbol_at(&op, 2 * M_PI * i / SAMPLES) - z;
            distance = fmin(distance, cabs(next));
            turns += carg(next / last) / (2 * M_PI);
            last = next;
        }
        spt_laurent laurent = laurent_of(&op, n);
        const spt_laurent_view view = spt_laurent_look(&laurent, z, 0);
        CHECK(view.distance <= distance);
        CHECK(view.distance >= 0.98 * distance - 0.005);
        CHECK_NEAR(view.winding, turns, 1e-6);
        CHECK(oracle_section(&op, false, (spt_range){0, n}, z) <= wave_bound(&laurent, view, z));
        spt_laurent_free(&laurent);
    }
}

/* The wave is a singular vector of n columns of the shift less z, where
 * sigma^2 = (1 - |z|)^2 + 4 |z| sin^2(pi / (2n + 2)). */
static void the_shift_is_resolved_down_to_rounding(void **state)
{
    (void)state;
    random_operator shift = {.d = 1, .lower = 1, .periods = {1, 1}};
    shift.tails[0][0][RANDOM_D + 1] = shift.tails[1][0][RANDOM_D + 1] = 1;
    for (int64_t n = 3; n < INT64_C(1) << 58; n = 97 * n) {
        spt_laurent laurent = laurent_of(&shift, n);
        for (int k = 1; k < 46; k++) {
            const double gap = ldexp(k % 2 == 0 ? 1 : -1, -k);
            const double complex z = (1 + gap) * cexp(I * (double)k);
            const double sigma = hypot(gap, 2 * sqrt(1 + gap) * sin(M_PI / (2 * (double)n + 2)));
            const spt_laurent_view view = spt_laurent_look(&laurent, z, 0);
            CHECK(view.distance <= fabs(gap));
            CHECK_NEAR(view.distance, fabs(gap), 0.02 * fabs(gap) + 8e-15);
            CHECK(view.winding == (gap < 0));
            const double level = (1 - 1e-6) * fabs(gap) - 8e-15;
            CHECK(spt_laurent_look(&laurent, z, level).distance >= level);
            CHECK(wave_bound(&laurent, view, z) >= sigma);
            CHECK_NEAR(wave_bound(&laurent, view, z), sigma, 1e-12 * sigma + 4e-15);
        }
        CHECK(spt_laurent_look(&laurent, cexp(I), 0).distance == 0);
        spt_laurent_free(&laurent);
    }
}

/* The curve of (t - 1)^6 / t^3 lingers at 0. */
static void a_curve_that_stalls_claims_nothing(void **state)
{
    (void)state;
    const double binomials[] = {1, -6, 15, -20, 15, -6, 1};
    random_operator op = {.d = 3, .lower = 3, .upper = 3, .periods = {1, 1}};
    for (int k = 0; k < 7; k++) {
        op.tails[0][0][RANDOM_D - 3 + k] = op.tails[1][0][RANDOM_D - 3 + k] = binomials[k];
    }
    spt_laurent laurent = laurent_of(&op, 1000);
    CHECK(spt_laurent_look(&laurent, 1e-13, 0).distance <= 1e-13);
    spt_laurent_free(&laurent);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_symbols_agree_with_sampling_and_dense_svd),
        cmocka_unit_test(the_shift_is_resolved_down_to_rounding),
        cmocka_unit_test(a_curve_that_stalls_claims_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
