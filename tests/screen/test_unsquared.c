/* The unsquared test is right outside its allowance, at any length. With SPECTRACE_LONG set, the
 * random part runs fifty times as long and prints the largest errors. */
#include "screen/singular.h"
#include "support/oracle.h"

#include <stdio.h>

#ifdef __SIZEOF_FLOAT128__
__extension__ typedef __float128 quad;
#else
typedef long double quad;
#endif

enum { WIDEST = 32 };

typedef struct rig {
    spt_band band;
    spt_gram gram;
    spt_sections sections;
} rig;

static void fill(int64_t j, double complex *column, const void *context)
{
    const random_operator *op = context;
    for (int k = -op->d; k <= op->d; k++) {
        column[op->d + k] = random_entry(op, j + k, j);
    }
}

static void set_up_band(rig *r, const spt_shape *shape, int d, spt_column_fn column,
                        const void *context, const spt_kernels *kernels)
{
    spt_error error;
    spt_band adjoint;
    CHECK_OK(spt_band_make(shape, d, column, context, &r->band, &error));
    CHECK_OK(spt_band_transform(&r->band, 0, 1, true, &adjoint, &error));
    CHECK_OK(spt_gram_make(&r->band, &adjoint, &r->gram, &error));
    CHECK(spt_sections_allocate(&r->sections, &r->gram, kernels));
    spt_band_free(&adjoint);
}

/* An order of 0 keeps the operator's own domain. */
static void set_up(rig *r, random_operator op, int64_t order, const spt_kernels *kernels)
{
    const spt_range domain = {op.half_line || order > 0 ? 0 : -SPT_FAR,
                              order > 0 ? order : SPT_FAR};
    const spt_range cores[2] = {{op.at[0], op.at[0] + RANDOM_CORE},
                                {op.at[1], op.at[1] + RANDOM_CORE}};
    const spt_shape shape = {domain, op.periods[0], op.periods[1],
                             true,   cores,         (size_t)op.impurities};
    set_up_band(r, &shape, op.d, fill, &op, kernels);
}

static void tear_down(rig *r)
{
    spt_sections_free(&r->sections);
    spt_gram_free(&r->gram);
    spt_band_free(&r->band);
}

typedef struct quad_complex {
    quad re, im;
} quad_complex;

static quad_complex quad_entry(const spt_band *m, bool adjoint, double complex z, int64_t i,
                               int64_t j)
{
    if (i < m->layout.domain.lo || i >= m->layout.domain.hi) {
        return (quad_complex){0, 0};
    }
    const double complex a = adjoint ? spt_band_entry(m, j, i) : spt_band_entry(m, i, j);
    const quad im = (quad)cimag(a) - (i == j ? cimag(z) : 0);
    return (quad_complex){(quad)creal(a) - (i == j ? creal(z) : 0), adjoint ? -im : im};
}

/* By a plain band LDL* of the Gram matrix in quadruple precision, where squaring does no harm. */
static bool truly_above(const spt_band *m, bool adjoint, spt_range columns, double complex z,
                        double tau)
{
    enum { SIZE = 2 * WIDEST + 1 };
    const int w = 2 * m->d;
    quad_complex rows[SIZE][SIZE] = {{{0, 0}}};
    for (int64_t j = columns.lo; j < columns.hi; j++) {
        quad_complex *row = rows[spt_mod(j, SIZE)];
        for (int k = 0; k <= w; k++) {
            quad_complex sum = {k == 0 ? -(quad)tau * tau : 0, 0};
            for (int64_t i = j + k - m->d; i <= j + m->d; i++) {
                const quad_complex a = quad_entry(m, adjoint, z, i, j);
                const quad_complex b = quad_entry(m, adjoint, z, i, j + k);
                sum.re += a.re * b.re + a.im * b.im;
                sum.im += a.re * b.im - a.im * b.re;
            }
            for (int back = 1; back + k <= w && j - back >= columns.lo; back++) {
                const quad_complex *old = rows[spt_mod(j - back, SIZE)];
                const quad_complex a = old[back];
                const quad_complex b = old[back + k];
                sum.re -= (a.re * b.re + a.im * b.im) / old[0].re;
                sum.im -= (a.re * b.im - a.im * b.re) / old[0].re;
            }
            row[k] = sum;
        }
        if (!(row[0].re > 0)) {
            return false;
        }
    }
    return true;
}

static bool above(rig *r, spt_kind kind, spt_range columns, double complex z, double tau)
{
    spt_failure failure;
    return spt_section_unsquared(&r->sections, &(spt_threshold){.z = z, .tau = tau}, kind, columns,
                                 &failure);
}

/* The level at which the answer turns. */
static double turning_level(rig *r, spt_kind kind, spt_range columns, double complex z)
{
    double low = 1e-20;
    double high = 100;
    for (int step = 0; step < 62; step++) {
        const double middle = high > 2 * low ? sqrt(low * high) : (low + high) / 2;
        *(above(r, kind, columns, z, middle) ? &low : &high) = middle;
    }
    return high;
}

static double complex symbol_point(const random_operator *op, double angle)
{
    double complex z = 0;
    for (int k = -op->d; k <= op->d; k++) {
        z += op->tails[1][0][RANDOM_D + k] * cexp(I * (k * angle));
    }
    return z;
}

/* The largest errors so far: of the unsquared form in allowances, and of the Cholesky form in units
 * of its usual error. */
typedef struct record {
    double unsquared, squared;
    int tiny; /* values that the Cholesky form cannot see */
} record;

static void check_section(rig *r, spt_kind kind, spt_range columns, double complex z, double sigma,
                          record *worst)
{
    const spt_band *m = &r->band;
    const double allowance = spt_gram_allowance(&r->gram, cabs(z));
    worst->tiny += sigma < 1e-8 && sigma > allowance;
    while (truly_above(m, kind, columns, z, sigma + worst->unsquared * allowance) ||
           (sigma > worst->unsquared * allowance &&
            !truly_above(m, kind, columns, z, sigma - worst->unsquared * allowance))) {
        worst->unsquared *= 1.1;
        CHECK_THAT(worst->unsquared <= 0.5, "off by half the allowance at %g", sigma);
    }
    spt_failure failure;
    for (int side = -1; side <= 1; side += 2) {
        for (;;) {
            const double error = worst->squared * spt_gram_usual_error(&r->gram, cabs(z));
            spt_screen_aim(&r->sections.screens[0], z, sigma * sigma + side * error);
            if (spt_screen_section(&r->sections.screens[0], kind, columns, &failure) ==
                (side < 0)) {
                break;
            }
            worst->squared *= 1.1;
            CHECK_THAT(worst->squared <= 1, "the screen is off by its usual error at %g", sigma);
        }
    }
    /* Both forms together, with and without room. */
    for (int k = 0; k < 8 && sigma > 4 * allowance; k++) {
        const double room = k % 2 == 0 ? allowance : sigma / 4;
        const bool under = k % 4 < 2;
        const spt_threshold threshold = {.z = z,
                                         .tau = sigma + (under ? -2 : 2) * room,
                                         .tolerance = room,
                                         .expect_below = k < 4};
        CHECK(spt_section_above(&r->sections, &threshold, kind, columns, &failure) == under);
        CHECK(under || !truly_above(m, kind, failure.columns, z, threshold.tau + room));
    }
}

/* The iteration finds what bisection does, from a guess that is good, poor or wrong. */
static void check_iteration(rig *r, spt_singular_task task, double sigma, int k)
{
    const double allowance = spt_gram_allowance(&r->gram, cabs(task.z));
    const spt_accuracy accuracy = {k % 3 == 0 ? 1e-4 : 1e-11, allowance / 8, allowance / 8,
                                   k % 2 == 0};
    task.bracket = (spt_interval){0, 100};
    task.guess = (spt_guess){sigma * (1 + pow(0.01, k % 5 - 1)), pow(0.01, k % 7)};
    const spt_interval bracket = spt_section_value(&r->sections, &task, &accuracy);
    const spt_interval proved = spt_accuracy_enclose(&accuracy, &r->gram, task.z, bracket);
    CHECK(proved.low - allowance <= sigma && sigma <= proved.high + allowance);
    CHECK_NEAR(bracket.high, sigma, 1.1 * accuracy.relative * sigma + allowance);
    CHECK_NEAR(bracket.low, sigma, 1.1 * accuracy.relative * sigma + allowance);
}

static void random_sections_agree_with_quadruple_precision(void **state)
{
    (void)state;
    const bool at_length = getenv("SPECTRACE_LONG") != NULL;
    const spt_kernels *const kernels[] = {
        spt_kernels_plain(), spt_kernels_avx2() != NULL ? spt_kernels_avx2() : spt_kernels_plain(),
        spt_kernels_best()};
    uint64_t seed = 3;
    record worst = {at_length ? 0.01 : 0.5, at_length ? 0.01 : 1, 0};
    for (int k = 0; k < (at_length ? 50 : 1) * 18 * CLASSES; k++) {
        const random_operator op =
            random_operator_make((operator_class)(k % CLASSES), 1 + k / CLASSES % RANDOM_D, &seed);
        const double complex z = symbol_point(&op, 7 * spt_random(&seed)) * (1 - spt_random(&seed));
        const spt_kind kind = k % 11 % 2 == 0 ? SPT_DIRECT : SPT_ADJOINT;
        const bool square = k % 5 < 2;
        const double before = square ? 0 : spt_random(&seed);
        /* A value that is lost in rounding says little, so such a section is shortened. */
        bool lost = true;
        for (int64_t n = 1 + (int64_t)(500 * pow(spt_random(&seed), 2)); lost && n > 0;
             n = 2 * n / 3) {
            rig r;
            set_up(&r, op, square ? n : 0, kernels[k % 7 % 3]);
            const int64_t lo = spt_max((int64_t)(-(double)n * before), r.band.layout.domain.lo);
            const double sigma = turning_level(&r, kind, (spt_range){lo, lo + n}, z);
            check_section(&r, kind, (spt_range){lo, lo + n}, z, sigma, &worst);
            check_iteration(&r, (spt_singular_task){.z = z, .kind = kind, .columns = {lo, lo + n}},
                            sigma, k);
            lost = sigma < 1e-14;
            tear_down(&r);
        }
    }
    CHECK(worst.tiny > 0);
    if (at_length) {
        printf("largest errors: %.2f allowances unsquared, %.2f usual errors squared; %d tiny\n",
               worst.unsquared, worst.squared, worst.tiny);
    }
}

typedef struct recipe {
    int d;
    int64_t period;
    double decay, drift;
    uint64_t seed;
} recipe;

/* The drift makes the operator far from normal, and its values small. */
static void fill_at_random(int64_t j, double complex *column, const void *context)
{
    const recipe *from = context;
    uint64_t seed = from->seed + (uint64_t)spt_mod(j, from->period);
    for (int k = -from->d; k <= from->d; k++) {
        column[from->d + k] =
            random_complex(&seed) * pow(from->decay, abs(k)) + (k == 1 ? from->drift : 0);
    }
}

/* Neither the width nor a long period lets the errors outgrow their bounds. */
static void wide_bands_and_long_periods_agree_too(void **state)
{
    (void)state;
    const bool at_length = getenv("SPECTRACE_LONG") != NULL;
    uint64_t seed = 4;
    record worst = {at_length ? 0.01 : 0.5, at_length ? 0.01 : 1, 0};
    for (int k = 0; k < (at_length ? 120 : 2); k++) {
        const bool wide = k % 2 == 0;
        const recipe from = {wide ? 9 + k % (WIDEST - 8) : 1 + k % 3,
                             wide ? 1 + k % 3 : 100 * (int64_t)k, k % 5 < 2 ? 1 : 0.6,
                             k % 7 < 3 ? 0 : 2 * spt_random(&seed), seed};
        const spt_shape shape = {{-SPT_FAR, SPT_FAR}, from.period, from.period, false, NULL, 0};
        const spt_range columns = {-3, wide ? 5 * (int64_t)from.d : 3 * from.period};
        const double complex z = random_complex(&seed);
        rig r;
        set_up_band(&r, &shape, from.d, fill_at_random, &from, spt_kernels_best());
        check_section(&r, SPT_DIRECT, columns, z, turning_level(&r, SPT_DIRECT, columns, z),
                      &worst);
        tear_down(&r);
    }
    if (at_length) {
        printf("largest errors: %.2f allowances unsquared, %.2f usual errors squared\n",
               worst.unsquared, worst.squared);
    }
}

static random_operator tridiagonal(double below, double beside)
{
    random_operator op = {.d = 1, .lower = 1, .upper = beside != 0, .periods = {1, 1}};
    for (int side = 0; side < 2; side++) {
        op.tails[side][0][RANDOM_D + 1] = below;
        op.tails[side][0][RANDOM_D - 1] = beside;
    }
    return op;
}

static void check_value(rig *r, spt_kind kind, spt_range columns, double complex z, double sigma)
{
    CHECK_NEAR(turning_level(r, kind, columns, z), sigma,
               spt_gram_allowance(&r->gram, cabs(z)) / 2);
}

/* n columns of the shift less z have sigma^2 = (1 - |z|)^2 + 4 |z| sin^2(pi / (2n + 2)). */
static void tails_meet_the_closed_form_at_any_length(void **state)
{
    (void)state;
    rig r;
    set_up(&r, tridiagonal(1, 0), 0, spt_kernels_best());
    for (int64_t n = 3; n < INT64_C(1) << 59; n = 11 * n + 1) {
        for (int k = 1; k < 60; k += 7) {
            const double modulus = k % 2 == 0 ? 1 + ldexp(1, -k) : 1 - ldexp(1, -k);
            const double wave = sin(M_PI / (2 * (double)n + 2));
            check_value(&r, k % 3 == 0 ? SPT_ADJOINT : SPT_DIRECT, (spt_range){-n / 3, n - n / 3},
                        k % 4 < 2 ? modulus : I * modulus,
                        sqrt(pow(1 - modulus, 2) + 4 * modulus * wave * wave));
        }
    }
    tear_down(&r);
}

/* Hatano and Nelson's chain is normal on the line, with the ellipse as its spectrum. */
static void endless_tails_give_the_distance_to_the_symbol(void **state)
{
    (void)state;
    const spt_range endless = {-(INT64_C(1) << 57), INT64_C(1) << 57};
    for (int hermitian = 0; hermitian < 2; hermitian++) {
        rig r;
        set_up(&r, hermitian ? tridiagonal(1, 1) : tridiagonal(1.5, 0.5), 0, spt_kernels_best());
        for (int k = 2; k < 50; k += 3) {
            const double distance = ldexp(1, -k);
            check_value(&r, SPT_DIRECT, endless, 2 + distance, distance);
            check_value(&r, SPT_DIRECT, endless, I * (hermitian ? distance : 1 - distance),
                        distance);
        }
        tear_down(&r);
    }
}

static void square_sections_of_any_order(void **state)
{
    (void)state;
    rig r;
    /* sigma^2 = 1 + r^2 - 2 r cosh(theta), where r sinh((n + 1) theta) = sinh(n theta). */
    set_up(&r, tridiagonal(1, 0), 1073741826, spt_kernels_best());
    check_value(&r, SPT_DIRECT, r.gram.layout.domain, 1 - 8e-9, 2.975493532e-12);
    tear_down(&r);
    /* The eigenvalues 2 cos(pi j / (n + 1)) of a symmetric matrix lie evenly about 0. */
    for (int64_t n = 10; n <= 1000000000000; n *= 10) {
        set_up(&r, tridiagonal(1, 1), n, spt_kernels_best());
        const double nearest = 2 * sin(M_PI / (2 * (double)n + 2));
        check_value(&r, SPT_DIRECT, r.gram.layout.domain, 1e-12 * I, hypot(nearest, 1e-12));
        CHECK(r.sections.unsquared.eliminations < 100 * r.sections.tests);
        tear_down(&r);
    }
}

/* Far from the tails' spectrum, the cost does not grow with the length. */
static void doubling_ends_once_the_ends_are_uncoupled(void **state)
{
    (void)state;
    rig r;
    set_up(&r, tridiagonal(0.3, 0.2), 0, spt_kernels_best());
    CHECK(above(&r, SPT_DIRECT, (spt_range){0, INT64_C(1) << 57}, 1, 1e-13));
    CHECK(r.sections.unsquared.eliminations < 12);
    tear_down(&r);
}

/* They agree with doubling, on both sides of the level at which that turns. */
static void spectral_factors_stand_for_whole_tails(void **state)
{
    (void)state;
    const operator_class classes[] = {WITH_IMPURITY, HALF_LINE, TWO_SIDED, TWO_IMPURITIES};
    uint64_t seed = 5;
    int below = 0;
    for (int k = 0; k < (getenv("SPECTRACE_LONG") != NULL ? 2000 : 40); k++) {
        random_operator op = random_operator_make(classes[k % 4], 1 + k / 4 % RANDOM_D, &seed);
        op.periods[0] = op.periods[1] = 1;
        const double complex z = 4 * random_complex(&seed);
        const spt_range endless = {op.half_line ? 0 : -(INT64_C(1) << 57), INT64_C(1) << 57};
        rig r;
        set_up(&r, op, 0, spt_kernels_best());
        const spt_singular_task task = {
            .z = z, .columns = endless, .bracket = {0, 100}, .guess = {1, 1}};
        const spt_interval value =
            spt_section_value(&r.sections, &task, &(spt_accuracy){1e-8, 1e-9, 1e-4, false});
        for (int side = -1; side <= 1 && value.low > 0.01; side += 2) {
            const spt_threshold threshold = {.z = z,
                                             .tau = value.low * (1 + side * 1e-6),
                                             .tolerance = k % 3 == 0 ? 0 : 1e-7 * value.low};
            const spt_side found = spt_section_whole(&r.sections, &threshold, true);
            /* It is unsure where a tail is below the level. */
            CHECK(side < 0 ? found == SPT_ABOVE : found != SPT_ABOVE);
            below += found == SPT_BELOW;
        }
        tear_down(&r);
    }
    CHECK(below >= 5);
}

/* The root of 1 - r t is at 1 / r. The other factor's roots are well outside the circle. */
static void only_a_factor_without_roots_in_the_disc_is_outer(void **state)
{
    (void)state;
    spt_spectral_factor factor;
    CHECK(spt_spectral_allocate(&factor, 3));
    for (int k = 1; k < 52; k++) {
        const double gap = ldexp(k % 2 == 0 ? 1 : -1, -k);
        const double complex r = (1 - gap) * I;
        const double complex h[] = {1, 0.5 - r, 0.25 - 0.5 * r, -0.25 * r};
        memcpy(factor.h, h, sizeof h);
        const bool outer = spt_spectral_is_outer(&factor);
        CHECK(gap > 1e-12 ? outer : gap > 0 || !outer);
    }
    spt_spectral_free(&factor);
}

/* Bisection would take 40 tests. The value is an impurity's, far below the chain's. */
static void an_isolated_value_takes_few_tests(void **state)
{
    (void)state;
    random_operator op = tridiagonal(0.25, 0.25);
    op.impurities = 1;
    op.cores[0][0][0] = 1.2; /* its eigenvalue is sqrt(1.2^2 + 0.5^2) */
    rig r;
    set_up(&r, op, 0, spt_kernels_best());
    const spt_singular_task task = {
        .z = 1.4, .columns = {-1000000, 1000000}, .bracket = {0, 1}, .guess = {0.11, 0.2}};
    const spt_interval value =
        spt_section_value(&r.sections, &task, &(spt_accuracy){1e-11, 1e-16, 1e-16, true});
    CHECK_NEAR(value.high, 0.1, 2e-12);
    CHECK(r.sections.tests <= 8);
    tear_down(&r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_sections_agree_with_quadruple_precision),
        cmocka_unit_test(wide_bands_and_long_periods_agree_too),
        cmocka_unit_test(tails_meet_the_closed_form_at_any_length),
        cmocka_unit_test(endless_tails_give_the_distance_to_the_symbol),
        cmocka_unit_test(square_sections_of_any_order),
        cmocka_unit_test(doubling_ends_once_the_ends_are_uncoupled),
        cmocka_unit_test(spectral_factors_stand_for_whole_tails),
        cmocka_unit_test(only_a_factor_without_roots_in_the_disc_is_outer),
        cmocka_unit_test(an_isolated_value_takes_few_tests),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
