/* How many threads a job may use. */
#ifndef SPT_BASE_THREADS_H
#define SPT_BASE_THREADS_H

/* `asked`, or OpenMP's default if that is 0. Call it before any parallel region: it also makes
 * those safe in a child that the process forks later. */
int spt_thread_count(int asked);

#endif
