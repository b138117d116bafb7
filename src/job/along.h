/* What mode and profile share. They read the operator's columns, and make no family of windows. */
#ifndef SPT_JOB_ALONG_H
#define SPT_JOB_ALONG_H

#include "family/columns.h"
#include "family/pool.h"

typedef spt_status spt_along_fn(const spt_brief *brief, spt_result *result, spt_error *error);

/* The whole of such a job. `work` fills in the heading too. */
spt_status spt_along_run(spt_job job, spt_along_fn *work, const spt_operator *op,
                         const spt_options *options, spt_result **result, spt_error *error);

/* spt_pool_run, with workspaces that hold only the counts, which are added to the result's. */
spt_status spt_along_tasks(const spt_options *options, size_t count, spt_task_fn task,
                           const void *context, void *results, size_t size, spt_result *result,
                           spt_error *error);

/* "z = 1+2i: " */
void spt_along_add_point(spt_text *text, double complex z);

#endif
