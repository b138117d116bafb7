/* Where the eigenvalues of a long periodic matrix are, without storing it. */
#include "family/periodic_matrix.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/dense.h"

#include <string.h>

static int by_parts(const void *a, const void *b)
{
    const double complex gap = *(const double complex *)a - *(const double complex *)b;
    const double first = creal(gap) != 0 ? creal(gap) : cimag(gap);
    return (first > 0) - (first < 0);
}

/* All the eigenvalues of a triangular band, each once. */
static spt_status triangular_spectrum(const spt_band *band, spt_points *values, spt_error *error)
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

/* On N periods, a ring is unitarily similar to the direct sum of the Floquet matrices at the
 * angles 2 pi j / N. */
static spt_status circulant_spectrum(const spt_band *bulk, int64_t order, spt_points *values,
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

/* The eigenvalues of the band with its long periodic stretches cut short by whole periods. As the
 * stretches grow, most tend to the limiting spectrum of the sections, and the rest tend
 * exponentially fast to the eigenvalues that belong to the ends and the impurities. */
static spt_status shortened_spectrum(const spt_band *band, spt_points *values, spt_error *error)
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

static double least_level(const spt_periodic_matrix *self)
{
    return self->banded.family.eps.least * self->banded.family.units.scale;
}

/* An estimate of the largest gap between the eigenvalues of the ring of this order. */
static double spacing_of(const spt_periodic_matrix *self)
{
    const double unevenness = 2; /* the largest gap, over the mean */
    const spt_curves *curves = &self->symbol.curves;
    double longest = 0;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        double length = 0;
        for (size_t i = 1; i < points->count; i++) {
            length += cabs(points->at[i] - points->at[i - 1]);
        }
        longest = fmax(longest, length);
    }
    const double period = (double)spt_periodic_period(self);
    return unevenness * longest * period / (double)self->banded.family.heading.order;
}

static bool is_below(spt_workspace *workspace, double complex z, double tau)
{
    const spt_query query = {
        .z = z, .tau = tau, .sought = SPT_BELOW, .precision = 0.1, .expect_below = true};
    spt_answer answer;
    spt_banded_compare(workspace, &query, 1, &answer);
    return answer.side == SPT_BELOW;
}

/* Whether the set seems to fall apart into a piece for each eigenvalue, which guesses would miss.
 * It does not if the eigenvalues are dense, or so sensitive that nearly all guesses are inside. */
static bool is_scattered(const spt_periodic_matrix *self, spt_workspace *workspace)
{
    const size_t outliers = 10; /* one guess in this many may be outside */
    const spt_points *guesses = &self->eigenvalues.seeds;
    if (spacing_of(self) <= least_level(self) && self->symbol.curves.count > 0) {
        return false;
    }
    size_t outside = 0;
    for (size_t i = 0; i < guesses->count && outside * outliers <= guesses->count; i++) {
        outside += !is_below(workspace, guesses->at[i], least_level(self));
    }
    return outside * outliers > guesses->count;
}

/* Near a simple eigenvalue nu = c |z - lambda|, so Newton's step is -nu grad nu / |grad nu|^2. It
 * goes on while nu at least halves. */
static double complex polish(spt_workspace *workspace, double complex z, double level)
{
    enum { MOST_STEPS = 12 };
    const spt_request request = {.precision = 1e-8, .floor = level / 4};
    double complex best = z;
    double least = INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
        spt_values values[3];
        spt_banded_values(workspace, &z, 1, &request, values);
        const double nu = values[0].of[SPT_F_L].value;
        if (!(nu < least / 2)) {
            break;
        }
        best = z;
        least = nu;
        if (nu < level / 2) {
            break;
        }
        const double h = nu / 16; /* the eigenvalue is at least nu away */
        spt_banded_values(workspace, (const double complex[]){z + h, z + I * h}, 2, &request,
                          values + 1);
        const double complex gradient =
            CMPLX(values[1].of[SPT_F_L].value - nu, values[2].of[SPT_F_L].value - nu) / h;
        z -= nu * gradient / spt_abs2(gradient);
        z = cabs(z) <= 2 * workspace->family->units.norm ? z : best;
    }
    return best;
}

/* An edge mode that decays slowly feels the shortening. Such a guess stands apart from the
 * symbol's curves, and has a small nu that is yet above the level. */
static void polish_outliers(spt_periodic_matrix *self, spt_workspace *workspace)
{
    enum { MOST_POLISHED = 64 };
    const spt_points *guesses = &self->eigenvalues.seeds;
    const double level = least_level(self);
    int polished = 0;
    for (size_t i = 0; i < guesses->count && polished < MOST_POLISHED; i++) {
        const double complex z = guesses->at[i];
        const double apart = spt_symbol_distance(&self->symbol, z, 1) - self->symbol.error;
        if (apart / 2 > level && !is_below(workspace, z, level / 2) &&
            is_below(workspace, z, apart / 2)) {
            guesses->at[i] = polish(workspace, z, level);
            polished++;
        }
    }
}

static spt_status guess(spt_periodic_matrix *self, bool *scattered, spt_error *error)
{
    self->eigenvalues.missing = 1;
    SPT_TRY(
        shortened_spectrum(&self->banded.model.bands[SPT_DIRECT], &self->eigenvalues.seeds, error));
    spt_workspace *workspace = spt_banded_new_workspace(&self->banded.family);
    if (workspace == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    *scattered = is_scattered(self, workspace);
    polish_outliers(self, workspace);
    const bool failed = workspace->out_of_memory;
    spt_banded_free_workspace(workspace);
    return failed ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

/* For eigenvalues that were found as seeds, by a backward stable method. */
static spt_status keep_seeds(spt_periodic_matrix *self, double uncertainty, spt_error *error)
{
    spt_eigenvalues *found = &self->eigenvalues;
    for (size_t i = 0; i < found->seeds.count; i++) {
        if (!spt_points_add(&found->values, found->seeds.at[i]) ||
            (!isnan(uncertainty) && !spt_doubles_add(&found->errors, uncertainty))) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

static spt_status list_diagonal(const spt_band *band, spt_eigenvalues *found, spt_error *error)
{
    for (int64_t j = 0; j < band->layout.domain.hi; j++) {
        if (!spt_points_add(&found->values, spt_band_entry(band, j, j)) ||
            !spt_doubles_add(&found->errors, 0)) {
            return SPT_OUT_OF_MEMORY(error);
        }
    }
    return SPT_OK;
}

/* Replaces the guesses by all the eigenvalues, if no block above this order needs dense work. */
static spt_status try_all(spt_periodic_matrix *self, int most_dense, spt_error *error)
{
    const spt_band *band = &self->banded.model.bands[SPT_DIRECT];
    spt_eigenvalues all = {0};
    const spt_status status = spt_eigenvalues_of_band(band, band->layout.domain, least_level(self),
                                                      most_dense, &all, error);
    const bool whole = status == SPT_OK && all.missing == 0;
    spt_eigenvalues_free(whole ? &self->eigenvalues : &all);
    if (whole) {
        self->eigenvalues = all;
    }
    return status;
}

/* Finds them all where that is quick, or where the job or the set needs them. No bound
 * depends on these orders. */
spt_status spt_periodic_eigenvalues(const spt_brief *brief, spt_periodic_matrix *self,
                                    spt_error *error)
{
    enum { QUICK_HERMITIAN = 6000, MOST_DENSE = 1500, MOST_LISTED = 1 << 15 };
    const int64_t most_floquet_work = 1 << 27; /* order * period^2 */
    const spt_band *band = &self->banded.model.bands[SPT_DIRECT];
    const int64_t order = spt_operator_order(brief->op);
    const int64_t period = spt_periodic_period(self);
    spt_eigenvalues *found = &self->eigenvalues;
    if (band->lower == 0 || band->upper == 0) {
        SPT_TRY(triangular_spectrum(band, &found->seeds, error));
        return order <= MOST_LISTED ? list_diagonal(band, found, error)
                                    : keep_seeds(self, 0, error);
    }
    if (spt_operator_is_circulant(brief->op) && order <= MOST_LISTED &&
        order * period * period <= most_floquet_work) {
        SPT_TRY(circulant_spectrum(&self->bulk, order, &found->seeds, error));
        return keep_seeds(self, period == 1 ? self->banded.family.noise : NAN, error);
    }
    if (brief->use == SPT_USE_EIGENVALUES) {
        return order > MOST_LISTED ? SPT_OK
                                   : spt_eigenvalues_of_band(band, (spt_range){0, order}, INFINITY,
                                                             SPT_MAX_DENSE_ORDER, found, error);
    }
    bool scattered = false;
    SPT_TRY(guess(self, &scattered, error));
    if (order <= (scattered ? MOST_LISTED : QUICK_HERMITIAN)) {
        SPT_TRY(try_all(self, scattered ? MOST_DENSE : 1, error));
    }
    /* A level this low may have pieces too small to trace, which only an eigenvalue gives away. The
     * QR algorithm's are in every piece, but too sensitive to be worth drawing. */
    const double low_level = 1e-3;
    if (found->missing > 0 && order <= MOST_DENSE && brief->use == SPT_USE_CURVES &&
        least_level(self) < low_level) {
        spt_eigenvalues_free(found);
        SPT_TRY(spt_section_eigenvalues(band, (spt_range){0, order}, &found->seeds, error));
    }
    /* Pieces that cannot be found one by one merge at a level as large as their spacing. Closer
     * than this they do so at any tol that is used by default. */
    const double least_spacing = 1e-6;
    if (scattered && found->missing > 0 && spacing_of(self) > least_spacing) {
        self->least_outer = spacing_of(self) / self->banded.family.units.scale;
    }
    return SPT_OK;
}
