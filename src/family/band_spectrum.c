#include "family/band_spectrum.h"

#include "base/error.h"
#include "bounds/dense.h"
#include "spectrum/fredholm.h"
#include "spectrum/spectrum.h"

/* In complex multiplications: a small part of a trace that is this hard. No bound depends on it. */
static const double LANDMARK_WORK = 2e8;

/* Below this level, in the family's units, only the spectrum can prove an outer set whole. Finding
 * it is then worth more. */
static const double SMALL_LEVEL = 1e-3;
static const double SMALL_LEVEL_WORK = 1.2e9;
/* To the curves, that eigenvalues are sought. */
static const double NEAREST = 1e-9;

/* A core is diagonalised in parts, each with some of its surroundings. */
enum { PART = 128, SURROUNDINGS = 56, MOST_PARTS = 32 };

static spt_status core_eigenvalues(const spt_band *band, spt_points *values, spt_error *error)
{
    const spt_layout *layout = &band->layout;
    int parts = 0;
    for (size_t s = 0; s < layout->count; s++) {
        const spt_span *span = &layout->spans[s];
        const bool junction = span->period > 0 && s > 0 && layout->spans[s - 1].period > 0;
        const int64_t end = span->period == 0 ? span->hi : span->lo + junction;
        for (int64_t lo = span->lo; lo < end && parts < MOST_PARTS; lo += PART, parts++) {
            const spt_range range = {spt_max(lo - SURROUNDINGS, layout->domain.lo),
                                     spt_min(lo + PART, end) + SURROUNDINGS};
            SPT_TRY(spt_section_eigenvalues(band, range, values, error));
        }
    }
    return SPT_OK;
}

/* Eigenvalues within tol of the curves do not show in a picture, but the abscissa may be theirs. So
 * a first try looks for them too. Where the search falls short, eigenvalues of sections stand in as
 * guesses. */
spt_status spt_band_landmarks(const spt_family *family, const spt_band *band, double tol,
                              spt_landmarks *landmarks, spt_error *error)
{
    const double eps = family->eps.least * family->units.scale;
    const double near = fmax(tol, eps / 2);
    spt_spectrum_request request = {tol, fmin(fmax(eps / 2, NEAREST), near), tol / 8,
                                    LANDMARK_WORK};
    spt_spectrum spectrum;
    const double most_work = eps < SMALL_LEVEL ? SMALL_LEVEL_WORK : LANDMARK_WORK;
    request.most_work = request.near < near ? LANDMARK_WORK / 4 : most_work;
    SPT_TRY(spt_spectrum_make(band, &request, &spectrum, error));
    if (request.near < near && !(spectrum.complete && spectrum.near <= near)) {
        spt_spectrum_free(&spectrum);
        request = (spt_spectrum_request){tol, near, tol / 8, most_work};
        SPT_TRY(spt_spectrum_make(band, &request, &spectrum, error));
    }
    landmarks->complete = spectrum.complete && spectrum.near <= near;
    landmarks->certain = spectrum.symbol.error <= tol;
    landmarks->curves = spectrum.symbol.curves;
    spectrum.symbol.curves = (spt_curves){0};
    bool added = true;
    for (size_t i = 0; i < spectrum.count && added; i++) {
        added = spt_points_add(&landmarks->points, spectrum.eigenvalues[i].z);
        landmarks->complete = landmarks->complete && spectrum.eigenvalues[i].error <= tol / 4;
    }
    spt_spectrum_free(&spectrum);
    if (!added) {
        return SPT_OUT_OF_MEMORY(error);
    }
    return landmarks->complete ? SPT_OK : core_eigenvalues(band, &landmarks->points, error);
}

/* Taking z to the family's units rounds it, which counts as a perturbation. */
spt_status spt_band_fredholm(const spt_family *family, const spt_band *band, double complex z,
                             spt_fredholm_index *index, spt_error *error)
{
    const double eta = family->heading.eta + 4 * SPT_ROUNDOFF * cabs(family->units.shift);
    return spt_band_index(band, z, eta * family->units.scale, &index->known, &index->value, error);
}
