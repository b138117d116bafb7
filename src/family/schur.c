/* The family of a dense finite matrix. With A = Q T Q* in Schur form, A - z has the singular values
 * of the triangular T - z, so a point costs O(order^2). */
#include "family/family.h"

#include "base/error.h"
#include "base/geometry.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/dense.h"
#include "bounds/region.h"
#include "operator/matrix.h"
#include "qh/evaluator.h"

typedef struct schur_form {
    spt_family family;
    int64_t order;
    spt_triangle triangle;
    double complex *dense; /* A itself, for --method svd */
    spt_points eigenvalues;
} schur_form;

typedef struct schur_workspace {
    spt_workspace base;
    const spt_evaluator_type *evaluator;
    void *state;
} schur_workspace;

static bool takes(const spt_brief *brief)
{
    return spt_operator_matrix(brief->op) != NULL;
}

/* Schur's test on the matrix less `shift`, or its Frobenius norm if that is smaller. */
static double dense_norm(const double complex *a, ptrdiff_t order, double complex shift)
{
    double rows = 0;
    double columns = 0;
    double frobenius = 0;
    for (ptrdiff_t j = 0; j < order; j++) {
        double row = 0;
        double column = 0;
        for (ptrdiff_t i = 0; i < order; i++) {
            const double size = cabs(a[j * order + i] - (i == j ? shift : 0));
            row += cabs(a[i * order + j] - (i == j ? shift : 0));
            column += size;
            frobenius += size * size;
        }
        rows = fmax(rows, row);
        columns = fmax(columns, column);
    }
    const double schur = sqrt(rows) * sqrt(columns);
    return (frobenius > 1e-290 ? fmin(schur, sqrt(frobenius)) : schur) * (1 + 1e-8);
}

/* The Schur factor as a band, whose numerical range is the matrix's. */
static void read_triangle(int64_t j, double complex *column, const void *context)
{
    const schur_form *self = context;
    for (int64_t i = 0; i <= j; i++) {
        column[self->order - 1 + i - j] =
            spt_planar_get(spt_triangle_row(&self->triangle, i), j - i);
    }
}

static spt_status find_box(schur_form *self, spt_error *error)
{
    enum { LARGEST = 1500 };
    self->family.box = spt_box_widen((spt_box){0, 0, 0, 0}, self->family.units.norm);
    if (self->order > LARGEST) {
        return SPT_OK;
    }
    const spt_range all = {0, self->order};
    spt_band band;
    SPT_TRY(spt_band_make(&(spt_shape){all, 1, 1, false, &all, 1}, (int)self->order - 1,
                          read_triangle, self, &band, error));
    const spt_status status =
        spt_band_box(&band, self->family.units.norm, &self->family.box, error);
    spt_band_free(&band);
    return status;
}

static spt_status take_schur_form(schur_form *self, double complex *a, spt_error *error)
{
    const ptrdiff_t order = self->order;
    if (!spt_triangle_allocate(&self->triangle, order, order - 1)) {
        return SPT_OUT_OF_MEMORY(error);
    }
    SPT_TRY(spt_dense_eigenvalues(a, (int)order, true, &self->eigenvalues, error));
    for (ptrdiff_t i = 0; i < order; i++) {
        for (ptrdiff_t j = i; j < order; j++) {
            spt_planar_set(spt_triangle_row(&self->triangle, i), j - i, a[j * order + i]);
        }
    }
    return find_box(self, error);
}

static spt_status check(const spt_matrix *matrix, int64_t d, spt_error *error)
{
    if (matrix->rows != matrix->order) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "the matrix is %zu x %zu, but this job needs a square one", matrix->rows,
                        matrix->order);
    }
    if (matrix->order > SPT_MAX_DENSE_ORDER) {
        return SPT_FAIL(
            error, SPT_BAD_INPUT,
            "a matrix of order %zu and bandwidth %d is past the limits: order %d if "
            "dense, else bandwidth %d and %d band entries; reorder it to a narrower band",
            matrix->order, (int)d, SPT_MAX_DENSE_ORDER, SPT_MAX_BANDWIDTH, SPT_MAX_BAND_ENTRIES);
    }
    return SPT_OK;
}

static spt_status build(const spt_brief *brief, schur_form *self, spt_error *error)
{
    const spt_matrix *matrix = spt_operator_matrix(brief->op);
    const spt_bandwidths p = spt_matrix_bandwidths(matrix);
    const int64_t d = spt_max(p.lower, p.upper);
    SPT_TRY(check(matrix, d, error));
    const ptrdiff_t order = (ptrdiff_t)matrix->order;
    const bool keep = brief->options->method == SPT_SVD;
    double complex *a = spt_dense_allocate((int)order);
    self->dense = keep ? spt_dense_allocate((int)order) : NULL;
    if (a == NULL || (keep && self->dense == NULL)) {
        free(a);
        return SPT_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < matrix->count; i++) {
        a[matrix->entries[i].column * order + matrix->entries[i].row] = matrix->entries[i].value;
    }
    spt_box diagonal = SPT_NO_BOX;
    for (ptrdiff_t j = 0; j < order; j++) {
        spt_box_include(&diagonal, &a[j * order + j], 1);
    }
    const double complex centre = CMPLX(diagonal.x0 + diagonal.x1, diagonal.y0 + diagonal.y1) / 2;
    const spt_units units =
        spt_units_make(centre, dense_norm(a, order, centre), spt_brief_size(brief, 0));
    for (ptrdiff_t i = 0; i < order * order; i++) {
        a[i] = (a[i] - (i % (order + 1) == 0 ? centre : 0)) * units.scale;
        if (keep) {
            self->dense[i] = a[i];
        }
    }
    self->order = order;
    spt_family *family = &self->family;
    *family = (spt_family){.type = &spt_family_schur,
                           .units = units,
                           .eps = spt_brief_eps(brief, units.norm / units.scale, centre),
                           .least_norm = units.norm / sqrt((double)order),
                           .lanes = 1,
                           .heading = spt_exact_heading(brief, &units, order, (int)d)};
    const spt_status status = take_schur_form(self, a, error);
    free(a);
    family->noise = spt_orthogonal_noise(&units, (double)order,
                                         spt_family_reach(&units, family->box, family->eps.least));
    return status;
}

static void release(spt_family *family)
{
    schur_form *self = (schur_form *)family;
    spt_planar_free(&self->triangle.entries);
    spt_points_free(&self->eigenvalues);
    free(self->dense);
    free(self);
}

static spt_status make(const spt_brief *brief, spt_family **family, spt_error *error)
{
    schur_form *self = spt_allocate(1, sizeof *self);
    return self == NULL
               ? SPT_OUT_OF_MEMORY(error)
               : spt_family_keep(build(brief, self, error), &self->family, release, family);
}

static void free_workspace(spt_workspace *workspace)
{
    schur_workspace *work = (schur_workspace *)workspace;
    work->evaluator->free(work->state);
    free(work);
}

static spt_workspace *new_workspace(const spt_family *family)
{
    const schur_form *self = (const schur_form *)family;
    const spt_evaluator_type *type =
        self->dense != NULL ? &spt_evaluator_svd : &spt_evaluator_schur;
    const spt_evaluator_size size = {spt_kernels_best(), self->order, 0, &self->triangle,
                                     self->dense};
    schur_workspace *work = spt_allocate(1, sizeof *work);
    void *state = work != NULL ? type->allocate(&size) : NULL;
    if (state == NULL) {
        free(work);
        return NULL;
    }
    *work = (schur_workspace){{.family = family}, type, state};
    return &work->base;
}

static double noise_at(const spt_family *family, double modulus)
{
    return spt_orthogonal_noise(&family->units, (double)family->heading.order, modulus);
}

static void visit(const schur_workspace *work, double complex z)
{
    const spt_family *family = work->base.family;
    const spt_pencil pencil = {NULL, NULL, z, family->units.norm + spt_length(z)};
    work->evaluator->visit(work->state, &pencil, (spt_range){0, family->heading.order}, false);
}

static void compare(spt_workspace *workspace, const spt_query *queries, size_t count,
                    spt_answer *answers)
{
    const schur_workspace *work = (const schur_workspace *)workspace;
    for (size_t i = 0; i < count; i++) {
        const spt_query *query = &queries[i];
        const double noise = noise_at(workspace->family, spt_length(query->z));
        const double moved = query->tau + (query->sought == SPT_ABOVE ? noise : -noise);
        spt_side side = SPT_ABOVE;
        if (moved > spt_box_distance(workspace->family->box, query->z)) {
            visit(work, query->z);
            side = work->evaluator->compare(work->state, moved);
        }
        const double slack = side == query->sought ? 0 : 2 * noise;
        answers[i] =
            spt_answer_between(side == SPT_ABOVE ? fmax(query->tau - slack, 0) : 0,
                               side == SPT_BELOW ? query->tau + slack : INFINITY, query->tau);
    }
}

static double slack(const spt_family *family, double modulus, double tau, double precision)
{
    (void)tau;
    (void)precision;
    return 2 * noise_at(family, modulus);
}

static double cost(const spt_family *family, double tau)
{
    (void)tau;
    return spt_finite_cost(family->heading.order, family->heading.d);
}

static void values(spt_workspace *workspace, const double complex *points, size_t count,
                   const spt_request *request, spt_values *found)
{
    const schur_workspace *work = (const schur_workspace *)workspace;
    const double norm = workspace->family->units.norm;
    for (size_t i = 0; i < count; i++) {
        const double modulus = cabs(points[i]);
        const double noise = noise_at(workspace->family, modulus);
        spt_interval range = {modulus - norm, modulus + norm};
        if (norm > SPT_VALUE_PRECISION * modulus) {
            visit(work, points[i]);
            range = work->evaluator->value(work->state, noise / 8);
            range.high = fmin(range.high, modulus + norm);
        }
        const spt_value value = {range.high < request->floor ? 0 : range.high,
                                 fmax(range.low - noise, 0), range.high + noise};
        found[i] = (spt_values){{value, value}};
    }
}

static spt_status landmarks(const spt_family *family, double tol, spt_landmarks *marks,
                            spt_error *error)
{
    (void)tol;
    return spt_landmarks_from(&((const schur_form *)family)->eigenvalues, marks, error);
}

static spt_status decorate(const spt_family *family, const spt_brief *brief, spt_result *result,
                           spt_error *error)
{
    (void)brief;
    return spt_family_export(family, &((const schur_form *)family)->eigenvalues,
                             &result->eigenvalues)
               ? SPT_OK
               : SPT_OUT_OF_MEMORY(error);
}

const spt_family_type spt_family_schur = {
    .name = "Schur form",
    .takes = takes,
    .make = make,
    .free = release,
    .new_workspace = new_workspace,
    .free_workspace = free_workspace,
    .compare = compare,
    .slack = slack,
    .cost = cost,
    .values = values,
    .landmarks = landmarks,
    .levels = spt_exact_levels,
    .enclose_nu = spt_exact_enclosure,
    .decorate = decorate,
};
