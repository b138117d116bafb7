/* The job `spectrum`, for an operator that is periodic outside finite cores. */
#include "family/band_spectrum.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "bounds/region.h"
#include "result/spectrum.h"
#include "spectrum/faces.h"
#include "spectrum/spectrum.h"

/* Lengths are shares of the norm. No claim depends on these, since each is reported. */
static const double USUAL_TOL = 4e-5; /* but this of the curves' extent */
static const double MOST_TOL = 0.01;
static const double LEAST_TOL = 1e-9;
static const double WANTED_ETA = 1e-12;
static const double RESOLUTION = 1e-10;
/* A search that runs out of work is tried again, with a wider strip beside the curves left out. */
static const struct {
    double near, most_work;
} ATTEMPTS[] = {{1e-11, 2e9}, {1e-6, 2e9}, {1e-3, 6e9}};
/* The widest cuts that are chosen: where eigenvalues must be sought, and where there are none. */
enum { WIDEST_SEARCHED = 48, WIDEST_DRAWN = 256 };

/* The operator cut to a band, which is in the units. */
typedef struct scaled_cut {
    int d;
    spt_eta eta;
    double norm;
    spt_units units;
    spt_band band;
} scaled_cut;

static spt_status cut_to(const spt_brief *brief, int d, scaled_cut *cut, spt_error *error)
{
    *cut = (scaled_cut){.d = d};
    spt_band band;
    SPT_TRY(spt_operator_eta(brief->op, d, brief->options->truncation, &cut->eta, error));
    SPT_TRY(spt_operator_cut(brief->op, d, brief->options->truncation, &band, error));
    const double complex centre = spt_band_centre(&band);
    cut->norm = spt_band_norm(&band, 0);
    cut->units = spt_units_make(centre, spt_band_norm(&band, centre), 0);
    const spt_status status =
        spt_band_transform(&band, centre, cut->units.scale, false, &cut->band, error);
    spt_band_free(&band);
    return status;
}

/* The least d up to `most` with eta at most `target`, or else `most`. */
static spt_status least_d(const spt_brief *brief, double target, int most, int *d, spt_error *error)
{
    for (*d = 1; *d < most; ++*d) {
        spt_eta eta;
        SPT_TRY(spt_operator_eta(brief->op, *d, brief->options->truncation, &eta, error));
        if (eta.value <= target) {
            break;
        }
    }
    return SPT_OK;
}

static spt_status choose_d(const spt_brief *brief, int *d, spt_error *error)
{
    const int64_t own = spt_operator_bandwidth(brief->op);
    if (brief->choice.d > 0 || (own >= 0 && own <= SPT_MAX_BANDWIDTH)) {
        *d = brief->choice.d > 0 ? brief->choice.d : (int)spt_max(own, 1);
        return SPT_OK;
    }
    scaled_cut cut;
    SPT_TRY(cut_to(brief, WIDEST_SEARCHED, &cut, error));
    bool searched = true;
    const spt_status status = spt_spectrum_needs_search(&cut.band, &searched, error);
    spt_band_free(&cut.band);
    SPT_TRY(status);
    return least_d(brief, WANTED_ETA / cut.units.scale, searched ? WIDEST_SEARCHED : WIDEST_DRAWN,
                   d, error);
}

/* The dropped diagonals can move the curves by eta, so nothing nearer to them means anything. */
static spt_status search(const scaled_cut *cut, double tol, spt_spectrum *spectrum,
                         spt_error *error)
{
    const double eta = cut->eta.value * cut->units.scale;
    for (size_t i = 0;; i++) {
        const spt_spectrum_request request = {tol, fmax(ATTEMPTS[i].near, eta), RESOLUTION,
                                              ATTEMPTS[i].most_work};
        SPT_TRY(spt_spectrum_make(&cut->band, &request, spectrum, error));
        if (spectrum->complete || i + 1 == SPT_COUNT(ATTEMPTS) ||
            !isfinite(spectrum->symbol.error)) {
            return SPT_OK;
        }
        spt_spectrum_free(spectrum);
    }
}

/* How far the dropped diagonals move an eigenvalue, per unit of eta, shows in a narrower cut. If
 * none is dropped, eta is a stand-in's distance, and serves as it is. */
static spt_status add_cutting_errors(const spt_brief *brief, const scaled_cut *cut, double tol,
                                     spt_spectrum *spectrum, spt_error *error)
{
    const int64_t own = spt_operator_bandwidth(brief->op);
    if (own >= 0 && own <= cut->d && brief->options->truncation == SPT_CUT) {
        for (size_t i = 0; i < spectrum->count; i++) {
            spectrum->eigenvalues[i].error += cut->units.scale * cut->eta.value;
        }
        return SPT_OK;
    }
    scaled_cut narrow;
    SPT_TRY(cut_to(brief, (cut->d + 1) / 2, &narrow, error));
    spt_spectrum other;
    const spt_status status = search(&narrow, tol, &other, error);
    const double ratio = fmin(cut->eta.value / narrow.eta.value, 1);
    for (size_t i = 0; i < spectrum->count && status == SPT_OK; i++) {
        spt_eigenvalue *found = &spectrum->eigenvalues[i];
        const double complex z = spt_inward(&narrow.units, spt_outward(&cut->units, found->z));
        double moved = spt_symbol_distance(&other.symbol, z, 2);
        for (size_t j = 0; j < other.count; j++) {
            moved = fmin(moved, cabs(other.eigenvalues[j].z - z));
        }
        found->error += cut->units.scale * fmax(cut->eta.value, ratio * moved / narrow.units.scale);
    }
    if (status == SPT_OK) {
        spt_spectrum_free(&other);
    }
    spt_band_free(&narrow.band);
    return status;
}

static int rightmost_first(const void *a, const void *b)
{
    const double complex apart = ((const spt_eigenvalue *)b)->z - ((const spt_eigenvalue *)a)->z;
    const double key = fabs(creal(apart)) > RESOLUTION ? creal(apart) : cimag(apart);
    return (key > 0) - (key < 0);
}

/* A part that is below the rounding of the search is 0. */
static bool add_eigenvalues(const spt_units *units, spt_spectrum *spectrum, spt_result *result)
{
    spt_spectrum_fields *fields = result->own;
    fields->multiplicities = spt_allocate(spectrum->count, sizeof *fields->multiplicities);
    if (spectrum->count > 1) {
        qsort(spectrum->eigenvalues, spectrum->count, sizeof *spectrum->eigenvalues,
              rightmost_first);
    }
    bool added = fields->multiplicities != NULL;
    for (size_t i = 0; i < spectrum->count && added; i++) {
        const spt_eigenvalue *found = &spectrum->eigenvalues[i];
        const double complex z = spt_outward(units, found->z);
        const double rounding = 8 * SPT_ROUNDOFF * (1 / units->scale + cabs(units->shift));
        fields->multiplicities[fields->multiplicity_count++] = found->multiplicity;
        added =
            spt_points_add(&result->eigenvalues, CMPLX(fabs(creal(z)) > rounding ? creal(z) : 0,
                                                       fabs(cimag(z)) > rounding ? cimag(z) : 0)) &&
            spt_doubles_add(&result->eigenvalue_errors, found->error / units->scale + rounding);
    }
    return added;
}

/* Takes the curves over, in the user's units. */
static spt_curves take_curves(const spt_units *units, spt_curves *curves)
{
    const spt_curves taken = *curves;
    *curves = (spt_curves){0};
    for (size_t c = 0; c < taken.count; c++) {
        for (size_t i = 0; i < taken.at[c].points.count; i++) {
            taken.at[c].points.at[i] = spt_outward(units, taken.at[c].points.at[i]);
        }
    }
    return taken;
}

/* A face narrower than the curves' error and eta may be none of the operator's. */
static spt_status add_regions(const scaled_cut *cut, const spt_spectrum *spectrum,
                              spt_spectrum_fields *fields, spt_error *error)
{
    const spt_symbol *symbol = &spectrum->symbol;
    if (!isfinite(symbol->error) || !(symbol->gives_index || spectrum->filled)) {
        return SPT_OK;
    }
    spt_faces faces;
    if (spt_faces_find(symbol, symbol->error + cut->eta.value * cut->units.scale, &faces)) {
        fields->regions = spt_allocate(faces.count, sizeof *fields->regions);
    }
    fields->complete = fields->complete && faces.complete;
    spt_status status = fields->regions != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    for (size_t f = 0; f < faces.count && status == SPT_OK; f++) {
        spt_face *face = &faces.at[f];
        const int index = spt_symbol_index(symbol, face->point);
        bool filled = index != 0;
        if (!filled && spectrum->filled) {
            status = spt_spectrum_fills(&cut->band, face->point, face->clearance - symbol->error,
                                        &filled, error);
        }
        if (filled) {
            fields->regions[fields->region_count++] =
                (spt_index_region){index, spt_outward(&cut->units, face->point),
                                   take_curves(&cut->units, &face->border)};
        }
    }
    spt_faces_free(&faces);
    return status;
}

static spt_heading heading_of(const spt_brief *brief, const scaled_cut *cut, double tol)
{
    const double complex centre = cut->units.shift;
    const double radius = fmax(cut->units.norm, 0.5) / cut->units.scale;
    return (spt_heading){.d = cut->d,
                         .b = cut->d,
                         .blocks = 1,
                         .offset = -1,
                         .tol = tol / cut->units.scale,
                         .truncation = brief->options->truncation,
                         .eta = cut->eta.value,
                         .eta_kind = cut->eta.kind,
                         .norm = cut->norm,
                         .region = {creal(centre) - radius, creal(centre) + radius,
                                    cimag(centre) - radius, cimag(centre) + radius}};
}

/* The curves may be far smaller than the norm, so a sketch of them sets the usual tol. */
static spt_status choose_tol(const spt_brief *brief, const scaled_cut *cut, double *tol,
                             spt_error *error)
{
    *tol = brief->options->tol * cut->units.scale;
    if (*tol == 0) {
        spt_symbol sketch;
        SPT_TRY(spt_symbol_trace(&cut->band, 1, 0, &sketch, error));
        spt_box box = SPT_NO_BOX;
        for (size_t c = 0; c < sketch.curves.count; c++) {
            spt_box_include(&box, sketch.curves.at[c].points.at, sketch.curves.at[c].points.count);
        }
        *tol = USUAL_TOL * spt_box_size(box);
        spt_symbol_free(&sketch);
    }
    *tol = fmin(fmax(*tol, LEAST_TOL), MOST_TOL);
    return SPT_OK;
}

static spt_status report(const spt_brief *brief, const scaled_cut *cut, spt_result *result,
                         spt_error *error)
{
    double tol = 0;
    SPT_TRY(choose_tol(brief, cut, &tol, error));
    spt_spectrum spectrum;
    SPT_TRY(search(cut, tol, &spectrum, error));
    spt_spectrum_fields *fields = result->own;
    fields->complete = spectrum.complete;
    fields->near = spectrum.near / cut->units.scale;
    result->heading = heading_of(brief, cut, fmax(tol, spectrum.symbol.error));
    spt_status status = add_regions(cut, &spectrum, fields, error);
    if (status == SPT_OK && cut->eta.value > 0 && spectrum.count > 0) {
        status = add_cutting_errors(brief, cut, tol, &spectrum, error);
    }
    if (status == SPT_OK && !add_eigenvalues(&cut->units, &spectrum, result)) {
        status = SPT_OUT_OF_MEMORY(error);
    }
    result->symbol = take_curves(&cut->units, &spectrum.symbol.curves);
    spt_spectrum_free(&spectrum);
    return status;
}

spt_status spt_band_spectrum(const spt_brief *brief, spt_result *result, spt_error *error)
{
    int d = 0;
    scaled_cut cut;
    SPT_TRY(choose_d(brief, &d, error));
    SPT_TRY(cut_to(brief, d, &cut, error));
    const spt_status status = report(brief, &cut, result, error);
    spt_band_free(&cut.band);
    if (status == SPT_OK && result->symbol.count == 0) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "spectrum: the period is too long to diagonalise; trace with a small --eps "
                        "encloses the spectrum");
    }
    return status;
}
