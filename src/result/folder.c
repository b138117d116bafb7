#include "result/folder.h"
#include "base/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_CHUNK = 1 << 15 }; /* bytes; small enough for any thread's stack */

int spt_folder_open(int parent, const char *name)
{
    return openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC | O_NOFOLLOW);
}

int spt_folder_visit(int folder, spt_name_visitor *visit, void *context)
{
    const int copy = spt_folder_open(folder, ".");
    DIR *listing = copy >= 0 ? fdopendir(copy) : NULL;
    if (listing == NULL) {
        const int cause = errno;
        if (copy >= 0) {
            (void)close(copy);
        }
        return cause;
    }
    for (const struct dirent *entry = readdir(listing); entry != NULL; entry = readdir(listing)) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            visit(folder, entry->d_name, context);
        }
    }
    (void)closedir(listing);
    return 0;
}

static void remove_file(int folder, const char *name, void *context)
{
    (void)context;
    (void)unlinkat(folder, name, 0);
}

/* NFS keeps a file that is still open under another name, and the subfolder with it. A later run
 * then clears it. */
void spt_folder_discard(int parent, const char *name)
{
    const int folder = spt_folder_open(parent, name);
    if (folder >= 0) {
        (void)spt_folder_visit(folder, remove_file, NULL);
        (void)close(folder);
    }
    (void)unlinkat(parent, name, AT_REMOVEDIR);
}

bool spt_folder_has(int folder, const char *name)
{
    struct stat about;
    return fstatat(folder, name, &about, AT_SYMLINK_NOFOLLOW) == 0;
}

bool spt_folder_has_folder(int folder, const char *name)
{
    struct stat about;
    return fstatat(folder, name, &about, AT_SYMLINK_NOFOLLOW) == 0 && S_ISDIR(about.st_mode);
}

static int write_all(int file, const char *bytes, size_t length)
{
    while (length > 0) {
        const ssize_t written = write(file, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* A network file system may report a full disk only here. Some cannot flush at all. */
static int flush_and_close(int file, int cause)
{
    if (cause == 0 && spt_flush_data(file) != 0 && errno != EINVAL && errno != ENOTSUP &&
        errno != ENOSYS) {
        cause = errno;
    }
    return close(file) != 0 && cause == 0 ? errno : cause;
}

int spt_file_append(int folder, const char *name, const char *bytes, size_t length)
{
    const int file = openat(folder, name, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    return file < 0 ? errno : flush_and_close(file, write_all(file, bytes, length));
}

static int pour(int source, int copy)
{
    char chunk[COPY_CHUNK];
    for (;;) {
        const ssize_t got = read(source, chunk, sizeof chunk);
        const int cause = got < 0 ? errno : write_all(copy, chunk, (size_t)got);
        if (got == 0 || (cause != 0 && cause != EINTR)) {
            return cause;
        }
    }
}

int spt_file_copy(int from, const char *name, int to, const char *new_name)
{
    const int source = openat(from, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (source < 0) {
        return errno;
    }
    const int copy = openat(to, new_name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    const int cause = copy < 0 ? errno : flush_and_close(copy, pour(source, copy));
    (void)close(source);
    return cause;
}

int spt_file_move(int from, const char *name, int to, const char *new_name)
{
    if (!spt_folder_has(from, name)) {
        return errno;
    }
    if (renameat(from, name, to, new_name) == 0) {
        return 0;
    }
    /* NFS repeats a rename whose answer was lost, and reports the failure of the repeat. */
    const int cause = errno;
    return !spt_folder_has(from, name) && spt_folder_has(to, new_name) ? 0 : cause;
}
