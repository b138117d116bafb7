#include "bounds/region.h"

#include "base/error.h"
#include "base/memory.h"
#include "bounds/window_error.h"

#include <lapacke.h>
#include <string.h>

/* The columns that show every row and column of the span, when its neighbours' are added. */
static spt_range shown(const spt_band *band, const spt_span *span, int64_t margin, bool far_end)
{
    spt_range range = spt_span_sample(span);
    if (far_end && span->period > 0 && span->hi < SPT_FAR) {
        range = (spt_range){span->hi - span->period, span->hi};
    }
    return (spt_range){spt_max(range.lo - margin, band->layout.domain.lo),
                       spt_min(range.hi + margin, band->layout.domain.hi)};
}

/* Schur's test: the geometric mean of the largest row sum and the largest column sum. */
double spt_band_norm(const spt_band *band, double complex shift)
{
    double rows = 0;
    double columns = 0;
    for (size_t s = 0; s < 2 * band->layout.count; s++) {
        const spt_span *span = &band->layout.spans[s / 2];
        const spt_range range = shown(band, span, band->d, s % 2 == 1);
        for (int64_t j = range.lo; j < range.hi && (s % 2 == 0 || span->period > 0); j++) {
            double row = 0;
            double column = 0;
            for (int k = -band->upper; k <= band->lower; k++) {
                row += cabs(spt_band_entry(band, j, j - k) - (k == 0 ? shift : 0));
                column += cabs(spt_band_entry(band, j + k, j) - (k == 0 ? shift : 0));
            }
            rows = fmax(rows, row);
            columns = fmax(columns, column);
        }
    }
    return sqrt(rows) * sqrt(columns) * (1 + (4 * band->d + 16) * SPT_ROUNDOFF);
}

double complex spt_band_centre(const spt_band *band)
{
    spt_box box = SPT_NO_BOX;
    for (size_t slot = 0; slot < band->layout.slots; slot++) {
        spt_box_include(&box, &band->entries[slot * (2 * (size_t)band->d + 1) + (size_t)band->d],
                        1);
    }
    return spt_box_centre(box);
}

/* The lower band of -Re(turn B) on a square section, and room to factor it. */
typedef struct hermitian_part {
    int64_t order, reach;
    double complex *entries, *factor;
} hermitian_part;

static void fill_part(const spt_band *band, int64_t first, double complex turn,
                      const hermitian_part *part)
{
    for (int64_t j = 0; j < part->order; j++) {
        const int64_t at = first + j;
        for (int64_t k = 0; k <= part->reach; k++) {
            const double complex sum = turn * spt_band_entry(band, at + k, at) +
                                       conj(turn * spt_band_entry(band, at, at + k));
            part->entries[j * (part->reach + 1) + k] = -sum / 2;
        }
    }
}

/* Whether level - Re(turn B) is positive definite there. */
static bool stays_below(const hermitian_part *part, double level)
{
    const int64_t rows = part->reach + 1;
    memcpy(part->factor, part->entries, (size_t)(part->order * rows) * sizeof *part->factor);
    for (int64_t j = 0; j < part->order; j++) {
        part->factor[j * rows] += level;
    }
    return LAPACKE_zpbtrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)part->order,
                               (lapack_int)part->reach, part->factor, (lapack_int)rows) == 0;
}

/* Raises each of the four extents, right, up, left and down, until it holds for this section. */
static spt_status extend(const spt_band *band, spt_range range, double norm, double extents[4],
                         spt_error *error)
{
    const int64_t reach = spt_max(band->lower, band->upper);
    const size_t size = (size_t)((range.hi - range.lo + 1) * (reach + 1));
    double complex *store = spt_allocate(2 * size, sizeof *store);
    if (store == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const hermitian_part part = {range.hi - range.lo, reach, store, store + size};
    const double resolution = norm / 256; /* the safe end is kept, so no bound depends on it */
    double complex turn = 1;
    for (int side = 0; side < 4; side++, turn *= -I) {
        fill_part(band, range.lo, turn, &part);
        double low = extents[side];
        double high = stays_below(&part, low) ? low : norm;
        while (high - low > resolution) {
            const double middle = (low + high) / 2;
            *(stays_below(&part, middle) ? &high : &low) = middle;
        }
        extents[side] = high;
    }
    free(store);
    return SPT_OK;
}

/* With the windows W_s of the quadratic bound, the sum of W_s B W_s is within beta of B. So the
 * numerical range is within beta of the hull of those of the sections of that length. */
spt_status spt_band_box(const spt_band *band, double norm, spt_box *box, spt_error *error)
{
    const int64_t reach = spt_max(band->lower, band->upper);
    const int64_t length = reach <= 64 ? 16 * reach + 16 : 4 * reach;
    double extents[4] = {-norm, -norm, -norm, -norm};
    for (size_t s = 0; s < 2 * band->layout.count; s++) {
        const spt_span *span = &band->layout.spans[s / 2];
        if (s % 2 == 0 || (span->period > 0 && span->lo > -SPT_FAR && span->hi < SPT_FAR)) {
            SPT_TRY(extend(band, shown(band, span, length, s % 2 == 1), norm, extents, error));
        }
    }
    const bool finite = band->layout.domain.hi < SPT_FAR && band->layout.count == 1;
    const double rounding = 1e-8 * norm; /* far more than that of the Cholesky tests */
    const double beyond = rounding + (finite ? 0 : spt_quadratic_make(band, length).beta);
    *box = (spt_box){-fmin(extents[2] + beyond, norm), fmin(extents[0] + beyond, norm),
                     -fmin(extents[3] + beyond, norm), fmin(extents[1] + beyond, norm)};
    return SPT_OK;
}
