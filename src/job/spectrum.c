/* The work of `spectrum`, most of which is the family's. */
#include "result/spectrum.h"
#include "base/box.h"
#include "base/error.h"
#include "family/band_spectrum.h"
#include "job/problem.h"

#include <inttypes.h>

/* What a figure of a trace would show beside the sets: all of a finite matrix's spectrum, if the
 * family computes it, and the eigenvalues of --section. The windows play no part. */
static spt_status decorate(const spt_brief *brief, spt_result *result, spt_error *error)
{
    spt_brief quiet = *brief;
    quiet.notes = NULL;
    spt_family *family = NULL;
    SPT_TRY(spt_family_make(&quiet, &family, error));
    result->heading = family->heading;
    const spt_status status = family->type->decorate(family, brief, result, error);
    spt_family_free(family);
    spt_curves_free(&result->symbol);
    return status;
}

static spt_status find_finite(const spt_brief *brief, spt_result *result, spt_error *error)
{
    const spt_matrix *matrix = spt_operator_matrix(brief->op);
    if (matrix != NULL && matrix->rows != matrix->order) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "spectrum: a rectangular matrix has no eigenvalues, as a rule; trace draws "
                        "its pseudospectra");
    }
    spt_brief listing = *brief;
    listing.use = SPT_USE_EIGENVALUES;
    SPT_TRY(decorate(&listing, result, error));
    const int64_t order = spt_operator_order(brief->op);
    if ((int64_t)result->eigenvalues.count != order) {
        return SPT_FAIL(error, SPT_BAD_INPUT,
                        "spectrum: a matrix of order %" PRId64 " is too large to list its "
                        "eigenvalues; trace with a small --eps encloses them",
                        order);
    }
    result->heading.region = SPT_NO_BOX;
    spt_box_include(&result->heading.region, result->eigenvalues.at, result->eigenvalues.count);
    ((spt_spectrum_fields *)result->own)->complete = true;
    return SPT_OK;
}

static spt_status find(const spt_brief *asked, spt_result *result, spt_error *error)
{
    spt_brief brief = *asked;
    brief.choice.blocks = 1; /* so that no time goes into choosing N */
    if (spt_operator_order(brief.op) > 0) {
        return find_finite(&brief, result, error);
    }
    const spt_family_type *type = spt_family_find(&brief);
    if (type->spectrum == NULL) {
        return SPT_REFUSE_SPECTRUM(error);
    }
    if (brief.options->section > 0) {
        SPT_TRY(decorate(&brief, result, error));
    }
    return type->spectrum(&brief, result, error);
}

spt_status spt_find_spectrum(const spt_operator *op, const spt_options *options,
                             spt_result **result, spt_error *error)
{
    return spt_job_run_on_brief(&spt_spectrum_job, SPT_USE_CURVES, find, op, options, result,
                                error);
}
