#include "plot/spawn.h"

#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdbool.h>
#include <sys/wait.h>
#include <unistd.h>

static int start(char *const *arguments, char *const *environment, int folder, int output,
                 pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause != 0) {
        return cause;
    }
    /* These fail only for want of memory. */
    const bool ready =
        posix_spawn_file_actions_addfchdir_np(&actions, folder) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) == 0;
    cause =
        ready ? posix_spawnp(child, arguments[0], &actions, NULL, arguments, environment) : ENOMEM;
    (void)posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static void read_last_line(int input, char line[SPT_LAST_LINE])
{
    size_t length = 0;
    char chunk[SPT_LAST_LINE];
    ssize_t got = 0;
    while ((got = read(input, chunk, sizeof chunk)) > 0 || (got < 0 && errno == EINTR)) {
        for (ssize_t i = 0; i < got; i++) {
            const bool shown = (unsigned char)chunk[i] > ' ' || (chunk[i] == ' ' && length > 0);
            if (chunk[i] == '\n') {
                length = 0;
            } else if (shown && length + 1 < SPT_LAST_LINE) {
                line[length++] = chunk[i];
                line[length] = '\0';
            }
        }
    }
}

spt_child_exit spt_spawn(char *const *arguments, char *const *environment, int folder)
{
    spt_child_exit outcome = {0};
    int ends[2];
    if (spt_private_pipe(ends) != 0) {
        outcome.cause = errno;
        return outcome;
    }
    pid_t child = 0;
    outcome.cause = start(arguments, environment, folder, ends[1], &child);
    (void)close(ends[1]);
    if (outcome.cause == 0) {
        read_last_line(ends[0], outcome.last_line);
        while (waitpid(child, &outcome.status, 0) < 0 && errno == EINTR) {
        }
    }
    (void)close(ends[0]);
    return outcome;
}
