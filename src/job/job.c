/* What all jobs do first and last, and `info`, which does nothing else. */
#include "job/problem.h"

#include "base/error.h"
#include "base/memory.h"

static spt_status check_lists(spt_job job, const spt_options *options, spt_error *error)
{
    const char *const names[] = {"-d", "-N", "--bound"};
    const size_t counts[] = {options->d.count, options->blocks.count, options->bounds.count};
    for (size_t i = 0; i < SPT_COUNT(names); i++) {
        if (counts[i] > 1 && !job->takes_lists) {
            return SPT_FAIL(error, SPT_BAD_INPUT, "%s: %s takes one value; a list is for compare",
                            names[i], job->info.name);
        }
    }
    return SPT_OK;
}

static spt_status check_options(spt_job job, const spt_options *options, spt_error *error)
{
    SPT_TRY(check_lists(job, options, error));
    if (job->check != NULL) {
        SPT_TRY(job->check(options, error));
    }
    if (options->gap > 0 && options->bounds.count > 0 && options->bounds.at[0] != SPT_QUADRATIC) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "--gap implies --bound quadratic; drop --bound %s",
                        spt_bound_names[options->bounds.at[0]]);
    }
    return SPT_OK;
}

static spt_status describe(const spt_operator *op, spt_result *result, spt_error *error)
{
    char *line = NULL;
    SPT_TRY(spt_operator_describe(op, &line, error));
    const spt_status status = spt_result_set_description(result, line, error);
    free(line);
    SPT_TRY(status);
    const char *note = NULL;
    for (size_t i = 0; (note = spt_operator_note(op, i)) != NULL; i++) {
        SPT_TRY(spt_result_add_note(result, error, "%s", note));
    }
    return SPT_OK;
}

static spt_status keep_if_done(spt_status status, spt_result **result)
{
    if (status != SPT_OK) {
        spt_result_free(*result);
        *result = NULL;
    }
    return status;
}

spt_status spt_job_begin(spt_job job, const spt_operator *op, const spt_options *options,
                         spt_result **result, spt_error *error)
{
    if (result != NULL) {
        *result = NULL;
    }
    if (op == NULL || options == NULL || result == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "spt_%s: an argument is NULL", job->info.name);
    }
    SPT_TRY(check_options(job, options, error));
    char *source = NULL;
    SPT_TRY(spt_operator_source(op, &source, error));
    spt_status status =
        spt_result_new(job, spt_operator_name(op), source, &options->given, result, error);
    free(source);
    if (status == SPT_OK) {
        status = describe(op, *result, error);
    }
    return keep_if_done(status, result);
}

static spt_status fill_heading(const spt_problem *problem, spt_result *result, spt_error *error)
{
    const spt_reals *eps = &problem->brief.eps;
    result->heading = problem->heading;
    if (eps->count == 0 || problem->brief.use == SPT_USE_POINTS) {
        return SPT_OK;
    }
    result->levels = spt_allocate(eps->count, sizeof *result->levels);
    if (result->levels == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    result->level_count = eps->count;
    for (size_t i = 0; i < eps->count; i++) {
        result->levels[i] = spt_problem_level(problem, eps->at[i]);
    }
    return SPT_OK;
}

spt_status spt_job_run(spt_job job, spt_use use, spt_job_fn work, const spt_operator *op,
                       const spt_options *options, spt_result **result, spt_error *error)
{
    if (spt_options_vary_operator(options)) {
        return spt_run(job->info.name, op, options, NULL, result, error);
    }
    SPT_TRY(spt_job_begin(job, op, options, result, error));
    const spt_bound usual = options->gap > 0 || use == SPT_USE_POINTS ? SPT_QUADRATIC : SPT_LINEAR;
    const spt_choice choice = {options->d.count > 0 ? (int)options->d.at[0] : 0,
                               options->blocks.count > 0 ? options->blocks.at[0] : 0,
                               options->bounds.count > 0 ? (spt_bound)options->bounds.at[0]
                                                         : usual};
    spt_problem problem;
    const spt_brief brief = {op, options, options->eps, choice, use, *result};
    spt_status status = spt_problem_make(&brief, &problem, error);
    if (status == SPT_OK) {
        status = fill_heading(&problem, *result, error);
    }
    if (status == SPT_OK && work != NULL) {
        status = work(&problem, *result, error);
    }
    spt_problem_free(&problem);
    return keep_if_done(status, result);
}

spt_status spt_job_run_on_brief(spt_job job, spt_use use, spt_brief_fn work, const spt_operator *op,
                                const spt_options *options, spt_result **result, spt_error *error)
{
    if (spt_options_vary_operator(options)) {
        return spt_run(job->info.name, op, options, NULL, result, error);
    }
    SPT_TRY(spt_job_begin(job, op, options, result, error));
    const spt_brief brief = {.op = op,
                             .options = options,
                             .choice.d = options->d.count > 0 ? (int)options->d.at[0] : 0,
                             .use = use,
                             .notes = *result};
    return keep_if_done(work(&brief, *result, error), result);
}

spt_status spt_info(const spt_operator *op, const spt_options *options, spt_result **result,
                    spt_error *error)
{
    return spt_job_run(&spt_info_job, SPT_USE_NUMBERS, NULL, op, options, result, error);
}
