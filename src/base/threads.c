#include "base/threads.h"

#include <omp.h>
#include <pthread.h>

#ifdef KMP_VERSION_MAJOR

/* LLVM's runtime has its own handlers for fork. */
static void prepare_for_forks(void)
{
}

#else

/* GNU OpenMP keeps a thread's idle team for its next region. A forked child inherits the record of
 * that team but not its threads, and waits for them for ever. So the thread that forks dismisses
 * its team first; the next region, in either process, starts a new one. */
static void dismiss_idle_team(void)
{
    (void)omp_pause_resource(omp_pause_soft, omp_get_initial_device());
}

static void prepare_for_forks(void)
{
    /* The first such call may load plug-ins, which is not safe during a fork. */
    (void)omp_get_initial_device();
    /* If this fails for want of memory, so will the job. */
    (void)pthread_atfork(dismiss_idle_team, NULL, NULL);
}

#endif

int spt_thread_count(int asked)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, prepare_for_forks);
    return asked > 0 ? asked : omp_get_max_threads();
}
