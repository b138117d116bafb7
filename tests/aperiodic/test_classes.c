/* Whole jobs on each class, against long sections that LAPACK factors. The sections' entries come
 * from the functions below, and share no code with the product. */
#include "support/jobs.h"

#include "base/side.h"

#include <lapacke.h>

#define GOLDEN 0.6180339887498949

/* A[n + k, n], for |k| <= 2. */
typedef double complex (*entry_fn)(int k, int64_t n);

typedef struct model {
    const char *text;
    entry_fn entry;
    bool half_line;
} model;

static double complex hops(int k, double complex diagonal)
{
    return k == 0 ? diagonal : abs(k) == 1;
}

static double fibonacci_sign(int64_t n)
{
    return 1 - 2 * (floor((double)(n + 2) * (1 - GOLDEN)) - floor((double)(n + 1) * (1 - GOLDEN)));
}

static double thue_morse_sign(int64_t n)
{
    return __builtin_parityll((uint64_t)(n < 0 ? -1 - n : n)) != 0 ? -1 : 1;
}

/* Any sample will do for a lower bound, so this is not the product's. */
static double share(int64_t n)
{
    uint64_t state = (uint64_t)n * 2654435761U;
    return spt_random(&state);
}

static double coin(int64_t n)
{
    return share(n) < 0.5 ? -1 : 1;
}

static double complex well(int k, int64_t n)
{
    return hops(k, 2 * I / (1 + (double)(n * n)));
}

static double complex wall(int k, int64_t n)
{
    return hops(k, tanh((double)n / 10));
}

static double complex slow_well(int k, int64_t n)
{
    return hops(k, I / sqrt(1 + fabs((double)n)));
}

static double complex weighted_shift(int k, int64_t n)
{
    const double x = (double)n;
    return k == -1  ? sqrt((x + 1) / x)
           : k == 2 ? 0.3 * I
           : k == 0 ? (n % 2 == 0 ? 1 : -1) * x / (x + 2)
                    : 0;
}

static double complex mathieu(int k, int64_t n)
{
    return hops(k, 2 * ccos(2 * M_PI * (double)n * GOLDEN + 0.8 * I));
}

static double complex dimerised(int k, int64_t n)
{
    const double x = (double)n;
    return k == 0    ? 0.5 * I * sin(2 * x) + (n == 3 ? 1.5 * I : 0)
           : k == 1  ? (n % 2 == 0 ? 1 : 0.4) + 0.3 * cos(x + 0.5)
           : k == -1 ? 0.7
                     : 0;
}

static double complex fading(int k, int64_t n)
{
    return hops(k, tanh((double)n / 3) * I + cexp(I * M_SQRT2 * (double)n));
}

static double complex fibonacci(int k, int64_t n)
{
    return hops(k, (1 + 0.5 * I) * fibonacci_sign(n));
}

static double complex thue_morse(int k, int64_t n)
{
    return k == 1                 ? 1 + 0.5 * thue_morse_sign(n)
           : k == -2              ? 0.3
           : k == 0 && n % 2 == 0 ? I * thue_morse_sign(n)
                                  : 0;
}

static double complex anderson(int k, int64_t n)
{
    return k == 0 ? coin(n) : abs(k) == 1 ? exp(k) : 0;
}

static double complex uniform_anderson(int k, int64_t n)
{
    return k == 0 ? share(n) - 0.5 : abs(k) == 1 ? exp(k) : 0;
}

static double complex random_hops(int k, int64_t n)
{
    return k == 1 ? coin(n) : k == -1;
}

static double complex noisy_mathieu(int k, int64_t n)
{
    return mathieu(k, n) + (k == 0 ? 0.05 * coin(n) : 0);
}

static double complex chirp(int k, int64_t n)
{
    return hops(k, 0.3 * I * cos((double)(n * n)));
}

static double complex two_phases(int k, int64_t n)
{
    return hops(k, I * cos((double)n) + 0.1 * cos(M_SQRT2 * (double)n));
}

#define HOPS(diagonal) "diagonals: {1: 1, -1: 1, 0: " diagonal "}\n"
#define HALF "domain: half-line\n"
#define MATHIEU "2*cos(2*pi*n*(sqrt(5)-1)/2 + 0.8i)"
#define FIBONACCI "sequences: {f: {substitution: {a: ab, b: a}, values: {a: 1, b: -1}}}\n"
#define THUE_MORSE                                                                                 \
    "sequences: {m: {substitution: {a: ab, b: ba}, values: {a: 1, b: -1}}}\n"                      \
    "diagonals: {1: 1 + m/2, -2: 0.3, 0: [i*m, 0]}\n"
#define COINS "sequences: {v: {random: [-1, 1]}}\n"
#define ANDERSON "diagonals: {1: exp(1), -1: exp(-1), 0: v}\n"

enum { COLUMNS = 3000, BAND = 4 };

static double complex shifted(const model *m, bool adjoint, int64_t i, int64_t j, double complex z)
{
    const int64_t row = adjoint ? j : i;
    const int64_t column = adjoint ? i : j;
    if (llabs(i - j) > BAND / 2 || (m->half_line && i < 0)) {
        return 0;
    }
    const double complex entry = m->entry((int)(row - column), column) - (i == j ? z : 0);
    return adjoint ? conj(entry) : entry;
}

static void fill_gram(const model *m, bool adjoint, double complex z, double complex *gram)
{
    const int64_t first = m->half_line ? 0 : -COLUMNS / 2;
    double complex(*columns)[BAND + 1] = spt_allocate(COLUMNS, sizeof *columns);
    CHECK(columns != NULL);
    for (int64_t j = COLUMNS; j-- > 0;) {
        for (int e = 0; e <= BAND; e++) {
            columns[j][e] = shifted(m, adjoint, first + j + e - BAND / 2, first + j, z);
        }
        for (int k = 0; k <= BAND; k++) {
            gram[j * (BAND + 1) + k] = 0;
            for (int e = k; e <= BAND && j + k < COLUMNS; e++) {
                gram[j * (BAND + 1) + k] += conj(columns[j + k][e - k]) * columns[j][e];
            }
        }
    }
    free(columns);
}

/* Whether the long section, or that of the adjoint, gets below tau. It does not if nu >= tau. */
static bool section_below(const model *m, double complex z, double tau)
{
    double complex *gram = spt_allocate((size_t)(COLUMNS + 1) * (BAND + 1), sizeof *gram);
    CHECK(gram != NULL);
    bool below = false;
    for (int adjoint = 0; adjoint < 2 && !below && tau > 1e-6; adjoint++) {
        fill_gram(m, adjoint, z, gram);
        for (ptrdiff_t j = 0; j < COLUMNS; j++) {
            gram[j * (BAND + 1)] -= tau * tau;
        }
        below = LAPACKE_zpbtrf_work(LAPACK_COL_MAJOR, 'L', COLUMNS, BAND, gram, BAND + 1) != 0;
    }
    free(gram);
    return below;
}

static spt_interval nu_of(const spt_point *point)
{
    return (spt_interval){1 / point->norm_high, 1 / point->norm_low};
}

/* The section is at least nu, and within `near` of it. */
static void check_points(const model *m, const spt_result *result, double width, double near)
{
    for (size_t i = 0; i < result->point_count; i++) {
        const double complex z = result->points[i].z;
        const spt_interval nu = nu_of(&result->points[i]);
        CHECK_THAT(nu.low <= nu.high && nu.high - nu.low <= width * nu.high + 1e-3 &&
                       !section_below(m, z, nu.low * (1 - 1e-9)) &&
                       (isinf(near) || section_below(m, z, nu.high + near)),
                   "%s at %g%+gi: %.9g to %.9g", m->text, creal(z), cimag(z), nu.low, nu.high);
    }
}

static void ordered_classes_are_enclosed_tightly(void **state)
{
    (void)state;
    static const struct {
        model model;
        const char *points;
    } cases[] = {
        {{HOPS("2i/(1+n^2)"), well, false}, "at 1-0.2i at 2.2 at 0.5+0.8i"},
        {{HOPS("tanh(n/10)"), wall, false}, "at 0.2i at -3.2"},
        {{HALF HOPS("2i/(1+n^2)"), well, true}, "at 1-0.2i at 1.2i"},
        {{HOPS("i/sqrt(1+abs(n))"), slow_well, false}, "at 1-0.3i"},
        {{HALF "diagonals: {-1: sqrt((n+1)/n), 2: 0.3i, 0: (-1)^n*n/(n+2)}", weighted_shift, true},
         "at 0.3i at 2"},
        {{HOPS(MATHIEU), mathieu, false}, "at 3.27 at 1.1i"},
        {{HALF HOPS(MATHIEU), mathieu, true}, "at 2.2+0.2i"},
        {{"diagonals: {0: 0.5i*sin(2*n), 1: [1 + 0.3*cos(n+0.5), 0.4 + 0.3*cos(n+0.5)], -1: 0.7}\n"
          "impurity: {matrix: [[1.5i]], at: 3}",
          dimerised, false},
         "at 1.3i"},
        {{HOPS("tanh(n/3)*i + exp(i*sqrt(2)*n)"), fading, false}, "at 2.8"},
        {{FIBONACCI HOPS("(1+0.5i)*f"), fibonacci, false}, "at 0 at 1.2+0.3i"},
        {{HALF FIBONACCI HOPS("(1+0.5i)*f"), fibonacci, true}, "at -0.6"},
        {{HALF THUE_MORSE, thue_morse, true}, "at 0.3 at 1.6+0.3i"},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_result *result = job_run(spt_eval, cases[i].model.text, "%s", cases[i].points);
        check_points(&cases[i].model, result, 0.015,
                     cases[i].model.entry == slow_well ? 0.03 : 3e-3);
        CHECK(result->proviso == NULL && !result->heading.no_outer_bound);
        spt_result_free(result);
    }
}

static void wide_classes_are_enclosed(void **state)
{
    (void)state;
    static const struct {
        model model;
        const char *points;
        double width;
        const char *says;
    } cases[] = {
        {{COINS ANDERSON, anderson, false},
         "at 0 at 0.5+0.9i at 4.3 at 3+2.2i",
         0.01,
         "almost surely"},
        {{HALF COINS ANDERSON, anderson, true}, "at 0 at 4.3", 0.01, "seed 1"},
        {{"sequences: {v: {uniform: [-0.5, 0.5]}}\n" ANDERSON, uniform_anderson, false},
         "at 0.2 at 2.6i",
         0.1,
         "almost surely"},
        {{"random-hopping", random_hops, false}, "at 2.2 at 1.3+0.9i", 0.02, "almost surely"},
        {{COINS HOPS(MATHIEU " + v/20"), noisy_mathieu, false}, "at 0", 0.15, "almost surely"},
        {{HOPS("0.3i*cos(n^2)"), chirp, false}, "at 0.8i", 0.5, NULL},
        {{HOPS("i*cos(n) + 0.1*cos(sqrt(2)*n)"), two_phases, false}, "at 2.6", 0.5, NULL},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_result *result = job_run(spt_eval, cases[i].model.text, "%s", cases[i].points);
        check_points(&cases[i].model, result, cases[i].width,
                     cases[i].says == NULL ? 0.02 : INFINITY);
        CHECK(cases[i].says != NULL
                  ? strstr(result->proviso, cases[i].says) != NULL
                  : result->proviso == NULL && has_note(result, "no known class"));
        spt_result_free(result);
    }
}

/* The spectrum is [-6, -2] and [2, 6], and the operator is self-adjoint. */
static void a_gap_of_the_anderson_model_is_found(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_eval, COINS HOPS("4*v"), "at 0 at 1+1i at 7");
    const double truth[] = {2, M_SQRT2, 1};
    for (size_t i = 0; i < SPT_COUNT(truth); i++) {
        const spt_interval nu = nu_of(&result->points[i]);
        CHECK(nu.low <= truth[i] && nu.low >= 0.99 * truth[i]);
        CHECK(nu.high >= truth[i] && nu.high <= 1.0001 * truth[i]);
    }
    spt_result_free(result);
}

/* Each method finds the least singular value of the windows, which is no less than the strips'. */
static void the_methods_agree(void **state)
{
    (void)state;
    static const model models[] = {{HALF THUE_MORSE, thue_morse, true},
                                   {HOPS(MATHIEU), mathieu, false},
                                   {COINS ANDERSON, anderson, false}};
    static const char *const methods[] = {"svd", "qh", "qr"};
    for (size_t i = 0; i < SPT_COUNT(models); i++) {
        double values[SPT_COUNT(methods)];
        for (size_t k = 0; k < SPT_COUNT(methods); k++) {
            spt_result *result =
                job_run(spt_eval, models[i].text, "at 1.6+0.3i N 4 method %s", methods[k]);
            check_points(&models[i], result, 1, INFINITY);
            values[k] = result->points[0].upper;
            CHECK_NEAR(values[k], values[0], 1e-10);
            CHECK((result->counts.qh_windows > 0) == (k == 1));
            spt_result_free(result);
        }
    }
}

/* At some points of the curves, the section lies between these multiples of eps. */
static void check_curves(const model *m, const spt_set *set, double eps, double least, double most)
{
    enum { POINTS = 5 };
    CHECK(set->curves.count > 0);
    for (size_t i = 0; i < POINTS; i++) {
        const spt_points *points = &set->curves.at[i % set->curves.count].points;
        const double complex z = points->at[i * points->count / POINTS];
        CHECK_THAT(!section_below(m, z, least * eps) &&
                       (isinf(most) || section_below(m, z, most * eps)),
                   "%s at %g%+gi", m->text, creal(z), cimag(z));
    }
}

static void curves_enclose_the_level(void **state)
{
    (void)state;
    static const model models[] = {{HOPS(MATHIEU), mathieu, false},
                                   {HALF FIBONACCI HOPS("(1+0.5i)*f"), fibonacci, true},
                                   {HOPS("2i/(1+n^2)"), well, false},
                                   {COINS ANDERSON, anderson, false}};
    for (size_t i = 0; i < SPT_COUNT(models); i++) {
        spt_result *result = job_run(spt_trace, models[i].text, "eps 0.4 step 0.4 tol 0.01");
        const spt_level *level = &result->levels[0];
        const bool random = result->proviso != NULL;
        check_curves(&models[i], &level->outer, 0.4, 1, random ? INFINITY : 1.1);
        check_curves(&models[i], &level->inner, 0.4, 0.9, random ? INFINITY : 1.005);
        CHECK(level->inner.area > 0.8 * level->outer.area &&
              level->inner.area <= level->outer.area);
        spt_result_free(result);
    }
}

static void grids_and_comparisons_work(void **state)
{
    (void)state;
    const model m = {COINS ANDERSON, anderson, false};
    spt_result *result = job_run(spt_grid, m.text, "size 13,9 eps 0.5");
    for (int i = 0; i < 13 * 9; i += 7) {
        const double complex z = spt_result_grid_point(result, i % 13, i / 13);
        CHECK(result->grid.lower[i] <= result->grid.upper[i]);
        CHECK(!section_below(&m, z, result->grid.lower[i] * (1 - 1e-9)));
    }
    CHECK(result->levels[0].inner.area > 0 &&
          result->levels[0].inner.area <= result->levels[0].outer.area);
    spt_result_free(result);

    spt_error error;
    spt_operator *op = job_operator("fibonacci");
    spt_options *options = job_options("eps 0.5 N 10,40 step 0.4 tol 0.01 section 30");
    CHECK_OK(spt_compare(op, options, NULL, &result, &error));
    const spt_row *rows = result->comparison.rows;
    CHECK(result->comparison.row_count >= 2 && rows[0].traced && rows[1].traced);
    CHECK(spt_level_gap(&rows[1].level) < spt_level_gap(&rows[0].level) / 3);
    CHECK(rows[1].level.outer.area < rows[0].level.outer.area);
    CHECK(rows[1].level.outer.area > rows[0].level.inner.area);
    spt_result_free(result);
    spt_options_free(options);
    spt_operator_free(op);
}

/* The diagonal n has the whole numbers for its spectrum, hops or not. */
static void what_may_be_unbounded_has_no_outer_bound(void **state)
{
    (void)state;
    static const char *const texts[] = {HOPS("n"), HOPS("tan(pi*n*sqrt(2))"), HOPS("2^n"),
                                        HOPS("1/(n-1e9)"), HOPS("n*sin(n)")};
    for (size_t i = 0; i < SPT_COUNT(texts); i++) {
        spt_result *result = job_run(spt_eval, texts[i], "at 100.25+0.1i");
        CHECK(result->heading.no_outer_bound && isinf(result->points[0].norm_high));
        CHECK(has_note(result, "no outer bound"));
        if (i == 0) {
            CHECK_NEAR(result->points[0].norm_low, 1 / hypot(0.25, 0.1), 1e-6);
        }
        spt_result_free(result);
    }
    spt_result *result = job_run(spt_trace, HOPS("n"), "eps 0.25 region -1.5,1.5,-1,1 step 0.2");
    CHECK(result->levels[0].outer.curves.count == 0);
    check_pieces(&result->levels[0].inner, 3, 0);
    CHECK_NEAR(result->levels[0].inner.area, 3 * M_PI / 16, 0.02);
    spt_result_free(result);
}

/* A bump far out must be seen, or be allowed for. */
static void a_distant_bump_is_not_missed(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "diagonals: {0: 3i*exp(-(n-700)^2)}", "diagonals: {0: 3i*exp(-(n+1e7)^2)}",
        "diagonals: {0: cos(n)}\nimpurity: {matrix: [[3i]], at: 1e6}"};
    for (size_t i = 0; i < SPT_COUNT(texts); i++) {
        const double re = i == 2 ? cos(1e6) : 0;
        spt_result *result = job_run(spt_eval, texts[i], "at %.17g+3.1i", re);
        const spt_interval nu = nu_of(&result->points[0]);
        CHECK(nu.low <= 0.1 + 1e-12 && nu.high >= 0.1 - 1e-12 &&
              (i == 1 || nu.high - nu.low < 1e-3));
        spt_result_free(result);
    }
}

static void options_are_met_or_refused(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_info, "almost-mathieu", "eps 0.1 gap 5e-4");
    CHECK(spt_level_gap(&result->levels[0]) <= 5e-4);
    CHECK(strstr(result->description, "quasi-periodic with frequency 0.618034") != NULL);
    spt_result_free(result);
    result = job_run(spt_info, "almost-mathieu", "eps 0.1");
    CHECK(result->levels[0].outer.level < 0.103 && result->levels[0].inner.level > 0.0999);
    spt_result_free(result);
    job_refused(spt_info, "anderson", "eps 0.1 gap 1e-3", "out of reach");
    job_refused(spt_info, HOPS("n"), "eps 0.1 gap 1e-3", "bounded");
    job_refused(spt_info, "fibonacci", "N inf", "above the limit");
    job_refused(spt_info, "fibonacci", "offset 0", "--offset");
    job_refused(spt_info, "diagonals: {3: cos(n)}", "d 2", "would drop");
    job_refused(spt_info, "diagonals: {1001: cos(n)}", "", "limit of 1000");
    job_refused(spt_info, HOPS("1/n"), "", "at n = 0");
    job_refused(spt_info, HOPS("1/(n+50)"), "", "at n = -50");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordered_classes_are_enclosed_tightly),
        cmocka_unit_test(wide_classes_are_enclosed),
        cmocka_unit_test(a_gap_of_the_anderson_model_is_found),
        cmocka_unit_test(the_methods_agree),
        cmocka_unit_test(curves_enclose_the_level),
        cmocka_unit_test(grids_and_comparisons_work),
        cmocka_unit_test(what_may_be_unbounded_has_no_outer_bound),
        cmocka_unit_test(a_distant_bump_is_not_missed),
        cmocka_unit_test(options_are_met_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
