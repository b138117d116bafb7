/* The windows of one band matrix: what all threads share. A finite band is its own single window.
 * A model holds (B - shift) * scale, and its points and values are in those units. */
#ifndef SPT_WINDOW_MODEL_H
#define SPT_WINDOW_MODEL_H

#include "base/shapes.h"
#include "base/units.h"
#include "bounds/window_error.h"
#include "operator/operator.h"
#include "window/tails.h"

typedef struct spt_windows {
    int b;
    int64_t blocks;
    int offset; /* -1 for all */
    spt_method method;
} spt_windows;

/* The same windows of a band that lacks the outer diagonals. */
typedef struct spt_narrower {
    struct spt_model *model; /* NULL if there is none */
    double distance;         /* at least the norm of what it lacks */
} spt_narrower;

enum { SPT_NARROWER_MODELS = 2 };

typedef struct spt_model {
    const spt_kernels *kernels;
    spt_units units;
    spt_box box; /* holds its numerical range */
    spt_band bands[SPT_KINDS];
    spt_gram gram;
    int64_t order; /* of a finite band; else 0 */

    spt_windows windows;
    int64_t n;
    spt_range *runs; /* the first columns of the windows that can matter */
    size_t run_count;
    spt_quadratic every_offset; /* the bound for n - b + 1 columns, which each offset contains */
    spt_tails tails;            /* for `auto` alone */
    spt_narrower narrower[SPT_NARROWER_MODELS]; /* the narrowest first */
} spt_model;

/* `size` is the largest level that will be asked about, or 0. The windows start as single blocks of
 * d columns. After a failure the model is empty, and spt_model_free is safe. */
spt_status spt_model_make(const spt_band *band, double size, spt_model *model, spt_error *error);
spt_status spt_model_set_windows(spt_model *model, const spt_windows *windows, spt_error *error);

/* Adds the narrower models that are much cheaper. Call it once, after the windows are set. */
spt_status spt_model_add_narrower(spt_model *model, spt_error *error);

/* Whether a narrower model is worth asking first at this level. */
bool spt_narrower_serves(const spt_narrower *narrower, double tau);

/* Refuses windows that are past the limits on memory. Setting them does so too. */
spt_status spt_windows_check(const spt_windows *windows, const spt_band *band, spt_error *error);

void spt_model_free(spt_model *model);

/* The screen takes runs of at most this many windows at once. */
int64_t spt_model_longest_run(const spt_model *model);

/* A square matrix has the singular values of its adjoint. */
static inline int spt_model_kinds(const spt_model *model)
{
    return model->order > 0 ? 1 : SPT_KINDS;
}

static inline bool spt_model_screened(const spt_model *model)
{
    return model->windows.method == SPT_AUTO;
}

/* By how much rounding may move a singular value at |z| = modulus, for every method and at every
 * length. It holds the unsquared form's allowance. */
double spt_model_noise(const spt_model *model, double modulus);

#endif
