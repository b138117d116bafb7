/* Staging on a file system that misbehaves. The linker sends renameat and fdatasync here. */
#include "result/folder.h"
#include "support/samples.h"
#include "support/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

typedef enum fault { REFUSE, DIE, LOSE_ANSWER } fault;

static struct {
    bool no_replacing; /* a rename onto an existing file fails, and so does a flush */
    int countdown;     /* to the rename that has the fault; negative for none */
    fault kind;
} disk = {.countdown = -1};

enum { DIED = 42 };

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
int __real_renameat(int from, const char *name, int to, const char *new_name);
int __wrap_renameat(int from, const char *name, int to, const char *new_name);
int __wrap_fdatasync(int file);

int __wrap_renameat(int from, const char *name, int to, const char *new_name)
{
    const bool struck = disk.countdown >= 0 && disk.countdown-- == 0;
    if (struck && disk.kind == DIE) {
        _exit(DIED);
    }
    if ((struck && disk.kind == REFUSE) || (disk.no_replacing && spt_folder_has(to, new_name))) {
        errno = struck && disk.kind == REFUSE ? EDQUOT : EEXIST;
        return -1;
    }
    const int outcome = __real_renameat(from, name, to, new_name);
    errno = struck ? ENOENT : errno;
    return struck ? -1 : outcome;
}

int __wrap_fdatasync(int file)
{
    (void)file;
    errno = ENOTSUP;
    return disk.no_replacing ? -1 : 0;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* A result that its number of levels identifies. Its curves are left out, for speed. */
static spt_status write_levels(size_t levels)
{
    spt_result *result = sample_result(&spt_trace_job, levels);
    spt_curves_free(&result->symbol);
    for (size_t i = 0; i < levels; i++) {
        spt_curves_free(&result->levels[i].inner.curves);
        spt_curves_free(&result->levels[i].outer.curves);
        result->levels[i].eps = (double)levels;
    }
    const spt_status status = spt_result_write(result, "out", NULL);
    spt_result_free(result);
    return status;
}

/* Checks that every file is of the stored result and, if `whole`, that none is missing. */
static size_t stored_levels(bool whole)
{
    spt_error error;
    spt_result *result = NULL;
    CHECK_OK(spt_result_read("out", &result, &error));
    const size_t levels = result->level_count;
    spt_result_free(result);
    for (size_t i = 0; i < 8; i++) {
        char name[32];
        char heading[32];
        (void)spt_format(name, sizeof name, "out/%s-%zu.dat", i % 2 ? "inner" : "outer", i / 2 + 1);
        (void)spt_format(heading, sizeof heading, "eps = %zu.", levels);
        CHECK_THAT(file_exists(name) ? file_has(name, heading) : !whole || i / 2 >= levels, "%s",
                   name);
    }
    CHECK(!whole || (file_exists("out/operator.yaml") && !file_exists("out/.spectrace-new")));
    return levels;
}

static void any_rename_may_fail_or_only_seem_to(void **state)
{
    (void)state;
    for (int mode = 0; mode < 4; mode++) {
        disk.no_replacing = mode % 2 == 1;
        disk.kind = mode < 2 ? REFUSE : LOSE_ANSWER;
        bool struck = true;
        for (int at = 0; struck; at++) {
            CHECK(write_levels(2) == SPT_OK);
            disk.countdown = at;
            const spt_status status = write_levels(3);
            struck = disk.countdown < 0;
            disk.countdown = -1;
            CHECK(status == (struck && disk.kind == REFUSE ? SPT_IO : SPT_OK));
            CHECK(stored_levels(true) == (status == SPT_OK ? 3U : 2U));
            CHECK(struck || at > 10);
        }
    }
}

static void make_old(const char *path, time_t seconds)
{
    const struct timespec then = {.tv_sec = time(NULL) - seconds};
    CHECK(utimensat(AT_FDCWD, path, (const struct timespec[]){then, then}, 0) == 0);
}

static int exit_status(pid_t child)
{
    int status = 0;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status);
}

static void a_kill_at_any_rename_loses_no_result(void **state)
{
    (void)state;
    for (int mode = 0; mode < 2; mode++) {
        disk.no_replacing = mode == 1;
        for (int at = 0; at < 12; at++) {
            CHECK(write_levels(2) == SPT_OK);
            const pid_t child = fork();
            if (child == 0) {
                disk.kind = DIE;
                disk.countdown = at;
                _exit(write_levels(3));
            }
            CHECK(exit_status(child) == DIED);
            CHECK(disk.no_replacing || stored_levels(false) >= 2);
            make_old("out/.spectrace-new/lock", 100);
            CHECK(spt_folder_prepare("out", NULL) == SPT_OK);
            CHECK(stored_levels(false) >= 2 && !file_exists("out/.spectrace-new"));
        }
    }
}

static void writers_that_overlap_take_turns(void **state)
{
    (void)state;
    disk.no_replacing = false;
    pid_t children[4];
    for (size_t i = 0; i < SPT_COUNT(children); i++) {
        children[i] = fork();
        for (int round = 1; children[i] == 0; round++) {
            const spt_status status = write_levels(i + 1);
            if (status != SPT_OK || round == 25) {
                _exit((int)status);
            }
        }
    }
    for (size_t i = 0; i < SPT_COUNT(children); i++) {
        CHECK(exit_status(children[i]) == 0);
    }
    CHECK(stored_levels(true) > 0);
}

static void another_hosts_files_stay_until_they_are_old(void **state)
{
    (void)state;
    static const char theirs[] = "out/.spectrace-new/another-host_1_0";
    CHECK(mkdir("out", 0777) == 0 && mkdir("out/.spectrace-new", 0777) == 0 &&
          mkdir(theirs, 0777) == 0);
    CHECK(write_levels(1) == SPT_OK && file_exists(theirs));
    make_old(theirs, 200000);
    CHECK(write_levels(2) == SPT_OK && stored_levels(true) == 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(any_rename_may_fail_or_only_seem_to),
        SCRATCH_TEST(a_kill_at_any_rename_loses_no_result),
        SCRATCH_TEST(writers_that_overlap_take_turns),
        SCRATCH_TEST(another_hosts_files_stay_until_they_are_old),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
