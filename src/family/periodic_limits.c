/* The limit operators of a long periodic matrix: what is left when its longest periodic stretch is
 * made endless. A ring has one, on the line. Open ends give two, each on the half-line. */
#include "family/periodic_matrix.h"

#include "base/error.h"
#include "base/memory.h"
#include "family/band_spectrum.h"

static const spt_span *longest_stretch(const spt_layout *layout)
{
    const spt_span *longest = NULL;
    for (const spt_span *span = layout->spans; span < layout->spans + layout->count; span++) {
        if (span->period > 0 &&
            (longest == NULL || span->hi - span->lo > longest->hi - longest->lo)) {
            longest = span;
        }
    }
    return longest;
}

/* d W / L, where W bounds the sum of the suprema of the pattern's diagonals beside the main one,
 * and the longest stretch has L consecutive sites. A wave under a sine window of that length shows
 * that nu is at most pi times this on the symbol's curves. */
static double steepness(const spt_periodic_matrix *self)
{
    if (self->longest == NULL) {
        return INFINITY;
    }
    const spt_band *bulk = &self->bulk;
    const int64_t sites = (self->longest->hi - self->longest->lo) / (self->ring ? 2 : 1);
    const double suprema = (bulk->lower + bulk->upper) * self->banded.family.units.norm;
    return bulk->d * suprema / (double)spt_max(sites - 4 * (int64_t)bulk->d, 1);
}

/* The largest, over the angles and over i, of the product over j != i of 2 width / |z_i - z_j|,
 * where the z_j are the eigenvalues of the Floquet matrix. Infinite if bands may touch. */
static double crowding(const spt_periodic_matrix *self, double width)
{
    enum { LONGEST_PERIOD = 16 }; /* past this the product is too large to be of use */
    const spt_curves *curves = &self->symbol.curves;
    if (curves->count != (size_t)spt_periodic_period(self) || curves->count > LONGEST_PERIOD) {
        return INFINITY;
    }
    double largest = 1;
    for (size_t i = 0; i < curves->count; i++) {
        const double complex *own = curves->at[i].points.at;
        for (size_t k = 1; k < curves->at[i].points.count; k++) {
            double product = 1;
            for (size_t j = 0; j < curves->count; j++) {
                const double complex *other = curves->at[j].points.at;
                const double complex from = own[k - 1] - other[k - 1];
                const double gap =
                    cabs(from) - cabs(own[k] - other[k] - from) - 2 * self->symbol.error;
                product *= j == i ? 1 : gap > 0 ? 2 * width / gap : INFINITY;
            }
            largest = fmax(largest, product);
        }
    }
    return largest;
}

/* Let R bound the resolvent of the pattern on the line. The weight exp(gamma j), with
 * gamma = 1 / (4 d W R), at most doubles R. So a solution of (B - z) x = 0 falls like exp(-gamma j)
 * along the longest stretch, and can be cut there if gamma L >= DECAY. A Floquet matrix H of order
 * p has ||(H - z)^-1|| <= width^(p - 1) / |det(H - z)|, with width = 2 ||B||. At a distance r from
 * the curves, that is at most width^(p - 1) / r^p, and at most crowding / r.
 *
 * Bounds depend on DECAY: it exceeds log(16 R / u) for every size. */
void spt_periodic_measure(spt_periodic_matrix *self)
{
    enum { DECAY = 80 };
    const double width = 2 * self->banded.family.units.norm;
    self->longest = longest_stretch(&self->banded.model.bands[SPT_DIRECT].layout);
    const double inverse = 4 * DECAY * steepness(self); /* 1 / R */
    self->nu_on_curves = M_PI * steepness(self);
    self->limit_distance = fmin(width * pow(inverse / width, 1 / (double)spt_periodic_period(self)),
                                inverse * crowding(self, width));
}

typedef enum limit_kind { LEFT_END, RIGHT_END, UNROLLED_RING } limit_kind;

typedef struct limit {
    const spt_band *band;
    limit_kind kind;
    int64_t order;
    int d;
} limit;

/* The band's index for index j of the limit operator. */
static int64_t index_of(const limit *view, int64_t j)
{
    return view->kind == LEFT_END    ? j
           : view->kind == RIGHT_END ? view->order - 1 - j
                                     : spt_ring_fold(j, view->order);
}

/* A tail is read next to the outermost core, and so within the longest stretch. */
static void limit_column(int64_t j, double complex *column, const void *context)
{
    const limit *view = context;
    for (int k = -view->d; k <= view->d; k++) {
        column[view->d + k] = spt_band_entry(view->band, index_of(view, j + k), index_of(view, j));
    }
}

/* A ring is cut in the middle of the longest stretch's even strand. Each core of the folded band is
 * two of the ring. */
static size_t list_cores(const limit *view, const spt_span *longest, spt_range *cores)
{
    const spt_layout *layout = &view->band->layout;
    const int64_t n = view->order;
    size_t count = 0;
    for (const spt_span *span = layout->spans; span < layout->spans + layout->count; span++) {
        const int64_t lo = span->lo;
        const int64_t hi = span->hi;
        if (span->period > 0) {
            continue;
        }
        if (view->kind == UNROLLED_RING) {
            const int64_t turn = span > longest ? n : 0;
            cores[count++] = (spt_range){lo / 2 - turn, (hi + 1) / 2 - turn};
            cores[count++] = (spt_range){-(hi + 1) / 2, -lo / 2};
        } else if ((view->kind == LEFT_END) == (span < longest)) {
            cores[count++] =
                view->kind == LEFT_END ? (spt_range){lo, hi} : (spt_range){n - hi, n - lo};
        }
    }
    return count;
}

static spt_status landmarks_of(const spt_periodic_matrix *self, limit_kind kind, double tol,
                               spt_landmarks *marks, spt_error *error)
{
    const spt_band *band = &self->banded.model.bands[SPT_DIRECT];
    const limit view = {band, kind, self->banded.family.heading.order, self->bulk.d};
    const int64_t period = spt_periodic_period(self);
    spt_range *cores = spt_allocate(2 * band->layout.count, sizeof *cores);
    if (cores == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_shape shape = {.domain = {kind == UNROLLED_RING ? -SPT_FAR : 0, SPT_FAR},
                             .left_period = period,
                             .right_period = period,
                             .split = kind == UNROLLED_RING && view.order % period != 0,
                             .cores = cores,
                             .core_count = list_cores(&view, self->longest, cores)};
    spt_band endless;
    spt_status status = spt_band_make(&shape, view.d, limit_column, &view, &endless, error);
    free(cores);
    SPT_TRY(status);
    status = spt_band_landmarks(&self->banded.family, &endless, tol, marks, error);
    spt_band_free(&endless);
    return status;
}

spt_status spt_periodic_limit_landmarks(const spt_periodic_matrix *self, double tol,
                                        spt_landmarks *marks, spt_error *error)
{
    if (self->ring) {
        return landmarks_of(self, UNROLLED_RING, tol, marks, error);
    }
    SPT_TRY(landmarks_of(self, LEFT_END, tol, marks, error));
    /* Both ends have the same curves. */
    spt_landmarks right = {0};
    spt_status status = landmarks_of(self, RIGHT_END, tol, &right, error);
    const bool complete = marks->complete && right.complete;
    if (status == SPT_OK) {
        status = spt_landmarks_from(&right.points, marks, error);
    }
    marks->complete = complete;
    spt_landmarks_free(&right);
    return status;
}
