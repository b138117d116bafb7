/* The row of `profile`, which shows where along the operator a point's small values come from. */
#include "base/error.h"
#include "plot/figures.h"
#include "result/along.h"
#include "result/files.h"
#include "result/schema.h"
#include "result/summary.h"
#include "screen/gram.h"

#include <inttypes.h>

static spt_status check(const spt_options *options, spt_error *error)
{
    return options->at.count == 0
               ? SPT_FAIL(error, SPT_BAD_INPUT, "profile needs a point, as in --at 2+0.5i")
               : SPT_OK;
}

static const spt_json_field VALUE = {.kind = SPT_FIELD_FINITE};
#define SIGMA(key, kind)                                                                           \
    SPT_LIST(key, spt_profile_line, sigma[kind].at, sigma[kind].count, VALUE), .required = true
static const spt_json_field PROFILE[] = {
    {SPT_FIELD("first", SITE, spt_profile_line, first), .required = true},
    {SPT_FIELD("rounding", FINITE, spt_profile_line, rounding)},
    {SIGMA("sigma", SPT_DIRECT)},
    {SIGMA("sigma_adjoint", SPT_ADJOINT)},
    {0},
};
static const spt_json_field POINT_FIELDS[] = {
    {SPT_FIELD("z", TUPLE, spt_profile_line, z), .fields = spt_complex_parts, .required = true},
    {"profile", .kind = SPT_FIELD_RECORD, .fields = PROFILE, .required = true},
    {0},
};
static const spt_json_field POINT = {.kind = SPT_FIELD_RECORD, .fields = POINT_FIELDS};
static const spt_json_field FIELDS[] = {
    {SPT_LIST("points", spt_profile_lines, at, count, POINT), .required = true},
    {0},
};

static const char *fault(const spt_result *result)
{
    const spt_profile_lines *lines = result->own;
    for (size_t i = 0; i < lines->count; i++) {
        const spt_doubles *sigma = lines->at[i].sigma;
        if (sigma[0].count == 0 || sigma[0].count != sigma[1].count) {
            return "a profile needs as many values in sigma as in sigma_adjoint, and at least one";
        }
    }
    return lines->count == 0 ? "a profile needs a point" : NULL;
}

static void data(spt_text *text, const spt_result *result)
{
    const spt_profile_lines *lines = result->own;
    for (const spt_profile_line *line = lines->at; line < lines->at + lines->count; line++) {
        spt_text_add(text, line > lines->at ? "\n\n# " : "# ");
        spt_text_point(text, line->z);
        spt_text_add(text, "start sigma sigma_adjoint\n");
        for (size_t i = 0; i < line->sigma[0].count; i++) {
            const double row[] = {(double)line->first + (double)i, line->sigma[0].at[i],
                                  line->sigma[1].at[i]};
            spt_text_columns(text, row, sizeof row / sizeof *row);
        }
    }
}

/* The first stretch of windows whose values are the least, to the precision that they have. */
static void describe_kind(spt_text *text, const spt_profile_line *line, spt_kind kind)
{
    const spt_doubles *sigma = &line->sigma[kind];
    double least = INFINITY;
    double most = 0;
    for (size_t i = 0; i < sigma->count; i++) {
        least = fmin(least, sigma->at[i]);
        most = fmax(most, sigma->at[i]);
    }
    const double tied = least + fabs(least) * 2 * SPT_PROFILE_PRECISION + fabs(line->rounding);
    spt_text_add(text, kind == SPT_DIRECT ? "  A - z: " : "  its adjoint: ");
    if (most <= tied) {
        spt_text_printf(text, "%.7g in every window\n", least);
        return;
    }
    size_t from = 0;
    while (from + 1 < sigma->count && sigma->at[from] > tied) {
        from++;
    }
    size_t to = from;
    while (to + 1 < sigma->count && sigma->at[to + 1] <= tied) {
        to++;
    }
    spt_text_printf(text, "lowest %.7g, from the start %" PRId64, least,
                    line->first + (int64_t)from);
    if (to > from) {
        spt_text_printf(text, " to %" PRId64, line->first + (int64_t)to);
    }
    spt_text_printf(text, "; highest %.7g\n", most);
}

static void answer(spt_text *text, const spt_result *result)
{
    const spt_profile_lines *lines = result->own;
    for (const spt_profile_line *line = lines->at; line < lines->at + lines->count; line++) {
        spt_text_point(text, line->z);
        spt_text_printf(text,
                        "the least singular value of the windows of %.0f columns that start from "
                        "%" PRId64 " to %" PRId64 "\n",
                        (double)result->heading.blocks * result->heading.b, line->first,
                        line->first + (int64_t)line->sigma[0].count - 1);
        describe_kind(text, line, SPT_DIRECT);
        describe_kind(text, line, SPT_ADJOINT);
    }
}

static void guarantee(spt_text *text, const spt_result *result)
{
    const spt_profile_lines *lines = result->own;
    double rounding = 0;
    for (size_t i = 0; i < lines->count; i++) {
        rounding = fmax(rounding, lines->at[i].rounding);
    }
    spt_text_printf(text, "Each value is proved to a relative %g, or to ", SPT_PROFILE_PRECISION);
    spt_text_rounded(text, rounding, 1, true);
    spt_text_add(text, ". Then z is in the pseudospectrum for every eps above it");
    if (result->heading.eta > 0) {
        spt_text_add(text, " by more than eta = ");
        spt_text_rounded(text, result->heading.eta, 2, true);
    }
    spt_text_add(text, ".\n");
    spt_guarantee_provisos(text, result);
}

const spt_job_type spt_profile_job = {
    .info = {.name = "profile",
             .usage = "FILE --at Z [--at Z...] [-N N] [--sites A,B] [-o DIR]",
             .help = "draw each window's least singular value against its position",
             .data_file = "profile.dat",
             .has_figure = true},
    .options = "at sites d N b truncation method",
    .check = check,
    .run = spt_profile,
    .fields = FIELDS,
    .own_size = sizeof(spt_profile_lines),
    .fault = fault,
    .data = data,
    .answer = answer,
    .guarantee = guarantee,
    .figure = spt_profile_figure,
};
