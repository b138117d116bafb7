/* Runs a whole job, without a figure, in a process of its own, whose peak memory is then known. */
#include "bench/bench.h"

#include "result/result.h"

#include <omp.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static bench_measurement run_here(bench_job_fn job, const spt_operator *op, const char *path,
                                  const char *const *pairs)
{
    spt_error error;
    spt_options *options = NULL;
    spt_result *result = NULL;
    bench_check(spt_options_new(&options, &error), &error);
    for (; *pairs != NULL; pairs += 2) {
        bench_check(spt_options_set(options, pairs[0], pairs[1], &error), &error);
    }
    const clock_t ticks = clock();
    const double began = omp_get_wtime();
    spt_operator *read = NULL;
    bench_check(path != NULL ? spt_operator_read(path, &read, &error) : SPT_OK, &error);
    bench_check(job(path != NULL ? read : op, options, &result, &error), &error);
    const double seconds = omp_get_wtime() - began;
    const double processor_seconds = (double)(clock() - ticks) / CLOCKS_PER_SEC;
    struct rusage usage;
    (void)getrusage(RUSAGE_SELF, &usage);
    const spt_heading *heading = &result->heading;
    const double area =
        (heading->region.x1 - heading->region.x0) * (heading->region.y1 - heading->region.y0);
    const bench_measurement m = {seconds,
                                 processor_seconds,
                                 (double)usage.ru_maxrss / 1024,
                                 (double)result->counts.vertices,
                                 heading->step > 0 ? area / (heading->step * heading->step) : 0,
                                 result->point_count > 0 ? result->points[0].lower : 0};
    spt_result_free(result);
    spt_options_free(options);
    spt_operator_free(read);
    return m;
}

bench_measurement bench_measure(int rounds, bench_job_fn job, const spt_operator *op,
                                const char *path, const char *const *pairs)
{
    bench_measurement best = {.seconds = INFINITY};
    for (int round = 0; round < rounds; round++) {
        int ends[2];
        bench_measurement m = {0};
        (void)fflush(stdout);
        const pid_t child = pipe(ends) == 0 ? fork() : -1;
        if (child == 0) {
            m = run_here(job, op, path, pairs);
            _exit(write(ends[1], &m, sizeof m) == sizeof m ? 0 : 1);
        }
        const bool ran = child > 0 && close(ends[1]) == 0 &&
                         read(ends[0], &m, sizeof m) == sizeof m && close(ends[0]) == 0 &&
                         waitpid(child, NULL, 0) == child;
        bench_check(ran ? SPT_OK : SPT_FAILED, &(spt_error){.message = "a job failed"});
        best = m.seconds < best.seconds ? m : best;
    }
    return best;
}
