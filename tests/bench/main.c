#include "bench/bench.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

#include <cblas.h>
#include <string.h>

typedef struct group {
    const char *name;
    void (*run)(const bench_setup *setup);
} group;

static const group GROUPS[] = {
    {"fish", bench_fish_jobs}, {"jobs", bench_other_jobs}, {"tiny", bench_tiny_levels},
    {"probes", bench_probes},  {"finite", bench_finite},   {"factoring", bench_factoring},
    {"slides", bench_slides},  {"kernels", bench_kernels}, {"aperiodic", bench_aperiodic}};

static int usage(void)
{
    (void)fputs("usage: spectrace-bench [--scipy SECONDS] [--baselines FILE] [--matrix FILE]\n"
                "                       [GROUP...]\n"
                "       spectrace-bench steps D\n"
                "The groups are fish, jobs, tiny, probes, finite, factoring, slides, kernels\n"
                "and aperiodic.\n",
                stderr);
    return 2;
}

int main(int argc, char **argv)
{
    openblas_set_num_threads(1);
    if (argc == 3 && strcmp(argv[1], "steps") == 0) {
        const double d = spt_strtod(argv[2], NULL);
        if (!(d >= 1 && d <= SPT_MAX_BANDWIDTH)) {
            return usage();
        }
        bench_steps((int)d);
        return 0;
    }
    bench_setup setup = {0};
    unsigned chosen = 0;
    for (int i = 1; i < argc; i++) {
        unsigned named = 0;
        for (size_t g = 0; g < SPT_COUNT(GROUPS); g++) {
            named |= strcmp(argv[i], GROUPS[g].name) == 0 ? 1U << g : 0;
        }
        if (i + 1 < argc && strcmp(argv[i], "--scipy") == 0) {
            setup.scipy_point = spt_strtod(argv[++i], NULL);
        } else if (i + 1 < argc && strcmp(argv[i], "--matrix") == 0) {
            setup.matrix = argv[++i];
        } else if (i + 1 < argc && strcmp(argv[i], "--baselines") == 0) {
            setup.baselines = argv[++i];
        } else if (named == 0) {
            return usage();
        }
        chosen |= named;
    }
    setup.yardstick = bench_yardstick();
    printf("T = %.3f ms; spectrace kernels: %s; OpenBLAS kernels: %s\n", 1e3 * setup.yardstick,
           spt_kernels_best()->name, openblas_get_corename());
    for (size_t g = 0; g < SPT_COUNT(GROUPS); g++) {
        if (chosen == 0 || (chosen >> g & 1U) != 0) {
            GROUPS[g].run(&setup);
        }
    }
    return 0;
}
