/* Loads a folder's result.json. */
#include "base/error.h"
#include "base/memory.h"
#include "base/system.h"
#include "result/result.h"
#include "result/stage.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Above the largest grid together with the largest operator. */
static const int64_t LARGEST_FILE = INT64_C(1) << 31;

static spt_status cannot_read(const char *path, int cause, spt_error *error)
{
    return SPT_FAIL(error, SPT_BAD_INPUT,
                    "%.800s: cannot read: %s; name a folder that holds a result", path,
                    spt_reason_for(cause).text);
}

static spt_status parse_file(int file, const char *path, spt_result **result, spt_error *error)
{
    struct stat about;
    if (fstat(file, &about) != 0) {
        return cannot_read(path, errno, error);
    }
    if (!S_ISREG(about.st_mode) || about.st_size > LARGEST_FILE) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "%.800s: not a plain file of at most 2 GiB", path);
    }
    const size_t size = (size_t)about.st_size;
    char *text = spt_allocate(size, 1);
    if (text == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    size_t length = 0;
    ssize_t got = 0;
    do {
        got = read(file, text + length, size - length);
        length += got > 0 ? (size_t)got : 0;
    } while (got > 0 || (got < 0 && errno == EINTR));
    const spt_status status = got < 0 ? cannot_read(path, errno, error)
                                      : spt_result_parse(text, length, path, result, error);
    free(text);
    return status;
}

spt_status spt_result_read(const char *folder, spt_result **result, spt_error *error)
{
    if (result != NULL) {
        *result = NULL;
    }
    if (folder == NULL || folder[0] == '\0' || result == NULL) {
        return SPT_FAIL(error, SPT_BAD_INPUT, "no folder is named to read a result from");
    }
    char path[PATH_MAX];
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    if (spt_format(path, sizeof path, "%s%s%s", folder, slash, SPT_RESULT_FILE) >= PATH_MAX) {
        return cannot_read(folder, ENAMETOOLONG, error);
    }
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        return cannot_read(path, errno, error);
    }
    const spt_status status = parse_file(file, path, result, error);
    (void)close(file);
    return status;
}
