#include "window/model.h"

#include "base/box.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/region.h"
#include "qh/pencil.h"

#include <inttypes.h>

/* Narrower bands may differ by these shares of the norm. The first is well below what a figure
 * shows; the second serves where the operator is far from normal, and the screen still sees. Each
 * is worth having at NARROWER_WIDTH of the next one's width, where a test takes under half as long.
 * No bound depends on the constants here. */
static const double NARROWER_DISTANCES[SPT_NARROWER_MODELS] = {1e-4, 1e-6};
#define NARROWER_WIDTH 0.75
/* Above this many times that distance, points crowd too near the level for it to tell them. */
#define THIN_LEVEL 4

/* All but the box. */
static spt_status build(const spt_band *band, double complex shift, double scale, spt_model *model,
                        spt_error *error)
{
    for (int kind = 0; kind < SPT_KINDS; kind++) {
        SPT_TRY(spt_band_transform(band, shift, scale, kind == SPT_ADJOINT, &model->bands[kind],
                                   error));
    }
    SPT_TRY(
        spt_gram_make(&model->bands[SPT_DIRECT], &model->bands[SPT_ADJOINT], &model->gram, error));
    model->runs = spt_allocate(model->bands[SPT_ADJOINT].layout.count + 1, sizeof *model->runs);
    if (model->runs == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_windows single = {model->order > 0 ? 1 : band->d, 1, -1, SPT_AUTO};
    return spt_model_set_windows(model, &single, error);
}

spt_status spt_model_make(const spt_band *band, double size, spt_model *model, spt_error *error)
{
    const double complex centre = spt_band_centre(band);
    const int64_t end = band->layout.domain.hi;
    *model = (spt_model){.kernels = spt_kernels_best(),
                         .units = spt_units_make(centre, spt_band_norm(band, centre), size),
                         .order = end < SPT_FAR ? end : 0};
    spt_status status = build(band, centre, model->units.scale, model, error);
    if (status == SPT_OK) {
        status = spt_band_box(&model->bands[SPT_DIRECT], model->units.norm, &model->box, error);
    }
    if (status != SPT_OK) {
        spt_model_free(model);
    }
    return status;
}

/* Zeroes the outer diagonals, as long as the sum of their suprema stays within `most`. Returns that
 * sum, which bounds the norm of the change. */
static double drop_diagonals(spt_band *band, double most)
{
    double sum = 0;
    while (band->lower + band->upper > 0) {
        const double below = band->lower > 0 ? spt_diagonal_supremum(band, band->lower) : INFINITY;
        const double above = band->upper > 0 ? spt_diagonal_supremum(band, -band->upper) : INFINITY;
        if (sum + fmin(below, above) > most) {
            break;
        }
        sum += fmin(below, above);
        const int k = below <= above ? band->lower-- : -band->upper--;
        for (size_t slot = 0; slot < band->layout.slots; slot++) {
            band->entries[slot * (2 * (size_t)band->d + 1) + (size_t)(band->d + k)] = 0;
        }
    }
    return sum * (1 + (4 * band->d + 4) * SPT_ROUNDOFF);
}

static spt_status make_narrower(const spt_model *full, const spt_band *band, spt_narrower *narrower,
                                spt_error *error)
{
    spt_model *model = spt_allocate(1, sizeof *model);
    if (model == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    *model = (spt_model){.kernels = full->kernels,
                         .units = full->units,
                         .box = spt_box_widen(full->box, narrower->distance),
                         .order = full->order};
    model->units.norm += narrower->distance;
    narrower->model = model;
    SPT_TRY(build(band, 0, 1, model, error));
    return spt_model_set_windows(model, &full->windows, error);
}

spt_status spt_model_add_narrower(spt_model *model, spt_error *error)
{
    spt_status status = SPT_OK;
    ptrdiff_t width = spt_model_screened(model) && !model->tails.whole ? model->gram.width : 0;
    for (int k = SPT_NARROWER_MODELS - 1; k >= 0 && width > 0 && status == SPT_OK; k--) {
        spt_band band;
        SPT_TRY(spt_band_transform(&model->bands[SPT_DIRECT], 0, 1, false, &band, error));
        model->narrower[k].distance =
            drop_diagonals(&band, NARROWER_DISTANCES[k] * model->units.norm);
        if (band.lower + band.upper < NARROWER_WIDTH * (double)width) {
            width = band.lower + band.upper;
            status = make_narrower(model, &band, &model->narrower[k], error);
        }
        spt_band_free(&band);
    }
    return status;
}

bool spt_narrower_serves(const spt_narrower *narrower, double tau)
{
    return narrower->model != NULL && tau <= THIN_LEVEL * narrower->distance;
}

void spt_model_free(spt_model *model)
{
    for (int k = 0; k < SPT_NARROWER_MODELS; k++) {
        if (model->narrower[k].model != NULL) {
            spt_model_free(model->narrower[k].model);
            free(model->narrower[k].model);
        }
    }
    spt_band_free(&model->bands[SPT_DIRECT]);
    spt_band_free(&model->bands[SPT_ADJOINT]);
    spt_gram_free(&model->gram);
    spt_tails_free(&model->tails);
    free(model->runs);
    *model = (spt_model){0};
}

/* Windows within one periodic span repeat, offset and all, so one round of them is enough. Of the
 * clipped windows of an offset, the longest has the smallest singular value. */
static void list_runs(spt_model *model)
{
    const spt_layout *layout = &model->bands[SPT_ADJOINT].layout;
    const int b = model->windows.b;
    model->run_count = 0;
    int64_t from = layout->domain.lo - (b - 1);
    for (size_t s = 0; s < layout->count; s++) {
        const spt_span *span = &layout->spans[s];
        const int64_t round = span->period > 0 ? spt_lcm(span->period, b) : 0;
        const int64_t end = span->hi - model->n + 1;
        if (span->lo == -SPT_FAR && span->hi == SPT_FAR) {
            model->runs[model->run_count++] = (spt_range){0, round};
        } else if (span->lo == -SPT_FAR) {
            from = end - round;
        } else if (round > 0 && span->lo + round < end) {
            model->runs[model->run_count++] = (spt_range){from, span->lo + round};
            from = end;
        }
    }
    if (model->order > 0) {
        model->runs[0] = (spt_range){0, 1};
        model->run_count = 1;
    }
}

static int64_t storable_columns(const spt_band *band)
{
    return SPT_MAX_BAND_ENTRIES / (spt_pencil_width(band) + 8);
}

spt_status spt_windows_check(const spt_windows *windows, const spt_band *band, spt_error *error)
{
    const bool finite = band->layout.domain.hi < SPT_FAR;
    const int64_t n = finite ? band->layout.domain.hi : windows->blocks * windows->b;
    if (windows->method == SPT_AUTO) {
        /* The two tails' doublings, at 48 bytes an entry of a block. */
        const double w = (double)spt_gram_block_size(band->lower + band->upper);
        const double doublings = finite ? 0 : log2(1 + 3 * (double)n / w);
        if (2 * 48 * w * w * doublings <= 0x1p31) {
            return SPT_OK;
        }
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "at d = %d, windows this long"
                        " need more than the limit of 2 GB a thread; use a smaller -d or -N",
                        band->d);
    }
    const int64_t most = windows->method == SPT_SVD ? SPT_MAX_DENSE_ORDER : storable_columns(band);
    if (n > most) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "--method %s stores a whole window, and its limit here is %" PRId64
                        " columns; use -N %" PRId64 " or less, or --method auto",
                        spt_method_names[windows->method], most, most / windows->b);
    }
    return SPT_OK;
}

spt_status spt_model_set_windows(spt_model *model, const spt_windows *windows, spt_error *error)
{
    SPT_TRY(spt_windows_check(windows, &model->bands[SPT_DIRECT], error));
    model->windows = *windows;
    model->n = model->order > 0 ? model->order : windows->blocks * windows->b;
    list_runs(model);
    model->every_offset = spt_quadratic_make(&model->bands[SPT_DIRECT], model->n - windows->b + 1);
    spt_tails_free(&model->tails);
    return !spt_model_screened(model) ||
                   spt_tails_make(&model->bands[SPT_DIRECT], &model->gram, model->n,
                                  model->every_offset.gamma, &model->tails)
               ? SPT_OK
               : SPT_OUT_OF_MEMORY(error);
}

int64_t spt_model_longest_run(const spt_model *model)
{
    /* Room for a short core and its junctions, so that the usual operator has one run. */
    const int64_t spare =
        8 * spt_gram_block_size(model->gram.width) + 4 * (int64_t)model->windows.b;
    return model->order > 0 ? 1 : model->n + spare;
}

double spt_model_noise(const spt_model *model, double modulus)
{
    return spt_orthogonal_noise(&model->units, (double)model->gram.width, modulus);
}
