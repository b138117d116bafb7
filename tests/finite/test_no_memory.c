/* Fails each allocation of every route in turn. The linker sends them here, by --wrap. */
#include "finite/descent.h"
#include "finite/finite.h"
#include "operator/matrix.h"
#include "support/oracle.h"

static long countdown = -1; /* the allocation at 0 fails */

#define WRAP(name, parameters, arguments)                                                          \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters                                                                 \
    {                                                                                              \
        return countdown-- == 0 ? NULL : __real_##name arguments;                                  \
    }

WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *block, size_t size), (block, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))

static spt_status use(const spt_matrix *matrix, const spt_finite_needs *needs, spt_way way)
{
    spt_error error;
    spt_finite finite;
    spt_solver_work work = {0};
    spt_points ends = {0};
    spt_bracket bracket = {.z = 0.9, .precision = 1e-10, .wants_value = true};
    spt_status status = spt_finite_make(matrix, needs, &finite, &error);
    if (status == SPT_OK) {
        CHECK(finite.solver.route.way == way);
        const bool made = spt_solver_answer(&finite.solver, &work, &bracket, 1) &&
                          (matrix->rows == matrix->order ||
                           spt_descend(&finite.solver, &finite.eigenvalues.seeds, 4, &ends));
        status = made ? SPT_OK : SPT_NO_MEMORY;
    }
    spt_points_free(&ends);
    spt_solver_work_free(&finite.solver, &work);
    spt_finite_free(&finite);
    return status;
}

/* A random matrix with the pattern of a cubic mesh of this side, or a full one if that is 0. */
static void fail_each(int rows, int columns, int side, spt_finite_needs needs, spt_way way)
{
    uint64_t seed = 1;
    spt_builder builder = {0};
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) {
            const int k = abs(i - j);
            if (side == 0 || k <= 1 || k == side || k == side * side) {
                spt_builder_add(&builder, (size_t)i, (size_t)j,
                                spt_random(&seed) - (i > j ? 2 : 0));
            }
        }
    }
    spt_error error;
    spt_matrix matrix;
    CHECK_OK(spt_builder_finish_shape(&builder, (size_t)rows, (size_t)columns, (spt_place){0},
                                      &matrix, &error));
    bool struck = true;
    for (long k = 0; struck; k++) {
        countdown = k;
        const spt_status status = use(&matrix, &needs, way);
        struck = countdown < 0;
        countdown = -1;
        CHECK(status == (struck ? SPT_NO_MEMORY : SPT_OK));
    }
    spt_matrix_free(&matrix);
}

static void every_route_reports_it(void **state)
{
    (void)state;
    const spt_finite_needs curves = {
        .points = 1e4, .least_eps = 0.1, .precision = 1e-3, .eigenvalues = true, .tight_box = true};
    fail_each(12, 12, 0, curves, SPT_BY_SCHUR);
    fail_each(40, 40, 1, curves, SPT_BY_GIVENS);
    fail_each(30, 6, 0, curves, SPT_BY_GIVENS);
    fail_each(216, 216, 6, (spt_finite_needs){.points = 1}, SPT_BY_LU);
    fail_each(5, 5, 0, (spt_finite_needs){.method = SPT_SVD}, SPT_BY_SVD);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_route_reports_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
