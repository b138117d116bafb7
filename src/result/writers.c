#include "result/writers.h"

#include "result/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const char HIDDEN[] = ".spectrace-new";
static const char LOCK[] = "lock";

/* In seconds. The lock is held for one copy and a few renames, so an older one is a dead run's.
 * A writer on another host cannot be asked whether it lives, but none draws for a day. */
static const double LOCK_LIFE = 60;
static const double WRITER_LIFE = 86400;
static const double POLL = 0.01;

/* Far more than the threads that could write to one folder at once. */
enum { MOST_TRIES = 1000, HOST_LENGTH = 65 };

/* "host_", in characters that FAT allows and will not change. */
static void name_host(char prefix[HOST_LENGTH + 1])
{
    char host[HOST_LENGTH] = "";
    (void)gethostname(host, sizeof host - 1);
    for (char *at = host; *at != '\0'; at++) {
        const int lower = *at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at;
        *at =
            (char)((lower >= 'a' && lower <= 'z') || (lower >= '0' && lower <= '9') ? lower : '-');
    }
    (void)spt_format(prefix, HOST_LENGTH + 1, "%s_", host);
}

/* How long before the stage's last write something in the hidden folder was last changed. Both
 * times are the file server's, so this host's clock does not matter. */
static double age(const spt_stage *stage, const char *name)
{
    struct stat own;
    struct stat other;
    return fstat(stage->staging, &own) == 0 &&
                   fstatat(stage->hidden, name, &other, AT_SYMLINK_NOFOLLOW) == 0
               ? difftime(own.st_mtime, other.st_mtime)
               : 0;
}

int spt_writer_lock(const spt_stage *stage)
{
    const struct timespec pause = {.tv_nsec = (long)(POLL * 1e9)};
    for (long polls = 0; mkdirat(stage->hidden, LOCK, 0777) != 0; polls++) {
        if (errno != EEXIST) {
            return errno;
        }
        const double waited = POLL * (double)polls;
        if (waited + age(stage, LOCK) <= LOCK_LIFE && waited <= 2 * LOCK_LIFE) {
            (void)nanosleep(&pause, NULL);
        } else if (unlinkat(stage->hidden, LOCK, AT_REMOVEDIR) != 0 && errno != ENOENT) {
            return errno;
        }
    }
    return 0;
}

void spt_writer_unlock(const spt_stage *stage)
{
    (void)unlinkat(stage->hidden, LOCK, AT_REMOVEDIR);
}

static bool died_on_this_host(const char *name)
{
    char host[HOST_LENGTH + 1];
    name_host(host);
    const long pid =
        strncmp(name, host, strlen(host)) == 0 ? strtol(name + strlen(host), NULL, 10) : 0;
    return pid > 0 && pid <= INT_MAX && kill((pid_t)pid, 0) != 0 && errno == ESRCH;
}

/* Unless it holds the only result.json, and that cannot be put back. */
static void discard_writer(const spt_stage *stage, const char *name)
{
    const int writer = spt_folder_open(stage->hidden, name);
    bool safe = true;
    if (writer >= 0) {
        safe = !spt_folder_has(writer, SPT_DISPLACED_FILE) ||
               spt_folder_has(stage->folder, SPT_RESULT_FILE) ||
               spt_file_move(writer, SPT_DISPLACED_FILE, stage->folder, SPT_RESULT_FILE) == 0;
        (void)close(writer);
    }
    if (safe) {
        spt_folder_discard(stage->hidden, name);
    }
}

static void clear_if_dead(int hidden, const char *name, void *context)
{
    const spt_stage *stage = context;
    if (!spt_folder_has_folder(hidden, name)) {
        (void)unlinkat(hidden, name, 0);
    } else if (strcmp(name, LOCK) != 0 &&
               (died_on_this_host(name) || age(stage, name) > WRITER_LIFE) &&
               spt_writer_lock(stage) == 0) {
        discard_writer(stage, name);
        spt_writer_unlock(stage);
    }
}

/* EEXIST if the name is taken; ENOENT or ESTALE if the last writer to leave took the hidden folder
 * away meanwhile. */
static int try_to_enter(spt_stage *stage, int attempt)
{
    if (mkdirat(stage->folder, HIDDEN, 0777) != 0 && errno != EEXIST) {
        return errno;
    }
    if (stage->hidden >= 0) {
        (void)close(stage->hidden);
    }
    stage->hidden = spt_folder_open(stage->folder, HIDDEN);
    char host[HOST_LENGTH + 1];
    name_host(host);
    (void)spt_format(stage->writer, sizeof stage->writer, "%s%ld_%d", host, (long)getpid(),
                     attempt);
    if (stage->hidden < 0 || mkdirat(stage->hidden, stage->writer, 0777) != 0) {
        return errno;
    }
    stage->staging = spt_folder_open(stage->hidden, stage->writer);
    return stage->staging < 0 ? errno : 0;
}

int spt_writer_enter(spt_stage *stage)
{
    int cause = EEXIST;
    for (int i = 0; i < MOST_TRIES && (cause == EEXIST || cause == ENOENT || cause == ESTALE);
         i++) {
        cause = try_to_enter(stage, i);
    }
    if (cause == 0) {
        (void)spt_folder_visit(stage->hidden, clear_if_dead, stage);
    }
    return cause;
}

void spt_writer_leave(spt_stage *stage)
{
    if (stage->staging >= 0) {
        (void)close(stage->staging);
        discard_writer(stage, stage->writer);
    }
    if (stage->hidden >= 0) {
        (void)close(stage->hidden);
        (void)unlinkat(stage->folder, HIDDEN, AT_REMOVEDIR);
    }
    stage->hidden = stage->staging = -1;
}
