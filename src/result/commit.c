/* Moves the staged files into place, or leaves the folder as it was:
 *
 *   1. the earlier result.json is copied to the stage, and the files derived from it move there;
 *   2. the new result.json replaces it, in one rename;
 *   3. the other new files follow.
 *
 * So the folder always has a whole result.json, and never parts of two results. If a step fails,
 * those before it are undone in reverse. */
#include "base/error.h"
#include "result/folder.h"
#include "result/owned.h"
#include "result/writers.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct commit {
    const spt_stage *stage;
    spt_text earlier;     /* the names of the files that must make way */
    const char *stumbled; /* the name on which a step failed */
} commit;

typedef struct kept_name {
    char text[NAME_MAX + 1];
} kept_name;

/* What an earlier file is called while it waits in the stage. */
static kept_name kept(const char *name)
{
    kept_name found;
    (void)spt_format(found.text, sizeof found.text, "earlier-%s", name);
    return found;
}

/* Some shares and FAT drivers will not rename onto a file that exists. */
static int replace_result(const spt_stage *stage, const char *source)
{
    const int cause = spt_file_move(stage->staging, source, stage->folder, SPT_RESULT_FILE);
    if ((cause != EEXIST && cause != EPERM && cause != EACCES) ||
        spt_file_move(stage->folder, SPT_RESULT_FILE, stage->staging, SPT_DISPLACED_FILE) != 0) {
        return cause;
    }
    const int again = spt_file_move(stage->staging, source, stage->folder, SPT_RESULT_FILE);
    if (again == 0) {
        (void)unlinkat(stage->staging, SPT_DISPLACED_FILE, 0);
    } else {
        (void)spt_file_move(stage->staging, SPT_DISPLACED_FILE, stage->folder, SPT_RESULT_FILE);
    }
    return again;
}

static int make_way(commit *c)
{
    const spt_stage *stage = c->stage;
    for (const char *name = NULL; (name = spt_names_next(&c->earlier, name)) != NULL;) {
        const int cause = spt_folder_has(stage->folder, name)
                              ? spt_file_move(stage->folder, name, stage->staging, kept(name).text)
                              : 0;
        if (cause != 0) {
            c->stumbled = name;
            return cause;
        }
    }
    return 0;
}

static void bring_back(const commit *c)
{
    for (const char *name = NULL; (name = spt_names_next(&c->earlier, name)) != NULL;) {
        (void)spt_file_move(c->stage->staging, kept(name).text, c->stage->folder, name);
    }
}

/* All but result.json, or none. */
static int move_in(commit *c)
{
    const spt_stage *stage = c->stage;
    const char *name = NULL;
    int cause = 0;
    while (cause == 0 && (name = spt_names_next(&stage->names, name)) != NULL) {
        cause = spt_file_move(stage->staging, name, stage->folder, name);
    }
    for (const char *moved = NULL;
         cause != 0 && (moved = spt_names_next(&stage->names, moved)) != name;) {
        (void)unlinkat(stage->folder, moved, 0);
    }
    c->stumbled = name;
    return cause;
}

static int exchange(commit *c)
{
    const spt_stage *stage = c->stage;
    const kept_name copy = kept(SPT_RESULT_FILE);
    const bool replaces = stage->has_result && spt_folder_has(stage->folder, SPT_RESULT_FILE);
    int cause =
        replaces ? spt_file_copy(stage->folder, SPT_RESULT_FILE, stage->staging, copy.text) : 0;
    if (cause == 0) {
        cause = make_way(c);
    }
    if (cause == 0 && stage->has_result) {
        cause = replace_result(stage, SPT_RESULT_FILE);
    }
    bool restored = true;
    if (cause == 0 && (cause = move_in(c)) != 0 && replaces) {
        restored = replace_result(stage, copy.text) == 0;
    }
    if (cause != 0 && restored) {
        bring_back(c);
    }
    return cause;
}

static spt_status commit_locked(const spt_stage *stage, spt_error *error)
{
    commit c = {stage, .stumbled = SPT_RESULT_FILE};
    int cause = stage->has_result ? spt_list_derived(stage->folder, &c.earlier) : 0;
    spt_text_append(&c.earlier, stage->names.data, stage->names.length);
    if (cause == 0 && !c.earlier.failed) {
        cause = exchange(&c);
    }
    const spt_status status = c.earlier.failed ? SPT_OUT_OF_MEMORY(error)
                              : cause != 0     ? spt_stage_fail(stage, c.stumbled, cause, error)
                                               : (spt_status)SPT_OK;
    spt_text_free(&c.earlier);
    return status;
}

spt_status spt_stage_commit(spt_stage *stage, spt_error *error)
{
    const int cause = spt_writer_lock(stage);
    if (cause != 0) {
        return spt_stage_fail(stage, SPT_RESULT_FILE, cause, error);
    }
    /* A signal to this thread waits for the few renames. */
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_BLOCK, &all, &before);
    const spt_status status = commit_locked(stage, error);
    (void)fsync(stage->folder);
    spt_writer_unlock(stage);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}
