/* Each instruction set's kernels against their definitions, and so against the plain ones. */
#include "qh/givens.h"
#include "screen/stretch.h"
#include "support/oracle.h"

static spt_planar random_planar(ptrdiff_t count, ptrdiff_t room, uint64_t seed)
{
    spt_planar x;
    CHECK(spt_planar_allocate(&x, room));
    for (ptrdiff_t i = 0; i < count; i++) {
        spt_planar_set(x, i, random_complex(&seed));
    }
    return x;
}

static spt_rotation random_rotation(uint64_t *seed, int flavour)
{
    const double complex c = flavour == 1 ? 0 : random_complex(seed);
    const double complex s = flavour == 2 ? 0 : random_complex(seed);
    const double norm = hypot(cabs(c), cabs(s));
    return (spt_rotation){creal(c) / norm, cimag(c) / norm, creal(s) / norm, cimag(s) / norm};
}

static void check_rotate(const spt_kernels *kernels)
{
    enum { ROOM = 40 };
    uint64_t seed = 1;
    for (ptrdiff_t count = 0; count < ROOM; count++) {
        const spt_rotation g = random_rotation(&seed, 0);
        spt_planar rows = random_planar(2 * (ptrdiff_t)ROOM, 2 * (ptrdiff_t)ROOM, 2);
        spt_planar old = random_planar(2 * (ptrdiff_t)ROOM, 2 * (ptrdiff_t)ROOM, 2);
        kernels->rotate(&g, rows, spt_planar_at(rows, ROOM), count);
        for (ptrdiff_t i = 0; i < ROOM; i++) {
            const double complex c = i < count ? CMPLX(g.cr, g.ci) : 1;
            const double complex s = i < count ? CMPLX(g.sr, g.si) : 0;
            const double complex x = spt_planar_get(old, i);
            const double complex y = spt_planar_get(old, ROOM + i);
            CHECK_NEAR(cabs(spt_planar_get(rows, i) - (c * x + s * y)), 0, 1e-15);
            CHECK_NEAR(cabs(spt_planar_get(rows, ROOM + i) - (conj(c) * y - conj(s) * x)), 0,
                       1e-15);
        }
        spt_planar_free(&rows);
        spt_planar_free(&old);
    }
}

enum { SIDE_BY_SIDE = 27 };

/* Applies three rotations in turn to a fixed vector. */
static void apply_three(double table[3][4][SIDE_BY_SIDE], int lane, const int order[3],
                        const int rows[3], double complex out[3])
{
    double re[3] = {0.3, -0.7, 0.2};
    double im[3] = {0.5, 0.1, -0.9};
    for (int k = 0; k < 3; k++) {
        const spt_rotation g = {table[order[k]][0][lane], table[order[k]][1][lane],
                                table[order[k]][2][lane], table[order[k]][3][lane]};
        spt_rotate_pair(g, spt_planar_at((spt_planar){re, im}, rows[k]));
    }
    for (int k = 0; k < 3; k++) {
        out[k] = CMPLX(re[k], im[k]);
    }
}

/* The lanes hold every mixture of general rotations, swaps and phases. */
static void check_shift_through(const spt_kernels *kernels)
{
    double table[3][4][SIDE_BY_SIDE];
    double complex before[SIDE_BY_SIDE][3];
    uint64_t seed = 3;
    for (int lane = 0; lane < SIDE_BY_SIDE; lane++) {
        for (int k = 0, digits = lane; k < 3; k++, digits /= 3) {
            const spt_rotation g = random_rotation(&seed, digits % 3);
            table[k][0][lane] = g.cr;
            table[k][1][lane] = g.ci;
            table[k][2][lane] = g.sr;
            table[k][3][lane] = g.si;
        }
        apply_three(table, lane, (int[]){2, 1, 0}, (int[]){0, 1, 0}, before[lane]);
    }
    kernels->shift_through((spt_rotations){table[0][0], SIDE_BY_SIDE},
                           (spt_rotations){table[1][0], SIDE_BY_SIDE},
                           (spt_rotations){table[2][0], SIDE_BY_SIDE}, SIDE_BY_SIDE);
    for (int lane = 0; lane < SIDE_BY_SIDE; lane++) {
        double complex after[3];
        apply_three(table, lane, (int[]){1, 0, 2}, (int[]){1, 0, 1}, after);
        for (int k = 0; k < 3; k++) {
            CHECK_NEAR(cabs(after[k] - before[lane][k]), 0, 2e-15);
        }
    }
}

static double complex triangle_entry(const spt_triangle *r, ptrdiff_t i, ptrdiff_t j)
{
    return j >= i && j - i <= r->width ? spt_planar_get(spt_triangle_row(r, i), j - i) : 0;
}

static void check_solve(const spt_kernels *kernels, ptrdiff_t order, ptrdiff_t width, bool adjoint)
{
    uint64_t seed = 4;
    spt_triangle r;
    CHECK(spt_triangle_allocate(&r, order, width));
    spt_planar inverse = random_planar(0, order + SPT_LANES, 0);
    for (ptrdiff_t i = 0; i < order; i++) {
        for (ptrdiff_t k = 0; k <= width && i + k < order; k++) {
            spt_planar_set(spt_triangle_row(&r, i), k, random_complex(&seed) + (k == 0 ? 6 : 0));
        }
        spt_planar_set(inverse, i, 1 / triangle_entry(&r, i, i));
    }
    spt_planar x = random_planar(order, order + SPT_LANES, 5);
    spt_planar right = random_planar(order, order, 5);
    (adjoint ? kernels->solve_adjoint : kernels->solve)(&r, inverse, x);
    for (ptrdiff_t i = 0; i < order; i++) {
        double complex sum = -spt_planar_get(right, i);
        for (ptrdiff_t j = 0; j < order; j++) {
            sum += (adjoint ? conj(triangle_entry(&r, j, i)) : triangle_entry(&r, i, j)) *
                   spt_planar_get(x, j);
        }
        CHECK_NEAR(cabs(sum), 0, 1e-13);
    }
    spt_planar_free(&r.entries);
    spt_planar_free(&inverse);
    spt_planar_free(&x);
    spt_planar_free(&right);
}

static double complex block_entry(spt_block block, ptrdiff_t i, ptrdiff_t j)
{
    return spt_planar_get(block.entries, i * block.stride + j);
}

/* Entry (i, j) of a* b, over the rows 0 .. rows - 1. */
static double complex inner(spt_block a, ptrdiff_t i, spt_block b, ptrdiff_t j, ptrdiff_t rows)
{
    double complex sum = 0;
    for (ptrdiff_t k = 0; k < rows; k++) {
        sum += conj(block_entry(a, k, i)) * block_entry(b, k, j);
    }
    return sum;
}

static void check_blocks(const spt_kernels *kernels, ptrdiff_t w, bool lower)
{
    spt_block blocks[3];
    for (int k = 0; k < 3; k++) {
        blocks[k] = (spt_block){random_planar(3 * w * w, 3 * w * w, 6), 3 * w};
        for (ptrdiff_t i = 0; i < w; i++) {
            spt_planar_set(blocks[k].entries, i * (3 * w + 1), 4 * sqrt((double)w));
            spt_planar_clear(spt_planar_at(blocks[k].entries, i * (3 * w + 1) + w + 1),
                             lower ? 2 * w - i - 1 : 0);
        }
    }
    const spt_block given = blocks[0];
    const spt_block second = spt_block_from_column(given, w);
    kernels->subtract_product(blocks[1], given, given, second, w, lower);
    CHECK(kernels->eliminate(blocks[2], w, (lower ? 2 : 3) * w, lower));
    for (ptrdiff_t i = 0; i < w; i++) {
        for (ptrdiff_t j = 0; j < 3 * w; j++) {
            const double complex entry = block_entry(given, i, j);
            const double complex less = j < w ? inner(given, i, second, j, w) : 0;
            CHECK_NEAR(cabs(block_entry(blocks[1], i, j) - (entry - less)), 0, 1e-13);
            CHECK(j < i || cabs(inner(blocks[2], i, blocks[2], j, i + 1) - entry) < 1e-13);
        }
    }
    spt_planar_set(given.entries, (w - 1) * (3 * w + 1), 0);
    CHECK(!kernels->eliminate(given, w, w, false));
    for (int k = 0; k < 3; k++) {
        spt_planar_free(&blocks[k].entries);
    }
}

static void check_sums(const spt_kernels *kernels, ptrdiff_t w)
{
    spt_block given = {random_planar(3 * w * w, 3 * w * w, 7), 3 * w};
    spt_block out = {random_planar(0, 3 * w * w, 0), 3 * w};
    const spt_block second = spt_block_from_column(given, w);
    const double complex z = CMPLX(0.3, -0.8);
    kernels->add_blocks(out, given, second, w);
    kernels->copy_block(spt_block_from_column(out, w), given, w, w);
    for (ptrdiff_t i = 0; i < w; i++) {
        const spt_planar row = spt_planar_at(given.entries, 3 * w * i);
        kernels->combine(spt_planar_at(out.entries, 3 * w * i + 2 * w), row, spt_planar_at(row, w),
                         z, i / 2, i);
        for (ptrdiff_t j = 0; j < w; j++) {
            const double complex x = block_entry(given, i, j);
            const double complex y = block_entry(second, i, j);
            const double complex both =
                j < i / 2 ? x - conj(z) * y - z * block_entry(second, i, i / 2 + j)
                : j < i   ? x
                          : 0;
            CHECK(j < i || block_entry(out, i, j) == x + y);
            CHECK(block_entry(out, i, w + j) == x);
            CHECK_NEAR(cabs(block_entry(out, i, 2 * w + j) - both), 0, 2e-15);
        }
    }
    spt_planar_free(&given.entries);
    spt_planar_free(&out.entries);
}

static void kernels_do_what_they_say(void **state)
{
    const spt_kernels *kernels = *state;
    if (kernels == NULL) {
        skip();
        return;
    }
    check_rotate(kernels);
    check_shift_through(kernels);
    const ptrdiff_t sizes[] = {1, 2, 7, 8, 9, 30, 61};
    for (size_t k = 0; k < 2 * SPT_COUNT(sizes) * SPT_COUNT(sizes); k++) {
        check_solve(kernels, sizes[k / 2 % SPT_COUNT(sizes)], sizes[k / 2 / SPT_COUNT(sizes)],
                    k % 2 == 1);
    }
    for (ptrdiff_t w = SPT_LANES; w <= 5 * (ptrdiff_t)SPT_LANES; w += SPT_LANES) {
        check_blocks(kernels, w, false);
        check_blocks(kernels, w, true);
        check_sums(kernels, w);
    }
}

int main(void)
{
    const spt_kernels *const sets[] = {spt_kernels_plain(), spt_kernels_avx2(),
                                       spt_kernels_avx512()};
    spt_kernels copies[3];
    struct CMUnitTest tests[3];
    for (int k = 0; k < 3; k++) {
        copies[k] = sets[k] != NULL ? *sets[k] : (spt_kernels){0};
        tests[k] = (struct CMUnitTest){sets[k] != NULL ? sets[k]->name : "not on this processor",
                                       kernels_do_what_they_say, NULL, NULL,
                                       sets[k] != NULL ? &copies[k] : NULL};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
