/* Keeps the writers of one folder apart, whether threads, processes or hosts. In the hidden
 * subfolder each has a folder of its own, and they take turns to move files by making a folder
 * `lock`: mkdir is atomic on every file system, and flock is not even offered on all. */
#ifndef SPT_RESULT_WRITERS_H
#define SPT_RESULT_WRITERS_H

#include "result/stage.h"

/* In a writer's folder: a result.json that had to make way before the new one could move in. */
#define SPT_DISPLACED_FILE "displaced.json"

/* These return an errno value, or 0. The first makes the stage's own folder, given `folder`, and
 * clears what dead writers left. */
int spt_writer_enter(spt_stage *stage);
int spt_writer_lock(const spt_stage *stage);
void spt_writer_unlock(const spt_stage *stage);

/* Removes the stage's own folder, and the hidden one if that empties it. Safe after a failure. */
void spt_writer_leave(spt_stage *stage);

#endif
