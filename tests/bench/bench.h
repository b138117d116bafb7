/* Benchmarks. Every figure is a ratio of two times from the same run. */
#ifndef SPT_BENCH_H
#define SPT_BENCH_H

#include "operator/operator.h"
#include "qh/pencil.h"

#include <stdio.h>

typedef struct bench_setup {
    double yardstick;      /* T, in seconds */
    double scipy_point;    /* seconds for one point of the SciPy grid; 0 if not measured */
    const char *matrix;    /* a finite matrix's file, or NULL */
    const char *baselines; /* a file with what scipy_finite.py printed, or NULL */
} bench_setup;

/* Ends the program if a call has failed. */
void bench_check(spt_status status, const spt_error *error);
_Noreturn void bench_fail(const char *message);

static inline void bench_need(bool allocated)
{
    if (!allocated) {
        bench_fail("out of memory");
    }
}

/* examples/NAME.yaml, and the text of an operator file. */
spt_operator *bench_example(const char *name);
spt_operator *bench_parse(const char *text);

/* The fish at bandwidth d, less a point near its pseudospectrum's boundary. */
typedef struct bench_fish {
    spt_band band, adjoint;
    spt_pencil pencil;
} bench_fish;

void bench_fish_make(bench_fish *fish, int d);
void bench_fish_free(bench_fish *fish);

/* The least time of one call, over `rounds` rounds of `calls` calls. */
double bench_best(void (*work)(void *context), void *context, int calls, int rounds);

typedef spt_status (*bench_job_fn)(const spt_operator *op, const spt_options *options,
                                   spt_result **result, spt_error *error);

typedef struct bench_measurement {
    double seconds, processor_seconds, megabytes;
    double vertices;
    double grid_points; /* of a grid of the same step over the search region */
    double value;       /* F_l at the first point */
} bench_measurement;

/* The fastest of some rounds. The job is on `op`, or with a `path` on that file, and reading it is
 * then part of the time. `pairs` holds each option's name and value, and ends with NULL. */
bench_measurement bench_measure(int rounds, bench_job_fn job, const spt_operator *op,
                                const char *path, const char *const *pairs);

/* On two threads, unless the options say otherwise. */
#define BENCH_JOB(rounds, job, op, ...)                                                            \
    bench_measure((rounds), (job), (op), NULL,                                                     \
                  (const char *const[]){"threads", "2", __VA_ARGS__, NULL})

/* One line of the table. A target above 0 is a most, below 0 a least (negated), and 0 none. */
void bench_report(const char *what, double value, const char *unit, double target);

double bench_yardstick(void);
void bench_kernels(const bench_setup *setup);
void bench_factoring(const bench_setup *setup);
void bench_slides(const bench_setup *setup);
void bench_fish_jobs(const bench_setup *setup);
void bench_other_jobs(const bench_setup *setup);
void bench_probes(const bench_setup *setup);
void bench_tiny_levels(const bench_setup *setup);
void bench_aperiodic(const bench_setup *setup);
void bench_finite(const bench_setup *setup);

/* Prints the time of each step at this d, for the gallery. */
void bench_steps(int d);

#endif
