/* Jobs on finite matrices: dense, banded, sparse and rectangular. */
#include "family/family.h"
#include "support/jobs.h"
#include "support/oracle.h"

enum { MOST = 40 };

typedef struct matrix {
    int order;
    double complex entries[MOST * MOST];
} matrix;

static double smallest(const matrix *a, double complex z)
{
    double complex copy[MOST * (MOST + 1)] = {0};
    for (int i = 0; i < a->order * a->order; i++) {
        copy[i] = a->entries[i] - (i % (a->order + 1) == 0 ? z : 0);
    }
    double largest = 0;
    double least = 0;
    dense_extremes(copy, a->order, a->order, &largest, &least);
    return least;
}

static spt_operator *random_matrix(matrix *a, int order, int band, uint64_t *seed)
{
    spt_error error;
    spt_operator *op = NULL;
    spt_complex entries[MOST * MOST];
    a->order = order;
    for (int i = 0; i < order * order; i++) {
        const int k = i % order - i / order;
        a->entries[i] = abs(k) <= band ? random_complex(seed) * (k < 0 ? 0.3 : 1) : 0;
    }
    memcpy(entries, a->entries, (size_t)order * (size_t)order * sizeof *entries);
    CHECK_OK(spt_operator_from_matrix(entries, (size_t)order, &op, &error));
    return op;
}

static void values_agree_with_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 1;
    matrix a;
    for (int order = 1; order <= MOST; order++) {
        spt_operator *op = random_matrix(&a, order, order % 2 == 0 ? 2 : order, &seed);
        const double complex z = random_complex(&seed);
        const double expected = smallest(&a, z);
        for (int m = 0; spt_method_names[m] != NULL; m++) {
            spt_result *result = job_run_on(spt_eval, op, "at %.17g%+.17gi method %s", creal(z),
                                            cimag(z), spt_method_names[m]);
            const spt_point *point = result->points;
            CHECK_NEAR(point->lower, expected, 1e-10 * expected + 1e-14);
            CHECK(point->upper == point->lower && result->heading.delta == 0);
            CHECK(point->norm_low <= 1 / expected && 1 / expected <= point->norm_high);
            spt_result_free(result);
        }
        spt_operator_free(op);
    }
    spt_result *result = job_run(spt_eval, "matrix: grcar(100)", "at 2+i");
    CHECK_NEAR(result->points[0].lower, 1.125431e-6, 1e-12);
    spt_result_free(result);
}

static void curves_are_on_their_safe_sides_and_hold_the_eigenvalues(void **state)
{
    (void)state;
    uint64_t seed = 2;
    matrix a;
    for (int band = 1; band < 20; band += 15) {
        spt_operator *op = random_matrix(&a, 16, band, &seed);
        spt_result *result = job_run_on(spt_trace, op, "eps 0.05,1e-9 step 0.3 effort 0.05");
        CHECK(result->eigenvalues.count == 16 && result->levels[1].outer.curves.count == 16);
        for (size_t k = 0; k < 4; k++) {
            const spt_level *level = &result->levels[k / 2];
            const spt_set *set = k % 2 == 0 ? &level->inner : &level->outer;
            for (size_t c = 0; c < set->curves.count; c++) {
                const spt_points *points = &set->curves.at[c].points;
                for (size_t i = 0; i < points->count; i += 7) {
                    CHECK((smallest(&a, points->at[i]) < level->eps) == (k % 2 == 0));
                }
            }
            CHECK(set->dots.count == (k == 2 ? 16 : 0));
            for (size_t i = 0; i < result->eigenvalues.count && k != 2; i++) {
                CHECK(spt_curves_contain(&set->curves, result->eigenvalues.at[i]));
            }
        }
        spt_result_free(result);
        spt_operator_free(op);
    }
}

static void check_discs(const char *text, size_t discs, double radius)
{
    spt_result *result = job_run(spt_trace, text, "eps 0.01");
    check_pieces(&result->levels[0].inner, discs, 0);
    check_pieces(&result->levels[0].outer, discs, 0);
    CHECK_NEAR(result->levels[0].outer.area, (double)discs * M_PI * radius * radius,
               (double)discs * M_PI * radius * result->heading.tol);
    spt_result_free(result);
    result = job_run(spt_eval, text, "at 0");
    CHECK(result->points[0].lower < 1e-15 && isinf(result->points[0].norm_high));
    spt_result_free(result);
    spt_result_free(job_run(spt_grid, text, "size 5,5"));
}

static void degenerate_matrices_are_no_special_case(void **state)
{
    (void)state;
    check_discs("matrix: [[0]]", 1, 0.01);
    check_discs("matrix: [[0, 0], [0, 0]]", 1, 0.01);
    check_discs("matrix: [[0, 0, 0], [0, 1, 0], [0, 0, 1]]", 2, 0.01);
    check_discs("matrix: [[0, 1], [0, 0]]", 1, sqrt(0.01 * 1.01));
    check_discs("matrix: [[1, 1, 1, 1], [1, 1, 1, 1], [1, 1, 1, 1], [1, 1, 1, 1]]", 2, 0.01);
}

static void a_point_far_from_a_tiny_matrix_does_not_overflow(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_eval, "matrix: [[1e-100, 2e-100], [0, 1e-100]]", "at 1e100");
    CHECK_NEAR(result->points[0].norm_low, 1e-100, 1e-112);
    CHECK_NEAR(result->points[0].norm_high, 1e-100, 1e-112);
    spt_result_free(result);
}

/* [diag(a); diag(b)] has sigma^2 = the least |a_k - z|^2 + b_k^2, so its sets are discs. */
static void a_rectangular_matrix_has_the_sets_of_its_closed_form(void **state)
{
    (void)state;
    const char *const texts[] = {"matrix: [[0, 0], [0, 1], [0.3, 0], [0, 0.04]]",
                                 "matrix: [[0, 0, 0.3, 0], [0, 1, 0, 0.04]]"};
    const double areas[] = {M_PI * (0.35 * 0.35 * 2 - 0.3 * 0.3 - 0.04 * 0.04), M_PI * 0.03 * 0.03};
    for (size_t k = 0; k < SPT_COUNT(texts); k++) {
        spt_result *result = job_run(spt_trace, texts[k], "eps 0.35,0.05,0.03 effort 0.1");
        CHECK(result->eigenvalues.count == 0 && result->heading.rows == (k == 0 ? 4 : 2));
        for (size_t l = 0; l < 3; l++) {
            const spt_level *level = &result->levels[l];
            check_pieces(&level->inner, 2 - l, 0);
            check_pieces(&level->outer, 2 - l, 0);
            CHECK_NEAR(level->outer.area, l < 2 ? areas[l] : 0, l < 2 ? 0.05 * areas[l] : 0);
        }
        spt_result_free(result);
        result = job_run(spt_eval, texts[k], "at 0.4i");
        CHECK_NEAR(result->points[0].lower, 0.5, 1e-12);
        spt_result_free(result);
        result = job_run(spt_grid, texts[k], "size 2,2 region 0,1,0,0.4");
        const double corners[] = {0.3, 0.04, 0.5, hypot(0.4, 0.04)};
        for (size_t i = 0; i < SPT_COUNT(corners); i++) {
            CHECK_NEAR(result->grid.lower[i], corners[i], 1e-4 * corners[i]);
        }
        spt_result_free(result);
    }
}

/* As above, sigma is at least 3, and the lower of the discs has the radius sqrt(eps^2 - 9). */
static void chosen_levels_of_a_rectangular_matrix_are_not_empty(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_trace, "matrix: [[0, 0], [0, 1], [3, 0], [0, 7]]", "effort 0.1");
    CHECK(result->level_count == 3);
    for (size_t l = 0; l < result->level_count; l++) {
        const double area = M_PI * (result->levels[l].eps * result->levels[l].eps - 9);
        CHECK_NEAR(result->levels[l].inner.area, area, 0.01 * area);
    }
    spt_result_free(result);
}

/* The shift on a torus of these sides, in each direction and in shuffled order. It is normal. */
static spt_operator *torus(int across, int along)
{
    const size_t order = (size_t)across * (size_t)along;
    const int64_t stride = 1009; /* prime to the order */
    int64_t *places = spt_allocate(4 * order, sizeof *places);
    spt_complex *values = spt_allocate(2 * order, sizeof *values);
    CHECK(places != NULL && values != NULL);
    for (size_t k = 0; k < 2 * order; k++) {
        const int64_t j = (int64_t)(k / 2);
        const int64_t i = k % 2 == 0 ? j - j % across + (j + 1) % across : j + across;
        places[k] = i * stride % (int64_t)order;
        places[2 * order + k] = j * stride % (int64_t)order;
        values[k].re = k % 2 == 0 ? 1 : 0.25;
    }
    spt_error error;
    spt_operator *op = NULL;
    CHECK_OK(spt_operator_from_sparse(places, places + 2 * order, values, 2 * order, order, order,
                                      &op, &error));
    free(places);
    free(values);
    return op;
}

static double torus_distance(int across, int along, double complex z)
{
    double least = INFINITY;
    for (int j = 0; j < across; j++) {
        for (int k = 0; k < along; k++) {
            least = fmin(least, cabs(cexp(CMPLX(0, 2 * M_PI * j / across)) +
                                     0.25 * cexp(CMPLX(0, 2 * M_PI * k / along)) - z));
        }
    }
    return least;
}

static void a_large_shuffled_matrix_is_taken_as_sparse(void **state)
{
    (void)state;
    spt_operator *op = torus(70, 80);
    spt_result *result = job_run_on(spt_eval, op, "at 0.9+0.3i at 1.4");
    for (size_t k = 0; k < 2; k++) {
        const spt_point *point = &result->points[k];
        const double expected = torus_distance(70, 80, point->z);
        CHECK_NEAR(point->lower, expected, 1e-9 * expected);
        CHECK(point->norm_low <= 1 / expected && 1 / expected <= point->norm_high);
        CHECK(point->norm_high <= (1 + 2e-6) * point->norm_low);
    }
    spt_result_free(result);
    spt_options *options = job_options("at 0 method svd");
    spt_error error;
    CHECK_REFUSED(spt_eval(op, options, &result, &error), "use --method auto");
    spt_options_free(options);
    spt_operator_free(op);
}

/* Too large for its eigenvalues, so the search has to start from minima of sigma. */
static void landmarks_of_a_large_matrix_lie_in_its_set(void **state)
{
    (void)state;
    spt_operator *op = torus(2, 2501);
    spt_options *options = job_options("eps 0.01");
    const spt_brief brief = {
        .op = op, .options = options, .eps = options->eps, .use = SPT_USE_CURVES};
    spt_error error;
    spt_family *family = NULL;
    spt_landmarks marks = {0};
    CHECK_OK(spt_family_make(&brief, &family, &error));
    CHECK_OK(family->type->landmarks(family, 1e-3, &marks, &error));
    CHECK(!marks.complete);
    bool found[2] = {false, false};
    for (size_t k = 0; k < marks.points.count; k++) {
        const double complex z = spt_outward(&family->units, marks.points.at[k]);
        found[creal(z) > 0] |= torus_distance(2, 2501, z) < 0.01;
    }
    CHECK(found[0] && found[1]);
    spt_landmarks_free(&marks);
    spt_family_free(family);
    spt_options_free(options);
    spt_operator_free(op);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_agree_with_dense_svd),
        cmocka_unit_test(curves_are_on_their_safe_sides_and_hold_the_eigenvalues),
        cmocka_unit_test(degenerate_matrices_are_no_special_case),
        cmocka_unit_test(a_point_far_from_a_tiny_matrix_does_not_overflow),
        cmocka_unit_test(chosen_levels_of_a_rectangular_matrix_are_not_empty),
        cmocka_unit_test(a_rectangular_matrix_has_the_sets_of_its_closed_form),
        cmocka_unit_test(a_large_shuffled_matrix_is_taken_as_sparse),
        cmocka_unit_test(landmarks_of_a_large_matrix_lie_in_its_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
