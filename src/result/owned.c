#include "result/owned.h"

#include "base/memory.h"
#include "base/text.h"
#include "job/table.h"
#include "result/stage.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD = 128 }; /* bytes: enough for a result's format and job, or an operator's mark */

static const char *const OPERATOR_FILES[] = {"operator.yaml", "result-operator.yaml"};

/* The first bytes of a file as a string; empty if there is no such file. */
static void read_head(int folder, const char *name, char head[HEAD])
{
    memset(head, 0, HEAD);
    const int file = openat(folder, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file >= 0) {
        if (read(file, head, HEAD - 1) < 0) {
            head[0] = '\0';
        }
        (void)close(file);
    }
}

static bool is_stored_operator(int folder, const char *name)
{
    char head[HEAD];
    read_head(folder, name, head);
    return strncmp(head, SPT_OPERATOR_MARK, strlen(SPT_OPERATOR_MARK)) == 0;
}

const char *spt_operator_file_name(int folder)
{
    struct stat about;
    const bool taken = fstatat(folder, OPERATOR_FILES[0], &about, AT_SYMLINK_NOFOLLOW) == 0 &&
                       !is_stored_operator(folder, OPERATOR_FILES[0]);
    return OPERATOR_FILES[taken];
}

/* The job of the folder's result, which names it in its first lines; NULL if there is none. */
static const spt_job_type *stored_job(int folder)
{
    char head[HEAD];
    read_head(folder, SPT_RESULT_FILE, head);
    const spt_job_type *job = NULL;
    for (size_t i = 0; (job = spt_job_type_at(i)) != NULL; i++) {
        char member[HEAD];
        (void)spt_format(member, sizeof member, "\"job\": \"%s\"", job->info.name);
        if (strstr(head, "\"format\":") != NULL && strstr(head, member) != NULL) {
            return job;
        }
    }
    return NULL;
}

static bool is_polyline(const char *name)
{
    if (strncmp(name, "inner-", strlen("inner-")) != 0 &&
        strncmp(name, "outer-", strlen("outer-")) != 0) {
        return false;
    }
    const char *number = strchr(name, '-') + 1;
    const size_t digits = strspn(number, "0123456789");
    return digits > 0 && strcmp(number + digits, ".dat") == 0;
}

static bool is_figure(const char *name)
{
    if (strncmp(name, "figure.", strlen("figure.")) != 0) {
        return false;
    }
    const char *extension = strchr(name, '.') + 1;
    bool known = strcmp(extension, "gp") == 0 || strcmp(extension, "dat") == 0;
    for (int format = 0; format < SPT_FORMATS; format++) {
        known = known || strcmp(extension, spt_format_names[format]) == 0;
    }
    return known;
}

static bool is_derived(const char *name, const spt_job_type *job)
{
    return is_figure(name) || is_polyline(name) ||
           (job->info.data_file != NULL && strcmp(name, job->info.data_file) == 0);
}

/* Removes the files derived from a result of this job or, for NULL, all files. */
static void sweep(int folder, const spt_job_type *job)
{
    const int copy = openat(folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *listing = copy >= 0 ? fdopendir(copy) : NULL;
    if (listing == NULL) {
        if (copy >= 0) {
            (void)close(copy);
        }
        return;
    }
    for (const struct dirent *entry = readdir(listing); entry != NULL; entry = readdir(listing)) {
        if (job == NULL || is_derived(entry->d_name, job)) {
            (void)unlinkat(folder, entry->d_name, 0);
        }
    }
    (void)closedir(listing);
}

bool spt_remove_derived(int folder)
{
    const spt_job_type *job = stored_job(folder);
    if (job == NULL) {
        return false;
    }
    sweep(folder, job);
    for (size_t i = 0; i < SPT_COUNT(OPERATOR_FILES); i++) {
        if (is_stored_operator(folder, OPERATOR_FILES[i])) {
            (void)unlinkat(folder, OPERATOR_FILES[i], 0);
        }
    }
    return true;
}

void spt_remove_all(int folder)
{
    sweep(folder, NULL);
}
