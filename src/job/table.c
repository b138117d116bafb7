#include "job/table.h"

#include "base/error.h"
#include "base/memory.h"
#include "sweep/sweep.h"

#include <string.h>

/* In the order of the help. */
static const spt_job_type *const JOBS[] = {
    &spt_trace_job,   &spt_eval_job, &spt_grid_job,    &spt_spectrum_job,
    &spt_compare_job, &spt_mode_job, &spt_profile_job, &spt_info_job,
};

enum { JOB_COUNT = SPT_COUNT(JOBS) };

const spt_job_type *spt_job_type_at(size_t index)
{
    return index < JOB_COUNT ? JOBS[index] : NULL;
}

const spt_job_type *spt_stored_type_at(size_t index)
{
    return index == JOB_COUNT ? &spt_sweep_job : spt_job_type_at(index);
}

const spt_job_info *spt_job_at(size_t index)
{
    return index < JOB_COUNT ? &JOBS[index]->info : NULL;
}

const spt_job_type *spt_job_named(const char *name)
{
    for (size_t i = 0; i < JOB_COUNT; i++) {
        if (strcmp(JOBS[i]->info.name, name) == 0) {
            return JOBS[i];
        }
    }
    return NULL;
}

bool spt_job_takes(const spt_job_type *job, const char *option)
{
    for (const char *word = job->options; *word != '\0'; word += strspn(word, " ")) {
        const size_t length = strcspn(word, " ");
        if (length == strlen(option) && memcmp(word, option, length) == 0) {
            return true;
        }
        word += length;
    }
    return false;
}

static spt_status refuse_name(const char *name, spt_error *error)
{
    char list[sizeof error->message / 2] = "";
    for (size_t i = 0; i < JOB_COUNT; i++) {
        const size_t used = strlen(list);
        (void)spt_format(list + used, sizeof list - used, "%s%s", i > 0 ? ", " : "",
                         JOBS[i]->info.name);
    }
    return SPT_FAIL(error, SPT_BAD_INPUT, "unknown job '%.200s'; choose one of %s", name, list);
}

/* Runs the job on a copy of the operator that has the values of --set. */
static spt_status run_with_settings(const char *job, const spt_operator *op,
                                    const spt_options *options, const char *folder,
                                    spt_result **result, spt_error *error)
{
    const char **settings = spt_allocate(options->given.count, sizeof *settings);
    if (settings == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    for (size_t i = 0; i < options->given.count; i++) {
        if (strcmp(options->given.at[i].name, "set") == 0) {
            settings[count++] = options->given.at[i].value;
        }
    }
    spt_operator *copy = NULL;
    spt_status status = spt_operator_with(op, settings, count, &copy, error);
    free(settings);
    if (status == SPT_OK) {
        spt_options applied = *options;
        applied.sets_parameters = false;
        status = spt_run(job, copy, &applied, folder, result, error);
    }
    spt_operator_free(copy);
    return status;
}

spt_status spt_run(const char *job, const spt_operator *op, const spt_options *options,
                   const char *folder, spt_result **result, spt_error *error)
{
    if (result != NULL) {
        *result = NULL;
    }
    if (job == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_run: an argument is NULL");
    }
    const spt_job_type *row = spt_job_named(job);
    if (row == NULL) {
        return refuse_name(job, error);
    }
    if (options != NULL && options->sets_parameters) {
        return run_with_settings(job, op, options, folder, result, error);
    }
    if (options != NULL && options->sweep.name != NULL) {
        return spt_sweep_run(row, op, options, folder, result, error);
    }
    return row->run_in != NULL ? row->run_in(op, options, folder, result, error)
                               : row->run(op, options, result, error);
}
