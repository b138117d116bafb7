/* Operators with a size, against closed forms and the dense SVD of the matrix written out. */
#include "base/text.h"
#include "family/family.h"
#include "support/jobs.h"
#include "support/operator_text.h"
#include "support/oracle.h"

static spt_point point_at(const spt_operator *op, double complex z)
{
    spt_result *result = job_run_on(spt_eval, op, "threads 1 at %.17g%+.17gi", creal(z), cimag(z));
    const spt_point point = result->points[0];
    spt_result_free(result);
    return point;
}

static void check_value(const spt_operator *op, double complex z, double expected, double tolerance)
{
    const spt_point point = point_at(op, z);
    CHECK_NEAR(point.lower, expected, tolerance);
    CHECK(1 / point.norm_high <= expected + 1e-15 && 1 / point.norm_low >= expected - 1e-15);
}

/* For the shift, sigma^2 = 1 + r^2 - 2 r cosh(x), where r sinh((n + 1) x) = sinh(n x). A circulant
 * is normal, and so is a Hermitian tridiagonal matrix, with eigenvalues 2 cos(pi j / (n + 1)). */
static void huge_sizes_match_closed_forms(void **state)
{
    (void)state;
    spt_operator *shift = operator_of("symbol: t\nsize: 1073741826");
    CHECK(spt_operator_matrix(shift) == NULL);
    CHECK_NEAR(point_at(shift, 1 - 8e-9).lower, 2.975493532e-12, 2e-15);
    spt_operator_free(shift);

    spt_operator *ring = operator_of("symbol: t\nsize: 1000000002\ndomain: ring");
    check_value(ring, I, 2 * sin(M_PI / 2 / 1000000002), 1e-14);
    check_value(ring, 0.3 - 0.4 * I, 0.5, 1e-9);
    spt_operator_free(ring);

    spt_operator *chain = operator_of("symbol: 2*cos(theta)\nsize: 1e12");
    check_value(chain, 0, 2 * sin(M_PI / 2 / (1e12 + 1)), 1e-14);
    spt_operator_free(chain);
}

enum { MOST_CELL = 3, HOPS = 3, CORE = 2 };

/* A random m x m symbol with powers -1, 0 and 1, and an impurity. */
typedef struct chain {
    int m, cells, at;
    bool ring;
    double complex hops[HOPS][MOST_CELL][MOST_CELL];
    double complex core[CORE][CORE];
} chain;

static void add_complex(spt_text *text, const char *before, double complex value)
{
    spt_text_printf(text, "%s(%.17g%+.17gi)", before, creal(value), cimag(value));
}

static spt_operator *random_chain(chain *c, uint64_t *seed)
{
    spt_text text = {0};
    spt_text_printf(&text, "size: %d\ndomain: %s\nsymbol:\n", c->cells, c->ring ? "ring" : "line");
    for (int a = 0; a < c->m; a++) {
        for (int b = 0; b < c->m; b++) {
            for (int h = 0; h < HOPS; h++) {
                c->hops[h][a][b] = random_complex(seed) / c->m;
                add_complex(&text, h > 0 ? " + " : b > 0 ? ", " : "- [", c->hops[h][a][b]);
                spt_text_printf(&text, "*exp(%d*i*k)", 1 - h);
            }
        }
        spt_text_add(&text, "]\n");
    }
    spt_text_printf(&text, "impurity: {at: %d, matrix: [", c->at);
    for (int i = 0; i < CORE * CORE; i++) {
        c->core[i / CORE][i % CORE] = 2 * random_complex(seed);
        add_complex(&text, i % CORE > 0 ? ", " : i > 0 ? "], [" : "[", c->core[i / CORE][i % CORE]);
    }
    spt_operator *op = operator_of("%s]]}", text.data);
    spt_text_free(&text);
    return op;
}

static double dense_value(const chain *c, double complex z)
{
    const int n = c->m * c->cells;
    double complex *matrix = spt_allocate((size_t)n * ((size_t)n + 1), sizeof *matrix);
    CHECK(matrix != NULL);
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < HOPS * c->m; i++) {
            const int row = (j / c->m - 1) * c->m + i;
            if (c->ring || (row >= 0 && row < n)) {
                matrix[j * n + (row + n) % n] += c->hops[i / c->m][i % c->m][j % c->m];
            }
        }
        matrix[j * n + j] -= z;
    }
    for (int i = 0; i < CORE * CORE; i++) {
        matrix[(c->at + i % CORE + n) % n * n + (c->at + i / CORE + n) % n] +=
            c->core[i / CORE][i % CORE];
    }
    double largest = 0;
    double least = 0;
    dense_extremes(matrix, n, n, &largest, &least);
    free(matrix);
    return least;
}

static void chains_and_rings_match_dense_svd(void **state)
{
    (void)state;
    static const struct {
        int m, cells, at;
        bool ring;
    } cases[] = {{1, 2, 1, true},     {2, 9, 16, false},   {3, 7, -1, true},   {1, 513, 511, false},
                 {1, 514, -1, true},  {1, 515, 257, true}, {2, 258, 0, false}, {2, 257, 100, true},
                 {3, 171, 400, true}, {3, 172, 250, false}};
    uint64_t seed = 15;
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        chain c = {
            .m = cases[i].m, .cells = cases[i].cells, .at = cases[i].at, .ring = cases[i].ring};
        spt_operator *op = random_chain(&c, &seed);
        CHECK((spt_operator_matrix(op) == NULL) == (c.cells > 100));
        const double complex z = random_complex(&seed);
        check_value(op, z, dense_value(&c, z), 1e-8);
        spt_operator_free(op);
    }
}

/* A trace of n makes the reader store the matrix. The period does not divide the size. */
static void a_stored_ring_agrees_with_a_folded_one(void **state)
{
    (void)state;
    static const char format[] = "diagonals: {2: [1, 0.5i, -1], -1: 0.7, 0: (-1)^n %s}\n"
                                 "size: 1001\ndomain: ring";
    spt_operator *folded = operator_of(format, "");
    spt_operator *stored = operator_of(format, "+ 1e-30*n");
    CHECK(spt_operator_matrix(folded) == NULL && spt_operator_matrix(stored) != NULL);
    check_value(folded, 0.4 + 0.9 * I, point_at(stored, 0.4 + 0.9 * I).lower, 1e-8);
    spt_operator_free(folded);
    spt_operator_free(stored);
}

/* The symbol's curve is the circle round 4/3 of radius 2/3, and t = 1 is a site of the ring. */
static void infinitely_many_diagonals_are_allowed_for(void **state)
{
    (void)state;
    static const char *const sizes[] = {"16", "1e7"};
    for (size_t i = 0; i < SPT_COUNT(sizes); i++) {
        spt_operator *op = operator_of("symbol: 1/(1 - t/2)\ndomain: ring\nsize: %s", sizes[i]);
        check_value(op, 2.5, 0.5, 1e-8);
        spt_operator_free(op);
    }
}

/* Inside the ellipse with semi-axes 1.25 and 0.75, nu falls exponentially with the size. */
static void a_long_section_fills_its_symbol(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_trace, "symbol: t + 0.25/t\nsize: 1e9\nimpurity: {matrix: [[3]], at: 7e8}",
                "eps 1e-2,1e-10 step 0.1 tol 0.003 threads 1");
    const double ellipse = M_PI * 1.25 * 0.75;
    for (size_t i = 0; i < result->level_count; i++) {
        const spt_level *level = &result->levels[i];
        const double area = ellipse + 6.38 * level->eps;
        CHECK_NEAR(level->inner.area, area - 0.015, 0.017);
        CHECK_NEAR(level->outer.area, area + 0.015, 0.017);
        /* The impurity binds a state at sqrt(3^2 + 1). */
        double distance = distance_to_curves(&level->outer, sqrt(10));
        for (size_t k = 0; k < level->outer.dots.count; k++) {
            distance = fmin(distance, cabs(level->outer.dots.at[k] - sqrt(10)));
        }
        CHECK(distance < 0.03 && level->outer.certainty == SPT_PROVED);
    }
    spt_result_free(result);
}

/* The low levels that are chosen have pieces round single eigenvalues, which guesses miss. */
static void chosen_levels_are_as_tight_as_given_ones(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_trace, "symbol: 2/t^3 - 1/t^2 + 2i/t - 4*t^2 - 2i*t^3\nsize: 513", "threads 1");
    const spt_level *lowest = &result->levels[result->level_count - 1];
    CHECK(lowest->eps < 1e-5 && lowest->outer.area < 1.01 * lowest->inner.area);
    spt_result_free(result);
}

static void check_landmark(const spt_family *family, double complex expected, double tolerance)
{
    spt_error error;
    spt_landmarks marks = {0};
    CHECK_OK(family->type->landmarks(family, 1e-5, &marks, &error));
    double distance = INFINITY;
    for (size_t i = 0; i < marks.points.count; i++) {
        distance = fmin(distance, cabs(spt_outward(&family->units, marks.points.at[i]) - expected));
    }
    CHECK_NEAR(distance, 0, tolerance);
    spt_landmarks_free(&marks);
}

static spt_family *family_of(const spt_operator *op, const spt_options *options)
{
    spt_error error;
    spt_family *family = NULL;
    const spt_brief brief = {
        .op = op, .options = options, .eps = options->eps, .use = SPT_USE_CURVES};
    CHECK_OK(spt_family_make(&brief, &family, &error));
    return family;
}

static void landmarks_hold_the_eigenvalues(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double complex eigenvalue;
    } cases[] = {{"diagonals: {1: [0.93, 1], -1: [1, 0.93], 0: 0.25i}\nsize: 1e5", 0.25 * I},
                 {"symbol: t + 1/t\nsize: 1e5\ndomain: ring\nimpurity: {matrix: [[0.1]], at: 77}",
                  sqrt(4.01)},
                 {"symbol: t + 1/t\nsize: 999", 2 * cos(M_PI * 0.123)},
                 {"symbol: 2*t + 1/t^2\nsize: 1000\ndomain: ring",
                  2 * cexp(0.246 * M_PI * I) + cexp(-0.492 * M_PI * I)},
                 {"diagonals: {0: [1, 2i], 3: 5}\nsize: 1e7", 2 * I}};
    spt_options *options = job_options("eps 1e-11");
    for (size_t i = 0; i < SPT_COUNT(cases); i++) {
        spt_operator *op = operator_of("%s", cases[i].text);
        spt_family *family = family_of(op, options);
        check_landmark(family, cases[i].eigenvalue, 1e-11);
        spt_family_free(family);
        spt_operator_free(op);
    }
    spt_options_free(options);
}

/* The eigenvalues of t + c / t are 2 sqrt(c) cos(pi j / (n + 1)). */
static void the_job_spectrum_lists_a_long_matrix(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_find_spectrum, "symbol: t + 0.25/t\nsize: 2500", "threads 1");
    CHECK(result->eigenvalues.count == 2500);
    CHECK_NEAR(result->heading.region.x1, cos(M_PI / 2501), 1e-10);
    spt_result_free(result);
    job_refused(spt_find_spectrum, "symbol: t + 0.25/t\nsize: 1e9", "threads 1", "too large");
}

/* An impurity v binds a state at sqrt(v^2 + 4 c) in the chain t + c / t, and at v + c / v at its
 * end. */
static void limit_operators_account_for_every_piece(void **state)
{
    (void)state;
    static const char impurities[] =
        "impurity: [{matrix: [[3]], at: 7e8}, {matrix: [[4]], at: 4e8}, "
        "{matrix: [[-3]], at: 1e9}, {matrix: [[5]], at: 100}]";
    spt_options *options = job_options("eps 1e-11");
    for (int ring = 0; ring < 2; ring++) {
        spt_operator *op =
            operator_of("diagonals: {1: [1, 2], -1: [0.125, 0.25]}\nsize: 1e9 + 1\n%s%s",
                        ring ? "domain: ring\n" : "", impurities);
        spt_family *family = family_of(op, options);
        check_landmark(family, sqrt(10), 1e-4);
        check_landmark(family, sqrt(17), 1e-4);
        check_landmark(family, sqrt(26), 1e-4);
        check_landmark(family, ring ? -sqrt(10) : -3 - 0.25 / 3, ring ? 0.1 : 1e-4);
        spt_family_free(family);
        spt_operator_free(op);
    }
    spt_options_free(options);
}

/* The ring has an eigenvalue near each of 1,600 points of the ellipse. */
static void pieces_too_many_to_find_are_enclosed(void **state)
{
    (void)state;
    spt_result *result = job_run(
        spt_trace, "symbol: t + 0.25/t\nsize: 1600\ndomain: ring\nimpurity: {matrix: [[1e-9]]}",
        "eps 1e-6 step 0.2 tol 0.004 threads 1");
    for (int j = 0; j < 1600; j++) {
        const double complex t = cexp(2 * M_PI * I * j / 1600);
        CHECK(spt_curves_contain(&result->levels[0].outer.curves, t + 0.25 / t));
    }
    CHECK(has_note(result, "at which they merge"));
    spt_result_free(result);
}

static void what_the_index_fills_is_below_rounding(void **state)
{
    (void)state;
    spt_options *options = job_options("eps 1e-3");
    for (int ring = 0; ring < 2; ring++) {
        spt_operator *op =
            operator_of("symbol: t + 0.3/t^2\nsize: 2e4\ndomain: %s", ring ? "ring" : "line");
        spt_family *family = family_of(op, options);
        int filled = 0;
        for (int i = 0; i < 60; i++) {
            const double complex z = 0.025 * i * cexp(0.1 * I);
            const double complex inward = spt_inward(&family->units, z);
            if (family->type->fills(family, (const double complex[]){inward, inward, inward})) {
                CHECK(point_at(op, z).lower < 1e-13);
                filled++;
            }
        }
        CHECK(ring ? filled == 0 : filled > 10);
        spt_family_free(family);
        spt_operator_free(op);
    }
    spt_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(huge_sizes_match_closed_forms),
                                       cmocka_unit_test(chains_and_rings_match_dense_svd),
                                       cmocka_unit_test(a_stored_ring_agrees_with_a_folded_one),
                                       cmocka_unit_test(infinitely_many_diagonals_are_allowed_for),
                                       cmocka_unit_test(landmarks_hold_the_eigenvalues),
                                       cmocka_unit_test(the_job_spectrum_lists_a_long_matrix),
                                       cmocka_unit_test(limit_operators_account_for_every_piece),
                                       cmocka_unit_test(pieces_too_many_to_find_are_enclosed),
                                       cmocka_unit_test(what_the_index_fills_is_below_rounding),
                                       cmocka_unit_test(chosen_levels_are_as_tight_as_given_ones),
                                       cmocka_unit_test(a_long_section_fills_its_symbol)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
