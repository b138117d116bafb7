#include "family/columns.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/region.h"
#include "operator/matrix.h"

#include <inttypes.h>

spt_status spt_cut_columns(const spt_brief *brief, spt_band_columns *columns, spt_error *error)
{
    spt_brief shortest = *brief;
    shortest.choice.blocks = 1;
    spt_family *family = NULL;
    SPT_TRY(spt_family_make(&shortest, &family, error));
    *columns = (spt_band_columns){.heading = family->heading};
    spt_family_free(family);
    SPT_TRY(spt_operator_cut(brief->op, columns->heading.d, columns->heading.truncation,
                             &columns->band, error));
    columns->known = columns->band.layout.domain;
    return SPT_OK;
}

/* ---- Finite operators ---- */

/* The diagonal that holds an entry; on a ring, by the shorter way round. */
static int64_t diagonal_of(int64_t i, int64_t j, int64_t order, bool ring)
{
    return ring ? spt_mod(i - j + order / 2, order) - order / 2 : i - j;
}

static spt_shape finite_shape(const spt_range *all, bool wraps)
{
    return wraps ? (spt_shape){{-SPT_FAR, SPT_FAR}, all->hi, all->hi, false, NULL, 0}
                 : (spt_shape){*all, 1, 1, false, all, 1};
}

typedef struct folded_ring {
    const spt_band *band;
    int64_t order;
    int d;
} folded_ring;

static void unfold_column(int64_t j, double complex *column, const void *context)
{
    const folded_ring *ring = context;
    for (int k = -ring->d; k <= ring->d; k++) {
        column[ring->d + k] = spt_band_entry(ring->band, spt_ring_fold(j + k, ring->order),
                                             spt_ring_fold(j, ring->order));
    }
}

/* A ring that is too long to unroll is opened at its seam. A core of the folded band stands for
 * two stretches of it. */
static spt_status open_ring(const folded_ring *ring, spt_band_columns *columns, spt_error *error)
{
    const spt_layout *layout = &ring->band->layout;
    spt_range *cores = spt_allocate(2 * layout->count, sizeof *cores);
    if (cores == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    spt_shape shape = {{0, ring->order}, 1, 1, false, cores, 0};
    for (const spt_span *span = layout->spans; span < layout->spans + layout->count; span++) {
        const spt_range half = {span->lo / 2, (span->hi + 1) / 2};
        if (span->period == 0) {
            cores[shape.core_count++] = half;
            cores[shape.core_count++] = (spt_range){ring->order - half.hi, ring->order - half.lo};
        } else {
            shape.left_period = shape.right_period = span->period;
        }
    }
    columns->known = (spt_range){ring->d, ring->order - ring->d};
    columns->is_sample = true;
    const spt_status status =
        spt_band_make(&shape, ring->d, unfold_column, ring, &columns->band, error);
    free(cores);
    return status;
}

spt_status spt_sized_columns(const spt_brief *brief, int d, spt_band_columns *columns,
                             spt_error *error)
{
    const spt_range all = {0, spt_operator_order(brief->op)};
    spt_eta eta;
    spt_band band;
    SPT_TRY(spt_operator_eta(brief->op, d, SPT_CUT, &eta, error));
    SPT_TRY(spt_operator_cut_sized(brief->op, d, &band, error));
    *columns = (spt_band_columns){
        .known = all, .heading = {.d = d, .order = all.hi, .eta = eta.value, .eta_kind = eta.kind}};
    if (!spt_operator_is_ring(brief->op)) {
        columns->band = band;
        return SPT_OK;
    }
    const folded_ring ring = {&band, all.hi, d};
    const spt_shape shape = finite_shape(&all, true);
    columns->known = shape.domain;
    columns->wraps = all.hi * (2 * d + 1) <= SPT_MAX_ORDER;
    const spt_status status =
        columns->wraps ? spt_band_make(&shape, d, unfold_column, &ring, &columns->band, error)
                       : open_ring(&ring, columns, error);
    spt_band_free(&band);
    return status;
}

typedef struct matrix_reader {
    const spt_matrix *matrix;
    int d;
    bool ring;
} matrix_reader;

static void read_column(int64_t j, double complex *column, const void *context)
{
    const matrix_reader *from = context;
    const int64_t order = (int64_t)from->matrix->order;
    const spt_entry *entries = from->matrix->entries;
    const int64_t wanted = spt_mod(j, order);
    size_t at = 0;
    for (size_t beyond = from->matrix->count; at < beyond;) {
        const size_t middle = at + (beyond - at) / 2;
        at = entries[middle].column < wanted ? middle + 1 : at;
        beyond = entries[middle].column < wanted ? beyond : middle;
    }
    for (; at < from->matrix->count && entries[at].column == wanted; at++) {
        column[from->d + diagonal_of(entries[at].row, wanted, order, from->ring)] =
            entries[at].value;
    }
}

static spt_status stored_columns(const spt_brief *brief, spt_band_columns *columns,
                                 spt_error *error)
{
    const spt_matrix *matrix = spt_operator_matrix(brief->op);
    const spt_range all = {0, (int64_t)matrix->order};
    const bool ring = spt_operator_is_ring(brief->op);
    if (matrix->rows != matrix->order) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "the matrix is %zu x %zu, but windows slide only along a square one; mode "
                        "without --sites takes it whole",
                        matrix->rows, matrix->order);
    }
    int64_t d = 1;
    for (size_t i = 0; i < matrix->count; i++) {
        const spt_entry *at = &matrix->entries[i];
        d = spt_max(d, imaxabs(diagonal_of(at->row, at->column, all.hi, ring)));
    }
    if (d > SPT_MAX_BANDWIDTH) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "windows slide only along a band, and this one's width %" PRId64
                        " is past the limit of %d; mode without --sites takes the matrix whole",
                        d, SPT_MAX_BANDWIDTH);
    }
    const spt_eta eta = spt_operator_matrix_eta(brief->op);
    const spt_shape shape = finite_shape(&all, ring);
    *columns = (spt_band_columns){
        .known = shape.domain,
        .wraps = ring,
        .heading = {.d = (int)d, .order = all.hi, .eta = eta.value, .eta_kind = eta.kind}};
    return spt_band_make(&shape, (int)d, read_column, &(matrix_reader){matrix, (int)d, ring},
                         &columns->band, error);
}

/* ---- Views ---- */

spt_status spt_band_view_make(const spt_brief *brief, spt_band_view *view, spt_error *error)
{
    *view = (spt_band_view){0};
    const spt_family_type *type = spt_family_find(brief);
    if (type->columns == NULL && spt_operator_matrix(brief->op) == NULL) {
        return SPT_FAIL(
            error, SPT_BAD_INPUT,
            "this job needs the operator's columns, which this kind (%s) does not give; "
            "try the job eval",
            type->name);
    }
    spt_band_columns columns = {0};
    spt_status status =
        (type->columns != NULL ? type->columns : stored_columns)(brief, &columns, error);
    if (status != SPT_OK) {
        spt_band_free(&columns.band);
        return status;
    }
    const double complex centre = spt_band_centre(&columns.band);
    view->units = spt_units_for(centre, spt_band_norm(&columns.band, centre), &brief->options->at);
    view->known = columns.known;
    view->is_sample = columns.is_sample;
    view->wraps = columns.wraps;
    view->heading = columns.heading;
    view->heading.offset = -1;
    view->heading.delta = INFINITY; /* single windows give no outer bound */
    view->heading.method = brief->options->method;
    view->heading.norm = spt_band_norm(&columns.band, 0);
    for (int kind = 0; kind < SPT_KINDS && status == SPT_OK; kind++) {
        status = spt_band_transform(&columns.band, centre, view->units.scale, kind == SPT_ADJOINT,
                                    &view->bands[kind], error);
    }
    spt_band_free(&columns.band);
    return status;
}

void spt_band_view_free(spt_band_view *view)
{
    spt_band_free(&view->bands[SPT_DIRECT]);
    spt_band_free(&view->bands[SPT_ADJOINT]);
}

spt_pencil spt_band_view_pencil(const spt_band_view *view, spt_kind kind, double complex z)
{
    const double complex point = spt_inward(&view->units, z);
    return (spt_pencil){&view->bands[kind], &view->bands[SPT_ADJOINT - kind],
                        kind == SPT_DIRECT ? point : conj(point), view->units.norm + cabs(point)};
}

double spt_band_view_noise(const spt_band_view *view, const spt_pencil *pencil)
{
    return spt_orthogonal_noise(&view->units, (double)spt_pencil_width(pencil->band),
                                cabs(pencil->z));
}

spt_status spt_band_view_matrix(const spt_band_view *view, spt_matrix *matrix, spt_error *error)
{
    const spt_band *band = &view->bands[SPT_DIRECT];
    const int64_t order = view->heading.order;
    spt_builder builder = {0};
    for (int64_t j = 0; j < order; j++) {
        for (int64_t i = j - band->upper; i <= j + band->lower; i++) {
            const double complex entry = spt_band_entry(band, i, j) / view->units.scale;
            spt_builder_add(&builder, (size_t)spt_mod(i, order), (size_t)j,
                            entry + (i == j ? view->units.shift : 0));
        }
    }
    return spt_builder_finish(&builder, (size_t)order, (spt_place){0}, matrix, error);
}

/* The factor must be within the limit on memory, and on a ring the rows must not meet. */
static int64_t longest_window(const spt_band_view *view)
{
    const spt_band *band = &view->bands[SPT_DIRECT];
    const int64_t storable = view->heading.method == SPT_SVD
                                 ? SPT_MAX_DENSE_ORDER
                                 : SPT_MAX_BAND_ENTRIES / (spt_pencil_width(band) + SPT_LANES);
    return spt_min(storable, view->wraps
                                 ? spt_max(view->heading.order - band->lower - band->upper, 1)
                                 : view->known.hi - view->known.lo);
}

spt_status spt_band_view_set_windows(spt_band_view *view, const spt_options *options, int64_t usual,
                                     spt_error *error)
{
    spt_heading *heading = &view->heading;
    const int64_t most = longest_window(view);
    const int64_t share = 4; /* of a finite operator, so that a window has room to slide */
    const int64_t wanted =
        spt_min(usual, heading->order > 0 ? spt_min(heading->order / share, most) : most);
    heading->b = options->b > 0 ? options->b : (int)spt_min(heading->d, most);
    heading->blocks =
        options->blocks.count > 0 ? options->blocks.at[0] : spt_max(wanted / heading->b, 1);
    if (heading->b > most) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "-b: a block of %d columns is longer than a window can be here; use -b "
                        "%" PRId64 " or less",
                        heading->b, most);
    }
    if (heading->blocks > most / heading->b) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "-N: this job stores a whole window, which here has at most %" PRId64
                        " columns; use -N %" PRId64 " or less",
                        most, most / heading->b);
    }
    return SPT_OK;
}
