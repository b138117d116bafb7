#include "result/summary.h"
#include "support/check.h"
#include "support/samples.h"

static bool says(const spt_result *result, const char *words, bool in_details)
{
    spt_error error;
    char *text = NULL;
    CHECK_OK((in_details ? spt_result_details : spt_result_summary)(result, &text, &error));
    const bool found = strstr(text, words) != NULL;
    free(text);
    return found;
}

static void check_says(const spt_result *result, const char *words)
{
    spt_error error;
    char *text = NULL;
    CHECK_OK(spt_result_summary(result, &text, &error));
    CHECK_THAT(strstr(text, words) != NULL, "no '%s' in:\n%s", words, text);
    free(text);
}

static void a_trace_answers_first_and_keeps_its_method_apart(void **state)
{
    (void)state;
    spt_result *result = sample_result(&spt_trace_job, 2);
    result->levels[0].abscissa = (spt_enclosure){true, -1.1009, -1.1007};
    result->levels[0].radius = (spt_enclosure){true, 1.5, INFINITY};
    result->levels[1].radius = (spt_enclosure){true, 1.7, 1.8};
    check_says(result, "The shift\neps = 0.2: 1 piece, 1 hole, area 2.387 to 3.77\n"
                       "  rightmost point: Re z = -1.1009 to -1.1007\n"
                       "  farthest point: |z| = 1.5 or more\n");
    check_says(result, "||A^k|| grows to at least 2.5, by eps = 0.2.\n");
    CHECK(!says(result, "exp(tA)", false) && !says(result, "delta", false));
    CHECK(says(result, "eta = 0.01 (given), delta = 0.09", true));
    CHECK(says(result, "by 0.11; --bound quadratic would make that 0.029, 3.8 times", true));
    spt_result_free(result);
}

static void sets_that_disagree_are_counted_apart(void **state)
{
    (void)state;
    spt_result *result = sample_result(&spt_trace_job, 1);
    spt_set *inner = &result->levels[0].inner;
    sample_circle(&inner->curves, 0, 0.1, false);
    check_says(result, "within 1 piece, 1 hole, area 2.387 to 3.77\n"
                       "  known to lie inside: 2 pieces, 1 hole\n");
    spt_set_free(inner);
    check_says(result, "area at most 3.77\n  known to lie inside: nothing\n");
    sample_circle(&inner->lines, 0, 1, false);
    CHECK(spt_points_add(&inner->dots, 0) && spt_points_add(&inner->dots, 1));
    check_says(result, "inside: 1 line, 2 dots\n");
    spt_result_free(result);
}

static void every_weakening_of_the_guarantee_is_named(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = sample_result(&spt_trace_job, 2);
    check_says(result, "`tail` is right");
    check_says(result, "The curves are proved, to within 0.001 in z.\n"
                       "Only sampled: that no piece is missed; and that no hole is missed.\n");
    result->levels[0].inner.certainty = result->levels[0].outer.certainty = SPT_PROVED;
    result->levels[1].outer.certainty = SPT_PROVED;
    check_says(result, "Only sampled: that no hole is missed at eps = 0.4.\n");
    result->levels[1].inner.certainty = SPT_PROVED;
    result->levels[1].tol = 0.00201;
    check_says(result, "\nProved, to within 0.0021 in z.\n");
    result->heading.eta_kind = SPT_ETA_ESTIMATED;
    check_says(result, "estimated eta");
    CHECK_OK(spt_result_set_proviso(result, "the bounds hold almost surely", &error));
    check_says(result, "Proviso: the bounds hold almost surely.\n");
    result->heading.clipped = true;
    check_says(result, "only inside --region");
    result->levels[0].outer.unsafe_area = 0.5;
    check_says(result, "undecided area of 0.5");
    CHECK(!says(result, "Proved", false));
    result->heading.bound = SPT_NO_BOUND;
    check_says(result, "No enclosure");
    result->heading.no_outer_bound = true;
    check_says(result, "No outer bound");
    check_says(result, "holds an inner set of 1 piece, 1 hole, area 2.387\n");
    spt_result_free(result);
}

static void one_note_serves_all_levels(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = sample_result(&spt_trace_job, 0);
    CHECK_OK(spt_result_add_level_note(result, 0.1, "thin: see", &error));
    CHECK_OK(spt_result_add_level_note(result, 0.1, "other", &error));
    CHECK_OK(spt_result_add_level_note(result, 1e-8, "thin: see", &error));
    assert_string_equal(spt_result_note(result, 0), "at eps = 0.1, 1e-08: thin: see");
    CHECK(result->note_count == 2);
    spt_result_free(result);
}

static void points_and_comparisons_are_summed_up(void **state)
{
    (void)state;
    spt_result *result = sample_result(&spt_eval_job, 0);
    check_says(result, "0.3322259 <= ||(A - z)^-1|| <= 0.3448276, so A - z is invertible\n");
    check_says(result, "10 <= ||(A - z)^-1|| <= infinity\n");
    spt_result_free(result);
    result = sample_result(&spt_compare_job, 0);
    check_says(result, "Order in N, quadratic bound: 2.00");
    check_says(result, "N is the limit");
    spt_result_free(result);
}

static void printed_bounds_are_rounded_outwards(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int i = 0; i < 2000; i++) {
        const double near_one = 1 + (spt_random(&seed) - 0.5) * 1e-6;
        const double value = (i % 7 < 3 ? -1 : 1) * (i % 4 < 2 ? near_one : spt_random(&seed)) *
                             pow(10, floor(i / 50.0) - 20);
        spt_text text = {0};
        const int digits = 2 + i % 13;
        spt_text_rounded(&text, value, digits, i % 2 == 0);
        const double shown = spt_strtod(text.data, NULL);
        CHECK_THAT(i % 2 == 0 ? shown >= value : shown <= value, "%.17g as %s", value, text.data);
        CHECK_NEAR(shown / value, 1, 1.1 * pow(10, 1 - digits));
        spt_text_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trace_answers_first_and_keeps_its_method_apart),
        cmocka_unit_test(sets_that_disagree_are_counted_apart),
        cmocka_unit_test(one_note_serves_all_levels),
        cmocka_unit_test(every_weakening_of_the_guarantee_is_named),
        cmocka_unit_test(points_and_comparisons_are_summed_up),
        cmocka_unit_test(printed_bounds_are_rounded_outwards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
