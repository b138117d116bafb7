#include "job/along.h"

#include "base/error.h"
#include "base/memory.h"
#include "job/problem.h"

spt_status spt_along_run(spt_job job, spt_along_fn *work, const spt_operator *op,
                         const spt_options *options, spt_result **result, spt_error *error)
{
    if (spt_options_vary_operator(options)) {
        return spt_run(job->info.name, op, options, NULL, result, error);
    }
    SPT_TRY(spt_job_begin(job, op, options, result, error));
    const spt_brief brief = {.op = op,
                             .options = options,
                             .choice.d = options->d.count > 0 ? (int)options->d.at[0] : 0,
                             .use = SPT_USE_POINTS,
                             .notes = *result};
    const spt_status status = work(&brief, *result, error);
    if (status != SPT_OK) {
        spt_result_free(*result);
        *result = NULL;
    }
    return status;
}

static spt_workspace *new_workspace(const spt_family *family)
{
    spt_workspace *workspace = spt_allocate(1, sizeof *workspace);
    if (workspace != NULL) {
        workspace->family = family;
    }
    return workspace;
}

static void free_workspace(spt_workspace *workspace)
{
    free(workspace);
}

spt_status spt_along_tasks(const spt_options *options, size_t count, spt_task_fn task,
                           const void *context, void *results, size_t size, spt_result *result,
                           spt_error *error)
{
    static const spt_family_type counting = {.new_workspace = new_workspace,
                                             .free_workspace = free_workspace};
    static const spt_family family = {.type = &counting};
    spt_pool pool;
    spt_status status = spt_pool_make(&family, options, &pool, error);
    if (status == SPT_OK) {
        (void)spt_format(pool.stage, sizeof pool.stage, "%s", result->job->info.name);
        pool.share = 1;
        status = spt_pool_run(&pool, count, task, context, results, size, error);
        spt_pool_count(&pool, &result->counts);
        result->counts.vertices = (int64_t)options->at.count;
    }
    spt_pool_free(&pool);
    return status;
}

void spt_along_add_point(spt_text *text, double complex z)
{
    spt_text_printf(text, "z = %.15g%+.15gi: ", creal(z), cimag(z));
}
