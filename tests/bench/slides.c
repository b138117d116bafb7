/* Whole jobs that go through the windows one by one. */
#include "bench/bench.h"

#include "base/memory.h"

static double eval_time(const spt_operator *fish, const char *point, const char *blocks,
                        const char *method)
{
    return BENCH_JOB(2, spt_eval, fish, "at", point, "d", "24", "N", blocks, "method", method,
                     "threads", "1")
        .seconds;
}

void bench_slides(const bench_setup *setup)
{
    /* Outside the set; where many windows tie; and where the values have a smooth minimum. */
    const char *const points[] = {"0", "2.02-0.26i", "4+0.3i"};
    spt_operator *fish = bench_example("fish");
    double least = INFINITY;
    for (size_t i = 0; i < SPT_COUNT(points); i++) {
        least = fmin(least, eval_time(fish, points[i], "30", "qr") /
                                eval_time(fish, points[i], "30", "qh-restart"));
    }
    bench_report("fish eval, d = 24, N = 30: qr against qh-restart, the least of three", least, "x",
                 -2.5);
    bench_report("  qh-restart against auto",
                 eval_time(fish, points[1], "30", "qh-restart") /
                     eval_time(fish, points[1], "30", "auto"),
                 "x", 0);
    bench_report("  the same at N = 2",
                 eval_time(fish, points[1], "2", "qh-restart") /
                     eval_time(fish, points[1], "2", "auto"),
                 "x", 0);
    const bench_measurement traced = BENCH_JOB(1, spt_trace, fish, "eps", "0.3", "d", "6", "N",
                                               "10", "step", "0.2", "method", "qh");
    bench_report("fish trace, eps 0.3, d = 6, N = 10, by qh", traced.seconds / setup->yardstick,
                 "T", 5000);
    bench_report("the fish's mode, with no options",
                 BENCH_JOB(3, spt_mode, fish, "at", points[2]).seconds / setup->yardstick, "T", 0);
    bench_report("its profile",
                 BENCH_JOB(3, spt_profile, fish, "at", points[2]).seconds / setup->yardstick, "T",
                 0);
    spt_operator_free(fish);
}
