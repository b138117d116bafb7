/* Sweeps from C. The operator g t has the circle of radius g for its spectrum, and is normal, so
 * ||(A - z)^-1|| = 1 / ||z| - g|. */
#include "support/jobs.h"
#include "support/scratch.h"
#include "sweep/sweep.h"

#include <pthread.h>

static const char CIRCLE[] = "parameters: {g: 1}\nsymbol: g*t";

typedef struct watch {
    const char *stop_at; /* cancels once this file exists; may be NULL */
    pthread_t thread;
    double fraction;
    bool sound; /* always on that thread, and never backwards */
} watch;

static int look(const char *stage, double fraction, void *user)
{
    watch *w = user;
    w->sound = w->sound && stage != NULL && pthread_equal(w->thread, pthread_self()) &&
               fraction >= w->fraction && fraction <= 1;
    w->fraction = fraction;
    return w->stop_at != NULL && file_exists(w->stop_at);
}

static spt_status try_sweep(const char *job, const char *source, const char *words,
                            const char *folder, const char *stop_at, spt_result **result,
                            spt_error *error)
{
    spt_operator *op = job_operator(source);
    spt_options *options = job_options(words);
    watch w = {stop_at, pthread_self(), 0, true};
    spt_options_on_progress(options, look, &w);
    const spt_status status = spt_run(job, op, options, folder, result, error);
    CHECK(w.sound);
    spt_options_free(options);
    spt_operator_free(op);
    return status;
}

static spt_result *sweep(const char *job, const char *source, const char *words, const char *folder)
{
    spt_error error;
    spt_result *result = NULL;
    CHECK_OK(try_sweep(job, source, words, folder, NULL, &result, &error));
    if (folder != NULL) {
        CHECK_OK(spt_result_write(result, folder, &error));
    }
    return result;
}

static void check_values(const char *text, const double *expected, size_t count)
{
    spt_error error;
    spt_options *options = NULL;
    CHECK_OK(spt_options_new(&options, &error));
    CHECK_OK(spt_options_set(options, "sweep", text, &error));
    CHECK(strcmp(options->sweep.name, "g") == 0 && options->sweep.values.count == count);
    assert_memory_equal(options->sweep.values.at, expected, count * sizeof *expected);
    spt_options_free(options);
}

static void values_are_read_as_people_write_them(void **state)
{
    (void)state;
    check_values("g=-0.1:0.4:6", (const double[]){-0.1, 0, 0.1, 0.2, 0.3, 0.4}, 6);
    check_values("g = 2*pi : 0 : 3", (const double[]){2 * M_PI, M_PI, 0}, 3);
    check_values("g=3,1/4,3", (const double[]){3, 0.25, 3}, 3);
    static const char *const bad[][2] = {
        {"0:1:5", "NAME="},     {"g=0:1", "COUNT"},   {"g=0:1:0.1", "number of values"},
        {"g=0:1:1001", "1000"}, {"g=1,,2", "A,B"},    {"g=1,2:3", "A,B"},
        {"g=i", "real"},        {"g=1/0", "--sweep"}, {"h=1", "one parameter"}};
    spt_error error;
    spt_options *options = job_options("sweep g=7");
    for (size_t i = 0; i < SPT_COUNT(bad); i++) {
        CHECK_REFUSED(spt_options_set(options, "sweep", bad[i][0], &error), bad[i][1]);
    }
    CHECK(options->sweep.values.count == 1 && options->sweep.values.at[0] == 7);
    spt_options_free(options);
}

static void check_same_entries(const spt_result *a, const spt_result *b)
{
    spt_error error;
    char *texts[2] = {NULL, NULL};
    CHECK_OK(spt_result_json(a, &texts[0], &error));
    CHECK_OK(spt_result_json(b, &texts[1], &error));
    assert_string_equal(texts[0], texts[1]);
    free(texts[0]);
    free(texts[1]);
}

static void each_value_has_its_own_enclosure_on_any_threads(void **state)
{
    (void)state;
    spt_error error;
    static const char follower[] = "parameters: {g: 9, r: 2*g, s: 0}\nsymbol: r*t + s";
    spt_result *one =
        sweep("eval", follower, "at 4 N 200 set s=1 set g=5 sweep g=0.25:1:4 threads 1", "out");
    spt_result *three =
        job_run(spt_eval, follower, "at 4 N 200 set s=1 set g=5 sweep g=0.25:1:4 threads 3");
    for (size_t i = 0; i < 4; i++) {
        const spt_point *point = spt_result_entry(one, i)->points;
        const double exact = 1 / (3 - 0.5 * (double)(i + 1));
        CHECK(point->norm_low <= exact && exact <= point->norm_high);
        CHECK(point->norm_high < 1.01 * point->norm_low);
    }
    CHECK(spt_result_entry(one, 4) == NULL);
    check_same_entries(one, three);
    spt_result *stored = NULL;
    CHECK_OK(spt_result_read("out", &stored, &error));
    check_same_entries(one, stored);
    spt_result_free(stored);
    CHECK_OK(spt_result_read("out/002", &stored, &error));
    check_same_entries(spt_result_entry(one, 2), stored);
    assert_string_equal(spt_result_text(one, "sweep/entries/2/result/swept"), "g=0.75");
    assert_string_equal(spt_result_text(one, "sweep/entries/2/result/job"), "eval");
    CHECK(file_has("out/sweep.csv", "g,re_1,im_1,F_l_1,") &&
          file_has("out/sweep.csv", "\n0.75,4,0,1.5"));
    spt_result_free(stored);
    spt_result_free(one);
    spt_result_free(three);
}

static void a_refused_value_costs_only_itself(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result =
        sweep("eval", "parameters: {g: 1}\nsymbol: t/g", "at 3 N 9 sweep g=-1:1:3", "out");
    CHECK(spt_result_entry(result, 1) == NULL && has_note(result, "g = 0 has no result"));
    CHECK(file_exists("out/000") && !file_exists("out/001") && file_exists("out/002"));
    CHECK(file_has("out/sweep.csv", ",note\n") && file_has("out/sweep.csv", "\n0,,,"));
    spt_result_free(result);
    CHECK_REFUSED(try_sweep("eval", CIRCLE, "at 3 sweep h=1,2", NULL, NULL, &result, &error), "h");
    CHECK_REFUSED(try_sweep("eval", CIRCLE, "sweep g=1,2", NULL, NULL, &result, &error), "--at");
    CHECK_REFUSED(try_sweep("grid", CIRCLE, "sweep g=1,2", NULL, NULL, &result, &error), "grid");
    CHECK(result == NULL);
}

/* Gives a stored entry a note, by which a later sweep shows that it took it. */
static void plant(const char *folder)
{
    spt_error error;
    spt_result *result = NULL;
    CHECK_OK(spt_result_read(folder, &result, &error));
    CHECK_OK(spt_result_add_note(result, &error, "planted"));
    CHECK_OK(spt_result_write(result, folder, &error));
    spt_result_free(result);
}

static bool takes_planted(const char *source, const char *words)
{
    spt_result *result = sweep("eval", source, words, "out");
    const bool taken = has_note(result, "planted");
    spt_result_free(result);
    return taken;
}

static void an_interrupted_sweep_goes_on_and_spares_an_earlier_result(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = NULL;
    static const char first[] = "at 3 N 9 sweep g=1:2:4 threads 1";
    CHECK(try_sweep("eval", CIRCLE, first, "out", "out/001", &result, &error) == SPT_CANCELLED);
    CHECK(result == NULL && !file_exists("out/002") && !file_exists("out/result.json"));
    plant("out/001");
    CHECK(takes_planted(CIRCLE, first));

    static const char second[] = "at 4 N 9 sweep g=1:2:3 threads 1";
    CHECK(try_sweep("eval", CIRCLE, second, "out", "out/unfinished/000", &result, &error) ==
          SPT_CANCELLED);
    CHECK(file_has("out/000/result.json", "\"z\": [3, 0]") && file_exists("out/003"));
    plant("out/unfinished/000");
    CHECK(takes_planted(CIRCLE, second));
    CHECK(file_has("out/000/result.json", "planted") && !file_exists("out/003") &&
          !file_exists("out/unfinished"));
}

static void only_the_same_problem_is_taken_from_a_folder(void **state)
{
    (void)state;
    static const char usual[] = "at 3 at 4 N 9 sweep g=1,2";
    static const char *const others[][2] = {
        {"parameters: {g: 1}\nsymbol: g/t", usual}, {CIRCLE, "at 3 at 4 N 10 sweep g=1,2"},
        {CIRCLE, "at 4 at 3 N 9 sweep g=1,2"},      {CIRCLE, "at 3 N 9 sweep g=1,2"},
        {CIRCLE, "at 3 at 4 N 9 b 2 sweep g=1,2"},  {CIRCLE, "at 3 at 4 N 9 sweep g=1.5,2"}};
    for (size_t i = 0; i <= SPT_COUNT(others); i++) {
        CHECK(!takes_planted(CIRCLE, usual));
        plant("out/000");
        CHECK_THAT(i == SPT_COUNT(others) || !takes_planted(others[i][0], others[i][1]), "%zu", i);
    }
    CHECK(takes_planted(CIRCLE, "N 9 grey yes at 3 at 4 threads 2 sweep g=1,2,2.5"));
}

static void another_result_clears_the_entries_but_not_the_users_own(void **state)
{
    (void)state;
    spt_error error;
    spt_result *plain = job_run(spt_eval, CIRCLE, "at 3 N 9");
    CHECK_OK(spt_result_write(plain, "out/007", &error));
    spt_result_free(sweep("eval", CIRCLE, "at 3 N 9 sweep g=1,2", "out"));
    file_write("out/001/mine.txt", "");
    CHECK_OK(spt_result_write(plain, "out", &error));
    CHECK(!file_exists("out/000") && !file_exists("out/001/result.json") &&
          !file_exists("out/sweep.csv"));
    CHECK(file_exists("out/007/result.json") && file_exists("out/001/mine.txt"));
    spt_result_free(plain);
}

static void a_damaged_sweep_is_refused(void **state)
{
    (void)state;
    static const char head[] = "\"format\": 1, \"name\": \"\", \"d\": 1, \"b\": 1, \"N\": 1, "
                               "\"bound\": \"linear\", \"eta\": 0, \"eta_kind\": \"exact\", "
                               "\"delta\": 0";
    static const char *const cases[][3] = {{"info", "", "can be swept"},
                                           {"trace", ", {\"value\": 2}", "or a remark"},
                                           {"sweep", "", "\"sweep\" is missing"}};
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        char text[1000];
        (void)spt_format(text, sizeof text,
                         "{%s, \"job\": \"sweep\", \"sweep\": {\"parameter\": \"g\", \"entries\": "
                         "[{\"value\": 1, \"result\": {%s, \"job\": \"%s\"}}%s]}}",
                         head, head, cases[i][0], cases[i][1]);
        spt_error error;
        spt_result *result = NULL;
        CHECK_REFUSED(spt_result_parse(text, strlen(text), "here", &result, &error), cases[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_read_as_people_write_them),
        SCRATCH_TEST(each_value_has_its_own_enclosure_on_any_threads),
        SCRATCH_TEST(a_refused_value_costs_only_itself),
        SCRATCH_TEST(an_interrupted_sweep_goes_on_and_spares_an_earlier_result),
        SCRATCH_TEST(only_the_same_problem_is_taken_from_a_folder),
        SCRATCH_TEST(another_result_clears_the_entries_but_not_the_users_own),
        cmocka_unit_test(a_damaged_sweep_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
