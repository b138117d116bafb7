/* The job `spectrum`, for an operator with a diagonal that does not repeat. Only one that tends to
 * periodic limits has a symbol. Its essential spectrum is then that of a stand-in which has those
 * limits outside a core, and its eigenvalues are near to the stand-in's. */
#include "family/band_spectrum.h"

#include "aperiodic/columns.h"
#include "aperiodic/freeze.h"
#include "base/error.h"
#include "bounds/region.h"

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

static spt_status freeze(const spt_dependence *dependence, spt_frozen **frozen, spt_error *error)
{
    double size = 0;
    SPT_TRY(find_size(dependence, &size, error));
    if (dependence->ordering != SPT_BY_RESIDUE || dependence->is_random ||
        !(dependence->noise <= MOST_NOISE * size)) {
        return SPT_REFUSE_SPECTRUM(error);
    }
    const int64_t most = MOST_RADIUS / spt_max(dependence->reach, 1) + 1;
    const int64_t radius = spt_settling_radius(dependence, WANTED_DISTANCE * size, most);
    return spt_freeze(dependence, spt_max(radius, 1), frozen, error);
}

spt_status spt_settling_spectrum(const spt_brief *brief, spt_result *result, spt_error *error)
{
    spt_dependence dependence;
    spt_frozen *frozen = NULL;
    spt_status status = spt_dependence_make(brief->op, &dependence, error);
    if (status == SPT_OK) {
        status = freeze(&dependence, &frozen, error);
    }
    if (status == SPT_OK) {
        spt_brief changed = *brief;
        changed.op = &frozen->op;
        status = spt_band_spectrum(&changed, result, error);
    }
    spt_frozen_free(frozen);
    spt_dependence_free(&dependence);
    return status;
}
