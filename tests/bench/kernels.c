/* The vector kernels against the plain ones, and against OpenBLAS's zgemm. */
#include "bench/bench.h"

#include "bounds/dense.h"
#include "screen/screen.h"

#include <cblas.h>
#include <stdlib.h>

enum { D = 45, WIDTH = 2 * D, ORDER = 50 * D, ROTATED_ROWS = 16, GEMM = 600 };

typedef struct load {
    const spt_kernels *kernels;
    spt_triangle r;
    spt_planar inverse, x;
} load;

static void rotate_rows(void *context)
{
    const load *l = context;
    const spt_rotation g = {0.36, 0.48, 0.48, 0.64};
    for (ptrdiff_t i = 0; i < ROTATED_ROWS; i += 2) {
        l->kernels->rotate(&g, spt_triangle_row(&l->r, i), spt_triangle_row(&l->r, i + 1), WIDTH);
    }
}

/* The pair of solves that one Lanczos step takes. */
static void solve_twice(void *context)
{
    const load *l = context;
    for (ptrdiff_t i = 0; i < ORDER; i++) {
        spt_planar_set(l->x, i, 1);
    }
    l->kernels->solve(&l->r, l->inverse, l->x);
    l->kernels->solve_adjoint(&l->r, l->inverse, l->x);
}

static void multiply(void *context)
{
    double complex *const *three = context;
    const double complex one = 1;
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, GEMM, GEMM, GEMM, &one, three[0], GEMM,
                three[1], GEMM, &one, three[2], GEMM);
}

static double zgemm_rate(void)
{
    double complex *three[3];
    for (int k = 0; k < 3; k++) {
        three[k] = spt_dense_allocate(GEMM);
        bench_need(three[k] != NULL);
        for (int i = 0; i < GEMM * GEMM; i++) {
            three[k][i] = CMPLX(1, i % 7);
        }
    }
    const double seconds = bench_best(multiply, three, 1, 10);
    for (int k = 0; k < 3; k++) {
        free(three[k]);
    }
    return 8.0 * GEMM * GEMM * GEMM / seconds;
}

static void double_once(void *context)
{
    spt_screen *screen = context;
    spt_stretch *stretches = screen->doublings[0][SPT_DIRECT].stretches;
    bench_need(screen->form->join(&screen->elimination, stretches, stretches, stretches + 1));
}

/* A Cholesky factor, two triangular solves, two Hermitian products and a general one. */
static double doubling_rate(int d)
{
    spt_error error;
    bench_fish fish;
    spt_gram gram;
    spt_screen screen;
    spt_failure failure;
    bench_fish_make(&fish, d);
    bench_check(spt_gram_make(&fish.band, &fish.adjoint, &gram, &error), &error);
    bench_need(spt_screen_allocate(&screen, &gram, spt_kernels_best()));
    spt_screen_aim(&screen, fish.pencil.z, 0.01);
    bench_need(spt_screen_section(&screen, SPT_DIRECT, (spt_range){1000, 4000}, &failure));
    const double seconds = bench_best(double_once, &screen, 100, 20);
    spt_screen_free(&screen);
    spt_gram_free(&gram);
    bench_fish_free(&fish);
    return 8 * (3 + 1.0 / 6) * pow(2 * d, 3) / seconds;
}

void bench_kernels(const bench_setup *setup)
{
    (void)setup;
    bench_fish fish;
    load l;
    bench_fish_make(&fish, D);
    bench_need(spt_triangle_allocate(&l.r, ORDER, WIDTH) &&
               spt_planar_allocate(&l.inverse, ORDER + SPT_LANES) &&
               spt_planar_allocate(&l.x, ORDER + SPT_LANES));
    spt_pencil_factor(&fish.pencil, spt_kernels_best(), (spt_range){0, ORDER}, l.x, &l.r);
    for (ptrdiff_t i = 0; i < ORDER; i++) {
        spt_planar_set(l.inverse, i, 1 / spt_planar_get(spt_triangle_row(&l.r, i), 0));
    }
    double solves[2];
    double rotations[2];
    for (int k = 0; k < 4; k++) {
        l.kernels = k % 2 == 0 ? spt_kernels_plain() : spt_kernels_best();
        *(k < 2 ? &solves[k] : &rotations[k - 2]) =
            k < 2 ? bench_best(solve_twice, &l, 10, 30) : bench_best(rotate_rows, &l, 2000, 30);
    }
    bench_report("rotations at d = 45: plain against vector", rotations[0] / rotations[1], "x", -3);
    bench_report("band solves at d = 45: plain against vector", solves[0] / solves[1], "x", -3);
    const double peak = zgemm_rate();
    const double flops = 14.0 * WIDTH * ROTATED_ROWS; /* four products and two sums for each pair */
    bench_report("rotations, as a share of zgemm's rate", 100 * flops / rotations[1] / peak, "%",
                 0);
    bench_report("a doubling at d = 15, likewise", 100 * doubling_rate(15) / peak, "%", 0);
    bench_report("a doubling at d = 45, likewise", 100 * doubling_rate(45) / peak, "%", 0);
    spt_planar_free(&l.r.entries);
    spt_planar_free(&l.inverse);
    spt_planar_free(&l.x);
    bench_fish_free(&fish);
}
