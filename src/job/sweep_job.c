/* The row of a sweep's result. It is no command: --sweep asks for it, of a job whose row allows. */
#include "base/limits.h"
#include "result/schema.h"
#include "sweep/sweep.h"

const spt_sweep_results *spt_sweep_of(const spt_result *result)
{
    return result->job == &spt_sweep_job ? result->own : NULL;
}

const spt_result *spt_sweep_first(const spt_sweep_results *sweep)
{
    for (size_t i = 0; i < sweep->count; i++) {
        if (sweep->entries[i].result != NULL) {
            return sweep->entries[i].result;
        }
    }
    return NULL;
}

const spt_result *spt_result_entry(const spt_result *result, size_t index)
{
    const spt_sweep_results *sweep = result != NULL ? spt_sweep_of(result) : NULL;
    return sweep != NULL && index < sweep->count ? sweep->entries[index].result : NULL;
}

static const spt_json_field ENTRY_FIELDS[] = {
    {SPT_FIELD("value", FINITE, spt_sweep_entry, value), .required = true},
    {SPT_FIELD("remark", TEXT, spt_sweep_entry, remark)},
    {SPT_FIELD("result", RESULT, spt_sweep_entry, result)},
    {0},
};
static const spt_json_field ENTRY = {.kind = SPT_FIELD_RECORD, .fields = ENTRY_FIELDS};
static const spt_json_field SWEEP[] = {
    {SPT_FIELD("parameter", TEXT, spt_sweep_results, parameter), .required = true},
    {SPT_LIST("entries", spt_sweep_results, entries, count, ENTRY), .required = true},
    {0},
};
static const spt_json_field FIELDS[] = {
    {"sweep", .kind = SPT_FIELD_RECORD, .fields = SWEEP, .required = true},
    {0},
};

static const char *fault(const spt_result *result)
{
    const spt_sweep_results *sweep = result->own;
    const spt_result *first = spt_sweep_first(sweep);
    if (first == NULL || first->job->sweep == NULL) {
        return "a sweep needs a result of a job that can be swept";
    }
    for (size_t i = 0; i < sweep->count; i++) {
        const spt_sweep_entry *entry = &sweep->entries[i];
        if (entry->result != NULL ? entry->result->job != first->job : entry->remark == NULL) {
            return "each entry of a sweep needs a result of the same job, or a remark";
        }
        if (fabs(entry->value) > SPT_MAX_MAGNITUDE) {
            return "a value of the sweep is too large";
        }
    }
    return sweep->count > SPT_MAX_SWEEP ? "the sweep has too many values" : NULL;
}

static void figure(const spt_result *result, const spt_options *options, struct spt_page *page)
{
    spt_sweep_first(result->own)->job->sweep->figure(result, options, page);
}

const spt_job_type spt_sweep_job = {
    .info = {.name = "sweep", .data_file = "sweep.csv", .has_figure = true},
    .options = "",
    .fields = FIELDS,
    .own_size = sizeof(spt_sweep_results),
    .fault = fault,
    .data = spt_sweep_csv,
    .answer = spt_sweep_answer,
    .guarantee = spt_sweep_guarantee,
    .figure = figure,
};
