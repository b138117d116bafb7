/* Grids of values, and the contours drawn through them. */
#include "grid/contour.h"
#include "support/jobs.h"
#include "support/oracle.h"

static void values_agree_with_dense_svd_to_four_digits(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int kind = 0; kind < CLASSES; kind++) {
        const random_operator r = random_operator_make((operator_class)kind, 2, &seed);
        spt_operator *op = random_operator_build(&r);
        spt_result *result = job_run_on(spt_grid, op, "size 27,3 N 6 region -2,2,-1,1");
        for (int i = 0; i < 27 * 3; i += 4) {
            double expected[2];
            oracle_values(&r, 2, 6, -1, spt_result_grid_point(result, i % 27, i / 27), expected);
            CHECK_NEAR(result->grid.lower[i], expected[0], 1e-4 * expected[0] + result->grid.floor);
            CHECK_NEAR(result->grid.upper[i], expected[1], 1e-4 * expected[1] + result->grid.floor);
        }
        spt_result_free(result);
        spt_operator_free(op);
    }
}

static void values_are_resolved_down_to_the_floor(void **state)
{
    (void)state;
    spt_result *grid =
        job_run(spt_grid, "whale-toeplitz", "size 30,2 N 40 eps 1e-8 region -12,12,0,4");
    CHECK(grid->grid.floor == 1e-9);
    int tiny = 0;
    int zero = 0;
    for (int i = 0; i < 30; i++) {
        spt_result *point = job_run(spt_eval, "whale-toeplitz", "N 40 at %.17g",
                                    creal(spt_result_grid_point(grid, i, 0)));
        const double value = point->points[0].upper;
        CHECK_NEAR(grid->grid.upper[i], value < 1e-9 ? 0 : value, 1e-4 * value);
        tiny += value > 1e-9 && value < 1e-6;
        zero += value < 1e-9;
        spt_result_free(point);
    }
    CHECK(tiny > 0 && zero > 0);
    spt_result_free(grid);

    /* At any length: the values are the distances from the spectrum [-2, 2]. */
    grid = job_run(spt_grid, "diagonals: {1: [1, -1], -1: [-1, 1]}",
                   "size 3,5 eps 1e-9 region -1,1,0,4e-9");
    for (int i = 0; i < 15; i++) {
        const double distance = cimag(spt_result_grid_point(grid, i % 3, i / 3));
        CHECK_NEAR(grid->grid.lower[i], distance, 1e-4 * distance);
    }
    spt_result_free(grid);
}

static void the_shifts_contours_are_annuli(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_grid, "shift", "size 60,50 eps 0.3 N inf");
    check_pieces(&result->levels[0].inner, 1, 1);
    CHECK_NEAR(result->levels[0].outer.area, 4 * M_PI * 0.3, 0.01);
    spt_result_free(result);
}

static void contours_part_the_negative_samples_from_the_rest(void **state)
{
    (void)state;
    enum { NX = 13, NY = 9 };
    uint64_t seed = 2;
    for (int trial = 0; trial < 20; trial++) {
        double values[NX * NY];
        for (int i = 0; i < NX * NY; i++) {
            values[i] = spt_random(&seed) - 0.5;
        }
        spt_set set = {0};
        CHECK(spt_contour(values, NX, NY, (spt_box){0, NX - 1, 0, NY - 1}, &set));
        for (int y = 1; y < NY - 1; y++) {
            for (int x = 1; x < NX - 1; x++) {
                CHECK(spt_curves_contain(&set.curves, CMPLX(x, y)) == (values[y * NX + x] < 0));
            }
        }
        CHECK(set.area > 0 && !set.curves.at[0].hole);
        spt_set_free(&set);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_agree_with_dense_svd_to_four_digits),
        cmocka_unit_test(values_are_resolved_down_to_the_floor),
        cmocka_unit_test(the_shifts_contours_are_annuli),
        cmocka_unit_test(contours_part_the_negative_samples_from_the_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
