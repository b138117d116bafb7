#include "support/jobs.h"
#include "support/samples.h"
#include "support/scratch.h"

static char *json_of(const spt_result *result)
{
    spt_error error;
    char *text = NULL;
    CHECK_OK(spt_result_json(result, &text, &error));
    return text;
}

static spt_result *reread(const spt_result *result)
{
    spt_error error;
    spt_result *copy = NULL;
    char *text = json_of(result);
    CHECK_OK(spt_result_parse(text, strlen(text), "text", &copy, &error));
    free(text);
    return copy;
}

static double number(const spt_result *result, const char *path)
{
    spt_error error;
    double value = 0;
    CHECK_OK(spt_result_number(result, path, &value, &error));
    return value;
}

static void every_job_survives_a_round_trip(void **state)
{
    (void)state;
    const spt_job_type *job = NULL;
    for (size_t i = 0; (job = spt_job_type_at(i)) != NULL; i++) {
        /* A job with fields of its own gives them itself. */
        spt_result *result = job->own_size == 0 ? sample_result(job, 2)
                                                : job_run(job->run, "island", "%s",
                                                          spt_job_takes(job, "at") ? "at 2i" : "");
        spt_result *copy = reread(result);
        char *before = json_of(result);
        char *after = json_of(copy);
        CHECK(copy->job == job && strcmp(before, after) == 0);
        free(before);
        free(after);
        spt_result_free(result);
        spt_result_free(copy);
    }
}

static void numbers_keep_every_bit(void **state)
{
    (void)state;
    uint64_t seed = 2;
    spt_result *result = sample_result(&spt_trace_job, 0);
    for (int power = -1074; power < 1024; power++) {
        CHECK(spt_points_add(&result->section,
                             CMPLX(ldexp(spt_random(&seed), power), -spt_random(&seed))));
    }
    spt_result *copy = reread(result);
    CHECK(copy->section.count == result->section.count);
    assert_memory_equal(copy->section.at, result->section.at,
                        copy->section.count * sizeof(double complex));
    spt_result_free(result);
    spt_result_free(copy);
}

static void any_name_gives_valid_text(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = NULL;
    CHECK_OK(spt_result_new(&spt_info_job, "\"\\\n\t\x01 é \xF0\x9F\x90\x9F caf\xE9", NULL, NULL,
                            &result, &error));
    spt_result *copy = reread(result);
    assert_string_equal(copy->name, "\"\\\n\t\x01 é \xF0\x9F\x90\x9F café");
    spt_result_free(result);
    spt_result_free(copy);
}

static void numbers_are_found_by_path(void **state)
{
    (void)state;
    spt_error error;
    double value = 0;
    spt_result *result = sample_result(&spt_eval_job, 2);
    CHECK(number(result, "eta") == 0.01 && number(result, "levels") == 2);
    CHECK(number(result, "levels/1/inner/curves/1/hole") == 1);
    CHECK(number(result, "points/0/invertible") == 1);
    CHECK(number(result, "points/1/resolvent_norm/1") == INFINITY);
    CHECK_REFUSED(spt_result_number(result, "levels/2/eps", &value, &error), "no 'levels/2'");
    CHECK_REFUSED(spt_result_number(result, "grid/nx", &value, &error), "no 'grid'");
    CHECK_REFUSED(spt_result_number(result, "name", &value, &error), "no number");
    size_t count = 0;
    const spt_complex *curve = spt_result_curve(result, 0, SPT_OUTER, 0, &count);
    CHECK(curve != NULL && count == 360);
    CHECK_NEAR(curve[90].im, 1.3, 1e-15);
    double some[3] = {0, 0, -7};
    CHECK_OK(spt_result_numbers(result, "levels/0/outer/curves/0/points", some, 2, &count, &error));
    CHECK(count == 720 && some[0] == curve[0].re && some[1] == curve[0].im && some[2] == -7);
    CHECK_REFUSED(spt_result_numbers(result, "levels", NULL, 0, &count, &error), "no list");
    CHECK(spt_result_curve(result, 0, SPT_INNER, 2, &count) == NULL && count == 0);
    spt_result_free(result);
}

static void what_may_be_unknown_is_null_until_it_is_set(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = sample_result(&spt_eval_job, 2);
    result->levels[1].abscissa = (spt_enclosure){true, 1.2, 1.3};
    result->levels[1].radius = (spt_enclosure){true, 3, INFINITY};
    result->levels[1].inner.certainty = SPT_PROVED;
    sample_circle(&result->levels[1].inner.lines, 0, 1, false);
    CHECK(spt_points_add(&result->levels[1].inner.dots, 2 * I));
    CHECK(spt_points_add(&result->section, 1) && spt_doubles_add(&result->section_errors, 0.25));
    CHECK_OK(spt_result_set_proviso(result, "almost surely", &error));
    spt_result *copy = reread(result);
    CHECK(number(copy, "levels/0/abscissa") == INFINITY && !copy->levels[0].abscissa.known);
    CHECK(number(copy, "levels/0/exp_growth") == INFINITY);
    CHECK(number(copy, "levels/1/abscissa/0") == 1.2 &&
          number(copy, "levels/1/radius/1") == INFINITY);
    CHECK_NEAR(number(copy, "levels/1/exp_growth"), 3, 1e-15);
    CHECK_NEAR(number(copy, "levels/1/power_growth"), 5, 1e-15);
    CHECK(number(copy, "section_errors/0") == 0.25);
    assert_string_equal(spt_result_text(copy, "levels/0/inner/certainty"), "sampled");
    assert_string_equal(spt_result_text(copy, "levels/1/inner/certainty"), "proved");
    assert_string_equal(spt_result_text(copy, "proviso"), "almost surely");
    CHECK(spt_result_text(copy, "description") == NULL && spt_result_text(copy, "eta") == NULL);
    size_t count = 0;
    CHECK(spt_result_line(copy, 1, SPT_INNER, 0, &count) != NULL && count == 360);
    CHECK(spt_result_dots(copy, 1, SPT_INNER, &count)->im == 2 && count == 1);
    spt_result_free(result);
    spt_result_free(copy);
}

static void a_file_cut_short_is_refused(void **state)
{
    (void)state;
    spt_error error;
    char *text = file_read(SPT_SOURCE_DIR "/tests/data/format-1/minimal/result.json");
    const size_t whole = (size_t)(strrchr(text, '}') - text);
    for (size_t length = 0; length <= whole; length++) {
        spt_result *result = NULL;
        CHECK_REFUSED(spt_result_parse(text, length, "cut.json", &result, &error), "cut.json:");
        CHECK(result == NULL);
    }
    free(text);
}

static void faults_are_named_with_their_place(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"{\"format\": 2}", "use a newer spectrace"},
        {"{\"format\": 1,\n \"format\": 1}", "bad.json:2:11: duplicate key"},
        {"{\"format\": 1}", "\"name\" is missing"},
        {"{\"format\": 1, \"job\": \"dance\"}", "unknown value"},
        {"{\"x\": NaN}", "expected a value"},
        {"{\"x\": \"\\ud800\"}", "bad escape"},
        {"{\"x\": [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nest"},
    };
    spt_error error;
    spt_result *result = NULL;
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        CHECK_REFUSED(
            spt_result_parse(cases[i][0], strlen(cases[i][0]), "bad.json", &result, &error),
            cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_job_survives_a_round_trip),
        cmocka_unit_test(numbers_keep_every_bit),
        cmocka_unit_test(any_name_gives_valid_text),
        cmocka_unit_test(numbers_are_found_by_path),
        cmocka_unit_test(what_may_be_unknown_is_null_until_it_is_set),
        cmocka_unit_test(a_file_cut_short_is_refused),
        cmocka_unit_test(faults_are_named_with_their_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
