/* The table of jobs, and a job made here to show that a row is all it takes. */
#include "result/schema.h"
#include "support/check.h"
#include "support/samples.h"

static void every_row_is_whole(void **state)
{
    (void)state;
    const spt_job_type *job = NULL;
    for (size_t i = 0; (job = spt_job_type_at(i)) != NULL; i++) {
        CHECK(spt_job_named(job->info.name) == job && spt_job_at(i) == &job->info);
        CHECK(job->answer != NULL && job->guarantee != NULL);
        CHECK((job->run == NULL) != (job->run_in == NULL));
        CHECK(job->sweep == NULL || job->run != NULL);
        CHECK((job->figure != NULL) == (job->info.has_figure != 0));
        CHECK((job->data != NULL) == (job->info.data_file != NULL));
        char *names = strdup(job->options);
        char *rest = names;
        for (const char *name = NULL; (name = strsep(&rest, " ")) != NULL;) {
            spt_error error;
            const spt_option_info *option = NULL;
            CHECK_OK(spt_option_find(name, &option, &error));
            CHECK(strstr(option->commands, job->info.name) != NULL);
        }
        free(names);
    }
    const spt_option_info *option = NULL;
    for (size_t i = 0; (option = spt_option_at(i)) != NULL; i++) {
        CHECK_THAT(option->commands[0] != '\0', "no command takes --%s", option->name);
    }
}

static void a_job_runs_by_its_name(void **state)
{
    (void)state;
    static const char source[] = "symbol: t";
    spt_error error;
    spt_operator *op = NULL;
    spt_result *result = NULL;
    spt_options *options = OPTIONS("at", "3", "N", "1000");
    CHECK_OK(spt_operator_parse(source, strlen(source), NULL, &op, &error));
    CHECK_REFUSED(spt_run("evaluate", op, options, NULL, &result, &error), "trace, eval");
    CHECK_OK(spt_run("eval", op, options, NULL, &result, &error));
    assert_string_equal(spt_result_text(result, "job"), "eval");
    CHECK(result->points[0].norm_low <= 0.5 && 0.5 <= result->points[0].norm_high);
    spt_result_free(result);
    spt_options_free(options);
    spt_operator_free(op);
}

/* The spectrum of g t is the circle of radius g. */
static void a_jobs_own_function_heeds_set_and_sweep(void **state)
{
    (void)state;
    static const char source[] = "{parameters: {g: 1}, symbol: g*t}";
    spt_error error;
    spt_operator *op = NULL;
    CHECK_OK(spt_operator_parse(source, strlen(source), NULL, &op, &error));
    spt_options *options = OPTIONS("set", "g=3");
    spt_result *result = NULL;
    CHECK_OK(spt_find_spectrum(op, options, &result, &error));
    CHECK(fabs(cabs(result->symbol.at[0].points.at[0]) - 3) < 1e-9);
    spt_result_free(result);
    spt_options_free(options);

    options = OPTIONS("sweep", "g=1,2");
    CHECK_OK(spt_find_spectrum(op, options, &result, &error));
    const spt_result *second = spt_result_entry(result, 1);
    CHECK(second != NULL && fabs(cabs(second->symbol.at[0].points.at[0]) - 2) < 1e-9);
    spt_result_free(result);
    spt_options_free(options);
    spt_operator_free(op);
}

typedef struct rings {
    char *label;
    spt_curves curves;
} rings;

/* The sanitizers check that the label and the curves are freed. */
static void a_row_may_bring_its_own_fields(void **state)
{
    (void)state;
    static const spt_json_field fields[] = {
        {SPT_FIELD("label", TEXT, rings, label)},
        {SPT_LIST("rings", rings, curves.at, curves.count, spt_curve_item)},
        {0},
    };
    static const spt_job_type job = {
        .info.name = "rings", .fields = fields, .own_size = sizeof(rings)};
    spt_error error;
    spt_result *result = NULL;
    CHECK_OK(spt_result_new(&job, "", NULL, NULL, &result, &error));
    rings *own = result->own;
    own->label = strdup("two");
    sample_circle(&own->curves, 0, 2, false);
    double x = 0;
    CHECK_OK(spt_result_number(result, "rings/0/points/0/0", &x, &error));
    char *json = NULL;
    CHECK_OK(spt_result_json(result, &json, &error));
    CHECK(x == 2 && strstr(json, ",\n  \"label\": \"two\",\n  \"rings\": [") != NULL);
    free(json);
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_is_whole),
        cmocka_unit_test(a_job_runs_by_its_name),
        cmocka_unit_test(a_jobs_own_function_heeds_set_and_sweep),
        cmocka_unit_test(a_row_may_bring_its_own_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
