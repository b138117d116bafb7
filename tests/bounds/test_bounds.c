/* delta, the quadratic bound, the search region and the index, against their definitions. */
#include "bounds/dense.h"
#include "bounds/region.h"
#include "bounds/symbol.h"
#include "bounds/window_error.h"
#include "support/oracle.h"

enum { TRIALS = 4 * CLASSES, FAR = 70 };

static random_operator trial_operator(int k, uint64_t *seed)
{
    return random_operator_make((operator_class)(k % CLASSES), 1 + k / CLASSES, seed);
}

static double block_norm(const random_operator *r, int64_t row, int64_t column, int order)
{
    double complex *block = spt_dense_allocate(order);
    CHECK(block != NULL);
    for (int i = 0; i < order * order; i++) {
        block[i] = random_entry(r, row + i % order, column + i / order);
    }
    double largest = 0;
    double least = 0;
    dense_extremes(block, order, order, &largest, &least);
    free(block);
    return largest;
}

static void the_coupling_is_that_of_whole_blocks(void **state)
{
    (void)state;
    spt_error error;
    uint64_t seed = 1;
    for (int k = 0; k < TRIALS; k++) {
        const random_operator r = trial_operator(k, &seed);
        spt_band band = random_band(&r);
        const int b = r.d + k % 3;
        double worst = 0;
        double coupling = 0;
        for (int c = 0; c < b; c++) {
            double norms[2] = {0, 0};
            for (int64_t cut = c - 10 * b; cut < FAR + 10 * b; cut += b) {
                norms[0] = fmax(norms[0], block_norm(&r, cut, cut - b, b));
                norms[1] = fmax(norms[1], block_norm(&r, cut - b, cut, b));
            }
            CHECK_OK(spt_block_coupling(&band, b, c, &coupling, &error));
            CHECK_NEAR(coupling, norms[0] + norms[1], 1e-13);
            worst = fmax(worst, coupling);
        }
        CHECK_OK(spt_block_coupling(&band, b, -1, &coupling, &error));
        CHECK(coupling == worst);
        spt_band_free(&band);
    }
}

static double wave(int n, int i)
{
    return i >= 1 && i <= n ? sin(M_PI * i / (n + 1)) * sqrt(2.0 / (n + 1)) : 0;
}

static void beta_and_gamma_are_their_sums(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int k = 0; k < TRIALS; k++) {
        const random_operator r = trial_operator(k, &seed);
        const int n = k % 4 == 0 ? 1 + k / 4 : 7 * k;
        spt_quadratic expected = {0, 0};
        for (int j = -r.d; j <= r.d; j++) {
            double alpha = 0;
            double square = 0;
            for (int i = -FAR; i < FAR + n; i++) {
                alpha = fmax(alpha, cabs(random_entry(&r, i + j, i)));
                square += pow(wave(n, i) - wave(n, i - j), 2);
            }
            expected.gamma += alpha * sqrt(square);
            expected.beta += alpha * square / 2;
        }
        spt_band band = random_band(&r);
        const spt_quadratic bound = spt_quadratic_make(&band, n);
        CHECK_NEAR(bound.gamma / expected.gamma, 1, 1e-12);
        CHECK_NEAR(bound.beta / expected.beta, 1, 1e-12);
        CHECK_NEAR(spt_quadratic_floor(bound, 0.3 + spt_quadratic_excess(bound, 0.3)), 0.3, 1e-12);
        spt_band_free(&band);
    }
}

static void no_section_gets_below_the_distance_to_the_box(void **state)
{
    (void)state;
    spt_error error;
    uint64_t seed = 3;
    for (int k = 0; k < TRIALS; k++) {
        const random_operator r = trial_operator(k, &seed);
        spt_band band = random_band(&r);
        const double norm = spt_band_norm(&band, 0);
        CHECK(block_norm(&r, -20, -20, FAR + 20) <= norm);
        spt_box box;
        CHECK_OK(spt_band_box(&band, norm, &box, &error));
        for (int turn = 0; turn < 4; turn++) {
            /* From far off, the lower norm is the distance to the numerical range. */
            const double complex z = 100 * cpow(I, turn);
            CHECK(!oracle_long_below(&r, 400, z, spt_box_distance(box, z)));
            CHECK(oracle_long_below(&r, 400, z, spt_box_distance(box, z) + norm / 20 + 0.2));
        }
        spt_band_free(&band);
    }
}

static void the_symbols_curves_are_in_the_spectrum(void **state)
{
    (void)state;
    spt_error error;
    uint64_t seed = 4;
    for (int k = 0; k < 2 * CLASSES; k++) {
        const random_operator r = trial_operator(k, &seed);
        spt_band band = random_band(&r);
        spt_symbol symbol;
        CHECK_OK(spt_symbol_make(&band, &symbol, &error));
        CHECK((int)symbol.curves.count ==
              r.periods[1] + (k % CLASSES == TWO_SIDED ? r.periods[0] : 0));
        for (size_t c = 0; c < symbol.curves.count; c++) {
            CHECK(oracle_long_below(&r, 1000, symbol.curves.at[c].points.at[100 + k], 0.02));
        }
        spt_symbol_free(&symbol);
        spt_band_free(&band);
    }
}

static void a_filled_triangle_is_in_the_spectrum(void **state)
{
    (void)state;
    spt_error error;
    uint64_t seed = 5;
    int filled[2] = {0, 0};
    for (int k = 0; k < 24; k++) {
        random_operator r = random_operator_make(k % 2 == 0 ? HALF_LINE : TWO_SIDED, 3, &seed);
        r.periods[0] = k < 12 ? 1 : 1 + k % 3;
        r.periods[1] = k < 12 ? 1 : 2 + k / 2 % 2;
        spt_band band = random_band(&r);
        spt_symbol symbol;
        CHECK_OK(spt_symbol_make(&band, &symbol, &error));
        for (int trial = 0; trial < 40; trial++) {
            const double complex z = 1.5 * random_complex(&seed);
            const double complex corners[3] = {z, z + 0.2, z + 0.2 * cexp(I * M_PI / 3)};
            for (int c = 0; c < 3 && spt_symbol_fills(&symbol, corners); c++, filled[k >= 12]++) {
                CHECK(oracle_long_below(&r, 500, corners[c], 0.02));
            }
        }
        spt_symbol_free(&symbol);
        spt_band_free(&band);
    }
    CHECK(filled[0] > 100 && filled[1] > 50);
}

/* With one very weak link, the Floquet matrix is nearly singular at every angle. The spectrum
 * is the disc of radius 1e-4^(1/3) = 0.0464. */
static void a_weak_link_leaves_a_small_disc(void **state)
{
    (void)state;
    spt_error error;
    random_operator r = {.d = 1, .lower = 1, .half_line = true, .periods = {3, 3}};
    r.tails[1][0][RANDOM_D + 1] = r.tails[1][1][RANDOM_D + 1] = 1;
    r.tails[1][2][RANDOM_D + 1] = 1e-4;
    spt_band band = random_band(&r);
    spt_symbol symbol;
    CHECK_OK(spt_symbol_make(&band, &symbol, &error));
    const double complex corners[3] = {0, 1e-9, 1e-9 * cexp(I * M_PI / 3)};
    const double complex astride[3] = {0.04, 0.047, 0.04 + 0.007 * cexp(I * M_PI / 3)};
    CHECK(spt_symbol_fills(&symbol, corners) && !spt_symbol_fills(&symbol, astride));
    spt_symbol_free(&symbol);
    spt_band_free(&band);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_coupling_is_that_of_whole_blocks),
        cmocka_unit_test(beta_and_gamma_are_their_sums),
        cmocka_unit_test(no_section_gets_below_the_distance_to_the_box),
        cmocka_unit_test(the_symbols_curves_are_in_the_spectrum),
        cmocka_unit_test(a_filled_triangle_is_in_the_spectrum),
        cmocka_unit_test(a_weak_link_leaves_a_small_disc),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
