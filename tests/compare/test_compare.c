/* Comparisons over d and N. */
#include "compare/compare.h"
#include "support/jobs.h"
#include "support/samples.h"
#include "support/scratch.h"

static spt_status compare_nowhere(const spt_operator *op, const spt_options *options,
                                  spt_result **result, spt_error *error)
{
    return spt_compare(op, options, NULL, result, error);
}

static spt_status compare_here(const spt_operator *op, const spt_options *options,
                               spt_result **result, spt_error *error)
{
    return spt_compare(op, options, "rows", result, error);
}

static void the_hausdorff_distance_sees_into_holes(void **state)
{
    (void)state;
    spt_curves disc = {0};
    spt_curves ring = {0};
    double distance = 0;
    sample_circle(&disc, 0, 1.1, false);
    sample_circle(&ring, 0, 1, false);
    CHECK(spt_hausdorff(&ring, &disc, 1e-3, &distance));
    CHECK_NEAR(distance, 0.1, 3e-3);
    sample_circle(&ring, 0.1, 0.6, true);
    CHECK(spt_hausdorff(&disc, &ring, 1e-3, &distance));
    CHECK_NEAR(distance, 0.6, 1e-2);
    spt_curves_free(&disc);
    spt_curves_free(&ring);
}

/* The orders come from the levels alone, so a small region is enough. */
static void the_fish_converges_with_order_one_or_two(void **state)
{
    (void)state;
    spt_result *result = job_run(compare_nowhere, "fish",
                                 "eps 0.1 d 4,15 N 25,50,100,3200 bound quadratic,linear "
                                 "region 2,2.1,-0.2,-0.1 step 0.1 tol 0.01");
    const spt_comparison *comparison = &result->comparison;
    CHECK(comparison->row_count == 16 && comparison->complete && comparison->d_is_limit);
    CHECK(!comparison->rows[0].traced && strstr(comparison->rows[0].remark, "eps <= eta") != NULL);
    CHECK(comparison->fit_count == 2 && comparison->fits[1].to == 100);
    CHECK_NEAR(comparison->fits[0].order, 1, 0.05);
    CHECK_NEAR(comparison->fits[1].order, 2, 0.2);
    spt_result_free(result);
}

static void rows_of_the_shift_have_their_closed_forms(void **state)
{
    (void)state;
    spt_result *result = job_run(compare_nowhere, "shift", "eps 0.3 N 40,20,inf step 0.2");
    CHECK(!result->comparison.d_is_limit && result->comparison.rows[2].endless);
    for (int k = 0; k < 2; k++) {
        const spt_row *row = &result->comparison.rows[k];
        const double wave = pow(sin(M_PI / (20 * (k + 1) + 1)), 2);
        const double widths[2] = {sqrt(0.09 - wave), sqrt(pow(0.3 + row->delta, 2) - wave)};
        CHECK_NEAR(row->hausdorff, widths[1] - widths[0], 0.004);
        CHECK_NEAR(row->level.inner.area, 4 * M_PI * sqrt(1 - wave) * widths[0], 0.01);
    }
    spt_result_free(result);
}

static int stop_once_saved(const char *stage, double fraction, void *user)
{
    (void)stage;
    (void)fraction;
    return file_exists(user);
}

static void interrupt(const char *words, char *checkpoint)
{
    spt_error error;
    spt_result *result = NULL;
    spt_operator *op = job_operator("shift");
    spt_options *options = job_options(words);
    spt_options_on_progress(options, stop_once_saved, checkpoint);
    CHECK(compare_here(op, options, &result, &error) == SPT_CANCELLED && result == NULL);
    spt_options_free(options);
    spt_operator_free(op);
}

static void an_interrupted_comparison_goes_on_and_spares_an_earlier_result(void **state)
{
    (void)state;
    spt_error error;
    spt_result *saved = NULL;
    char in_place[] = "rows/result.json";
    char aside[] = "rows/unfinished/result.json";
    interrupt("eps 0.3 N 20,40,80 step 0.2", in_place);
    CHECK_OK(spt_result_read("rows", &saved, &error));
    CHECK(saved->comparison.row_count == 1 && !saved->comparison.complete);
    spt_result *result = job_run(compare_here, "shift", "eps 0.3 N 20,40,80 step 0.2");
    CHECK(result->comparison.rows[0].seconds == saved->comparison.rows[0].seconds);
    CHECK(result->comparison.row_count == 3);
    spt_result_free(saved);
    spt_result_free(result);

    char *before = file_read(in_place);
    interrupt("eps 0.4 N 20,40 step 0.2", aside);
    CHECK(file_has(in_place, before));
    CHECK_OK(spt_result_read("rows/unfinished", &saved, &error));
    result = job_run(compare_here, "shift", "eps 0.4 N 20,40 step 0.2");
    CHECK(result->comparison.rows[0].seconds == saved->comparison.rows[0].seconds);
    CHECK(result->comparison.rows[0].level.eps == 0.4 && !file_exists("rows/unfinished"));
    free(before);
    spt_result_free(saved);
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hausdorff_distance_sees_into_holes),
        cmocka_unit_test(the_fish_converges_with_order_one_or_two),
        cmocka_unit_test(rows_of_the_shift_have_their_closed_forms),
        SCRATCH_TEST(an_interrupted_comparison_goes_on_and_spares_an_earlier_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
