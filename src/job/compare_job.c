/* The row of `compare`, which traces one eps for every d, N and bound of its lists. */
#include "base/error.h"
#include "plot/figures.h"
#include "result/files.h"
#include "result/schema.h"
#include "result/summary.h"

static spt_status check(const spt_options *options, spt_error *error)
{
    if (options->eps.count > 1) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "--eps: compare takes one level, not a list");
    }
    if (options->eps.count == 0) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "compare needs a level, as in --eps 0.1");
    }
    if (options->gap > 0) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "--gap chooses d and N, so it is not for compare");
    }
    return SPT_OK;
}

static const spt_json_field ROW_FIELDS[] = {
    {SPT_FIELD("d", INT, spt_row, d), .required = true},
    {SPT_FIELD("N", INT64, spt_row, blocks), .required = true},
    {SPT_FIELD("N_inf", BOOL, spt_row, endless)},
    {SPT_FIELD("bound", CHOICE, spt_row, bound), .names = spt_bound_names},
    {SPT_FIELD("eta", REAL, spt_row, eta)},
    {SPT_FIELD("eta_kind", CHOICE, spt_row, eta_kind), .names = spt_eta_kind_names},
    {SPT_FIELD("delta", REAL, spt_row, delta)},
    {SPT_FIELD("hausdorff", REAL, spt_row, hausdorff)},
    {SPT_FIELD("seconds", REAL, spt_row, seconds)},
    {SPT_FIELD("traced", BOOL, spt_row, traced)},
    {SPT_FIELD("remark", TEXT, spt_row, remark)},
    {SPT_FIELD("level", RECORD, spt_row, level), .fields = spt_level_fields, .required = true},
    {0},
};
static const spt_json_field ROW = {.kind = SPT_FIELD_RECORD, .fields = ROW_FIELDS};

static const spt_json_field FIT_FIELDS[] = {
    {SPT_FIELD("bound", CHOICE, spt_fit, bound), .names = spt_bound_names},
    {SPT_FIELD("against_d", BOOL, spt_fit, against_d)},
    {SPT_FIELD("fixed", BOUND, spt_fit, fixed)},
    {SPT_FIELD("order", REAL, spt_fit, order)},
    {SPT_FIELD("scale", REAL, spt_fit, scale)},
    {SPT_FIELD("from", REAL, spt_fit, from)},
    {SPT_FIELD("to", REAL, spt_fit, to)},
    {0},
};
static const spt_json_field FIT = {.kind = SPT_FIELD_RECORD, .fields = FIT_FIELDS};

static const spt_json_field COMPARISON[] = {
    {SPT_FIELD("complete", BOOL, spt_comparison, complete)},
    {SPT_FIELD("d_is_limit", BOOL, spt_comparison, d_is_limit)},
    {SPT_FIELD("fits", FIXED_LIST, spt_comparison, fits), .fields = &FIT,
     .item_size = sizeof(spt_fit), .count_offset = offsetof(spt_comparison, fit_count),
     .room = SPT_MAX_FITS},
    {SPT_LIST("rows", spt_comparison, rows, row_count, ROW), .required = true},
    {0},
};

static const spt_json_field FIELDS[] = {
    {SPT_FIELD("comparison", RECORD, spt_result, comparison), .fields = COMPARISON,
     .required = true},
    {0},
};

static void data(spt_text *text, const spt_result *result)
{
    spt_comparison_csv(&result->comparison, text);
}

static void guarantee(spt_text *text, const spt_result *result)
{
    spt_guarantee_curves(text, result);
    bool some_unbounded = false;
    for (size_t i = 0; i < result->comparison.row_count; i++) {
        some_unbounded = some_unbounded || result->comparison.rows[i].bound == SPT_NO_BOUND;
    }
    if (some_unbounded && spt_result_has_outer_bound(result)) {
        spt_text_add(text, "Rows with bound none are no enclosure.\n");
    }
}

const spt_job_type spt_compare_job = {
    .info = {.name = "compare",
             .usage = "FILE --eps E -d D[,D...] -N N[,N...] [-o DIR]",
             .help = "show how tight the bounds are against d and N",
             .data_file = "compare.csv",
             .has_figure = true},
    .options = SPT_WINDOW_OPTIONS " eps step tol region effort",
    .takes_lists = true,
    .check = check,
    .run_in = spt_compare,
    .fields = FIELDS,
    .has_curves = true,
    .data = data,
    .answer = spt_summarise_comparison,
    .guarantee = guarantee,
    .figure = spt_compare_figure,
};
