#include "sweep/folders.h"

#include "base/error.h"
#include "base/memory.h"
#include "result/folder.h"
#include "result/owned.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#define ASIDE "unfinished"

typedef struct path {
    char text[PATH_MAX]; /* empty if it would be too long, which every reader and writer refuses */
} path;

static path path_in(const char *folder, const char *name)
{
    path found;
    if (spt_format(found.text, PATH_MAX, "%s/%s", folder, name) >= PATH_MAX) {
        found.text[0] = '\0';
    }
    return found;
}

static path entry_path(const char *folder, bool aside, size_t index)
{
    char name[sizeof ASIDE "/000"];
    (void)spt_format(name, sizeof name, "%s%03zu", aside ? ASIDE "/" : "", index);
    return path_in(folder, name);
}

spt_status spt_sweep_store_open(const char *folder, spt_sweep_store *store, spt_error *error)
{
    *store = (spt_sweep_store){0};
    if (folder != NULL) {
        SPT_TRY(spt_folder_prepare(folder, error));
        *store =
            (spt_sweep_store){folder, access(path_in(folder, SPT_RESULT_FILE).text, F_OK) == 0};
    }
    return SPT_OK;
}

static bool same_text(const char *a, const char *b)
{
    return a != NULL && b != NULL && strcmp(a, b) == 0;
}

/* The first setting of this name from `from` on, or the count. */
static size_t next_named(const spt_settings *settings, const char *name, size_t from)
{
    while (from < settings->count && strcmp(settings->at[from].name, name) != 0) {
        from++;
    }
    return from;
}

/* Whether each option of `a` that is not the figure's has the same values in `b`, in order. */
static bool repeats_options(const spt_settings *a, const spt_settings *b)
{
    for (size_t k = 0; k < a->count; k++) {
        const char *name = a->at[k].name;
        if (next_named(a, name, 0) < k || spt_option_is_style(name)) {
            continue;
        }
        size_t i = k;
        size_t j = next_named(b, name, 0);
        while (i < a->count && j < b->count && same_text(a->at[i].value, b->at[j].value)) {
            i = next_named(a, name, i + 1);
            j = next_named(b, name, j + 1);
        }
        if (i < a->count || j < b->count) {
            return false;
        }
    }
    return true;
}

static bool agree(const spt_result *a, const spt_result *b)
{
    return a->job == b->job && same_text(a->source, b->source) && same_text(a->swept, b->swept) &&
           same_text(a->name, b->name) && repeats_options(&a->options, &b->options) &&
           repeats_options(&b->options, &a->options);
}

spt_status spt_sweep_store_find(const spt_sweep_store *store, size_t index, spt_result *wanted,
                                spt_result **found, spt_error *error)
{
    *found = NULL;
    for (int aside = 0; store->folder != NULL && aside < 2; aside++) {
        spt_result *stored = NULL;
        if (spt_result_read(entry_path(store->folder, aside, index).text, &stored, NULL) ==
            SPT_NO_MEMORY) {
            return SPT_OUT_OF_MEMORY(error);
        }
        if (stored != NULL && agree(stored, wanted)) {
            const spt_settings old = stored->options;
            stored->options = wanted->options;
            wanted->options = old;
            *found = stored;
            return SPT_OK;
        }
        spt_result_free(stored);
    }
    return SPT_OK;
}

spt_status spt_sweep_store_keep(const spt_sweep_store *store, size_t index,
                                const spt_result *result, spt_error *error)
{
    return store->folder != NULL
               ? spt_result_write(result, entry_path(store->folder, store->aside, index).text,
                                  error)
               : SPT_OK;
}

/* Whether the folder holds this very result. Then it is left alone, with any figure drawn there. */
static bool is_stored(const spt_result *result, const char *folder)
{
    spt_result *stored = NULL;
    char *texts[2] = {NULL, NULL};
    const bool same = spt_result_read(folder, &stored, NULL) == SPT_OK &&
                      spt_result_json(stored, &texts[0], NULL) == SPT_OK &&
                      spt_result_json(result, &texts[1], NULL) == SPT_OK &&
                      same_text(texts[0], texts[1]);
    free(texts[0]);
    free(texts[1]);
    spt_result_free(stored);
    return same;
}

typedef struct clearing {
    const char *folder;
    const spt_result *result; /* whose entries stay; may be NULL */
} clearing;

/* Only a sweep's result goes: the user may keep others in numbered folders. */
static void clear_entry(int parent, const char *name, void *context)
{
    (void)parent;
    const clearing *c = context;
    if (strlen(name) != 3 || strspn(name, "0123456789") != 3 ||
        spt_result_entry(c->result, (size_t)spt_strtod(name, NULL)) != NULL) {
        return;
    }
    const path place = path_in(c->folder, name);
    spt_result *stored = NULL;
    if (spt_result_read(place.text, &stored, NULL) == SPT_OK && stored->swept != NULL) {
        spt_result_remove(place.text);
    }
    spt_result_free(stored);
}

static void clear_entries(const spt_result *result, const spt_stage *stage)
{
    (void)spt_folder_visit(stage->folder, clear_entry, &(clearing){stage->path, result});
    const int aside = spt_folder_open(stage->folder, ASIDE);
    if (aside >= 0 && spt_sweep_of(result) != NULL) {
        const path place = path_in(stage->path, ASIDE);
        (void)spt_folder_visit(aside, clear_entry, &(clearing){place.text, NULL});
        (void)rmdir(place.text);
    }
    if (aside >= 0) {
        (void)close(aside);
    }
}

spt_status spt_result_commit(const spt_result *result, spt_stage *stage, spt_error *error)
{
    const spt_sweep_results *sweep = spt_sweep_of(result);
    for (size_t i = 0; sweep != NULL && i < sweep->count; i++) {
        const spt_result *entry = sweep->entries[i].result;
        const path place = entry_path(stage->path, false, i);
        if (entry != NULL && !is_stored(entry, place.text)) {
            SPT_TRY(spt_result_write(entry, place.text, error));
        }
    }
    const bool replaces_sweep = spt_stored_job(stage->folder) == &spt_sweep_job;
    SPT_TRY(spt_stage_commit(stage, error));
    if (sweep != NULL || replaces_sweep) {
        clear_entries(result, stage);
    }
    return SPT_OK;
}
