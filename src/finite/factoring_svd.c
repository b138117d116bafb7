/* Dense SVD at every z: slow, and a check on all the other ways. */
#include "finite/factoring.h"

#include "base/memory.h"
#include "bounds/dense.h"

typedef struct svd_factors {
    const spt_sparse *matrix;
} svd_factors;

static void release(spt_factoring *factoring)
{
    free(factoring);
}

static void *new_factors(const spt_factoring *factoring)
{
    svd_factors *factors = spt_allocate(1, sizeof *factors);
    if (factors != NULL) {
        factors->matrix = &factoring->matrix;
    }
    return factors;
}

/* An SVD that does not converge leaves the bracket as it was. */
static bool factor(void *opaque, spt_lane_task *task)
{
    const spt_sparse *a = ((const svd_factors *)opaque)->matrix;
    double complex *dense = spt_sparse_to_dense(a);
    if (dense == NULL) {
        return false;
    }
    for (ptrdiff_t j = 0; j < a->columns; j++) {
        dense[j * a->rows + j] -= task->bracket->z;
    }
    spt_interval values;
    const spt_status status = spt_dense_singular_range(dense, a->rows, a->columns, &values, NULL);
    free(dense);
    if (status == SPT_OK) {
        spt_bracket_narrow(task->bracket, values.low - task->noise, values.low + task->noise);
        task->estimate = values.low;
    }
    task->bracket = NULL;
    return status != SPT_NO_MEMORY;
}

static const spt_factoring_type type = {release, new_factors, free, factor, NULL};

spt_factoring *spt_factoring_svd(const spt_sparse *a)
{
    spt_factoring *made = spt_allocate(1, sizeof *made);
    if (made == NULL) {
        return NULL;
    }
    *made = (spt_factoring){.type = &type, .kernels = spt_kernels_plain()->lanes};
    if (!spt_sparse_copy(a, &made->matrix)) {
        spt_factoring_free(made);
        return NULL;
    }
    return made;
}
