#include "family/pool.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"

#include <omp.h>
#include <string.h>
#include <time.h>

enum { CANCELLED = 1, NO_MEMORY = 2 };

/* In seconds: the least time between two reports of progress, and the least work that is worth
 * sharing between threads. No result depends on either. */
static const double REPORT_INTERVAL = 0.02;
static const double WORTH_SHARING = 2e-4;

/* On a busy machine, waiting for a thread can take a whole time slice. If sharing a batch has lost
 * time, then for this many times the loss, up to a limit in seconds, only batches are shared that
 * are far longer than a slice. */
#define RESPITE 16
#define LONGEST_RESPITE 0.5
#define WORTH_WAITING 0.05

spt_status spt_pool_make(const spt_family *family, const spt_options *options, spt_pool *pool,
                         spt_error *error)
{
    const int threads = spt_thread_count(options->threads);
    *pool = (spt_pool){.options = options, .reported = -INFINITY};
    pool->workspaces = spt_allocate((size_t)threads, sizeof(spt_workspace *));
    bool made = pool->workspaces != NULL;
    while (made && pool->threads < threads) {
        pool->workspaces[pool->threads] = family->type->new_workspace(family);
        made = pool->workspaces[pool->threads] != NULL;
        pool->threads += made;
    }
    return made ? SPT_OK : SPT_OUT_OF_MEMORY(error);
}

void spt_pool_free(spt_pool *pool)
{
    for (int t = 0; t < pool->threads; t++) {
        pool->workspaces[t]->family->type->free_workspace(pool->workspaces[t]);
    }
    free(pool->workspaces);
    *pool = (spt_pool){0};
}

typedef struct batch {
    spt_task_fn task;
    const void *context;
    unsigned char *results;
    size_t size, count;
    unsigned trouble;
} batch;

static unsigned report(spt_pool *pool, double part)
{
    const spt_options *options = pool->options;
    if (options->progress == NULL || omp_get_wtime() < pool->reported + REPORT_INTERVAL) {
        return 0;
    }
    const double fraction = fmin(pool->fraction + part * pool->share, 1);
    const int stop = options->progress(pool->stage, fraction, options->progress_user);
    pool->reported = omp_get_wtime();
    return stop != 0 ? CANCELLED : 0;
}

/* Seconds that this thread has run; 0 if the system does not say. */
static double thread_time(void)
{
    struct timespec time = {0, 0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void run_part(spt_pool *pool, batch *b, size_t first, size_t end)
{
    const double tasks = (double)(end - first);
    const double began = omp_get_wtime();
    const double least = began < pool->crowded_until ? WORTH_WAITING : WORTH_SHARING;
    const bool alone = tasks == 1 || (pool->task_seconds > 0 && tasks * pool->task_seconds < least);
    double work = 0;
    size_t next = first;
#pragma omp parallel num_threads(pool->threads) if (!alone) reduction(+ : work)
    {
        const double start = thread_time();
        const int thread = omp_get_thread_num();
        spt_workspace *workspace = pool->workspaces[thread];
        for (;;) {
            size_t index = 0;
            unsigned trouble = 0;
#pragma omp atomic capture
            index = next++;
#pragma omp atomic read
            trouble = b->trouble;
            if (index >= end || trouble != 0) {
                break;
            }
            b->task(workspace, index, b->results + index * b->size, b->context);
            trouble = (workspace->out_of_memory ? NO_MEMORY : 0) |
                      (thread == 0 ? report(pool, (double)index / (double)b->count) : 0);
            if (trouble != 0) {
#pragma omp atomic update
                b->trouble |= trouble;
            }
        }
        work += thread_time() - start;
    }
    const double now = omp_get_wtime();
    if (!alone && now - began > work + WORTH_SHARING) {
        pool->crowded_until = now + fmin(RESPITE * (now - began - work), LONGEST_RESPITE);
    }
    const double each = work / tasks;
    pool->task_seconds = pool->task_seconds > 0 ? fmin(each, 2 * pool->task_seconds) : each;
}

/* Members claim small parts until none is left, which balances the load. */
static void run_in_team(spt_pool *pool, batch *b)
{
    const spt_team *team = &pool->options->team;
    const size_t share = b->count / (8 * (size_t)team->members);
    const size_t part = share > (size_t)pool->threads ? share : (size_t)pool->threads;
    while (b->trouble == 0) {
        const size_t first = team->claim(part, team->user);
        if (first >= b->count) {
            break;
        }
        run_part(pool, b, first, first + part < b->count ? first + part : b->count);
    }
    team->merge(b->results, b->count * b->size, team->user);
    team->merge(&b->trouble, sizeof b->trouble, team->user);
}

spt_status spt_pool_run(spt_pool *pool, size_t count, spt_task_fn task, const void *context,
                        void *results, size_t size, spt_error *error)
{
    if (count == 0) {
        return SPT_OK;
    }
    batch b = {task, context, results, size, count, report(pool, 0)};
    memset(results, 0, count * size);
    if (pool->options->team.members > 1) {
        run_in_team(pool, &b);
    } else {
        run_part(pool, &b, 0, count);
    }
    pool->fraction += pool->share;
    if ((b.trouble & NO_MEMORY) != 0) {
        return SPT_OUT_OF_MEMORY(error);
    }
    return b.trouble != 0 ? SPT_FAIL(error, SPT_CANCELLED, "cancelled") : SPT_OK;
}

void spt_pool_count(const spt_pool *pool, spt_counts *counts)
{
    for (int t = 0; t < pool->threads; t++) {
        counts->section_tests += pool->workspaces[t]->section_tests;
        counts->qh_windows += pool->workspaces[t]->qh_windows;
    }
}
