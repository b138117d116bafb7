#include "job/along.h"

#include "base/memory.h"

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
