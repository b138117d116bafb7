/* Runs batches of independent tasks on a family: over threads, and over the processes of a team.
 * Results do not depend on who did which task. */
#ifndef SPT_FAMILY_POOL_H
#define SPT_FAMILY_POOL_H

#include "family/family.h"

typedef struct spt_pool {
    const spt_options *options;
    spt_workspace **workspaces;
    int threads;
    double task_seconds;  /* lately; 0 before the first batch */
    double crowded_until; /* till when the machine is taken to be busy with other work */

    /* For the progress callback. A batch moves `fraction` on by `share`. */
    char stage[64];
    double fraction, share;
    double reported; /* when the callback last ran */
} spt_pool;

/* spt_pool_free is safe even if this fails. */
spt_status spt_pool_make(const spt_family *family, const spt_options *options, spt_pool *pool,
                         spt_error *error);
void spt_pool_free(spt_pool *pool);

/* Does task `index`, and writes its result to `out`, which arrives zeroed. */
typedef void (*spt_task_fn)(spt_workspace *workspace, size_t index, void *out, const void *context);

/* `results` takes `size` bytes for each task. */
spt_status spt_pool_run(spt_pool *pool, size_t count, spt_task_fn task, const void *context,
                        void *results, size_t size, spt_error *error);

/* Adds this process's section tests and QH windows. */
void spt_pool_count(const spt_pool *pool, spt_counts *counts);

#endif
