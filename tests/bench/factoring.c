/* The triangular factors of successive windows: recycled, restarted and fresh. */
#include "bench/bench.h"

#include "base/text.h"
#include "qh/evaluator.h"

enum { BLOCKS = 50 };

static const spt_evaluator_type *const TYPES[] = {&spt_evaluator_qh, &spt_evaluator_qh_timed,
                                                  &spt_evaluator_qr};

typedef struct slide {
    bench_fish fish;
    const spt_evaluator_type *type;
    void *state;
    int64_t n, start;
    bool moving;
} slide;

static void begin(slide *s, const spt_evaluator_type *type, int d, int64_t n)
{
    *s = (slide){.type = type, .n = n, .start = -n};
    bench_fish_make(&s->fish, d);
    s->state = type->allocate(
        &(spt_evaluator_size){.kernels = spt_kernels_best(), n, spt_pencil_width(&s->fish.band)});
    bench_need(s->state != NULL);
}

static void step(void *context)
{
    slide *s = context;
    s->type->visit(s->state, &s->fish.pencil, (spt_range){s->start, s->start + s->n}, s->moving);
    s->start++;
    s->moving = true;
}

static void end(slide *s)
{
    s->type->free(s->state);
    bench_fish_free(&s->fish);
}

/* The mean time of a step, after `skipped` steps. */
static double step_time(const spt_evaluator_type *type, int d, int n, int skipped, int steps)
{
    slide s;
    begin(&s, type, d, n);
    for (int k = 0; k < skipped; k++) {
        step(&s);
    }
    const double seconds = bench_best(step, &s, steps, 1);
    end(&s);
    return seconds;
}

void bench_factoring(const bench_setup *setup)
{
    (void)setup;
    for (int d = 15; d <= 45; d += 30) {
        const int n = BLOCKS * d;
        const int windows = n + 10 + d; /* those that meet the impurity, and one of each offset */
        char what[100];
        (void)spt_format(what, sizeof what,
                         "all windows at d = %d, N = 50: fresh QR against restarted QH-shift", d);
        bench_report(what,
                     step_time(&spt_evaluator_qr, d, n, 0, windows) /
                         step_time(&spt_evaluator_qh_timed, d, n, 0, windows),
                     "x", d == 15 ? -2 : -4);
    }
    const double times[3] = {step_time(&spt_evaluator_qh, 16, 1500, 200, 1000),
                             step_time(&spt_evaluator_qh, 32, 1500, 200, 1000),
                             step_time(&spt_evaluator_qh, 64, 1500, 200, 1000)};
    bench_report("a QH step at n = 1,500: d = 32 against d = 16", times[1] / times[0], "x", 0);
    bench_report("  d = 64 against d = 32", times[2] / times[1], "x", 0);
}

/* Each step's least time over some slides. The first slide also teaches the restart its costs. */
void bench_steps(int d)
{
    enum { STEPS = 150, SLIDES = 7 };
    double times[3][STEPS];
    for (int t = 0; t < 3; t++) {
        slide s;
        begin(&s, TYPES[t], d, (int64_t)BLOCKS * d);
        for (int k = 0; k < SLIDES * STEPS; k++) {
            s.moving = k % STEPS > 0;
            s.start = k % STEPS - s.n / 2;
            const double seconds = bench_best(step, &s, 1, 1);
            const bool fresh = k < 2 * STEPS || TYPES[t] == &spt_evaluator_qh_timed;
            times[t][k % STEPS] = fresh ? seconds : fmin(seconds, times[t][k % STEPS]);
        }
        end(&s);
    }
    printf("# step, then microseconds for qh, qh-restart and qr\n");
    for (int k = 0; k < STEPS; k++) {
        printf("%d %.1f %.1f %.1f\n", k + 1, 1e6 * times[0][k], 1e6 * times[1][k],
               1e6 * times[2][k]);
    }
}
