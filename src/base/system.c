#include "base/system.h"

#include "base/text.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#elif !defined(__linux__)
extern char **environ;
#endif

spt_reason spt_reason_for(int cause)
{
    spt_reason reason = {""};
#ifdef __GLIBC__ /* whose strerror_r may return a text of its own */
    char buffer[sizeof reason.text];
    (void)spt_format(reason.text, sizeof reason.text, "%s",
                     strerror_r(cause, buffer, sizeof buffer));
#else
    if (strerror_r(cause, reason.text, sizeof reason.text) != 0) {
        (void)spt_format(reason.text, sizeof reason.text, "error %d", cause);
    }
#endif
    return reason;
}

char **spt_environment(void)
{
#ifdef __APPLE__ /* where a shared library cannot name `environ` */
    return *_NSGetEnviron();
#else
    return environ;
#endif
}

#ifdef __linux__

int spt_private_pipe(int ends[2])
{
    return pipe2(ends, O_CLOEXEC);
}

int spt_flush_data(int file)
{
    return fdatasync(file);
}

int spt_scratch_file(char path[SPT_SCRATCH_PATH])
{
    const int file = memfd_create("scratch", MFD_CLOEXEC);
    if (file >= 0) {
        (void)spt_format(path, SPT_SCRATCH_PATH, "/proc/self/fd/%d", file);
    }
    return file;
}

#else

int spt_private_pipe(int ends[2])
{
    if (pipe(ends) != 0) {
        return -1;
    }
    /* These fail only for a descriptor that is not open. */
    (void)fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    (void)fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return 0;
}

int spt_flush_data(int file)
{
    return fsync(file);
}

int spt_scratch_file(char path[SPT_SCRATCH_PATH])
{
    FILE *stream = tmpfile();
    if (stream == NULL) {
        return -1;
    }
    const int file = fcntl(fileno(stream), F_DUPFD_CLOEXEC, 0);
    (void)fclose(stream);
    if (file >= 0) {
        (void)spt_format(path, SPT_SCRATCH_PATH, "/dev/fd/%d", file);
    }
    return file;
}

#endif
