/* Two threads that stand in for the processes of a team. */
#include "support/jobs.h"

#include <pthread.h>

typedef struct meeting {
    pthread_barrier_t barrier;
    _Atomic uint64_t counter;
    unsigned char *bytes[2];
} meeting;

typedef struct member {
    meeting *meeting;
    int index;
    int claims_before_cancelling; /* negative for never */
    const spt_operator *op;
    spt_options *options;
    spt_result *result;
    spt_status status;
} member;

static uint64_t claim(uint64_t count, void *user)
{
    member *m = user;
    m->claims_before_cancelling -= m->claims_before_cancelling > 0;
    return (m->meeting->counter += count) - count;
}

static void merge(void *bytes, size_t size, void *user)
{
    const member *m = user;
    meeting *shared = m->meeting;
    shared->bytes[m->index] = bytes;
    (void)pthread_barrier_wait(&shared->barrier);
    for (size_t i = 0; i < size && m->index == 0; i++) {
        shared->bytes[0][i] |= shared->bytes[1][i];
        shared->bytes[1][i] = shared->bytes[0][i];
    }
    shared->counter = 0;
    (void)pthread_barrier_wait(&shared->barrier);
}

static int watch(const char *stage, double fraction, void *user)
{
    (void)stage;
    (void)fraction;
    return ((const member *)user)->claims_before_cancelling == 0;
}

static void *work(void *user)
{
    member *m = user;
    m->status = spt_trace(m->op, m->options, &m->result, NULL);
    return NULL;
}

static void run_team(const char *words, int claims, member members[2])
{
    meeting shared = {0};
    spt_operator *op = job_operator("island");
    CHECK(pthread_barrier_init(&shared.barrier, NULL, 2) == 0);
    for (int k = 0; k < 2; k++) {
        members[k] =
            (member){&shared, k, k == 1 ? claims : -1, op, job_options(words), NULL, SPT_OK};
        spt_options_set_team(members[k].options, k, 2, claim, merge, &members[k]);
        spt_options_on_progress(members[k].options, watch, &members[k]);
    }
    pthread_t second;
    CHECK(pthread_create(&second, NULL, work, &members[1]) == 0);
    work(&members[0]);
    CHECK(pthread_join(second, NULL) == 0 && pthread_barrier_destroy(&shared.barrier) == 0);
    for (int k = 0; k < 2; k++) {
        spt_options_free(members[k].options);
        members[k].meeting = NULL;
    }
    spt_operator_free(op);
}

static void each_member_gets_the_curves_of_a_lone_run(void **state)
{
    (void)state;
    member members[2];
    run_team("eps 0.2 N 40 step 0.3 threads 1", -1, members);
    spt_result *alone = job_run(spt_trace, "island", "eps 0.2 N 40 step 0.3");
    int64_t tests = 0;
    for (int k = 0; k < 2; k++) {
        CHECK(members[k].status == SPT_OK);
        check_same_curves(&members[k].result->levels[0].inner, &alone->levels[0].inner);
        check_same_curves(&members[k].result->levels[0].outer, &alone->levels[0].outer);
        tests += members[k].result->counts.section_tests;
        spt_result_free(members[k].result);
    }
    CHECK(tests == alone->counts.section_tests);
    spt_result_free(alone);
}

static void a_member_that_stops_midway_stops_the_other(void **state)
{
    (void)state;
    member members[2];
    run_team("eps 0.2 N 40 tol 1e-7 threads 1", 20, members);
    for (int k = 0; k < 2; k++) {
        CHECK(members[k].status == SPT_CANCELLED && members[k].result == NULL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_member_gets_the_curves_of_a_lone_run),
        cmocka_unit_test(a_member_that_stops_midway_stops_the_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
