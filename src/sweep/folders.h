/* The numbered subfolders of a sweep, DIR/000 and on, each of which holds one entry's result. */
#ifndef SPT_SWEEP_FOLDERS_H
#define SPT_SWEEP_FOLDERS_H

#include "result/stage.h"
#include "sweep/sweep.h"

/* Where a sweep that is under way keeps its entries. An earlier result must stay whole until the
 * new one is complete, so beside one they wait in DIR/unfinished. */
typedef struct spt_sweep_store {
    const char *folder; /* NULL to keep nothing */
    bool aside;
} spt_sweep_store;

spt_status spt_sweep_store_open(const char *folder, spt_sweep_store *store, spt_error *error);

/* Looks for a stored entry that agrees with `wanted` in the job, the operator and all options but
 * those of the figure, and gives it wanted's options. `*found` is NULL if there is none. */
spt_status spt_sweep_store_find(const spt_sweep_store *store, size_t index, spt_result *wanted,
                                spt_result **found, spt_error *error);
spt_status spt_sweep_store_keep(const spt_sweep_store *store, size_t index,
                                const spt_result *result, spt_error *error);

/* Commits the staged files of any result. A sweep's subfolders are written first, and those that
 * another sweep left are removed afterwards. */
spt_status spt_result_commit(const spt_result *result, spt_stage *stage, spt_error *error);

#endif
