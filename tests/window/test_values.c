/* F_l and F_u by every method, against the reference values and against dense SVD. */
#include "base/text.h"
#include "support/jobs.h"
#include "support/oracle.h"
#include "support/scratch.h"
#include "window/workspace.h"

static void check_row(const char *name, const double numbers[8])
{
    spt_operator *op = job_operator(name);
    for (int m = 0; spt_method_names[m] != NULL; m++) {
        spt_result *result =
            job_run_on(spt_eval, op, "d %g b %g N %g at %g%+gi method %s", numbers[0], numbers[1],
                       numbers[2], numbers[3], numbers[4], spt_method_names[m]);
        CHECK_NEAR(result->points[0].lower / numbers[5], 1, 1e-9);
        CHECK_NEAR(result->points[0].upper / numbers[6], 1, 1e-9);
        CHECK_NEAR(result->heading.delta / numbers[7], 1, 1e-9);
        spt_result_free(result);
    }
    spt_operator_free(op);
}

static void every_method_gives_the_reference_values(void **state)
{
    (void)state;
    char *table = file_read(SPT_SOURCE_DIR "/tests/data/reference.tsv");
    char *rest = NULL;
    int rows = 0;
    (void)strtok_r(table, "\n", &rest);
    for (const char *name = strtok_r(NULL, "\t", &rest); name != NULL;
         name = strtok_r(NULL, "\t", &rest), rows++) {
        const char *at = strtok_r(NULL, "\n", &rest);
        double numbers[8];
        for (int k = 0; k < 8; k++) {
            numbers[k] = spt_strtod(at, &at);
        }
        check_row(name, numbers);
    }
    CHECK(rows == 40);
    free(table);
}

static bool surely(spt_window_workspace *work, spt_side side, spt_function f, double complex z,
                   double tau, double precision)
{
    const spt_query query = {z, tau, f, side, precision, false, false};
    return spt_window_compare(work, &query).side == side;
}

static void check_point(spt_window_workspace *work, double complex z, const double expected[2])
{
    const spt_model *model = work->model;
    const double complex inward = spt_inward(&model->units, z);
    spt_values both;
    spt_window_values(work, &inward, 1, &(spt_request){.precision = 1e-11}, &both);
    const spt_value *values = both.of;
    for (spt_function f = SPT_F_L; f <= SPT_F_U; f++) {
        const double value = expected[f] * model->units.scale;
        CHECK_NEAR(values[f].value, value, 1e-11 * value + 2e-15);
        CHECK(values[f].low <= value && value <= values[f].high);
        for (int fine = 0; fine < 2; fine++) {
            const double precision = fine == 1 ? 0 : 1e-4;
            const double slack = 1.01 * spt_level_slack(model, cabs(inward), value, precision);
            CHECK(!surely(work, SPT_BELOW, f, inward, value, precision));
            CHECK(!surely(work, SPT_ABOVE, f, inward, value, precision));
            CHECK(surely(work, SPT_BELOW, f, inward, value + slack, precision));
            CHECK(value < 2 * slack ||
                  surely(work, SPT_ABOVE, f, inward, value - slack, precision));
        }
    }
}

static void check_methods(const random_operator *r, spt_windows windows, double complex z)
{
    spt_error error;
    double expected[2];
    oracle_values(r, windows.b, (int)windows.blocks, windows.offset, z, expected);
    spt_band band = random_band(r);
    spt_model model;
    CHECK_OK(spt_model_make(&band, 0, &model, &error));
    const spt_method last = windows.method;
    for (windows.method = SPT_AUTO; windows.method <= last; windows.method++) {
        spt_window_workspace work;
        CHECK_OK(spt_model_set_windows(&model, &windows, &error));
        CHECK(spt_window_workspace_allocate(&work, &model));
        check_point(&work, z, expected);
        spt_window_workspace_free(&work);
    }
    spt_model_free(&model);
    spt_band_free(&band);
}

static void random_operators_of_every_class_agree_with_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int k = 0; k < 12 * CLASSES; k++) {
        const int d = 1 + k / CLASSES % 5;
        const random_operator r = random_operator_make((operator_class)(k % CLASSES), d, &seed);
        const int b = d + (int)(3 * spt_random(&seed));
        const int64_t blocks = 1 + (int64_t)(24 * spt_random(&seed)) / b;
        const int offset = k % 5 == 0 ? (int)(b * spt_random(&seed)) : -1;
        check_methods(&r, (spt_windows){b, blocks, offset, SPT_QR}, 2 * random_complex(&seed));
    }
}

/* Where the symbol winds round z, the values fall exponentially with the window's length. */
static void values_too_small_for_the_screen_are_right_too(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int k = 0; k < 12; k++) {
        random_operator r = random_operator_make(k % 2 == 0 ? HALF_LINE : TWO_SIDED, 2, &seed);
        r.upper = r.lower = 2;
        for (int j = 0; j < RANDOM_PERIOD; j++) {
            r.tails[1][j][RANDOM_D + (k % 4 < 2 ? 1 : -1)] += 3;
        }
        check_methods(&r, (spt_windows){2 + k % 3, 6 + k, -1, SPT_QH}, random_complex(&seed));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_gives_the_reference_values),
        cmocka_unit_test(random_operators_of_every_class_agree_with_dense_svd),
        cmocka_unit_test(values_too_small_for_the_screen_are_right_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
