/* The abscissa, the radius, the index and the job `spectrum`. */
#include "base/geometry.h"
#include "result/spectrum.h"
#include "support/jobs.h"
#include "support/operator_text.h"
#include "support/oracle.h"

#include <lapacke.h>

static void check_encloses(spt_enclosure reach, double value, double width)
{
    CHECK_THAT(reach.known && reach.lower <= value && value <= reach.upper &&
                   reach.upper - reach.lower < width,
               "%.12g is not closely between %.12g and %.12g", value, reach.lower, reach.upper);
}

/* On the half-line, the pseudospectrum of a t + c + b / t is all within eps of a filled ellipse.
 * Its support function in the direction w is Re(c / w) + |a / w + conj(b / w)|. */
static void an_ellipse_has_its_closed_forms(void **state)
{
    (void)state;
    const double complex cases[][3] = {{exp(0.5), exp(-0.5), 0},
                                       {CMPLX(3, 1), CMPLX(-0.5, 2), 0},
                                       {1, 0, CMPLX(-2, 1)},
                                       {1, 0, 0}};
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        const double complex a = cases[i][0];
        const double complex b = cases[i][1];
        const double complex c = cases[i][2];
        spt_operator *op =
            operator_of("domain: half-line\nsymbol: (%.17g%+.17gi)*t + (%.17g%+.17gi)/t + (%g%+gi)",
                        creal(a), cimag(a), creal(b), cimag(b), creal(c), cimag(c));
        spt_result *result = job_run_on(spt_trace, op, "eps 0.1,1e-3,1e-9 N inf");
        for (size_t k = 0; k < result->level_count; k++) {
            const spt_level *level = &result->levels[k];
            check_encloses(level->abscissa, creal(c) + cabs(a + conj(b)) + level->eps, 1e-6);
            check_encloses(level->radius, cabs(c) + cabs(a) + cabs(b) + level->eps, 1e-6);
        }
        spt_result_free(result);
        spt_operator_free(op);
    }
}

/* The operator is Hermitian, so its eigenvalue sqrt(v^2 + 4) has a disc of radius eps round it. */
static void the_furthest_piece_may_be_an_island(void **state)
{
    (void)state;
    const char *const text = "symbol: t + 1/t\nimpurity: {matrix: [[-3]]}";
    spt_result *result = job_run(spt_trace, text, "eps 0.05");
    check_encloses(result->levels[0].abscissa, 2.05, 1e-6);
    check_encloses(result->levels[0].radius, sqrt(13) + 0.05, 1e-6);
    spt_result_free(result);
    result = job_run(spt_trace, "symbol: t + 1e-4*t^30", "eps 1e-8");
    check_encloses(result->levels[0].radius, 1 + 1e-4 + 1e-8, 1e-2);
    spt_result_free(result);
    result = job_run(spt_trace, "symbol: t", "eps 1e-8");
    check_encloses(result->levels[0].radius, 1 + 1e-8, 1e-9);
    spt_result_free(result);
    result = job_run(spt_trace, text, "eps 0.05 N 30");
    check_encloses(result->levels[0].radius, sqrt(13) + 0.05, 0.3);
    spt_result_free(result);
    result = job_run(spt_trace, text, "eps 0.05 region -1,1,-1,1");
    check_encloses(result->levels[0].radius, sqrt(13) + 0.05, 10);
    spt_result_free(result);
}

/* A normal matrix has a disc of radius eps round each eigenvalue. These crowd together within tol,
 * and the last is the furthest by a few eps. */
static void the_furthest_of_many_tiny_discs_is_found(void **state)
{
    (void)state;
    const char *const text = "matrix: [[-1, 0, 0, 0], [0, 1 + 1e-4i, 0, 0], [0, 0, 1 - 2e-4i, 0], "
                             "[0, 0, 0, 1 + 1e-7 + 3e-4i]]";
    spt_result *result = job_run(spt_trace, text, "eps 1e-8 tol 1e-3");
    check_encloses(result->levels[0].abscissa, 1 + 1e-7 + 1e-8, 1e-8);
    check_encloses(result->levels[0].radius, hypot(1 + 1e-7, 3e-4) + 1e-8, 1e-8);
    spt_result_free(result);
}

/* Both eigenvalues are far nearer to the band than tol: i sqrt(v^2 + 4) beyond its end, and the
 * edge state i (v + 1 / v) beside its middle. */
static void a_weakly_bound_state_sets_the_reach(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_trace, "symbol: i*(t + 1/t)\nimpurity: {matrix: [[0.02i]]}", "eps 1e-8");
    check_encloses(result->levels[0].radius, sqrt(4.0004) + 1e-8, 1e-8);
    spt_result_free(result);
    result = job_run(
        spt_trace,
        "domain: half-line\nsymbol: i*(t + 1/t)\nimpurity: {matrix: [[1.00001i*(0.6 - 0.8i)]]}",
        "eps 1e-12");
    const double complex v = 1.00001 * CMPLX(0.6, -0.8);
    /* To first order its disc is eps times its condition number, for the eigenvector v^-n. */
    const double abscissa =
        creal(I * (v + 1 / v)) + 1e-12 * cabs(1 - 1 / (v * v)) / (1 - 1 / spt_abs2(v));
    CHECK_NEAR(result->levels[0].abscissa.lower, abscissa, 3e-9);
    /* That number magnifies the allowance for rounding too. */
    CHECK_NEAR(result->levels[0].abscissa.upper, abscissa + 2e-8, 2e-8);
    spt_result_free(result);
}

enum { ORDER = 6, TWICE = 2 * ORDER };

/* Whether eps is a singular value of A - z somewhere on the line Re z = r, or on the circle |z| =
 * r. The points are eigenvalues of a pencil, as (A - z) v = eps u and (A - z)* u = eps v show. */
static bool meets_level(const double complex *a, double eps, double r, bool circle)
{
    double complex e[TWICE * (TWICE + 1)] = {0};
    double complex f[TWICE * (TWICE + 1)] = {0};
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++) {
            const double shift = i == j && !circle ? r : 0;
            e[j * TWICE + i] = a[i * ORDER + j] - shift;
            (circle ? f : e)[(ORDER + j) * TWICE + ORDER + i] = conj(a[j * ORDER + i]) - shift;
        }
        e[(ORDER + i) * TWICE + i] = (circle ? f : e)[i * TWICE + ORDER + i] = -eps;
        f[i * TWICE + i] = circle ? r : 1;
        (circle ? e : f)[(ORDER + i) * TWICE + ORDER + i] = circle ? r : -1;
    }
    double complex alpha[TWICE];
    double complex beta[TWICE];
    CHECK(LAPACKE_zggev(LAPACK_COL_MAJOR, 'N', 'N', TWICE, e, TWICE, f, TWICE, alpha, beta, NULL, 1,
                        NULL, 1) == 0);
    bool meets = false;
    for (int i = 0; i < TWICE; i++) {
        meets =
            meets || fabs(circle ? cabs(alpha[i] / beta[i]) - 1 : creal(alpha[i] / beta[i])) < 1e-9;
    }
    return meets;
}

/* Triangular matrices, with eigenvalues that tie for the furthest to well within tol.
 * SPECTRACE_TRIALS sets a longer run. */
static void random_matrices_reach_as_far_as_the_pencils_say(void **state)
{
    (void)state;
    spt_error error;
    const char *asked = getenv("SPECTRACE_TRIALS");
    const int trials = asked != NULL ? (int)strtol(asked, NULL, 10) : 30;
    int narrow = 0;
    for (int k = 0; k < trials; k++) {
        uint64_t seed = 40 + (uint64_t)k;
        double complex a[ORDER * ORDER] = {0};
        double spectral[2] = {-INFINITY, 0};
        for (int i = 0; i < ORDER; i++) {
            const double complex z = random_complex(&seed);
            const double complex tied = k % 3 == 0 ? CMPLX(0.5, cimag(z)) : z / cabs(z);
            a[i * ORDER + i] = k % 3 == 2 ? z : tied + 1e-5 * random_complex(&seed);
            spectral[0] = fmax(spectral[0], creal(a[i * ORDER + i]));
            spectral[1] = fmax(spectral[1], cabs(a[i * ORDER + i]));
            for (int j = i + 1; j < ORDER; j++) {
                a[i * ORDER + j] = random_complex(&seed) * (k % 2 == 0 ? 1 : 1e-3);
            }
        }
        spt_complex entries[ORDER * ORDER];
        memcpy(entries, a, sizeof entries);
        spt_operator *op = NULL;
        CHECK_OK(spt_operator_from_matrix(entries, ORDER, &op, &error));
        const double eps = pow(10, -1 - k / 3 % 5);
        spt_result *result = job_run_on(spt_trace, op, "eps %g", eps);
        for (int circle = 0; circle < 2; circle++) {
            const spt_enclosure reach =
                circle ? result->levels[0].radius : result->levels[0].abscissa;
            CHECK_THAT(
                reach.known && reach.upper > spectral[circle] &&
                    !meets_level(a, eps, reach.upper, circle) &&
                    (reach.lower < spectral[circle] || meets_level(a, eps, reach.lower, circle)),
                "trial %d, circle %d: %.12g to %.12g", k, circle, reach.lower, reach.upper);
            narrow += reach.upper - reach.lower < 1e-6;
        }
        spt_result_free(result);
        spt_operator_free(op);
    }
    CHECK_THAT(narrow >= 1.9 * trials, "%d narrow enclosures in %d trials", narrow, trials);
}

enum { NO_INDEX = 99 };

static void points_have_their_index(void **state)
{
    (void)state;
    const struct {
        const char *text, *at;
        int index;
    } cases[] = {
        {"domain: half-line\nsymbol: t", "0", -1},
        {"domain: half-line\nsymbol: t", "0.999999999", -1},
        {"domain: half-line\nsymbol: t", "1i", NO_INDEX},
        {"domain: half-line\nsymbol: t^-2", "0.5", 2},
        {"domain: half-line\nsymbol: t", "2", 0},
        {"symbol: t", "0", 0},
        {"symbol: t + 1/t", "0.3", NO_INDEX},
        {"symbol: t + 1/t\nimpurity: {matrix: [[1.5]]}", "2.5", 0},
        {"left: {symbol: t}\nright: {symbol: 1/t}", "0", 2},
        {"domain: half-line\ndiagonals: {1: [0.2 - 2/3, 1], -1: [1, 0.2 + 2/3]}", "0.7", 1},
        {"diagonals: {1: [0, sqrt(2)], -1: [1, 0]}", "1.189207115002721", NO_INDEX},
        {"domain: half-line\nsymbol: 1/(2 - t)", "0.6", -1},
        {"symbol: t\nsize: 9", "0", 0},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_result *result = job_run(spt_eval, cases[i].text, "at %s", cases[i].at);
        const spt_fredholm_index index = result->points[0].index;
        CHECK_THAT((index.known ? index.value : NO_INDEX) == cases[i].index, "%s at %s",
                   cases[i].text, cases[i].at);
        spt_result_free(result);
    }
}

static double area_of(const spt_index_region *region)
{
    double area = 0;
    for (size_t c = 0; c < region->border.count; c++) {
        area += spt_curve_area(&region->border.at[c]);
    }
    return area;
}

/* The integral of the index over the plane is -pi times the sum of k |a_k|^2, for the right tail
 * less the left one. */
static void regions_have_their_index_and_their_area(void **state)
{
    (void)state;
    const struct {
        const char *text;
        size_t regions;
        double integral;
    } cases[] = {
        {"domain: half-line\nsymbol: t", 1, -1},
        {"domain: half-line\nsymbol: t^2", 1, -2},
        {"domain: half-line\nsymbol: t^2 + 0.5t", 2, -2.25},
        {"domain: half-line\nsymbol: t^7 + 0.9/t^5 + 0.5t", 73, -7 + 5 * 0.81 - 0.25},
        {"left: {symbol: t}\nright: {symbol: 2t}", 1, -3},
        {"left: {symbol: t}\nright: {symbol: t + 1}", 2, 0},
        {"left: {symbol: t}\nright: {symbol: exp(i)*t}", 0, 0},
        {"domain: half-line\nsymbol: t + 1/t + i*(t^2 + t^-2)", 0, 0},
        {"symbol: t\nimpurity: {matrix: [[0, 0], [-1, 0]]}", 1, 0},
        {"symbol: t", 0, 0},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_result *result = job_run(spt_find_spectrum, cases[i].text, "truncation cut");
        const spt_spectrum_fields *fields = result->own;
        double integral = 0;
        for (size_t k = 0; k < fields->region_count; k++) {
            const spt_index_region *region = &fields->regions[k];
            CHECK(spt_curves_contain(&region->border, region->point));
            integral += region->index * area_of(region);
        }
        CHECK_THAT(fields->complete && fields->region_count == cases[i].regions &&
                       result->eigenvalues.count == 0,
                   "%s: %zu regions", cases[i].text, fields->region_count);
        CHECK_NEAR(integral, M_PI * cases[i].integral, 5e-3);
        spt_result_free(result);
    }
}

static void the_job_gives_eigenvalues_in_the_users_units(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double complex rightmost;
        size_t count;
    } cases[] = {
        {"symbol: t + 1/t\nimpurity: {matrix: [[1e-4]]}", sqrt(4 + 1e-8), 1},
        {"symbol: 100i + 7*(t + 1/t)\nimpurity: {matrix: [[21]]}", CMPLX(7 * sqrt(13), 100), 1},
        /* For a symbol with only lower diagonals, the matrix is triangular. */
        {"symbol: 1/(2 - t)\nimpurity: {matrix: [[2]]}", 2.5, 1},
        /* The even eigenvector is 1 / cosh(n), and there is an odd one. */
        {"diagonals: {1: 1, -1: 1, 0: 2*cosh(1)*sinh(1)^2/(cosh(n)^2 + sinh(1)^2)}", 2 * cosh(1),
         2},
        /* Coulomb's levels are sqrt(4 + 1 / k^2), and reach to column 4 k^2. Five fit in 100. */
        {"domain: half-line\ndiagonals: {1: 1, -1: 1, 0: 1/(n+1)}", sqrt(4.25), 5},
        /* With 3i they are sqrt(4 - 9 / k^2), and the core's edge makes 200 that are none. */
        {"domain: half-line\ndiagonals: {1: 1, -1: 1, 0: 3i/(n+1)}", sqrt(5) * I, 1},
        {"symbol: t + 1/t\nsize: 5", sqrt(3), 5},
    };
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_result *result = job_run(spt_find_spectrum, cases[i].text, "truncation cut");
        double least = INFINITY;
        for (size_t k = 0; k < result->eigenvalues.count; k++) {
            least = fmin(least, cabs(result->eigenvalues.at[k] - cases[i].rightmost));
        }
        CHECK_THAT(least < 1e-10 && result->eigenvalues.count == cases[i].count &&
                       result->eigenvalue_errors.count == cases[i].count,
                   "%s: %zu eigenvalues, off by %g", cases[i].text, result->eigenvalues.count,
                   least);
        spt_result_free(result);
    }
    job_refused(spt_find_spectrum, "diagonals: {1: 1, -1: 1, 0: 2*cos(n)}", "truncation cut",
                "trace");
    job_refused(spt_find_spectrum, "symbol: t + 1/t\nsize: 1000000", "truncation cut", "trace");
}

static void a_stored_spectrum_is_summed_up_alike(void **state)
{
    (void)state;
    spt_error error;
    spt_result *result = job_run(
        spt_find_spectrum, "domain: half-line\ndiagonals: {1: [0.2 - 2/3, 1], -1: [1, 0.2 + 2/3]}",
        "section 10");
    char *json = NULL;
    char *summary = NULL;
    spt_result *copy = NULL;
    CHECK_OK(spt_result_json(result, &json, &error));
    CHECK_OK(spt_result_parse(json, strlen(json), "copy", &copy, &error));
    CHECK_OK(spt_result_summary(copy, &summary, &error));
    CHECK(copy->section.count == 10 && copy->symbol.count == 2);
    CHECK_THAT(strstr(summary, "2 regions filled with spectrum:\n  index 1 round") != NULL &&
                   strstr(summary, "1 isolated eigenvalue:\n  0\n") != NULL,
               "%s", summary);
    free(json);
    free(summary);
    spt_result_free(copy);
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ellipse_has_its_closed_forms),
        cmocka_unit_test(the_furthest_piece_may_be_an_island),
        cmocka_unit_test(the_furthest_of_many_tiny_discs_is_found),
        cmocka_unit_test(a_weakly_bound_state_sets_the_reach),
        cmocka_unit_test(random_matrices_reach_as_far_as_the_pencils_say),
        cmocka_unit_test(points_have_their_index),
        cmocka_unit_test(regions_have_their_index_and_their_area),
        cmocka_unit_test(the_job_gives_eigenvalues_in_the_users_units),
        cmocka_unit_test(a_stored_spectrum_is_summed_up_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
