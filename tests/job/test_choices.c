/* Defaults, --gap, and options that make no sense together. */
#include "base/text.h"
#include "support/jobs.h"

static double gap_of(const spt_result *result)
{
    return result->levels[0].outer.level - result->levels[0].inner.level;
}

static void d_and_n_are_the_least_that_will_do(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_info, "fish", "eps 0.1,0.5 bound linear");
    const spt_heading *heading = &result->heading;
    CHECK(heading->d == 12 && heading->b == 12 && heading->delta <= 0.05);
    spt_result *shorter = job_run(spt_info, "fish", "eps 0.1 N %d", (int)heading->blocks - 1);
    CHECK(shorter->heading.delta > 0.05 && heading->tol == heading->step / 100);
    spt_result_free(shorter);
    spt_result_free(result);

    result = job_run(spt_info, "whale-toeplitz", "eps 1e-9 d 4");
    CHECK(result->heading.delta <= 5e-10 && result->note_count == 0);
    spt_result_free(result);
    result = job_run(spt_info, "whale-toeplitz", "eps 1e-9 method qh");
    CHECK(has_note(result, "N is capped"));
    spt_result_free(result);
}

static void with_no_option_the_levels_are_a_hundredth_of_eps_apart(void **state)
{
    (void)state;
    const char *const names[] = {"fish", "fish-whale", "rational", "whale-toeplitz", "periodic"};
    for (size_t k = 0; k < 3 * SPT_COUNT(names); k++) {
        const double eps = pow(1e-4, (double)(k % 3)) / 10;
        spt_result *result = job_run(spt_info, names[k / 3], "eps %g,1", eps);
        CHECK(result->heading.bound == SPT_QUADRATIC && result->note_count == 0);
        CHECK(gap_of(result) <= eps / 100);
        CHECK(k > 0 || result->heading.d == 14);
        spt_result_free(result);
    }
    spt_result *result = job_run(spt_info, "cusp", "eps 0.1");
    CHECK(has_note(result, "d is capped") && has_note(result, "times as long"));
    spt_result_free(result);
    /* A far diagonal cannot be cut. */
    result = job_run(spt_info, "diagonals: {1: 1, -90: 1}", "eps 0.1");
    CHECK(result->heading.d == 90 && result->note_count == 0);
    spt_result_free(result);
    result = job_run(spt_eval, "fish", "at 2.17+1.59i");
    CHECK(result->points[0].norm_high < (1 + 1e-4) * result->points[0].norm_low);
    spt_result_free(result);
}

static void an_empty_inner_set_names_the_d_that_helps(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_trace, "rational", "eps 0.1 d 2 N 20 step 0.3");
    CHECK(result->levels[0].inner.curves.count == 0 && result->levels[0].outer.area > 0);
    CHECK(has_note(result, "is empty") && has_note(result, "-d 4 "));
    spt_result_free(result);
}

/* The number that follows the last of these words. */
static double advised(const spt_error *error, const char *words)
{
    const char *last = NULL;
    for (const char *at = strstr(error->message, words); at != NULL; at = strstr(at + 1, words)) {
        last = at;
    }
    CHECK(last != NULL);
    return spt_strtod(last + strlen(words), NULL);
}

static void a_gap_is_met_or_one_within_reach_is_named(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_info, "fish", "eps 0.1 gap 1e-6");
    CHECK(result->heading.bound == SPT_QUADRATIC && result->heading.d == 24);
    CHECK(gap_of(result) <= 1e-6 && gap_of(result) > 0.99e-6);
    spt_result_free(result);

    result = job_run(spt_info, "rational", "eps 0.01,0.5,0.1 gap 1e-3");
    for (size_t k = 0; k < 3; k++) {
        CHECK(result->levels[k].outer.level - result->levels[k].inner.level <= 1e-3);
    }
    spt_result_free(result);

    const char *const cases[][2] = {{"cusp", "eps 0.1"},
                                    {"fish", "eps 0.1 N 10 b 26"},
                                    {"fish", "eps 0.1 d 9"},
                                    {"shift", "eps 0.1"}};
    for (size_t k = 0; k < SPT_COUNT(cases); k++) {
        char options[100];
        (void)spt_format(options, sizeof options, "%s gap %s", cases[k][1],
                         k < 3 ? "1e-6" : "1e-15");
        const spt_error error = job_refused(spt_info, cases[k][0], options, "is within reach");
        const double gap = advised(&error, "--gap ");
        result = job_run(spt_info, cases[k][0], "%s gap %g", cases[k][1], gap);
        CHECK(gap_of(result) <= gap);
        spt_result_free(result);
    }
}

static void windows_past_the_memory_limits_are_refused(void **state)
{
    (void)state;
    job_refused(spt_eval, "shift", "at 0 N 1e9 method qh", "stores a whole window");
    job_refused(spt_eval, "cusp", "at 0 d 1000 N 1e9", "2 GB");
    job_refused(spt_eval, "shift", "at 0 N 6000 method svd", "-N 5000 or less");
}

static void options_that_clash_are_refused(void **state)
{
    (void)state;
    job_refused(spt_eval, "shift", "", "--at");
    job_refused(spt_trace, "shift", "eps 0.1 d 1,2", "a list is for compare");
    job_refused(spt_trace, "shift", "eps 0.1 d 3 b 2", "-b 3 or more");
    job_refused(spt_trace, "shift", "eps 0.1 b 2 offset 2", "0 to 1");
    job_refused(spt_trace, "shift", "eps 0.1 gap 0.01 bound linear", "implies");
    job_refused(spt_trace, "shift", "eps 0.1 step 1e-9", "--step");
    job_refused(spt_trace, "shift", "eps 0.1 step 0.1 tol 1", "more than the step");
    job_refused(spt_trace, "shift", "eps 0.1 tol 1e-14", "too fine");
}

static void the_default_region_and_step_suit_the_sets(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_trace, "shift", "eps 0.25 N inf region -1e6,1e6,-1e6,1e6");
    CHECK_NEAR(result->levels[0].outer.area, M_PI, 0.01);
    spt_result_free(result);
    result = job_run(spt_info, "symbol: 3 + 4i", "threads 1");
    CHECK_NEAR(result->heading.region.x1, 3.05, 0.01);
    spt_result_free(result);
}

static void without_a_bound_nothing_is_called_invertible(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_eval, "shift", "N 50 at 3 at 1e90i bound none");
    CHECK(isinf(result->points[0].norm_high));
    CHECK_NEAR(result->points[1].lower / 1e90, 1, 1e-15);
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(d_and_n_are_the_least_that_will_do),
        cmocka_unit_test(with_no_option_the_levels_are_a_hundredth_of_eps_apart),
        cmocka_unit_test(an_empty_inner_set_names_the_d_that_helps),
        cmocka_unit_test(a_gap_is_met_or_one_within_reach_is_named),
        cmocka_unit_test(windows_past_the_memory_limits_are_refused),
        cmocka_unit_test(options_that_clash_are_refused),
        cmocka_unit_test(the_default_region_and_step_suit_the_sets),
        cmocka_unit_test(without_a_bound_nothing_is_called_invertible),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
