/* The job `spectrum`, for an operator with a diagonal that does not repeat. Only one that tends to
 * periodic limits has a symbol. Its essential spectrum is then that of a stand-in which has those
 * limits outside a core, and its eigenvalues are near to the stand-in's. */
#include "family/band_spectrum.h"

#include "aperiodic/columns.h"
#include "aperiodic/freeze.h"
#include "base/error.h"
#include "base/geometry.h"
#include "bounds/region.h"
#include "result/spectrum.h"

/* Shares of the operator's size: the distance wanted of the stand-in, and what interval arithmetic
 * may leave of entries that do have limits. The distance reached goes into eta. */
static const double WANTED_DISTANCE = 1e-12;
static const double MOST_NOISE = 1e-7;
/* The search takes about the square of the core's columns times their width, which this keeps to a
 * second. */
enum { MOST_RADIUS = 200 };

static spt_status find_size(const spt_dependence *dependence, double *size, spt_error *error)
{
    spt_band periodic;
    SPT_TRY(spt_operator_cut(dependence->op, dependence->reach + 1, SPT_CUT, &periodic, error));
    *size = spt_band_norm(&periodic, spt_band_centre(&periodic)) + dependence->size +
            spt_dependence_spread(dependence, (spt_column_site){.letter = -1}).size;
    spt_band_free(&periodic);
    return SPT_OK;
}

static spt_status choose_radius(const spt_dependence *dependence, int64_t *radius, spt_error *error)
{
    double size = 0;
    SPT_TRY(find_size(dependence, &size, error));
    if (dependence->ordering != SPT_BY_RESIDUE || dependence->is_random ||
        !(dependence->noise <= MOST_NOISE * size)) {
        return SPT_REFUSE_SPECTRUM(error);
    }
    const int64_t most = MOST_RADIUS / spt_max(dependence->reach, 1) + 1;
    *radius = spt_max(spt_settling_radius(dependence, WANTED_DISTANCE * size, most), 1);
    return SPT_OK;
}

static spt_status spectrum_at(const spt_brief *brief, const spt_dependence *dependence,
                              int64_t radius, spt_result *result, double *distance,
                              spt_error *error)
{
    spt_frozen *frozen = NULL;
    spt_status status = spt_freeze(dependence, radius, &frozen, error);
    if (status == SPT_OK) {
        spt_brief changed = *brief;
        changed.op = &frozen->op;
        *distance = frozen->op.distance;
        status = spt_band_spectrum(&changed, result, error);
    }
    spt_frozen_free(frozen);
    return status;
}

static double distance_to_curves(const spt_curves *curves, double complex z)
{
    double least = INFINITY;
    for (size_t c = 0; c < curves->count; c++) {
        const spt_points *points = &curves->at[c].points;
        for (size_t i = 1; i < points->count; i++) {
            least = fmin(least, spt_segment_distance(points->at[i - 1], points->at[i], z));
        }
    }
    return least;
}

/* A stand-in with half the core shows what the core's edge does to an eigenvalue: it moves by some
 * amount, or falls into the curves. That is scaled by the ratio of the two distances. An
 * eigenvector that has died away inside the core feels far less than the distance, which each error
 * includes so far. One that the edge moves by a good share of its way to the curves may owe its
 * existence to the edge, as those of i / n all do; it is left out, and `near` says so. */
static void sift_eigenvalues(const spt_result *half, double ratio, double distance,
                             spt_result *result)
{
    const double good_share = 1.0 / 32;
    spt_spectrum_fields *fields = result->own;
    size_t kept = 0;
    for (size_t i = 0; i < result->eigenvalues.count; i++) {
        const double complex z = result->eigenvalues.at[i];
        const double apart = distance_to_curves(&result->symbol, z);
        double moved = apart;
        for (size_t j = 0; j < half->eigenvalues.count; j++) {
            moved = fmin(moved, cabs(half->eigenvalues.at[j] - z));
        }
        if (ratio * moved > good_share * apart) {
            fields->near = fmax(fields->near, apart + ratio * moved);
            continue;
        }
        result->eigenvalues.at[kept] = z;
        fields->multiplicities[kept] = fields->multiplicities[i];
        result->eigenvalue_errors.at[kept++] = fmax(result->eigenvalue_errors.at[i] - distance, 0) +
                                               fmax(fmin(moved, distance), ratio * moved) +
                                               4 * SPT_ROUNDOFF * distance;
    }
    result->eigenvalues.count = result->eigenvalue_errors.count = fields->multiplicity_count = kept;
}

static spt_status check_with_half(const spt_brief *brief, const spt_dependence *dependence,
                                  int64_t radius, double distance, spt_result *result,
                                  spt_error *error)
{
    spt_result *half = NULL;
    double further = 0;
    SPT_TRY(spt_result_new(result->job, "", "", &brief->options->given, &half, error));
    const spt_status status =
        spectrum_at(brief, dependence, (radius + 1) / 2, half, &further, error);
    if (status == SPT_OK) {
        sift_eigenvalues(half, further > distance ? distance / further : 1, distance, result);
    }
    spt_result_free(half);
    return status;
}

spt_status spt_settling_spectrum(const spt_brief *brief, spt_result *result, spt_error *error)
{
    spt_dependence dependence;
    int64_t radius = 0;
    double distance = 0;
    spt_status status = spt_dependence_make(brief->op, &dependence, error);
    if (status == SPT_OK) {
        status = choose_radius(&dependence, &radius, error);
    }
    if (status == SPT_OK) {
        status = spectrum_at(brief, &dependence, radius, result, &distance, error);
    }
    if (status == SPT_OK && result->eigenvalues.count > 0 && radius > 1) {
        status = check_with_half(brief, &dependence, radius, distance, result, error);
    }
    spt_dependence_free(&dependence);
    return status;
}
