#include "finite/triangular.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/units.h"
#include "bounds/dense.h"
#include "kernel/kernel.h"

#include <string.h>

/* ||A - mean||_F^2 = ||A||_F^2 - n |mean|^2 */
double complex spt_schur_origin(const spt_sparse *a)
{
    double complex trace = 0;
    double squares = 0;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            trace += a->index[p] == j ? a->value[p] : 0;
            squares += spt_abs2(a->value[p]);
        }
    }
    return 3 * spt_abs2(trace) >= a->columns * squares ? trace / a->columns : 0;
}

static spt_status append_factor(spt_sparse *part, int first, spt_sparse *t, spt_error *error)
{
    const int n = part->columns;
    const double complex centre = spt_schur_origin(part);
    double low = 0;
    double norm = 0;
    if (!spt_sparse_norm(part, centre, &low, &norm)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_units units = spt_units_make(centre, norm, 0);
    spt_sparse_shift(part, centre, units.scale);
    double complex *dense = spt_sparse_to_dense(part);
    if (dense == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_status status = n > 1 ? spt_dense_eigenvalues(dense, n, true, NULL, error) : SPT_OK;
    int at = t->start[first];
    for (int j = 0; j < n; j++) {
        const double complex *column = dense + (ptrdiff_t)j * n;
        for (int i = 0; i <= j; i++) {
            if (i == j || column[i] != 0) {
                t->index[at] = first + i;
                t->value[at++] = i == j ? spt_outward(&units, column[i]) : column[i] / units.scale;
            }
        }
        t->start[first + j + 1] = at;
    }
    free(dense);
    return status;
}

spt_status spt_schur_factor(const spt_sparse *a, const int *starts, int count, spt_sparse *t,
                            spt_error *error)
{
    size_t entries = 0;
    for (int k = 0; k < count; k++) {
        const size_t n = (size_t)(starts[k + 1] - starts[k]);
        entries += n * (n + 1) / 2;
    }
    spt_status status =
        spt_sparse_allocate(a->rows, a->columns, entries, t) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int k = 0; k < count && status == SPT_OK; k++) {
        spt_sparse part;
        status = spt_sparse_block(a, starts[k], starts[k + 1], &part)
                     ? append_factor(&part, starts[k], t, error)
                     : SPT_OUT_OF_MEMORY(error);
        spt_sparse_free(&part);
    }
    return status;
}

/* Goes through the entries above the diagonal of T, or of T* with its order reversed. Stores them
 * if the skyline has room for entries; else notes in start[pair + 1] the room that each pair needs.
 */
static void place(const spt_sparse *t, bool adjoint, const spt_skyline *skyline)
{
    const ptrdiff_t last = skyline->order - 1;
    for (int column = 0; column < t->columns; column++) {
        for (int p = t->start[column]; p + 1 < t->start[column + 1]; p++) {
            const ptrdiff_t i = adjoint ? last - column : t->index[p];
            const ptrdiff_t j = adjoint ? last - t->index[p] : column;
            const ptrdiff_t pair = i / 2;
            const ptrdiff_t beyond = j - 2 * pair - 1;
            if (skyline->entries == NULL) {
                skyline->start[pair + 1] = spt_max(skyline->start[pair + 1], 2 * beyond);
            } else {
                skyline->entries[skyline->start[pair] + (beyond > 0 ? 2 * beyond - 1 + i % 2 : 0)] =
                    adjoint ? conj(t->value[p]) : t->value[p];
            }
        }
    }
}

static bool pack(const spt_sparse *t, bool adjoint, spt_skyline *skyline)
{
    const ptrdiff_t pairs = (t->columns + 1) / 2;
    *skyline =
        (spt_skyline){2 * pairs, spt_allocate((size_t)pairs + 1, sizeof *skyline->start), NULL};
    if (skyline->start == NULL) {
        return false;
    }
    place(t, adjoint, skyline);
    for (ptrdiff_t pair = 0; pair < pairs; pair++) {
        skyline->start[pair + 1] += skyline->start[pair] + 1;
    }
    skyline->entries = spt_allocate((size_t)skyline->start[pairs], sizeof *skyline->entries);
    if (skyline->entries == NULL) {
        return false;
    }
    place(t, adjoint, skyline);
    return true;
}

bool spt_triangular_make(const spt_sparse *t, spt_triangular *packed)
{
    *packed = (spt_triangular){.diagonal =
                                   spt_allocate((size_t)t->columns + 1, sizeof *packed->diagonal)};
    for (int j = 0; packed->diagonal != NULL && j < t->columns; j++) {
        packed->diagonal[j] = t->value[t->start[j + 1] - 1];
    }
    return packed->diagonal != NULL && pack(t, false, &packed->direct) &&
           pack(t, true, &packed->adjoint);
}

void spt_triangular_free(spt_triangular *packed)
{
    free(packed->diagonal);
    free(packed->direct.start);
    free(packed->direct.entries);
    free(packed->adjoint.start);
    free(packed->adjoint.entries);
    *packed = (spt_triangular){0};
}

/* With the pivot of row k taken as 1, (T - T[k, k])^-1 e_k is the eigenvector x with x_k = 1, and
 * the adjoint gives y. They overlap only at k, so y* x = 1. */
static void find_conditions(const spt_lane_kernels *kernels, const spt_triangular *t, int first,
                            int count, double gap, double *inverse, double *v, double *conditions)
{
    const int lanes = kernels->lanes;
    const ptrdiff_t n = t->direct.order;
    for (int lane = 0; lane < count; lane++) {
        conditions[lane] = 1;
        for (ptrdiff_t i = 0; i < n; i++) {
            const double complex pivot = t->diagonal[i] - t->diagonal[first + lane];
            const double size = spt_abs2(pivot);
            spt_lane_set(inverse, lanes, i, lane, size > gap * gap ? conj(pivot) / size : 1 / gap);
        }
        spt_lane_set(inverse, lanes, first + lane, lane, 1);
    }
    for (int adjoint = 0; adjoint < 2; adjoint++) {
        memset(v, 0, (size_t)(2 * n * lanes) * sizeof *v);
        for (int lane = 0; lane < count; lane++) {
            spt_lane_set(v, lanes, first + lane, lane, 1);
        }
        kernels->solve_skyline(adjoint ? &t->adjoint : &t->direct, inverse, adjoint, v);
        for (int lane = 0; lane < count; lane++) {
            double sum = 0;
            for (ptrdiff_t i = 0; i < n; i++) {
                sum += spt_abs2(spt_lane_get(v, lanes, i, lane));
            }
            conditions[lane] *= isnan(sum) ? INFINITY : sqrt(sum);
        }
    }
}

bool spt_triangular_conditions(const spt_sparse *t, double gap, double *conditions)
{
    const spt_lane_kernels *kernels = spt_kernels_best()->lanes;
    const size_t length = 2 * ((size_t)t->columns + 1) * (size_t)kernels->lanes;
    spt_triangular packed;
    double *vectors = spt_allocate_aligned(2 * length, sizeof *vectors);
    const bool made = spt_triangular_make(t, &packed) && vectors != NULL;
    for (int first = 0; made && first < t->columns; first += kernels->lanes) {
        find_conditions(kernels, &packed, first, (int)spt_min(kernels->lanes, t->columns - first),
                        gap, vectors, vectors + length, conditions + first);
    }
    spt_triangular_free(&packed);
    free(vectors);
    return made;
}
