/* The spectrum of a band, against closed forms and the eigenvectors of dense sections. */
#include "bounds/region.h"
#include "spectrum/spectrum.h"
#include "support/operator_text.h"
#include "support/oracle.h"

#include <lapacke.h>

/* In the operator's own units. */
typedef struct found {
    spt_band band;
    spt_spectrum spectrum;
    double scale;
} found;

static void find_in(const spt_band *band, double near, double most_work, found *f)
{
    spt_error error;
    f->scale = ldexp(1, -ilogb(spt_band_norm(band, 0)) - 1);
    CHECK_OK(spt_band_transform(band, 0, f->scale, false, &f->band, &error));
    const spt_spectrum_request request = {1e-4, near, fmin(near, 1e-5), most_work};
    CHECK_OK(spt_spectrum_make(&f->band, &request, &f->spectrum, &error));
}

static void find(spt_operator *op, found *f)
{
    spt_error error;
    spt_band band;
    const int64_t d = spt_operator_bandwidth(op);
    CHECK_OK(spt_operator_cut(op, d < 0 ? 15 : (int)spt_max(d, 1), SPT_CUT, &band, &error));
    find_in(&band, 1e-10, 2e9, f);
    spt_band_free(&band);
    spt_operator_free(op);
}

static void release(found *f)
{
    spt_spectrum_free(&f->spectrum);
    spt_band_free(&f->band);
}

static int multiplicity_near(const found *f, double complex z, double within)
{
    int sum = 0;
    for (size_t i = 0; i < f->spectrum.count; i++) {
        const spt_eigenvalue *e = &f->spectrum.eigenvalues[i];
        sum += cabs(e->z / f->scale - z) <= within ? e->multiplicity : 0;
    }
    return sum;
}

static void one_impurity_binds_one_state_however_weak(void **state)
{
    (void)state;
    const double strengths[] = {1e3, 3, 1, 0.1, 1e-2, 1e-3, 2e-4, -0.5};
    for (size_t i = 0; i < SPT_COUNT(strengths); i++) {
        const double v = strengths[i];
        found f;
        find(operator_of("symbol: t + 1/t\nimpurity: {matrix: [[%.17g]]}", v), &f);
        CHECK_THAT(f.spectrum.complete && f.spectrum.count == 1, "v = %g", v);
        CHECK(multiplicity_near(&f, copysign(sqrt(v * v + 4), v), 1e-12 * (1 + fabs(v))) == 1);
        release(&f);
    }
}

typedef struct known {
    const char *text;
    double complex z;
    int multiplicity; /* at z */
    int total;
    bool filled;
} known;

static void closed_forms_are_met(void **state)
{
    (void)state;
    const known cases[] = {
        {"symbol: t + 1/t\nimpurity: {matrix: [[3i]]}", I * sqrt(5), 1, 1, false},
        /* The eigenvalue i sqrt(v^2 - 4) has sunk into the band. */
        {"symbol: t + 1/t\nimpurity: {matrix: [[1.5i]]}", 0, 0, 0, false},
        {"domain: half-line\nsymbol: t + 1/t\nimpurity: {matrix: [[2]]}", 2.5, 1, 1, false},
        {"domain: half-line\nsymbol: t + 1/t\nimpurity: {matrix: [[1]]}", 0, 0, 0, false},
        /* Edge modes, in a chain with dimers and not in its twin. */
        {"domain: half-line\ndiagonals: {1: [0.2 - 2/3, 1], -1: [1, 0.2 + 2/3]}", 0, 1, 1, false},
        {"domain: half-line\ndiagonals: {1: [0.999, 1], -1: [1, 0.999]}", 0, 1, 1, false},
        {"domain: half-line\ndiagonals: {1: [1, 0.5], -1: [0.5, 1]}", 0, 0, 0, false},
        /* Flat bands at -1 and 1. */
        {"domain: half-line\ndiagonals: {1: [0, 1], -1: [1, 0]}", 0, 1, 1, false},
        {"diagonals: {0: [1, -1]}\nimpurity: {matrix: [[2i]]}", 1 + 2 * I, 1, 1, false},
        /* Two chains that do not meet, as a period of 1 and of 2. */
        {"symbol: t^2 + t^-2\nimpurity: {matrix: [[1, 0], [0, 1]]}", sqrt(5), 2, 2, false},
        {"diagonals: {2: [1, 1], -2: [1, 1], 0: [0, 1e-300]}\nimpurity: {matrix: [[1, 0], [0, 1]]}",
         sqrt(5), 2, 2, false},
        {"symbol: t^2 + t^-2\nimpurity: {matrix: [[1, 1], [0, 1]]}", sqrt(5), 2, 2, false},
        {"symbol: t + 1/t\nimpurity: [{matrix: [[1]], at: -1000000}, {matrix: [[1]], at: 7}]",
         sqrt(5), 2, 2, false},
        {"domain: half-line\ndiagonals: {1: [0.5, 1], -1: [1, 0.5]}\nimpurity: {matrix: [[1]], at: "
         "100001}",
         0, 1, 3, false},
        /* Two chains that barely meet; and a double zero that has just sunk into the band. */
        {"symbol: [[2*cos(k), 1e-4], [1e-4, 2*cos(k)]]\nimpurity: {matrix: [[1, 0], [0, 1]]}",
         sqrt(5) + 1e-4, 1, 2, false},
        {"symbol: t + 1/t\nimpurity: {matrix: [[2i]]}", 0, 0, 0, false},
        /* The gap has closed, and the edge mode has gone. */
        {"domain: half-line\nsymbol: [[0, 1 + 1/t], [1 + t, 0]]", 0, 0, 0, false},
        /* The ends of the block are edges of the chain, with eigenvalues 4 - 4 - 0.09 / 4. */
        {"symbol: 4 + 0.3t + 0.3/t\nimpurity: {matrix: 'tridiag(40, -0.3, -4, 0.7)'}", 0, 38, 40,
         false},
        /* The shift and its adjoint side by side: the whole disc has index 0. */
        {"symbol: t\nimpurity: {matrix: [[0, 0], [-1, 0]]}", 0, 0, 0, true},
        {"domain: half-line\ndiagonals: {2: [1, 0], -2: [0, 1], 1: [0.3, 0]}", 0, 0, 0, false},
        {"domain: half-line\ndiagonals: {2: [1, 0], -2: [0, 1]}", 0, 0, 0, true},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        found f;
        find(operator_of("%s", cases[i].text), &f);
        const int at_z = multiplicity_near(&f, cases[i].z, 1e-9);
        const int total = multiplicity_near(&f, 0, INFINITY);
        CHECK_THAT(f.spectrum.complete && at_z == cases[i].multiplicity &&
                       total == cases[i].total && (f.spectrum.filled || !cases[i].filled),
                   "%s: complete %d, %d of %d, filled %d", cases[i].text, f.spectrum.complete, at_z,
                   total, f.spectrum.filled);
        release(&f);
    }
}

static void too_little_work_is_owned_up_to(void **state)
{
    (void)state;
    spt_error error;
    spt_operator *op = example_operator("fish");
    spt_band band;
    CHECK_OK(spt_operator_cut(op, 15, SPT_CUT, &band, &error));
    for (int k = 0; k < 3; k++) {
        found f;
        find_in(&band, 1e-4, k == 0 ? 1e4 : k == 1 ? 3e6 : 1e9, &f);
        CHECK(f.spectrum.complete == (k == 2));
        release(&f);
    }
    spt_band_free(&band);
    spt_operator_free(op);
}

enum { SECTION = 150, END = 8 };

/* An eigenvector of a section that vanishes at the cuts is one of the operator. Returns how many of
 * those were looked for among the eigenvalues. */
static int check_against_a_section(const random_operator *r, const found *f, int trial)
{
    double complex *a = spt_allocate((size_t)SECTION * (2 * SECTION + 2), sizeof *a);
    CHECK(a != NULL);
    double complex *vectors = a + (ptrdiff_t)SECTION * SECTION;
    double complex values[SECTION];
    const int first = r->half_line ? 0 : -SECTION / 2 + (r->impurities == 2 ? 15 : 0);
    for (int i = 0; i < SECTION * SECTION; i++) {
        a[i] = random_entry(r, first + i % SECTION, first + i / SECTION);
    }
    CHECK(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', SECTION, a, SECTION, values, NULL, 1, vectors,
                        SECTION) == 0);
    int sought = 0;
    for (ptrdiff_t k = 0; k < SECTION; k++) {
        double ends = 0;
        for (int i = 0; i < END; i++) {
            ends += cabs(vectors[(k + 1) * SECTION - 1 - i]);
            ends += r->half_line ? 0 : cabs(vectors[k * SECTION + i]);
        }
        const double complex z = values[k] * f->scale;
        if (ends < 1e-9 && spt_symbol_distance(&f->spectrum.symbol, z, 1) > 1e-3 &&
            !spt_symbol_fills(&f->spectrum.symbol, (double complex[]){z, z, z})) {
            CHECK_THAT(multiplicity_near(f, values[k], 1e-6) > 0 || f->spectrum.filled,
                       "trial %d misses %g%+gi", trial, creal(values[k]), cimag(values[k]));
            sought++;
        }
    }
    free(a);
    return sought;
}

/* Makes the tails equal to their adjoints or their transposes, whose curves then run back over
 * themselves. */
static void mirror(random_operator *r, bool hermitian)
{
    r->lower = r->upper = r->d;
    for (int side = 0; side < 2; side++) {
        for (int j = 0; j < r->periods[side]; j++) {
            double complex *column = r->tails[side][j] + RANDOM_D;
            column[0] = hermitian ? creal(column[0]) : column[0];
            for (int k = 1; k <= r->d; k++) {
                r->tails[side][(j + k) % r->periods[side]][RANDOM_D - k] =
                    hermitian ? conj(column[k]) : column[k];
            }
        }
    }
}

/* SPECTRACE_TRIALS sets a longer run. */
static void random_operators_have_these_eigenvalues_and_no_others(void **state)
{
    (void)state;
    const char *asked = getenv("SPECTRACE_TRIALS");
    const int trials = asked != NULL ? (int)strtol(asked, NULL, 10) : 20;
    int sought = 0;
    for (int k = 0; k < trials; k++) {
        uint64_t seed = 100 + (uint64_t)k;
        random_operator r = random_operator_make(1 + k % (CLASSES - 1), 1 + k / 5 % 3, &seed);
        if (k % 4 >= 2) {
            mirror(&r, k % 4 == 2);
        }
        spt_band band = random_band(&r);
        found f;
        find_in(&band, 1e-6, 5e9, &f);
        CHECK_THAT(f.spectrum.complete, "trial %d is not complete", k);
        sought += check_against_a_section(&r, &f, k);
        for (size_t i = 0; i < f.spectrum.count; i++) {
            const double complex z = f.spectrum.eigenvalues[i].z;
            const bool clear = spt_symbol_distance(&f.spectrum.symbol, z, 1) > 0.01;
            CHECK_THAT(oracle_long_below(&r, 1000, z / f.scale, clear ? 1e-5 : 1e-2),
                       "trial %d invents %g%+gi", k, creal(z / f.scale), cimag(z / f.scale));
        }
        release(&f);
        spt_band_free(&band);
    }
    CHECK(sought >= trials);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_impurity_binds_one_state_however_weak),
        cmocka_unit_test(closed_forms_are_met),
        cmocka_unit_test(too_little_work_is_owned_up_to),
        cmocka_unit_test(random_operators_have_these_eigenvalues_and_no_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
