/* The row of `mode`, which finds the vector that puts a point into the pseudospectrum. */
#include "base/error.h"
#include "operator/band.h"
#include "plot/figures.h"
#include "result/along.h"
#include "result/files.h"
#include "result/schema.h"
#include "result/summary.h"

#include <inttypes.h>

/* The summary says where all but this share of sum |x_j|^2 lies. */
static const double LEFT_OUT = 0.01;

static spt_status check(const spt_options *options, spt_error *error)
{
    return options->at.count == 0
               ? SPT_FAIL(error, SPT_BAD_INPUT, "mode needs a point, as in --at 2+0.5i")
               : SPT_OK;
}

static const spt_json_field MODE[] = {
    {SPT_FIELD("first", SITE, spt_pseudomode, first), .required = true},
    {SPT_FIELD("adjoint", BOOL, spt_pseudomode, adjoint), .required = true},
    {SPT_FIELD("residual", FINITE, spt_pseudomode, residual), .required = true},
    {SPT_FIELD("rounding", FINITE, spt_pseudomode, rounding)},
    {SPT_LIST("vector", spt_pseudomode, vector.at, vector.count, spt_complex_item),
     .required = true},
    {0},
};
static const spt_json_field POINT_FIELDS[] = {
    {SPT_FIELD("z", TUPLE, spt_pseudomode, z), .fields = spt_complex_parts, .required = true},
    {"mode", .kind = SPT_FIELD_RECORD, .fields = MODE, .required = true},
    {0},
};
static const spt_json_field POINT = {.kind = SPT_FIELD_RECORD, .fields = POINT_FIELDS};
static const spt_json_field FIELDS[] = {
    {SPT_FIELD("whole", BOOL, spt_modes, whole)},
    {SPT_LIST("points", spt_modes, at, count, POINT), .required = true},
    {0},
};

static const char *fault(const spt_result *result)
{
    const spt_modes *modes = result->own;
    for (size_t i = 0; i < modes->count; i++) {
        if (modes->at[i].vector.count == 0) {
            return "a mode's vector is empty";
        }
    }
    return modes->count == 0 ? "a mode needs a point" : NULL;
}

static void data(spt_text *text, const spt_result *result)
{
    const spt_modes *modes = result->own;
    for (const spt_pseudomode *mode = modes->at; mode < modes->at + modes->count; mode++) {
        spt_text_add(text, mode > modes->at ? "\n\n# " : "# ");
        spt_text_point(text, mode->z);
        spt_text_add(text, "site re im modulus\n");
        for (size_t i = 0; i < mode->vector.count; i++) {
            const double complex x = mode->vector.at[i];
            const double row[] = {(double)mode->first + (double)i, creal(x), cimag(x), cabs(x)};
            spt_text_columns(text, row, sizeof row / sizeof *row);
        }
    }
}

/* The shortest stretch of entries that holds that weight, and the largest entry. */
static void describe_place(spt_text *text, const spt_pseudomode *mode)
{
    const double complex *x = mode->vector.at;
    size_t peak = 0;
    spt_range shortest = {0, (int64_t)mode->vector.count};
    double weight = 0;
    for (size_t lo = 0, i = 0; i < mode->vector.count; i++) {
        peak = spt_abs2(x[i]) > spt_abs2(x[peak]) ? i : peak;
        weight += spt_abs2(x[i]);
        while (lo < i && weight - spt_abs2(x[lo]) >= 1 - LEFT_OUT) {
            weight -= spt_abs2(x[lo++]);
        }
        if (weight >= 1 - LEFT_OUT && (int64_t)(i + 1 - lo) < shortest.hi - shortest.lo) {
            shortest = (spt_range){(int64_t)lo, (int64_t)i + 1};
        }
    }
    spt_text_printf(text,
                    "  largest at site %" PRId64 "; %g%% of its weight is on the sites %" PRId64
                    " to %" PRId64 "\n",
                    mode->first + (int64_t)peak, 100 * (1 - LEFT_OUT), mode->first + shortest.lo,
                    mode->first + shortest.hi - 1);
}

static void answer(spt_text *text, const spt_result *result)
{
    const spt_modes *modes = result->own;
    for (const spt_pseudomode *mode = modes->at; mode < modes->at + modes->count; mode++) {
        spt_text_point(text, mode->z);
        spt_text_printf(text, "a mode%s with residual %.7g\n",
                        mode->adjoint ? " of the adjoint" : "", mode->residual);
        describe_place(text, mode);
        spt_text_add(text, "  so z is in the pseudospectrum for every eps above ");
        spt_text_rounded(text, mode->residual + mode->rounding + result->heading.eta,
                         SPT_SUMMARY_DIGITS, true);
        spt_text_add(text, "\n");
    }
}

static void guarantee(spt_text *text, const spt_result *result)
{
    const spt_modes *modes = result->own;
    spt_text_add(text, "The residual is computed from the stored vector");
    if (result->heading.eta > 0) {
        spt_text_printf(text, " and the band with d = %d; that for A may differ by ",
                        result->heading.d);
        spt_text_rounded(text, result->heading.eta, 2, true);
    }
    if (modes->whole) {
        spt_text_add(text, ".\nUp to rounding, no unit vector has a smaller one.\n");
    } else {
        spt_text_printf(text,
                        ".\nUp to rounding, it is the least in any window of %zu columns that was "
                        "searched; a larger -N may lower it.\n",
                        modes->at->vector.count);
    }
    spt_guarantee_provisos(text, result);
}

const spt_job_type spt_mode_job = {
    .info = {.name = "mode",
             .usage = "FILE --at Z [--at Z...] [-o DIR]",
             .help = "find the unit vector with the least residual at a point, and draw it",
             .data_file = "mode.dat",
             .has_figure = true},
    .options = "at sites d N b truncation",
    .check = check,
    .run = spt_mode,
    .fields = FIELDS,
    .own_size = sizeof(spt_modes),
    .fault = fault,
    .data = data,
    .answer = answer,
    .guarantee = guarantee,
    .figure = spt_mode_figure,
};
