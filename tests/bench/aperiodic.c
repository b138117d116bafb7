/* Operators that do not repeat: whole jobs, and the ways to test one long strip. */
#include "bench/bench.h"

#include "aperiodic/strip_tester.h"
#include "base/memory.h"
#include "base/text.h"

enum { STRIP_COLUMNS = 4000 };

typedef struct strip_run {
    spt_strip_tester tester;
    spt_strip_question questions[SPT_STRIP_LANES];
    size_t count;
} strip_run;

static void test_strip(void *context)
{
    strip_run *run = context;
    spt_strips_compare(&run->tester, SPT_COVER, run->questions, run->count);
    if (run->questions[0].side != SPT_ABOVE) {
        bench_fail("the strip is not above its level");
    }
}

/* The almost Mathieu diagonal, with hops of 2^(1 - |k|) out to d, scaled to a norm below 1. */
static spt_strips make_strip(int d, bool in_lanes)
{
    const int64_t count = STRIP_COLUMNS + 2 * (int64_t)d;
    double complex *entries = spt_allocate((size_t)count, (2 * (size_t)d + 1) * sizeof *entries);
    bench_need(entries != NULL);
    for (int64_t j = 0; j < count; j++) {
        for (int k = -d; k <= d; k++) {
            entries[j * (2 * d + 1) + d + k] =
                k != 0 ? ldexp(1, 1 - abs(k))
                       : 2 * ccos(M_PI * (sqrt(5) - 1) * (double)j + 0.8 * I);
        }
    }
    spt_error error;
    spt_strips strips = {0};
    const spt_strip_entries strip = {entries, count, d, 0, {d, count - d}};
    bench_check(spt_strips_add(&strips, &strip, SPT_COVER, &error), &error);
    bench_check(spt_strips_prepare(&strips, &(spt_units){0, 0.125, 1}, in_lanes, &error), &error);
    free(entries);
    return strips;
}

/* Of one point at which every window is above the level, so that all must be seen. */
static double point_time(int d, spt_method method, int64_t window, bool in_lanes)
{
    spt_strips strips = make_strip(d, in_lanes);
    strip_run run = {.count = in_lanes ? SPT_STRIP_LANES : 1};
    for (size_t i = 0; i < run.count; i++) {
        run.questions[i].threshold =
            (spt_threshold){.z = 0.25 * I, .tau = 0.0125, .tolerance = 1e-6};
    }
    bench_need(spt_strip_tester_make(&strips, method, window, &run.tester));
    const double time = bench_best(test_strip, &run, 1, 3) / (double)run.count;
    spt_strip_tester_free(&run.tester);
    spt_strips_free(&strips);
    return time;
}

void bench_aperiodic(const bench_setup *setup)
{
    static const struct {
        const char *name;
        double target;
    } traces[] = {{"almost-mathieu", 10000}, {"decaying", 0}, {"fibonacci", 0}, {"anderson", 0}};
    char what[100];
    for (size_t i = 0; i < SPT_COUNT(traces); i++) {
        spt_operator *op = bench_example(traces[i].name);
        (void)spt_format(what, sizeof what, "%s.yaml at eps = 0.1", traces[i].name);
        bench_report(what, BENCH_JOB(2, spt_trace, op, "eps", "0.1").seconds / setup->yardstick,
                     "T", traces[i].target);
        spt_operator_free(op);
    }
    bench_report("a strip at d = 1: the screen alone, against it in lanes",
                 point_time(1, SPT_AUTO, 0, false) / point_time(1, SPT_AUTO, 0, true), "x", 0);
    for (int d = 1; d <= 16; d *= 4) {
        const double screen = point_time(d, SPT_AUTO, 0, false);
        for (int64_t blocks = 2; blocks <= 32; blocks *= 16) {
            (void)spt_format(what, sizeof what,
                             "a strip at d = %d, N = %d: QH-shift, against the screen", d,
                             (int)blocks);
            bench_report(what, point_time(d, SPT_QH, blocks * d, false) / screen, "x", -1);
        }
    }
}
