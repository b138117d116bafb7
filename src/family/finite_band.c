/* The family of a finite matrix with a narrow band, which is its own single window. */
#include "family/banded.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/dense.h"
#include "operator/matrix.h"

typedef struct finite_band {
    spt_banded banded;
    spt_points eigenvalues; /* for the jobs that draw, up to SPT_MAX_DENSE_ORDER */
} finite_band;

static bool takes(const spt_brief *brief)
{
    const spt_matrix *matrix = spt_operator_matrix(brief->op);
    if (matrix == NULL || matrix->rows != matrix->order) {
        return false;
    }
    const spt_bandwidths p = spt_matrix_bandwidths(matrix);
    const int64_t order = (int64_t)matrix->order;
    const int64_t d = spt_max(p.lower, p.upper);
    const bool storable = d <= SPT_MAX_BANDWIDTH && order * (2 * d + 1) <= SPT_MAX_BAND_ENTRIES;
    /* A band costs order * width^2 a point, and Lanczos on a Schur form some 8 order^2. */
    const bool narrow = (p.lower + p.upper) * (p.lower + p.upper) <= 8 * order;
    const bool givens = brief->options->method != SPT_AUTO && brief->options->method != SPT_SVD;
    return storable && (narrow || givens || order > SPT_MAX_DENSE_ORDER);
}

typedef struct reader {
    const spt_matrix *matrix;
    size_t *next;
    int d;
} reader;

static void read_column(int64_t j, double complex *column, const void *context)
{
    const reader *from = context;
    const spt_entry *entries = from->matrix->entries;
    for (; *from->next < from->matrix->count && entries[*from->next].column == j; ++*from->next) {
        column[from->d + entries[*from->next].row - j] = entries[*from->next].value;
    }
}

static void release(spt_family *family)
{
    finite_band *self = (finite_band *)family;
    spt_model_free(&self->banded.model);
    spt_points_free(&self->eigenvalues);
    free(self);
}

static spt_status build(const spt_brief *brief, finite_band *self, spt_error *error)
{
    const spt_matrix *matrix = spt_operator_matrix(brief->op);
    const spt_bandwidths p = spt_matrix_bandwidths(matrix);
    const int d = (int)spt_max(spt_max(p.lower, p.upper), 1);
    const spt_range all = {0, (int64_t)matrix->order};
    const spt_shape shape = {all, 1, 1, false, &all, 1};
    spt_model *model = &self->banded.model;
    size_t next = 0;
    spt_band band;
    SPT_TRY(spt_band_make(&shape, d, read_column, &(reader){matrix, &next, d}, &band, error));
    const spt_status status = spt_model_make(&band, spt_brief_size(brief, 0), model, error);
    spt_band_free(&band);
    SPT_TRY(status);
    SPT_TRY(spt_model_set_windows(model, &(spt_windows){1, 1, -1, brief->options->method, INFINITY},
                                  error));
    const spt_units *units = &model->units;
    self->banded.family =
        spt_banded_family(&spt_family_finite_band, model,
                          spt_brief_eps(brief, units->norm / units->scale, units->shift),
                          spt_exact_heading(brief, units, all.hi, (int)spt_max(p.lower, p.upper)));
    return brief->use >= SPT_USE_GRID && all.hi <= SPT_MAX_DENSE_ORDER
               ? spt_section_eigenvalues(&model->bands[SPT_DIRECT], all, &self->eigenvalues, error)
               : SPT_OK;
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    finite_band *self = spt_allocate(1, sizeof *self);
    return self == NULL
               ? SPT_OUT_OF_MEMORY(error)
               : spt_family_keep(build(brief, self, error), &self->banded.family, release, family);
}

static double cost(const spt_family *family, double tau)
{
    (void)tau;
    return spt_finite_cost(family->heading.order, family->heading.d);
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    (void)tol;
    return spt_landmarks_from(&((const finite_band *)family)->eigenvalues, marks, error);
}

static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    (void)brief;
    return spt_family_export(family, &((const finite_band *)family)->eigenvalues,
                             &result->eigenvalues)
               ? SPT_OK
               : SPT_OUT_OF_MEMORY(error);
}

const spt_family_type spt_family_finite_band = {
    .name = "finite band",
    .takes = takes,
    .make = make,
    .free = release,
    SPT_BANDED_QUESTIONS,
    .cost = cost,
    .landmarks = landmarks,
    .levels = spt_exact_levels,
    .enclose_nu = spt_exact_enclosure,
    .decorate = decorate,
};
