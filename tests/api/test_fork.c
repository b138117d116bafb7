/* A child that is forked after a job has used threads can use them too. */
#include "support/oracle.h"

#include <sys/wait.h>
#include <unistd.h>

/* Only so that a child that hangs does not outlive the test. */
enum { CHILD_SECONDS = 100 };

/* F_l at 4, among a few points on three threads; NAN on a failure. */
static double evaluate(void)
{
    static const char text[] = "symbol: t + 0.25/t";
    static const char *const points[] = {"2", "3i", "-2", "1+i", "4"};
    spt_operator *op = NULL;
    spt_options *options = NULL;
    spt_result *result = NULL;
    bool good = spt_operator_parse(text, sizeof text - 1, NULL, &op, NULL) == SPT_OK &&
                spt_options_new(&options, NULL) == SPT_OK &&
                spt_options_set(options, "threads", "3", NULL) == SPT_OK;
    for (size_t i = 0; good && i < sizeof points / sizeof points[0]; i++) {
        good = spt_options_set(options, "at", points[i], NULL) == SPT_OK;
    }
    double value = NAN;
    if (good && spt_eval(op, options, &result, NULL) == SPT_OK) {
        (void)spt_result_number(result, "points/4/F_l", &value, NULL);
    }
    spt_result_free(result);
    spt_options_free(options);
    spt_operator_free(op);
    return value;
}

static void parent_and_child_both_go_on(void **state)
{
    (void)state;
    const double before = evaluate();
    assert_true(fabs(before - 2.75) < 1e-6);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        (void)alarm(CHILD_SECONDS);
        _exit(evaluate() == before ? 0 : 1);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_true(evaluate() == before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(parent_and_child_both_go_on)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
