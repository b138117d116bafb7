/* What mode and profile share. They read the operator's columns, and make no family of windows. */
#ifndef SPT_JOB_ALONG_H
#define SPT_JOB_ALONG_H

#include "family/columns.h"
#include "family/pool.h"
#include "job/problem.h"

/* spt_pool_run, with workspaces that hold only the counts, which are added to the result's. */
spt_status spt_along_tasks(const spt_options *options, size_t count, spt_task_fn task,
                           const void *context, void *results, size_t size, spt_result *result,
                           spt_error *error);

#endif
