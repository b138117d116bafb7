/* Whole jobs on infinite operators. */
#include "bench/bench.h"

#include "base/memory.h"
#include "base/text.h"

#define README_FISH "eps", "0.1", "step", "0.05", "d", "15", "N", "200"

void bench_fish_jobs(const bench_setup *setup)
{
    spt_operator *fish = bench_example("fish");
    const bench_measurement readme = BENCH_JOB(3, spt_trace, fish, README_FISH);
    bench_report("the README's fish", readme.seconds / setup->yardstick, "T", 400);
    bench_report("  its peak memory", readme.megabytes, "MB", 20);
    if (setup->scipy_point > 0) {
        bench_report("  a SciPy grid of the same step, against it",
                     setup->scipy_point * readme.grid_points / readme.seconds, "x", -100);
    }
    bench_report("  on one thread, against two",
                 BENCH_JOB(3, spt_trace, fish, README_FISH, "threads", "1").seconds /
                     readme.seconds,
                 "x", -1.7);
    bench_report("  with N = 2,000, against it",
                 BENCH_JOB(3, spt_trace, fish, README_FISH, "N", "2000").seconds / readme.seconds,
                 "x", 2);
    bench_report(
        "  with --gap 1e-6, against it",
        BENCH_JOB(1, spt_trace, fish, "eps", "0.1", "step", "0.05", "gap", "1e-6").seconds /
            readme.seconds,
        "x", 10);
    const char *const points[] = {"0", "2.02-0.26i", "2.17+1.59i", "4.51+0.21i", "3.99-1.34i", "3"};
    double slowest = 0;
    for (size_t i = 0; i < SPT_COUNT(points); i++) {
        slowest = fmax(slowest, BENCH_JOB(1, spt_eval, fish, README_FISH, "at", points[i]).seconds);
    }
    bench_report("eval on that fish, the slowest of six points", slowest / setup->yardstick, "T",
                 60);
    spt_operator_free(fish);
}

static double vertex_time(int order)
{
    char text[300];
    (void)spt_format(text, sizeof text,
                     "diagonals: {k>0: (1/2)^k + 1.1*(1/(2i))^k, 0: 3.1, k<0: (i/2)^(-k)}\n"
                     "impurity: {matrix: grcar(%d), scale: 1.1, shift: -1}",
                     order);
    spt_operator *op = bench_parse(text);
    const bench_measurement m = BENCH_JOB(1, spt_trace, op, README_FISH);
    spt_operator_free(op);
    return m.seconds / m.vertices;
}

void bench_other_jobs(const bench_setup *setup)
{
    const double times[3] = {vertex_time(10), vertex_time(100), vertex_time(1000)};
    bench_report("a vertex with grcar(100) in the fish, against grcar(10)", times[1] / times[0],
                 "x", 12);
    bench_report("a vertex with grcar(1000), against grcar(100)", times[2] / times[1], "x", 12);
    spt_operator *op = bench_example("fish-whale");
    const bench_measurement grid =
        BENCH_JOB(1, spt_grid, op, "size", "200,200", "d", "10", "N", "200", "eps", "0.01,0.5,1");
    bench_report("fish and whale on a 200 x 200 grid", grid.seconds / setup->yardstick, "T", 20000);
    bench_report("  its peak memory", grid.megabytes, "MB", 200);
    const bench_measurement coarse =
        BENCH_JOB(1, spt_grid, op, "size", "80,80", "d", "10", "N", "200");
    bench_report("  a point of an 80 x 80 grid",
                 coarse.seconds / coarse.vertices / setup->yardstick, "T", 0.5);
    spt_operator_free(op);
    op = bench_parse("symbol: t + 0.25/t\nsize: 1000000000");
    bench_report("a tridiagonal Toeplitz matrix of order 1e9, at eps 1e-2 and 1e-10",
                 BENCH_JOB(1, spt_trace, op, "eps", "1e-2,1e-10").seconds / setup->yardstick, "T",
                 2000);
    spt_operator_free(op);
}
