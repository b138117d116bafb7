/* The row of `eval`, which encloses the resolvent's norm at points. */
#include "base/error.h"
#include "plot/figures.h"
#include "result/schema.h"
#include "result/summary.h"
#include "sweep/sweep.h"

static spt_status check(const spt_options *options, spt_error *error)
{
    return options->at.count == 0
               ? SPT_FAIL(error, SPT_BAD_INPUT, "eval needs a point, as in --at 2+0.5i")
               : SPT_OK;
}

static const spt_json_field NORM[] = {
    {SPT_FIELD("low", BOUND, spt_point, norm_low)},
    {SPT_FIELD("high", BOUND, spt_point, norm_high)},
    {0},
};
static const spt_json_field INDEX = {SPT_FIELD(NULL, SIGNED, spt_fredholm_index, value)};
static const spt_json_field POINT_FIELDS[] = {
    {SPT_FIELD("z", TUPLE, spt_point, z), .fields = spt_complex_parts, .required = true},
    {SPT_FIELD("F_l", BOUND, spt_point, lower), .required = true},
    {SPT_FIELD("F_u", BOUND, spt_point, upper), .required = true},
    {"resolvent_norm", .kind = SPT_FIELD_TUPLE, .fields = NORM, .required = true},
    {SPT_FIELD("invertible", IF_FINITE, spt_point, norm_high)},
    {SPT_FIELD("index", OPTIONAL, spt_point, index), .fields = &INDEX},
    {0},
};
static const spt_json_field POINT = {.kind = SPT_FIELD_RECORD, .fields = POINT_FIELDS};
static const spt_json_field FIELDS[] = {
    {SPT_LIST("points", spt_result, points, point_count, POINT), .required = true},
    {0},
};

static void answer(spt_text *text, const spt_result *result)
{
    for (size_t i = 0; i < result->point_count; i++) {
        const spt_point *point = &result->points[i];
        spt_text_point(text, point->z);
        spt_text_rounded(text, point->norm_low, SPT_SUMMARY_DIGITS, false);
        spt_text_add(text, " <= ||(A - z)^-1|| <= ");
        spt_text_rounded(text, point->norm_high, SPT_SUMMARY_DIGITS, true);
        spt_text_add(text, isfinite(point->norm_high) ? ", so A - z is invertible" : "");
        if (point->index.known && point->index.value != 0 && result->heading.order == 0) {
            spt_text_printf(text, "; A - z has index %d, so z is in the spectrum",
                            point->index.value);
        }
        spt_text_add(text, "\n");
    }
}

static void guarantee(spt_text *text, const spt_result *result)
{
    spt_text_add(text, "Proved, up to rounding.\n");
    spt_guarantee_provisos(text, result);
}

static void details(spt_text *text, const spt_result *result)
{
    for (size_t i = 0; i < result->point_count; i++) {
        const spt_point *point = &result->points[i];
        spt_text_add(text, "  ");
        spt_text_point(text, point->z);
        spt_text_printf(text, "F_l = %.10g, F_u = %.10g\n", point->lower, point->upper);
    }
}

static const spt_sweep_column COLUMNS[] = {
    {"re", "points", "z/0"},
    {"im", "points", "z/1"},
    {"F_l", "points", "F_l"},
    {"F_u", "points", "F_u"},
    {"norm_lower", "points", "resolvent_norm/0"},
    {"norm_upper", "points", "resolvent_norm/1"},
    {"index", "points", "index"},
    {0},
};
static const spt_sweep_type SWEEP = {COLUMNS, spt_norms_sweep_figure};

const spt_job_type spt_eval_job = {
    .info = {.name = "eval",
             .usage = "FILE --at Z [--at Z...] [--json]",
             .help = "enclose the resolvent's norm at points"},
    .options = SPT_WINDOW_OPTIONS " at eps gap",
    .check = check,
    .run = spt_eval,
    .fields = FIELDS,
    .answer = answer,
    .guarantee = guarantee,
    .details = details,
    .sweep = &SWEEP,
};
