/* Eigenvalues and their error estimates, against closed forms. */
#include "finite/finite.h"
#include "operator/matrix.h"
#include "support/jobs.h"
#include "support/oracle.h"

enum { MOST = 150 };

typedef struct known_matrix {
    int order;
    double complex at[MOST][MOST];
    double complex eigenvalues[MOST];
} known_matrix;

static known_matrix *new_matrix(int order)
{
    known_matrix *a = spt_allocate(1, sizeof *a);
    CHECK(a != NULL);
    a->order = order;
    return a;
}

static double distance_to(double complex z, const double complex *points, size_t count)
{
    double least = INFINITY;
    for (size_t k = 0; k < count; k++) {
        least = fmin(least, cabs(z - points[k]));
    }
    return least;
}

static double least_value(const known_matrix *a, double complex z)
{
    const ptrdiff_t n = a->order;
    double complex *dense = spt_allocate((size_t)(n * (n + 1) + 1), sizeof *dense);
    CHECK(dense != NULL);
    for (ptrdiff_t k = 0; k < n * n; k++) {
        dense[k] = a->at[k % n][k / n] - (k % (n + 1) == 0 ? z : 0);
    }
    double largest = 0;
    double least = 0;
    dense_extremes(dense, a->order, a->order, &largest, &least);
    free(dense);
    return least;
}

/* Shuffles the matrix and frees it. Every error must cover the truth, and is at most `most`. Every
 * seed must be in the pseudospectrum. Returns the least error. */
static double check_eigenvalues(known_matrix *a, double eps, double most)
{
    const size_t n = (size_t)a->order;
    const size_t stride = 7; /* prime to every order here */
    spt_builder builder = {0};
    for (size_t k = 0; k < n * n; k++) {
        spt_builder_add(&builder, k % n * stride % n, k / n * stride % n, a->at[k % n][k / n]);
    }
    spt_error error;
    spt_matrix matrix;
    spt_finite finite;
    CHECK_OK(spt_builder_finish(&builder, n, (spt_place){0}, &matrix, &error));
    CHECK_OK(spt_finite_make(
        &matrix, &(spt_finite_needs){.points = 1e4, .least_eps = eps, .eigenvalues = true}, &finite,
        &error));
    const spt_eigenvalues *found = &finite.eigenvalues;
    CHECK(found->values.count == n && found->errors.count == n && found->seeds.count == n);
    double least = INFINITY;
    for (size_t k = 0; k < n; k++) {
        CHECK_NEAR(distance_to(found->values.at[k], a->eigenvalues, n), 0, found->errors.at[k]);
        CHECK_NEAR(distance_to(a->eigenvalues[k], found->values.at, n), 0, most);
        CHECK_NEAR(found->errors.at[k], 0, most);
        CHECK(k % (1 + n / 8) > 0 || least_value(a, found->seeds.at[k]) < eps);
        least = fmin(least, found->errors.at[k]);
    }
    spt_finite_free(&finite);
    spt_matrix_free(&matrix);
    free(a);
    return least;
}

static void a_shuffled_triangular_matrix_keeps_its_diagonal(void **state)
{
    (void)state;
    uint64_t seed = 1;
    known_matrix *a = new_matrix(40);
    for (int i = 0; i < a->order; i++) {
        for (int j = 0; j < i; j++) {
            a->at[i][j] = 100 * random_complex(&seed);
        }
        a->eigenvalues[i] = a->at[i][i] = random_complex(&seed) * pow(10, -i % 30);
    }
    check_eigenvalues(a, 1e-8, 0);
}

/* Convection and diffusion on a mesh, whose eigenvectors grow by a factor e or more each step. */
static void a_diagonal_similarity_is_undone(void **state)
{
    (void)state;
    const double complex turns[] = {1, CMPLX(0.6, 0.8)};
    for (int k = 0; k < 4; k++) {
        const int side = k < 2 ? 120 : 12;
        const int rows = k < 2 ? 1 : 10;
        const double complex turn = turns[k % 2];
        known_matrix *a = new_matrix(side * rows);
        for (int i = 0; i < a->order; i++) {
            const int row = i / side;
            a->at[i][i] = 3;
            if (i % side > 0) {
                a->at[i][i - 1] = turn * exp(1);
                a->at[i - 1][i] = turn * exp(-1);
            }
            if (row > 0) {
                a->at[i][i - side] = exp(3);
                a->at[i - side][i] = exp(-3);
            }
            a->eigenvalues[i] = 3 + 2 * turn * cos(M_PI * (i % side + 1) / (side + 1)) +
                                2 * cos(M_PI * (row + 1) / (rows + 1));
        }
        check_eigenvalues(a, 1e-10, 1e-10);
    }
}

/* A <- Q A Q, with Q a reflection that fills it in. */
static void reflect(known_matrix *a)
{
    const int n = a->order;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < n; i++) {
            double complex sum = 0;
            for (int j = 0; j < n; j++) {
                sum += side == 0 ? a->at[i][j] : a->at[j][i];
            }
            for (int j = 0; j < n; j++) {
                *(side == 0 ? &a->at[i][j] : &a->at[j][i]) -= 2 * sum / n;
            }
        }
    }
}

/* The orders are powers of two, so that the reflection is exact. */
static void a_hidden_jordan_block_is_doubtful(void **state)
{
    (void)state;
    for (int order = 4; order <= 64; order *= 4) {
        known_matrix *a = new_matrix(order);
        for (int i = 1; i < order; i++) {
            a->at[i - 1][i] = 1;
        }
        reflect(a);
        CHECK(check_eigenvalues(a, 1e-12, 10 * pow(DBL_EPSILON, 1.0 / order)) > 1e-6);
    }
}

static void errors_cover_the_roots_of_wilkinsons_polynomial(void **state)
{
    (void)state;
    known_matrix *a = new_matrix(15);
    double coefficients[16] = {1};
    for (int k = 1; k <= a->order; k++) {
        for (int j = k; j > 0; j--) {
            coefficients[j] -= k * coefficients[j - 1];
        }
        a->eigenvalues[k - 1] = k;
    }
    for (int j = 0; j < a->order; j++) {
        a->at[0][j] = -coefficients[j + 1];
        a->at[j + 1][j] = 1;
    }
    check_eigenvalues(a, 1, 1e-2);
}

/* Its four eigenvalues nearest to 0 are lost to rounding, though one of them looks well
 * conditioned. In quadruple precision that one is 8.9e-5, and the others are 5.2e-3 from 0. */
static void the_centre_of_the_scottish_flag_is_doubtful(void **state)
{
    (void)state;
    enum { ORDER = 100 };
    spt_builder builder = {0};
    for (size_t j = 0; j < ORDER; j++) {
        spt_builder_add(&builder, j, j, 2 * sin(2 * M_PI * (double)(j + 1) / ORDER));
        spt_builder_add(&builder, j, (j + 1) % ORDER, 1);
        spt_builder_add(&builder, (j + 1) % ORDER, j, -1);
    }
    spt_error error;
    spt_matrix matrix;
    spt_finite finite;
    CHECK_OK(spt_builder_finish(&builder, ORDER, (spt_place){0}, &matrix, &error));
    CHECK_OK(spt_finite_make(&matrix, &(spt_finite_needs){.eigenvalues = true}, &finite, &error));
    int central = 0;
    for (size_t k = 0; k < ORDER; k++) {
        const double modulus = cabs(finite.eigenvalues.values.at[k]);
        central += modulus < 0.1;
        CHECK(modulus >= 0.1 || finite.eigenvalues.errors.at[k] > 1e-4);
        CHECK(modulus <= 2 || finite.eigenvalues.errors.at[k] < 1e-10);
    }
    CHECK(central == 4);
    spt_finite_free(&finite);
    spt_matrix_free(&matrix);
}

static void a_section_of_the_hatano_nelson_model_is_real(void **state)
{
    (void)state;
    spt_result *result = job_run(spt_grid, "symbol: exp(0.5)*t + exp(-0.5)/t\ndomain: half-line",
                                 "size 2,2 N 4 section 200");
    CHECK(result->section.count == 200 && result->section_errors.count == 200);
    for (size_t k = 0; k < 200; k++) {
        CHECK_NEAR(cabs(result->section.at[k] + 2 * cos(M_PI * (double)(k + 1) / 201)), 0,
                   result->section_errors.at[k]);
        CHECK(cimag(result->section.at[k]) == 0 && result->section_errors.at[k] < 1e-11);
    }
    spt_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shuffled_triangular_matrix_keeps_its_diagonal),
        cmocka_unit_test(a_diagonal_similarity_is_undone),
        cmocka_unit_test(a_hidden_jordan_block_is_doubtful),
        cmocka_unit_test(errors_cover_the_roots_of_wilkinsons_polynomial),
        cmocka_unit_test(the_centre_of_the_scottish_flag_is_doubtful),
        cmocka_unit_test(a_section_of_the_hatano_nelson_model_is_real),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
