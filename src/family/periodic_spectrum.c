#include "family/periodic_spectrum.h"

#include "base/error.h"
#include "base/memory.h"
#include "bounds/dense.h"
#include "bounds/symbol.h"

#include <string.h>

static int by_parts(const void *a, const void *b)
{
    const double complex gap = *(const double complex *)a - *(const double complex *)b;
    const double first = creal(gap) != 0 ? creal(gap) : cimag(gap);
    return (first > 0) - (first < 0);
}

spt_status spt_triangular_spectrum(const spt_band *band, spt_points *values, spt_error *error)
{
    const size_t first = values->count;
    for (size_t slot = 0; slot < band->layout.slots; slot++) {
        const size_t d = (size_t)band->d;
        if (!spt_points_add(values, band->entries[slot * (2 * d + 1) + d])) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    qsort(values->at + first, values->count - first, sizeof *values->at, by_parts);
    size_t kept = first;
    for (size_t i = first; i < values->count; i++) {
        if (kept == first || values->at[i] != values->at[kept - 1]) {
            values->at[kept++] = values->at[i];
        }
    }
    values->count = kept;
    return SPT_OK;
}

/* On N periods, the matrix is unitarily similar to the direct sum of the Floquet matrices at the
 * angles 2 pi j / N. */
spt_status spt_circulant_spectrum(const spt_band *bulk, int64_t order, spt_points *values,
                                  spt_error *error)
{
    const spt_span *tail = bulk->layout.spans;
    const int period = (int)tail->period;
    const int64_t cells = order / period;
    double complex *matrix = spt_dense_allocate(period);
    spt_status status = matrix != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (int64_t j = 0; j < cells && status == SPT_OK; j++) {
        memset(matrix, 0, (size_t)period * (size_t)period * sizeof *matrix);
        spt_floquet_matrix(bulk, tail, 2 * M_PI * (double)j / (double)cells, matrix);
        status = spt_dense_eigenvalues(matrix, period, false, values, error);
    }
    free(matrix);
    return status;
}

/* A shortened stretch keeps about this many columns. The shortened band is diagonalised in parts
 * that overlap by half of that, and in MOST_PARTS at most. No bound depends on these. */
enum { KEPT = 128, PART = 2 * KEPT, MOST_PARTS = 16 };

static int64_t kept_length(const spt_span *span)
{
    const int64_t length = span->hi - span->lo;
    return span->period > 0 && length > KEPT ? KEPT + (length - KEPT) % span->period : length;
}

/* spt_band_make asks for the columns in order. */
typedef struct shortening {
    const spt_band *band;
    const spt_span **span;
    int64_t *start; /* of that span, in the shortened band */
} shortening;

static void shortened_column(int64_t j, double complex *column, const void *context)
{
    const shortening *job = context;
    while (j >= *job->start + kept_length(*job->span)) {
        *job->start += kept_length((*job->span)++);
    }
    const int d = job->band->d;
    memcpy(column, spt_band_column(job->band, (*job->span)->lo + j - *job->start) - d,
           (2 * (size_t)d + 1) * sizeof *column);
}

spt_status spt_shortened_spectrum(const spt_band *band, spt_points *values, spt_error *error)
{
    spt_range all = {0, 0};
    for (size_t s = 0; s < band->layout.count; s++) {
        all.hi += kept_length(&band->layout.spans[s]);
    }
    const spt_span *span = band->layout.spans;
    int64_t start = 0;
    spt_band shortened;
    SPT_TRY(spt_band_make(&(spt_shape){all, 1, 1, false, &all, 1}, band->d, shortened_column,
                          &(shortening){band, &span, &start}, &shortened, error));
    const int64_t stride = PART - KEPT / 2;
    const int64_t spare = spt_max(all.hi - PART, 0);
    const int64_t steps = spt_min((spare + stride - 1) / stride, MOST_PARTS - 1);
    spt_status status = SPT_OK;
    for (int64_t step = 0; step <= steps && status == SPT_OK; step++) {
        const int64_t lo = spare * step / spt_max(steps, 1);
        status = spt_section_eigenvalues(&shortened, (spt_range){lo, spt_min(lo + PART, all.hi)},
                                         values, error);
    }
    spt_band_free(&shortened);
    return status;
}
