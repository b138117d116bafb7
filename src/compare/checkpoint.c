#include "compare/compare.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>
#include <unistd.h>

/* The options that list the rows, and the others on which a row depends. */
static const char *const LISTS[] = {"d", "N", "bound", NULL};
static const char *const DECISIVE[] = {"eps", "b",      "offset", "truncation", "step",
                                       "tol", "region", "effort", "method",     NULL};

static bool agree(const spt_result *a, const spt_result *b, const char *const *names)
{
    bool same = a->job == b->job && strcmp(a->source, b->source) == 0;
    for (; *names != NULL && same; names++) {
        const char *one = spt_settings_find(&a->options, *names);
        const char *other = spt_settings_find(&b->options, *names);
        same = one == NULL || other == NULL ? one == other : strcmp(one, other) == 0;
    }
    return same;
}

static char *joined(const char *folder, const char *name)
{
    spt_text path = {0};
    spt_text_printf(&path, "%s/%s", folder, name);
    return spt_text_take(&path);
}

spt_status spt_checkpoint_open(const char *folder, const spt_result *result,
                               spt_checkpoint *checkpoint, spt_error *error)
{
    *checkpoint = (spt_checkpoint){.folder = folder};
    if (folder == NULL) {
        return SPT_OK;
    }
    SPT_TRY(spt_folder_prepare(folder, error));
    char *file = joined(folder, "result.json");
    checkpoint->aside = joined(folder, "unfinished");
    checkpoint->in_place = file != NULL && access(file, F_OK) != 0;
    const bool made = file != NULL && checkpoint->aside != NULL;
    free(file);
    for (int k = 0; k < 2; k++) {
        spt_result **earlier = &checkpoint->earlier[k];
        if (!made ||
            spt_result_read(k == 0 ? folder : checkpoint->aside, earlier, NULL) == SPT_NO_MEMORY) {
            return SPT_OUT_OF_MEMORY(error);
        }
        if (*earlier != NULL && !agree(*earlier, result, DECISIVE)) {
            spt_result_free(*earlier);
            *earlier = NULL;
        }
    }
    const spt_result *there = checkpoint->earlier[0];
    if (there != NULL && !there->comparison.complete && agree(there, result, LISTS)) {
        checkpoint->in_place = true;
    }
    return SPT_OK;
}

void spt_checkpoint_free(spt_checkpoint *checkpoint)
{
    free(checkpoint->aside);
    spt_result_free(checkpoint->earlier[0]);
    spt_result_free(checkpoint->earlier[1]);
    *checkpoint = (spt_checkpoint){0};
}

bool spt_checkpoint_take(spt_checkpoint *checkpoint, spt_row *row)
{
    for (int k = 0; k < 2; k++) {
        const spt_result *earlier = checkpoint->earlier[k];
        for (size_t r = 0; earlier != NULL && r < earlier->comparison.row_count; r++) {
            spt_row *saved = &earlier->comparison.rows[r];
            if (saved->d == row->d && saved->bound == row->bound &&
                saved->endless == row->endless && (row->endless || saved->blocks == row->blocks)) {
                *row = *saved;
                *saved = (spt_row){0};
                return true;
            }
        }
    }
    return false;
}

spt_status spt_checkpoint_save(const spt_checkpoint *checkpoint, const spt_result *result,
                               spt_error *error)
{
    if (checkpoint->folder == NULL) {
        return SPT_OK;
    }
    if (!checkpoint->in_place && !result->comparison.complete) {
        return spt_result_write(result, checkpoint->aside, error);
    }
    SPT_TRY(spt_result_write(result, checkpoint->folder, error));
    if (result->comparison.complete) {
        spt_result_remove(checkpoint->aside);
    }
    return SPT_OK;
}
