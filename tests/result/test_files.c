#include "support/samples.h"
#include "support/scratch.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>

static void write_sample(const spt_job_type *job, size_t levels)
{
    spt_error error;
    spt_result *result = sample_result(job, levels);
    CHECK_OK(spt_result_write(result, "out", &error));
    spt_result_free(result);
}

static void a_new_result_replaces_all_of_the_old_and_nothing_else(void **state)
{
    (void)state;
    write_sample(&spt_grid_job, 2);
    CHECK(file_has("out/grid.dat", "# re im F_l F_u\n-2 -2 1.82842712474619"));
    CHECK(file_has("out/outer-2.dat", "\n\n# hole\n0.5 "));
    file_write("out/notes.txt", "mine");
    file_write("out/inner-circle.dat", "mine");
    file_write("out/figure.pdf", "of the old result");
    write_sample(&spt_trace_job, 1);
    CHECK(file_exists("out/inner-1.dat") && file_exists("out/notes.txt") &&
          file_exists("out/inner-circle.dat"));
    CHECK(!file_exists("out/grid.dat") && !file_exists("out/outer-2.dat") &&
          !file_exists("out/figure.pdf"));
    CHECK(!file_exists("out/.spectrace-new"));
}

static void the_users_own_operator_file_is_kept(void **state)
{
    (void)state;
    CHECK(mkdir("out", 0777) == 0);
    file_write("out/operator.yaml", "symbol: 2*t  # mine\n");
    write_sample(&spt_trace_job, 1);
    write_sample(&spt_trace_job, 1);
    CHECK(file_has("out/operator.yaml", "mine") &&
          file_has("out/result-operator.yaml", "symbol: t"));
}

/* A limit on file size stands in for a full disk. */
static void a_full_disk_leaves_the_earlier_result_whole(void **state)
{
    (void)state;
    spt_error error;
    write_sample(&spt_trace_job, 1);
    char *before = file_read("out/result.json");
    spt_result *larger = sample_result(&spt_trace_job, 3);
    struct rlimit limit;
    CHECK(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &limit) == 0);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){strlen(before), limit.rlim_max}) == 0);
    const spt_status status = spt_result_write(larger, "out", &error);
    CHECK(setrlimit(RLIMIT_FSIZE, &limit) == 0);
    CHECK(status == SPT_IO && strstr(error.message, "out/result.json: cannot write") != NULL);
    CHECK(file_has("out/result.json", before) && file_exists("out/inner-1.dat"));
    CHECK(!file_exists("out/inner-3.dat") && !file_exists("out/.spectrace-new"));
    free(before);
    spt_result_free(larger);
}

static void what_a_killed_run_left_is_cleared(void **state)
{
    (void)state;
    CHECK(mkdir("out", 0777) == 0 && mkdir("out/.spectrace-new", 0777) == 0);
    file_write("out/.spectrace-new/result.json", "{\"half");
    write_sample(&spt_trace_job, 1);
    CHECK(!file_has("out/result.json", "half") && !file_exists("out/.spectrace-new"));
}

static void a_folder_that_cannot_be_written_is_reported(void **state)
{
    (void)state;
    spt_error error;
    file_write("file", "");
    CHECK(spt_folder_prepare("file/out", &error) == SPT_IO &&
          strstr(error.message, "file/out") != NULL);
    CHECK_REFUSED(spt_folder_prepare("", &error), "empty");
    CHECK_OK(spt_folder_prepare("a/b/c", &error));
    CHECK(file_exists("a/b/c") && !file_exists("a/b/c/result.json"));
    CHECK(mkdir("a/result.json", 0777) == 0 && spt_folder_prepare("a", &error) == SPT_IO);
}

static void a_refused_pair_has_a_row_that_says_so(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = sample_result(&spt_compare_job, 0);
    result->comparison.rows[0].traced = false;
    result->comparison.rows[0].remark = strdup("=eps, \"eta\"");
    CHECK_OK(spt_result_write(result, "out", &error));
    CHECK(
        file_has("out/compare.csv",
                 "d,N,eta,delta,inner_level,outer_level,inner_area,outer_area,hausdorff,seconds"));
    CHECK(file_has("out/compare.csv", ",,,,0,linear,\"'=eps, \"\"eta\"\"\"\n4,10,0.00390625,0.3,"));
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_new_result_replaces_all_of_the_old_and_nothing_else),
        SCRATCH_TEST(the_users_own_operator_file_is_kept),
        SCRATCH_TEST(a_full_disk_leaves_the_earlier_result_whole),
        SCRATCH_TEST(what_a_killed_run_left_is_cleared),
        SCRATCH_TEST(a_folder_that_cannot_be_written_is_reported),
        SCRATCH_TEST(a_refused_pair_has_a_row_that_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
