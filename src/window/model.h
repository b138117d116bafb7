/* The windows of one band matrix: what all threads share. A finite band is its own single window.
 * A model holds (B - shift) * scale, and its points and values are in those units. */
#ifndef SPT_WINDOW_MODEL_H
#define SPT_WINDOW_MODEL_H

#include "base/shapes.h"
#include "base/units.h"
#include "bounds/window_error.h"
#include "operator/operator.h"
#include "screen/gram.h"

typedef struct spt_windows {
    int b;
    int64_t blocks;
    int offset; /* -1 for all */
    spt_method method;
    double qr_budget; /* the work, in spt_model_factor_cost, that one QR of a window may take */
} spt_windows;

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
    bool orthogonal;            /* a QR of a window is affordable */
    spt_quadratic every_offset; /* the bound for n - b + 1 columns, which each offset contains */
} spt_model;

/* `size` is the largest level that will be asked about, or 0. The windows start as single blocks of
 * d columns. After a failure the model is empty, and spt_model_free is safe. */
spt_status spt_model_make(const spt_band *band, double size, spt_model *model, spt_error *error);
spt_status spt_model_set_windows(spt_model *model, const spt_windows *windows, spt_error *error);

/* Refuses windows that are past the limits on memory. Setting them does so too. */
spt_status spt_windows_check(const spt_windows *windows, const spt_band *band, spt_error *error);

void spt_model_free(spt_model *model);

/* The screen takes runs of at most this many windows at once. */
int64_t spt_model_longest_run(const spt_model *model);

/* The work of a QR of this many columns, in about a fifth of a nanosecond. */
double spt_model_factor_cost(const spt_model *model, double columns);

/* The most blocks for which that is at most `qr_budget`, and the factor fits in memory. */
int64_t spt_model_orthogonal_blocks(const spt_model *model, int b, double qr_budget);

/* Rounding at |z| = modulus. An orthogonal method gets a singular value right to within the noise,
 * and the screen gets its square right to within the square margin. */
double spt_model_noise(const spt_model *model, double modulus);
double spt_model_square_margin(const spt_model *model, double modulus);

#endif
