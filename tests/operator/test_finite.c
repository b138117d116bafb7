/* Finite matrices of any shape from a program's arrays. */
#include "support/operator_text.h"

static void dense_and_sparse_arrays_give_the_same_matrix(void **state)
{
    (void)state;
    const spt_complex entries[] = {{1, 0}, {0, 0}, {0, 2}, {3, 0}, {0, 0}, {0, 0}};
    const int64_t row[] = {1, 0, 1, 1};
    const int64_t column[] = {1, 0, 0, 1};
    const spt_complex values[] = {{1, 0}, {1, 0}, {0, 2}, {2, 0}};
    spt_error error;
    spt_operator *dense = NULL;
    spt_operator *sparse = NULL;
    spt_operator *written = operator_of("matrix: [[1, 0], [2i, 3], [0, 0]]");
    CHECK_OK(spt_operator_from_dense(entries, 3, 2, &dense, &error));
    CHECK_OK(spt_operator_from_sparse(row, column, values, 4, 3, 2, &sparse, &error));
    check_same_operator(dense, written);
    check_same_operator(sparse, written);
    check_source_reproduces(dense);
    spt_operator_free(dense);
    spt_operator_free(sparse);
    spt_operator_free(written);

    CHECK_OK(spt_operator_from_sparse(row, column, values, 4, 40, 2, &sparse, &error));
    check_source_reproduces(sparse);
    spt_operator_free(sparse);
    CHECK_REFUSED(spt_operator_from_sparse(row, column, values, 4, 1, 2, &sparse, &error),
                  "entry 0 is at (1, 1), outside");
    CHECK_REFUSED(spt_operator_from_dense(entries, 3, 0, &dense, &error), "empty");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_and_sparse_arrays_give_the_same_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
