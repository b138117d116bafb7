/* Finite matrices, against dense SVD and against SciPy. All on one thread. */
#include "bench/bench.h"

#include "base/memory.h"
#include "base/text.h"
#include "bounds/dense.h"

#include <string.h>

#define MEASURE(rounds, job, op, path, ...)                                                        \
    bench_measure((rounds), (job), (op), (path),                                                   \
                  (const char *const[]){"threads", "1", __VA_ARGS__, NULL})
#define EIGHT_LEVELS "eps", "1e-1,1e-2,1e-3,1e-4,1e-5,1e-6,1e-7,1e-8"

/* Convection and diffusion on a 30 x 30 mesh: the order and the band of PDE900. */
static spt_operator *mesh_matrix(void)
{
    enum { SIDE = 30, ORDER = SIDE * SIDE };
    spt_complex *entries = spt_allocate((size_t)ORDER * ORDER, sizeof *entries);
    bench_need(entries != NULL);
    for (int i = 0; i < ORDER; i++) {
        const int x = i % SIDE;
        const int y = i / SIDE;
        const double wind = 0.03 * (x + y);
        spt_complex *diagonal = &entries[i * ORDER + i];
        diagonal->re = 4;
        for (int way = -1; way <= 1; way += 2) {
            if (x + way >= 0 && x + way < SIDE) {
                diagonal[way].re = way * wind - 1;
            }
            if (y + way >= 0 && y + way < SIDE) {
                diagonal[(ptrdiff_t)way * SIDE].re = -1;
            }
        }
    }
    spt_error error;
    spt_operator *op = NULL;
    bench_check(spt_operator_from_matrix(entries, ORDER, &op, &error), &error);
    free(entries);
    return op;
}

static void dense_svd(void *context)
{
    const spt_matrix *matrix = spt_operator_matrix(context);
    double complex *dense = spt_dense_allocate((int)matrix->order);
    bench_need(dense != NULL);
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry *entry = &matrix->entries[i];
        dense[(size_t)entry->column * matrix->order + (size_t)entry->row] =
            entry->value - (entry->row == entry->column ? CMPLX(2, 1.5) : 0);
    }
    spt_error error;
    double norm = 0;
    bench_check(spt_dense_norm(dense, (int)matrix->order, &norm, &error), &error);
    free(dense);
}

static void against_svd(const bench_setup *setup)
{
    spt_error error = {.message = "--matrix: not a finite matrix"};
    spt_operator *op = setup->matrix == NULL ? mesh_matrix() : NULL;
    bench_check(op != NULL ? SPT_OK : spt_operator_read(setup->matrix, &op, &error), &error);
    bench_check(spt_operator_matrix(op) != NULL ? SPT_OK : SPT_BAD_INPUT, &error);
    const bench_measurement trace = MEASURE(1, spt_trace, op, NULL, "eps", "0.01", "step", "0.1");
    bench_report("dense SVD on a grid, against tracing a finite matrix; one thread each",
                 bench_best(dense_svd, op, 1, 3) * trace.grid_points / trace.seconds, "x", -200);
    spt_operator_free(op);
}

/* A line that scipy_finite.py printed. Its times are the processor's, so those of the jobs are too.
 */
typedef struct baseline {
    char path[4096];
    double seconds, megabytes, x, y, value;
} baseline;

static bool read_baseline(FILE *file, baseline *line)
{
    if (fgets(line->path, sizeof line->path, file) == NULL) {
        return false;
    }
    double *const fields[] = {&line->seconds, &line->megabytes, &line->x, &line->y, &line->value};
    char *tab = strchr(line->path, '\t');
    for (size_t k = 0; k < SPT_COUNT(fields) && tab != NULL; k++) {
        *tab = '\0';
        *fields[k] = spt_strtod(tab + 1, NULL);
        tab = strchr(tab + 1, '\t');
    }
    return true;
}

static void against_sparse_lu(FILE *file)
{
    const double rounding = 1e-13;
    double speed = INFINITY;
    double memory = 0;
    for (baseline line = {0}; read_baseline(file, &line);) {
        char at[64];
        (void)spt_format(at, sizeof at, "%.17g%+.17gi", line.x, line.y);
        const bench_measurement eval = MEASURE(3, spt_eval, NULL, line.path, "at", at);
        if (!(fabs(eval.value - line.value) <= 1e-9 * line.value + rounding)) {
            bench_fail("eval and SciPy disagree");
        }
        speed = fmin(speed, line.seconds / eval.processor_seconds);
        memory = fmax(memory, eval.megabytes / line.megabytes);
    }
    bench_report("splu and eigsh, against eval on a shuffled mesh; the worst point", speed, "x",
                 -1);
    bench_report("  its peak memory, against SciPy's factors", memory, "x", 4);
}

static void against_scipy(const char *baselines)
{
    FILE *file = fopen(baselines, "r");
    baseline grcar = {0};
    baseline oscillator = {0};
    if (file == NULL || !read_baseline(file, &grcar) || !read_baseline(file, &oscillator)) {
        bench_fail("--baselines: not what scipy_finite.py prints");
    }
    bench_report("a SciPy grid in Schur form, against eight levels of grcar(50)",
                 grcar.seconds /
                     MEASURE(3, spt_trace, NULL, grcar.path, EIGHT_LEVELS).processor_seconds,
                 "x", -3);
    bench_report("  the same for the oscillator",
                 oscillator.seconds / MEASURE(3, spt_trace, NULL, oscillator.path, EIGHT_LEVELS,
                                              "region", "0,60,0,50")
                                          .processor_seconds,
                 "x", -3);
    against_sparse_lu(file);
    (void)fclose(file);
}

void bench_finite(const bench_setup *setup)
{
    against_svd(setup);
    if (setup->baselines != NULL) {
        against_scipy(setup->baselines);
    }
}
