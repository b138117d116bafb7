#include "result/stage.h"

#include "base/error.h"
#include "base/system.h"
#include "result/folder.h"
#include "result/owned.h"
#include "result/result.h"
#include "result/writers.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int FOLDER_FLAGS = O_RDONLY | O_DIRECTORY | O_CLOEXEC;

spt_status spt_stage_fail(const spt_stage *stage, const char *name, int cause, spt_error *error)
{
    return SPT_FAIL(error, SPT_IO, "%.800s/%s: cannot write: %s", stage->path, name,
                    spt_reason_for(cause).text);
}

/* Like mkdir -p, but leaves it to the caller to open the folder. Returns why the last missing
 * part could not be made, or 0. */
static int make_folders(const char *path)
{
    char partial[PATH_MAX];
    const size_t length = strlen(path);
    if (length >= sizeof partial) {
        return ENAMETOOLONG;
    }
    memcpy(partial, path, length + 1);
    int cause = 0;
    for (size_t end = 1; end <= length; end++) {
        if (path[end] == '/' || end == length) {
            partial[end] = '\0';
            if (mkdir(partial, 0777) != 0 && errno != EEXIST && cause == 0) {
                cause = errno;
            }
            partial[end] = path[end];
        }
    }
    return cause;
}

/* Returns an errno value, or 0. */
static int open_folders(spt_stage *stage)
{
    const int cause = make_folders(stage->path);
    stage->folder = open(stage->path, FOLDER_FLAGS);
    if (stage->folder < 0) {
        return cause != 0 ? cause : errno;
    }
    return spt_writer_enter(stage);
}

spt_status spt_stage_open(spt_stage *stage, const char *path, spt_error *error)
{
    *stage = (spt_stage){.path = path, .folder = -1, .hidden = -1, .staging = -1};
    if (path == NULL || path[0] == '\0') {
        return SPT_FAIL(error, SPT_BAD_INPUT, "the name of the output folder is empty");
    }
    const int cause = open_folders(stage);
    if (cause != 0) {
        return SPT_FAIL(error, SPT_IO, "%.800s: cannot write in this folder: %s; choose another",
                        path, spt_reason_for(cause).text);
    }
    return SPT_OK;
}

static spt_status add_file(spt_stage *stage, const char *name, const char *bytes, size_t length,
                           spt_error *error)
{
    /* A folder in the way would otherwise stop the commit half way. */
    if (spt_folder_has_folder(stage->folder, name)) {
        return spt_stage_fail(stage, name, EISDIR, error);
    }
    const int cause = spt_file_append(stage->staging, name, bytes, length);
    if (cause != 0) {
        return spt_stage_fail(stage, name, cause, error);
    }
    if (strcmp(name, SPT_RESULT_FILE) == 0) {
        stage->has_result = true;
    } else {
        spt_names_add(&stage->names, name);
    }
    return stage->names.failed ? SPT_OUT_OF_MEMORY(error) : SPT_OK;
}

spt_status spt_stage_put(spt_stage *stage, const char *name, spt_text *text, spt_error *error)
{
    if (text->failed) {
        spt_text_free(text);
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_status status = add_file(stage, name, text->data, text->length, error);
    spt_text_free(text);
    return status;
}

spt_status spt_stage_adopt(spt_stage *stage, const char *name, spt_error *error)
{
    return add_file(stage, name, "", 0, error);
}

void spt_stage_close(spt_stage *stage)
{
    spt_writer_leave(stage);
    if (stage->folder >= 0) {
        (void)close(stage->folder);
    }
    spt_text_free(&stage->names);
    stage->folder = -1;
}

spt_status spt_folder_prepare(const char *folder, spt_error *error)
{
    spt_stage stage;
    spt_status status = spt_stage_open(&stage, folder, error);
    if (status == SPT_OK) {
        status = add_file(&stage, SPT_RESULT_FILE, "{}", 2, error);
    }
    spt_stage_close(&stage);
    return status;
}

void spt_result_remove(const char *folder)
{
    const int descriptor = open(folder, FOLDER_FLAGS);
    if (descriptor < 0) {
        return;
    }
    spt_text derived = {0};
    if (spt_stored_job(descriptor) != NULL && spt_list_derived(descriptor, &derived) == 0 &&
        !derived.failed) {
        for (const char *name = NULL; (name = spt_names_next(&derived, name)) != NULL;) {
            (void)unlinkat(descriptor, name, 0);
        }
        (void)unlinkat(descriptor, SPT_RESULT_FILE, 0);
    }
    spt_text_free(&derived);
    (void)close(descriptor);
    (void)rmdir(folder);
}
