#include "result/owned.h"

#include "base/memory.h"
#include "base/text.h"
#include "job/table.h"
#include "result/folder.h"
#include "result/stage.h"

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

/* A result names its job in its first lines. */
const spt_job_type *spt_stored_job(int folder)
{
    char head[HEAD];
    read_head(folder, SPT_RESULT_FILE, head);
    const spt_job_type *job = NULL;
    for (size_t i = 0; (job = spt_stored_type_at(i)) != NULL; i++) {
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

void spt_names_add(spt_text *names, const char *name)
{
    spt_text_append(names, name, strlen(name) + 1);
}

const char *spt_names_next(const spt_text *names, const char *name)
{
    const size_t at = name != NULL ? (size_t)(name - names->data) + strlen(name) + 1 : 0;
    return at < names->length ? names->data + at : NULL;
}

typedef struct listing {
    const spt_job_type *job;
    spt_text *names;
} listing;

static void list_if_derived(int folder, const char *name, void *context)
{
    const listing *list = context;
    if (is_derived(name, list->job) && !spt_folder_has_folder(folder, name)) {
        spt_names_add(list->names, name);
    }
}

int spt_list_derived(int folder, spt_text *names)
{
    listing list = {spt_stored_job(folder), names};
    if (list.job == NULL) {
        return 0;
    }
    for (size_t i = 0; i < SPT_COUNT(OPERATOR_FILES); i++) {
        if (is_stored_operator(folder, OPERATOR_FILES[i])) {
            spt_names_add(names, OPERATOR_FILES[i]);
        }
    }
    return spt_folder_visit(folder, list_if_derived, &list);
}
