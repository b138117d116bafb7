#include "bench/bench.h"

#include "base/memory.h"
#include "base/text.h"

#include <lapacke.h>
#include <omp.h>

void bench_fail(const char *message)
{
    (void)fprintf(stderr, "spectrace-bench: %s\n", message);
    exit(1);
}

void bench_check(spt_status status, const spt_error *error)
{
    if (status != SPT_OK) {
        bench_fail(error->message);
    }
}

spt_operator *bench_example(const char *name)
{
    char path[4096];
    spt_error error;
    spt_operator *op = NULL;
    (void)spt_format(path, sizeof path, "%s/examples/%s.yaml", SPT_SOURCE_DIR, name);
    bench_check(spt_operator_read(path, &op, &error), &error);
    return op;
}

spt_operator *bench_parse(const char *text)
{
    spt_error error;
    spt_operator *op = NULL;
    bench_check(spt_operator_parse(text, strlen(text), NULL, &op, &error), &error);
    return op;
}

void bench_fish_make(bench_fish *fish, int d)
{
    spt_error error;
    spt_operator *op = bench_example("fish");
    bench_check(spt_operator_cut(op, d, SPT_CUT, &fish->band, &error), &error);
    bench_check(spt_band_transform(&fish->band, 0, 1, true, &fish->adjoint, &error), &error);
    fish->pencil = (spt_pencil){&fish->band, &fish->adjoint, CMPLX(2.02, -0.26), 10};
    spt_operator_free(op);
}

void bench_fish_free(bench_fish *fish)
{
    spt_band_free(&fish->band);
    spt_band_free(&fish->adjoint);
}

double bench_best(void (*work)(void *context), void *context, int calls, int rounds)
{
    double best = INFINITY;
    for (int round = 0; round < rounds; round++) {
        const double began = omp_get_wtime();
        for (int call = 0; call < calls; call++) {
            work(context);
        }
        best = fmin(best, (omp_get_wtime() - began) / calls);
    }
    return best;
}

void bench_report(const char *what, double value, const char *unit, double target)
{
    printf("%-68s %9.*f %-2s", what, value >= 100 ? 0 : 2, value, unit);
    if (target != 0) {
        printf("  %s %-7g %s", target > 0 ? "at most " : "at least", fabs(target),
               (target > 0 ? value <= target : value >= -target) ? "met" : "MISSED");
    }
    printf("\n");
    (void)fflush(stdout);
}

/* zpbtrf on the Gram matrix of one window of the fish at d = 15, N = 200, in the faster of LAPACK's
 * two storage schemes. */
double bench_yardstick(void)
{
    enum { D = 15, ORDER = 3000, ROWS = 2 * D + 1, ENTRIES = ROWS * ORDER };
    bench_fish fish;
    bench_fish_make(&fish, D);
    double complex *gram = spt_allocate(3 * (size_t)ENTRIES + ROWS, sizeof *gram);
    bench_need(gram != NULL);
    double complex *const schemes[2] = {gram, gram + ENTRIES};
    double complex *work = schemes[1] + ENTRIES;
    for (int at = 0; at < ENTRIES; at++) {
        const int k = at % ROWS;
        const int j = at / ROWS - ORDER / 2;
        for (int i = j + k - D; i <= j + D && at / ROWS + k < ORDER; i++) {
            gram[at] +=
                conj(spt_band_entry(&fish.band, i, j + k) - (i == j + k ? fish.pencil.z : 0)) *
                (spt_band_entry(&fish.band, i, j) - (i == j ? fish.pencil.z : 0));
            schemes[1][(at / ROWS + k) * ROWS + 2 * D - k] = conj(gram[at]);
        }
    }
    double best = INFINITY;
    for (int round = 0; round < 200; round++) {
        memcpy(work, schemes[round % 2], ENTRIES * sizeof *work);
        const double began = omp_get_wtime();
        const lapack_int info =
            LAPACKE_zpbtrf_work(LAPACK_COL_MAJOR, "LU"[round % 2], ORDER, 2 * D, work, ROWS);
        best = fmin(best, omp_get_wtime() - began);
        bench_check(info == 0 ? SPT_OK : SPT_FAILED, &(spt_error){.message = "zpbtrf failed"});
    }
    free(gram);
    bench_fish_free(&fish);
    return best;
}
